/* Cuts windows from a timeline, and pastes the walkers' results back. */
#include "kernels/shop/window.h"

#include <math.h>

/* A batch becomes no more bundles than this, unless the whole instance fits a window. */
enum { BUNDLES_A_BATCH = 48, USUAL_OVENS = 5, CENTRE_TRIES = 24 };
/* How often the parts of a split order share its weight: see price_bundle. */
#define SHARING 0.25
/* Where all pieces fit a window, orders are cut so much more often. */
#define SMALL_SPLITTING 4

void cutter_begin(struct cutter *cutter) {
    CLEAR(cutter->taken, cutter->timeline->plan.batches + oven_count(cutter->timeline->instance));
}

/* How a window is being cut. */
struct cut {
    struct cutter *cutter;
    struct window *window;
    int most;         /* bundles */
    double splitting; /* how often the pieces of an order in one batch are cut in two */
    uint64_t sharing; /* a seed, for the orders whose parts share their weight */
};

/* An order is late by its last piece, but a walker adds up the lateness of bundles. If each bundle
 * of a split order pays in full from the end of the order's last batch but one, that is exact now
 * and an upper bound later. It hides the gain of moving two batches, though. So at times they share
 * the weight, and pay from the due date. */
static void price_bundle(const struct cut *cut, struct bundle *bundle, int job, int pieces,
                         bool was_cut) {
    const struct timeline *timeline = cut->cutter->timeline;
    const struct job_extras *extras = extras_of(timeline->instance, job);
    int order = job - extras->piece;
    int64_t due = timeline->instance->job[job].due, from = due;
    double weight = (double)extras->weight;
    if (pieces < extras->pieces &&
        random_unit(&(uint64_t){cut->sharing + (uint64_t)order}) < SHARING)
        weight *= (double)pieces / extras->pieces;
    else if (pieces < extras->pieces)
        from = MAX(MAX(due, timeline->next_end[order]),
                   was_cut ? timeline->batch[timeline->plan.batch_of[job]].free : due);
    if (due == ENDLESS)
        return;
    bundle->paid_from = MIN(bundle->paid_from, from);
    bundle->tardy_weight += weight;
    bundle->late_weight += from == due ? weight : 0;
}

static void add_pieces(const struct cut *cut, struct bundle *bundle, int pieces, bool was_cut) {
    const struct timeline *timeline = cut->cutter->timeline;
    int j = timeline->plan.member[bundle->first + bundle->jobs];
    const struct job *job = &timeline->instance->job[j];
    struct job *all = &bundle->strictest;
    *all = (struct job){MAX(all->duration, job->duration), all->size + pieces * job->size,
                        MIN(all->due, job->due),           MAX(all->release, job->release),
                        MIN(all->deadline, job->deadline), job->family};
    price_bundle(cut, bundle, j, pieces, was_cut);
    bundle->jobs += pieces;
}

/* One piece, a random part, or as many as some other batch has room for. */
static int pieces_to_cut(const struct cut *cut, int job, int pieces) {
    const struct timeline *timeline = cut->cutter->timeline;
    uint64_t *random = &cut->cutter->random;
    const struct plan_batch *other =
        &timeline->plan.batch[random_between(random, 0, timeline->plan.batches - 1)];
    int64_t room = (oven_at(timeline->instance, other->oven).capacity - other->load) /
                   MAX(timeline->instance->job[job].size, 1);
    int64_t how = random_between(random, 0, 2);
    return how == 0                                ? 1
           : how == 1 && room > 0 && room < pieces ? (int)room
                                                   : (int)random_between(random, 1, pieces - 1);
}

/* False if the window has no room for them, and then it is as it was. */
static bool bundle_batch(const struct cut *cut, int b, int oven) {
    const struct timeline *timeline = cut->cutter->timeline;
    const struct instance *instance = timeline->instance;
    const struct plan_batch *batch = &timeline->plan.batch[b];
    const int *member = timeline->plan.member;
    struct window *window = cut->window;
    int end = batch->first + batch->jobs, bundles = window->bundles, orders = 0;
    for (int m = batch->first; m < end; m++)
        orders += m == batch->first || member[m] >= order_end(instance, member[m - 1]);
    int together =
        instance->jobs <= SHOP_JOBS ? 1 : (orders + BUNDLES_A_BATCH - 1) / BUNDLES_A_BATCH;
    bool was_cut = false;
    for (int m = batch->first, groups = 0; m < end; groups++) {
        int pieces = 1;
        while (m + pieces < end && member[m + pieces] < order_end(instance, member[m]))
            pieces++;
        bool cuts = together == 1 && pieces > 1 &&
                    random_unit(&cut->cutter->random) < cut->splitting / (1 + was_cut);
        pieces = cuts ? pieces_to_cut(cut, member[m], pieces) : pieces;
        if (groups % together == 0 && bundles == cut->most)
            return false;
        if (groups % together == 0)
            window->bundle[bundles++] =
                (struct bundle){m,
                                0,
                                oven,
                                timeline->batch[b].place,
                                (int)batch->family,
                                .strictest = {.due = ENDLESS, .deadline = ENDLESS},
                                .paid_from = ENDLESS};
        add_pieces(cut, &window->bundle[bundles - 1], pieces, cuts || was_cut);
        was_cut = cuts;
        m += pieces;
    }
    window->bundles = bundles;
    return true;
}

/* Kinds are kept back for the batches on either side of each stretch. */
static bool add_batch(const struct cut *cut, int s, int place) {
    const struct timeline *timeline = cut->cutter->timeline;
    struct window *window = cut->window;
    int b = timeline->line[place],
        kind = kind_in(window, timeline->instance, timeline->plan.batch[b].family);
    if (kind >= SHOP_KINDS - 2 * window->ovens || !bundle_batch(cut, b, s))
        return false;
    window->family[kind] = timeline->plan.batch[b].family;
    window->kinds = MAX(window->kinds, kind + 1);
    return true;
}

/* Whether the places from..to-1, and one on either side, are free. */
static bool is_free(const struct cutter *cutter, int oven, int from, int to) {
    const int *first = cutter->timeline->first;
    bool free = !cutter->taken[cutter->timeline->plan.batches + oven];
    for (int place = MAX(from - 1, first[oven]); place < MIN(to + 1, first[oven + 1]); place++)
        free &= !cutter->taken[place];
    return free;
}

/* A task has only so many openings for each oven, and needs some to spare. */
static bool spans_few_openings(const struct timeline *timeline, int oven, int from, int to) {
    const struct calendar *calendar = oven_at(timeline->instance, oven).calendar;
    int64_t last = timeline->batch[timeline->line[MIN(to, timeline->first[oven + 1] - 1)]].start;
    return find_opening(calendar, last) -
               find_opening(calendar, oven_before(timeline, oven, from).time) <
           SHOP_OPENINGS * 3 / 4;
}

/* Adds batch after batch, the nearest in time first. */
static void grow(const struct cut *cut, int64_t centre) {
    const struct timeline *timeline = cut->cutter->timeline;
    struct window *window = cut->window;
    for (uint64_t closed = 0;;) { /* a bit for each end of each stretch */
        int nearest = -1, place = 0;
        int64_t least = ENDLESS;
        for (int end = 0; end < 2 * window->ovens; end++) {
            const struct stretch *stretch = &window->stretch[end / 2];
            int own = end % 2 ? stretch->to : stretch->from - 1;
            if (closed >> end & 1 || own < timeline->first[stretch->oven] ||
                own >= timeline->first[stretch->oven + 1])
                continue;
            int64_t distance = llabs(timeline->batch[timeline->line[own]].start - centre);
            if (distance < least) {
                least = distance;
                nearest = end;
                place = own;
            }
        }
        if (nearest < 0)
            return;
        struct stretch *stretch = &window->stretch[nearest / 2],
                       wider = {stretch->oven, MIN(stretch->from, place),
                                MAX(stretch->to, place + 1)};
        if (is_free(cut->cutter, wider.oven, place, place + 1) &&
            (window->bundles == 0 ||
             spans_few_openings(timeline, wider.oven, wider.from, wider.to)) &&
            add_batch(cut, nearest / 2, place))
            *stretch = wider;
        else
            closed |= UINT64_C(1) << nearest;
    }
}

/* Most often one with warp, or with late jobs, if there are many such. */
static const struct timed_batch *choose_centre(struct cutter *cutter) {
    const struct timeline *timeline = cutter->timeline;
    int batches = timeline->plan.batches,
        place = (int)random_between(&cutter->random, 0, batches - 1);
    bool seeks_warp = timeline->warp > 0 && random_between(&cutter->random, 0, 3) > 0;
    for (int passed = 0; seeks_warp && passed < batches; passed++, place = (place + 1) % batches)
        if (timeline->batch[timeline->line[place]].warp > 0 && !cutter->taken[place])
            break;
    const struct timed_batch *batch = &timeline->batch[timeline->line[place]];
    /* What holds it up comes before it. */
    int back = seeks_warp ? (int)random_between(&cutter->random, 0,
                                                1 << random_between(&cutter->random, 2, 8))
                          : 0;
    return &timeline->batch[timeline->line[MAX(place - back, timeline->first[batch->oven])]];
}

static int place_after(const struct timeline *timeline, int oven, int64_t time) {
    int low = timeline->first[oven], high = timeline->first[oven + 1];
    while (low < high) {
        int middle = (low + high) / 2;
        if (timeline->batch[timeline->line[middle]].start < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The centre's own oven, and others at random. */
static void choose_ovens(struct cutter *cutter, const struct timed_batch *centre, int wanted,
                         struct window *window) {
    const struct timeline *timeline = cutter->timeline;
    int ovens = oven_count(timeline->instance), order[MAX_OVENS];
    for (int k = 0; k < ovens; k++)
        order[k] = k;
    for (int k = 0; k < ovens && window->ovens < wanted; k++) {
        int at = k ? (int)random_between(&cutter->random, k, ovens - 1) : centre->oven,
            oven = order[at];
        int place = k ? place_after(timeline, oven, centre->start) : centre->place;
        order[at] = order[k];
        if (is_free(cutter, oven, place, place))
            window->stretch[window->ovens++] = (struct stretch){oven, place, place};
    }
}

bool cut_window(struct cutter *cutter, int bundles, struct window *window) {
    const struct timeline *timeline = cutter->timeline;
    const struct instance *instance = timeline->instance;
    const struct timed_batch *centre = choose_centre(cutter);
    for (int tries = 0; !is_free(cutter, centre->oven, centre->place, centre->place + 1); tries++) {
        if (tries == CENTRE_TRIES)
            return false;
        centre = choose_centre(cutter);
    }
    double splitting =
        pow(random_unit(&cutter->random), 2) * (instance->jobs <= SHOP_JOBS ? SMALL_SPLITTING : 1);
    struct cut cut = {cutter, window, bundles, splitting, random_next(&cutter->random)};
    window->ovens = window->bundles = window->kinds = 0;
    choose_ovens(cutter, centre,
                 instance->jobs <= SHOP_JOBS
                     ? SHOP_OVENS
                     : (int)random_between(&cutter->random, 2, 2 * USUAL_OVENS - 2),
                 window);
    grow(&cut, centre->start);
    for (const struct stretch *stretch = window->stretch; stretch < window->stretch + window->ovens;
         stretch++) {
        int first = timeline->first[stretch->oven], end = timeline->first[stretch->oven + 1];
        for (int place = MAX(stretch->from - 1, first); place < MIN(stretch->to + 1, end); place++)
            cutter->taken[place] = true;
        cutter->taken[timeline->plan.batches + stretch->oven] = first == end;
    }
    window->is_whole = window->bundles == instance->jobs && window->ovens == oven_count(instance);
    for (int j = 0; window->is_whole && j < instance->jobs; j++)
        window->is_whole = extras_of(instance, j)->pieces == 1;
    return window->bundles > 0;
}

/* Returns the next label. */
static int paste_stretch(const struct timeline *timeline, const struct window *window,
                         const struct shop_places *places, int s, int label, int *schedule) {
    const struct instance *instance = timeline->instance;
    int batches = 0;
    for (int i = 0; i < window->bundles; i++) {
        const struct bundle *bundle = &window->bundle[i];
        for (int m = bundle->first; places->oven[i] == s && m < bundle->first + bundle->jobs; m++) {
            schedule[timeline->plan.member[m]] = label + places->place[i] - 1;
            if (instance->ovens > 1)
                schedule[instance->jobs + timeline->plan.member[m]] = window->stretch[s].oven;
            batches = MAX(batches, places->place[i]);
        }
    }
    return label + batches;
}

void paste_windows(const struct timeline *timeline, const struct window *window,
                   const struct shop_result *result, const bool *chosen, int windows, int *scratch,
                   int *schedule) {
    const struct plan *plan = &timeline->plan;
    int ovens = oven_count(timeline->instance), label = 0;
    int *begins = scratch; /* at [place + oven]: which stretch of which window, plus 1 */
    CLEAR(begins, plan->batches + ovens);
    COPY(schedule, timeline->schedule, schedule_length(timeline->instance));
    for (int w = 0; w < windows; w++)
        for (int s = 0; chosen[w] && s < window[w].ovens; s++)
            begins[window[w].stretch[s].from + window[w].stretch[s].oven] = 1 + w * SHOP_OVENS + s;
    for (int oven = 0; oven < ovens; oven++)
        for (int place = timeline->first[oven]; place <= timeline->first[oven + 1]; place++) {
            int w = (begins[place + oven] - 1) / SHOP_OVENS,
                s = (begins[place + oven] - 1) % SHOP_OVENS;
            if (begins[place + oven]) {
                label = paste_stretch(timeline, &window[w], &result[w].places, s, label, schedule);
                place = window[w].stretch[s].to;
            }
            if (place == timeline->first[oven + 1])
                break;
            const struct plan_batch *batch = &plan->batch[timeline->line[place]];
            for (int m = batch->first; m < batch->first + batch->jobs; m++)
                schedule[plan->member[m]] = label;
            label++;
        }
}
