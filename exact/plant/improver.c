/* The engines that find a plant's schedules. Both fix the order of most batches on each unit, and
 * let the tree settle the rest. One does so once, for a few promising orders. The other is a
 * large-neighbourhood search around the best schedule, which now and then tries to refute a target
 * just above the bound. */
#include "exact/engines.h"
#include "exact/plant/dispatch.h"
#include "exact/plant/planner.h"

/* In a domain store's effort. */
enum { PART_EFFORT = 3000000, START_EFFORT = 100000000, FIRST_PROBE_EFFORT = 1000000 };
enum {
    FIRST_PART = 16, /* batches */
    BOUND_SHARE = 4, /* one part in so many of the effort goes to the bound */
    /* So many of the parts need only be as good as the guide, so that the search moves on. */
    DRIFT_PERCENT = 30
};

struct improver {
    struct planner planner;
    struct target_driver driver;
    struct keyed *order; /* of the batches */
    uint64_t random;
    double part[2]; /* how many batches to set free: on all units, and on some */
    int64_t stride; /* how much better than the guide a part has to be */
    int64_t probe_effort, probed;
};

/* The batches that are free to move: those from..to-1 in the order, on a random share of the units.
 */
struct part {
    int from, to;
    uint64_t random;
    double share;
};

static bool improver_init(struct improver *improver, struct engine_context *context, int seat) {
    struct planner *planner = &improver->planner;
    *improver = (struct improver){.random = (uint64_t)context->options.seed ^ (uint64_t)seat << 32,
                                  .part = {FIRST_PART, FIRST_PART},
                                  .stride = 1,
                                  .probe_effort = FIRST_PROBE_EFFORT};
    if (!planner_init(planner, context, true))
        return false;
    improver->driver = target_driver(context, UP_FROM_BOUND, planner->network.loosest);
    return TAKE(&planner->arena, improver->order, context->instance->plant->batches);
}

/* Keeps each unit's other batches in their order, and the free ones between their neighbours. */
static bool fix_order(struct improver *improver, struct part part) {
    struct domain_store *store = improver->planner.tree.store;
    const struct network *network = store->network;
    int batches = network->first_on[network->units];
    for (int unit = 0; unit < network->units && !incumbent_stopped(store->incumbent); unit++) {
        bool frees = random_unit(&part.random) < part.share;
        int fixed = -1, free = 0; /* the last fixed batch, and how many free ones have come since */
        for (int at = 0; at < batches; at++) {
            int a = improver->order[at].index;
            if (network->activity[a].unit != unit)
                continue;
            bool ok = fixed < 0 || is_decided(store, fixed, a) ||
                      store_add(store, (struct arc){fixed, a, duration_of(store, fixed)});
            if (frees && at >= part.from && at < part.to)
                store->member[free++] = a;
            else
                for (fixed = a; ok && free > 0; free--)
                    ok =
                        store_add(store, (struct arc){store->member[free - 1], a,
                                                      duration_of(store, store->member[free - 1])});
            if (!ok)
                return false;
        }
    }
    return !incumbent_stopped(store->incumbent);
}

/* REFUTED only means that reordering this part cannot meet the target. */
static enum answer solve_part(struct improver *improver, struct part part, int64_t target,
                              int64_t effort) {
    struct planner *planner = &improver->planner;
    struct domain_store *store = planner->tree.store;
    int batches = planner->context->instance->plant->batches;
    keyed_sort(improver->order, batches);
    store->effort += (int64_t)batches * (20 + store->network->units / 4) + 100;
    store_undo(store, planner->root);
    if (!planner->open || !store_aim(store, target) || !fix_order(improver, part) ||
        !store_propagate(store))
        return REFUTED;
    orderings_reset(&planner->tree);
    return planner_search(planner, target, effort);
}

static void try_order(struct improver *improver, const int *place) {
    for (int a = 0; place && a < improver->planner.context->instance->plant->batches; a++)
        improver->order[a] = (struct keyed){place[a], a};
    solve_part(improver, (struct part){0}, highest_target(&improver->driver), START_EFFORT);
}

static void try_first_orders(struct improver *improver, int *place) {
    static const int leads[] = {MAX_PLANT_BATCHES, 100, 25};
    const struct plant_problem *problem = improver->planner.context->instance->plant;
    const struct domain_store *store = improver->planner.tree.store;
    /* If the arcs alone keep the stocks right, sorting the batches by the middles of their time
     * windows gives one more order to try.
     */
    if (store->network->reservoirs == 0) {
        for (int a = 0; a < problem->batches; a++)
            improver->order[a] = (struct keyed){earliest(store, a) + latest(store, a), a};
        try_order(improver, NULL);
    }
    for (int l = 0; l < COUNT_OF(leads) && (l == 0 || leads[l] < problem->batches); l++)
        if (!incumbent_stopped(store->incumbent) && dispatch_batches(problem, leads[l], place))
            try_order(improver, place);
    if (problem->runs_by_priority)
        try_order(improver, problem->priority);
}

static struct engine_step start(void *state, int seat, int64_t work) {
    (void)work;
    struct engine_context *context = state;
    struct improver improver;
    struct engine_step step = {STEP_DONE, 0};
    int *place;
    if (improver_init(&improver, context, seat) &&
        TAKE(&improver.planner.arena, place, context->instance->plant->batches)) {
        try_first_orders(&improver, place);
        step.work = WORK_AN_EFFORT * planner_effort(&improver.planner);
    } else {
        incumbent_stop(context->incumbent, STOP_MEMORY);
    }
    planner_release(&improver.planner, &(struct engine_report){0});
    return step;
}

const struct engine plant_start_engine = {.name = "start",
                                          .stage = STAGE_MAIN,
                                          .methods = METHOD_BIT(METHOD_AUTO),
                                          .proof = NO_BOUNDS,
                                          .supports = is_plant,
                                          .claim = plant_claim_one,
                                          .step = start};

/* Searches the whole plant for a while: just above the bound, or with no schedule yet for any. */
static void probe(struct improver *improver) {
    int64_t before = planner_effort(&improver->planner), target;
    if (!next_target(&improver->driver, &target))
        return;
    enum answer answer = planner_probe(&improver->planner, target, improver->probe_effort);
    report_answer(&improver->driver, target, answer);
    improver->probe_effort += answer == UNDECIDED ? improver->probe_effort / 2 : 0;
    improver->probed += planner_effort(&improver->planner) - before;
}

/* Parts grow while they are searched to the end in vain, and shrink while they are too large for
 * that. */
static void reorder_part(struct improver *improver) {
    struct planner *planner = &improver->planner;
    const struct plant_problem *problem = planner->context->instance->plant;
    int batches = problem->batches, sort = (int)random_between(&improver->random, 0, 1);
    struct part part = {.random = random_next(&improver->random)};
    part.share = sort ? 0.2 + 0.4 * random_unit(&improver->random) : 1;
    int width = (int)MIN(improver->part[sort] / part.share, batches);
    part.from = (int)random_between(&improver->random, -width / 4, batches - width + width / 4);
    part.to = part.from + width;
    for (int a = 0; a < batches;
         a++) /* of two that start together, one that takes no time is first */
        improver->order[a] =
            (struct keyed){2 * planner->guide[a] + (activity_duration(problem, a) > 0), a};
    bool drifts = random_between(&improver->random, 0, 99) < DRIFT_PERCENT;
    int64_t gap = planner->guide_lmax - planner->context->incumbent->bound;
    int64_t stride = drifts ? 0 : MIN(improver->stride, gap / 2 + 1);
    enum answer answer = solve_part(improver, part, planner->guide_lmax - stride, PART_EFFORT);
    if (drifts)
        return;
    improver->stride = answer == FOUND ? 2 * stride : MAX(stride / 4, 1);
    improver->part[sort] *= answer == UNDECIDED ? 0.9 : answer == REFUTED && stride == 1 ? 1.05 : 1;
    improver->part[sort] = MAX(MIN(improver->part[sort], batches), 4);
}

/* An improver for each seat, set up by the first step there. */
struct improvers {
    struct engine_context *context;
    struct improver seat[];
};

static void *create(struct engine_context *context) {
    struct improvers *all = calloc(1, sizeof *all + (size_t)context->threads * sizeof *all->seat);
    if (all)
        all->context = context;
    return all;
}

static struct engine_step step(void *state, int seat, int64_t work) {
    struct improvers *all = state;
    struct improver *improver = &all->seat[seat];
    struct planner *planner = &improver->planner;
    struct incumbent *incumbent = all->context->incumbent;
    if (!planner->context && !improver_init(improver, all->context, seat))
        incumbent_stop(incumbent, STOP_MEMORY);
    if (incumbent_stopped(incumbent))
        return (struct engine_step){STEP_DONE, 0};
    int64_t before = planner_effort(planner);
    do {
        planner_follow_best(planner);
        if (planner->guide_lmax == ENDLESS ||
            BOUND_SHARE * (improver->probed + improver->probe_effort) < planner_effort(planner))
            probe(improver);
        else
            reorder_part(improver);
    } while (WORK_AN_EFFORT * (planner_effort(planner) - before) < work &&
             !incumbent_stopped(incumbent));
    return (struct engine_step){STEP_WORKED, WORK_AN_EFFORT * (planner_effort(planner) - before)};
}

static void destroy(void *state, struct engine_report *report) {
    struct improvers *all = state;
    for (int seat = 0; seat < all->context->threads; seat++)
        planner_release(&all->seat[seat].planner, report);
    free(all);
}

/* Every thread but the one that searches the whole tree. */
static struct claim claim(const struct engine_context *context) {
    return plant_claim(context, MAX(context->threads - 1, 1));
}

const struct engine plant_search_engine = {.name = "search",
                                           .stage = STAGE_MAIN,
                                           .methods = METHOD_BIT(METHOD_AUTO),
                                           .proof = BOUNDS_WITHOUT_PROOF,
                                           .supports = is_plant,
                                           .claim = claim,
                                           .create = create,
                                           .step = step,
                                           .destroy = destroy};
