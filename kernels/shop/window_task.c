/* Turns a window into a task. Where its times have to be made coarser, they are rounded so that
 * what fits the task fits the instance too. */
#include "core/sort.h"

#include "kernels/shop/window.h"

#include <math.h>

/* Neither a cost nor a temperature goes beyond these. */
#define MOST_COST 0x1p60
#define MOST_TEMPERATURE 0x1p40

static int32_t length_up(const struct window *window, int64_t length) {
    return (int32_t)MIN((length + (INT64_C(1) << window->shift) - 1) >> window->shift,
                        2 * SHOP_HORIZON);
}

static int32_t time_up(const struct window *window, int64_t time) {
    return length_up(window, MAX(time - window->origin, 0));
}

static int32_t time_down(const struct window *window, int64_t time) {
    int64_t coarse = MAX(time - window->origin, 0) >> window->shift;
    return coarse < 4 * SHOP_HORIZON ? (int32_t)coarse : SHOP_NEVER;
}

static const struct timed_batch *tail_of(const struct timeline *timeline,
                                         const struct stretch *stretch) {
    return stretch->to < timeline->first[stretch->oven + 1]
               ? &timeline->batch[timeline->line[stretch->to]]
               : NULL;
}

static int add_kind(struct window *window, const struct instance *instance, int64_t family) {
    int kind = kind_in(window, instance, family);
    assert(kind < SHOP_KINDS);
    window->family[kind] = family;
    window->kinds = MAX(window->kinds, kind + 1);
    return kind;
}

/* No batch is of the cold oven's kind. */
static int64_t setup_of(const struct instance *instance, const struct window *window, int from,
                        int to, bool cost) {
    return window->family[to] == COLD_OVEN
               ? 0
               : (cost ? setup_cost : instance_setup)(instance, window->family[from],
                                                      window->family[to]);
}

/* Also gives the ovens their kinds. */
static void choose_scale(const struct timeline *timeline, struct window *window,
                         struct shop_task *task) {
    const struct instance *instance = timeline->instance;
    int64_t last = 0, work = 0, setup = 0;
    window->origin = ENDLESS;
    for (int s = 0; s < window->ovens; s++) {
        const struct stretch *stretch = &window->stretch[s];
        struct oven before = oven_before(timeline, stretch->oven, stretch->from);
        const struct timed_batch *tail = tail_of(timeline, stretch);
        task->oven[s].kind = add_kind(window, instance, before.family);
        task->oven[s].tail = (struct load){
            .kind = tail ? add_kind(window, instance,
                                    timeline->plan.batch[tail - timeline->batch].family)
                         : 0};
        window->origin = MIN(window->origin, MAX(before.time, 0));
        last = MAX(last, tail ? tail->start + tail->duration
                              : oven_before(timeline, stretch->oven, stretch->to).time);
    }
    for (const struct bundle *bundle = window->bundle; bundle < window->bundle + window->bundles;
         bundle++) {
        last = MAX(last, bundle->strictest.release);
        work += bundle->strictest.duration;
    }
    for (int e = 0; e < window->kinds * window->kinds; e++)
        setup = MAX(setup, setup_of(instance, window, e / window->kinds, e % window->kinds, false));
    int64_t span = MAX(last - window->origin, 0) + work + (window->bundles + 1) * setup;
    for (window->shift = 0; span >> window->shift > SHOP_HORIZON / 2;)
        window->shift++;
    window->span = (double)(span >> window->shift) + 2 * SHOP_JOBS;
    for (int e = 0; e < window->kinds * window->kinds; e++)
        task->setup[e].time = length_up(
            window, setup_of(instance, window, e / window->kinds, e % window->kinds, false));
}

static void make_oven(const struct timeline *timeline, struct window *window,
                      const struct stretch *stretch, struct task_oven *oven) {
    struct shop_oven own = oven_at(timeline->instance, stretch->oven);
    const struct timed_batch *tail = tail_of(timeline, stretch);
    int64_t ready = MAX(oven_before(timeline, stretch->oven, stretch->from).time, 0),
            number = find_opening(own.calendar, ready);
    oven->capacity = (int32_t)own.capacity;
    oven->second_capacity = own.second_capacity;
    oven->ready = time_up(window, ready);
    for (oven->openings = 0; oven->openings < SHOP_OPENINGS && has_opening(own.calendar, number);
         number++) {
        struct opening opening = opening_at(own.calendar, number);
        if (time_up(window, opening.from) == 2 * SHOP_HORIZON)
            break;
        oven->opening[oven->openings++] = (struct shop_opening){
            time_up(window, opening.from), time_down(window, opening.last_start),
            time_down(window, opening.until)};
    }
    if (oven->openings == 0)
        oven->opening[oven->openings++] = (struct shop_opening){0, 0, 0};
    window->span = MAX(window->span, 2.0 * oven->opening[oven->openings - 1].from);
    oven->has_tail = tail != NULL;
    if (tail)
        oven->tail =
            (struct load){length_up(window, tail->duration), time_up(window, tail->release),
                          time_down(window, tail->latest), oven->tail.kind};
}

static void make_job(const struct timeline *timeline, const struct window *window,
                     const struct bundle *bundle, struct shop_job *job) {
    const struct instance *instance = timeline->instance;
    const struct job *all = &bundle->strictest;
    int64_t stay = ENDLESS, second_size = 0;
    *job =
        (struct shop_job){.load = {length_up(window, all->duration), time_up(window, all->release),
                                   0, kind_in(window, instance, all->family)},
                          .size = (int32_t)all->size};
    for (int m = bundle->first; m < bundle->first + bundle->jobs; m++) {
        const struct job_extras *extras = extras_of(instance, timeline->plan.member[m]);
        stay = MIN(stay, extras->stay);
        second_size += extras->second_size;
        for (int s = 0; (m == bundle->first || extras->piece == 0 || extras->pieces == 1 ||
                         timeline->plan.member[m - 1] < timeline->plan.member[m] - extras->piece) &&
                        s < window->ovens;
             s++)
            job->barred |= (uint32_t)oven_set_has(&extras->barred, window->stretch[s].oven) << s;
    }
    for (int s = 0; s < window->ovens; s++) {
        struct shop_oven oven = oven_at(instance, window->stretch[s].oven);
        job->barred |= (uint32_t)(all->size > oven.capacity || second_size > oven.second_capacity)
                       << s;
    }
    job->stay = stay < ENDLESS ? length_up(window, stay) : SHOP_NEVER;
    /* That is beyond any oven that has a limit. */
    job->second_size = (int32_t)MIN(second_size, MAX_CAPACITY + 1);
}

static int by_family(const void *left, const void *right) {
    const struct bundle *a = left, *b = right;
    return a->family != b->family ? COMPARE(a->family, b->family)
           : a->key != b->key     ? COMPARE(a->key, b->key)
                                  : COMPARE(a->first, b->first);
}

static void list_kin(const struct window *window, struct shop_task *task) {
    struct keyed order[SHOP_JOBS];
    for (int first = 0, end = 0; first < task->jobs; first = end) {
        for (; end < task->jobs && window->bundle[end].family == window->bundle[first].family;
             end++)
            order[end] = (struct keyed){task->job[end].load.duration, end};
        keyed_sort(order + first, end - first);
        for (int j = first; j < end; j++) {
            task->job[j].first_kin = (int16_t)first;
            task->job[j].kin = (int16_t)(end - first);
            task->by_duration[j] = (uint16_t)order[j].index;
            task->job_rank[order[j].index] = (uint16_t)j;
        }
    }
}

void make_task(const struct timeline *timeline, struct window *window, struct shop_task *task) {
    const struct instance *instance = timeline->instance;
    choose_scale(timeline, window, task);
    task->jobs = window->bundles;
    task->ovens = window->ovens;
    task->kinds = window->kinds;
    task->convex = !term_counts(&instance->objective, TERM_LATE_JOBS) &&
                   !(instance->features & FEATURE_OPENINGS);
    task->only_warp = task->convex && !term_counts(&instance->objective, TERM_TARDINESS);
    for (int s = 0; s < window->ovens; s++)
        make_oven(timeline, window, &window->stretch[s], &task->oven[s]);
    for (struct bundle *bundle = window->bundle; bundle < window->bundle + window->bundles;
         bundle++) {
        int64_t due = MIN(bundle->strictest.due, bundle->strictest.deadline);
        bundle->key = bundle->strictest.release + (due < ENDLESS ? due : MAX_TIME);
    }
    qsort(window->bundle, (size_t)window->bundles, sizeof *window->bundle, by_family);
    for (int j = 0; j < task->jobs; j++) {
        const struct bundle *bundle = &window->bundle[j];
        make_job(timeline, window, bundle, &task->job[j]);
        task->start.oven[j] = (uint8_t)bundle->oven;
        task->start.place[j] = (uint16_t)(bundle->place - window->stretch[bundle->oven].from + 1);
    }
    list_kin(window, task);
    task->packs = false;
    for (enum term term = TERM_OVEN_TIME; term < TERMS; term++)
        task->packs |= term_counts(&instance->objective, term);
}

/* What the prices are multiplied by, to become whole numbers that cannot overflow. */
static double price_scale(const struct timeline *timeline, const struct window *window,
                          const struct prices *prices) {
    const double *price = prices->term;
    double tick = ldexp(1, window->shift), each_tick = 0, once = 0;
    for (const struct bundle *bundle = window->bundle; bundle < window->bundle + window->bundles;
         bundle++) {
        each_tick += price[TERM_TARDINESS] * bundle->tardy_weight;
        once += price[TERM_LATE_JOBS] * bundle->late_weight;
    }
    for (int s = 0; s < window->ovens; s++) {
        const struct timed_batch *tail = tail_of(timeline, &window->stretch[s]);
        each_tick += tail ? price[TERM_TARDINESS] * tail->pressure : 0;
    }
    int batches = window->bundles + window->ovens;
    each_tick += batches * (prices->warp + price[TERM_OVEN_TIME] + price[TERM_SETUP_TIME]);
    once += batches * (price[TERM_BATCHES] + price[TERM_SETUP_COST] * MAX_CAPACITY);
    return MIN(MOST_COST / (4 * window->span * tick * each_tick + once),
               MOST_TEMPERATURE / prices->temperature);
}

static int32_t power_of_two(double temperature) {
    return (int32_t)(256 * log2(MIN(MAX(temperature, 1), MOST_TEMPERATURE)));
}

void price_task(const struct timeline *timeline, const struct window *window, struct limits limits,
                const struct prices *prices, double last_temperature, struct shop_task *task) {
    const struct instance *instance = timeline->instance;
    const double *price = prices->term;
    double scale = price_scale(timeline, window, prices), a_tick = ldexp(scale, window->shift);
    task->hot = power_of_two(scale * prices->temperature);
    task->cold = power_of_two(scale * last_temperature);
    task->tick_price = llround(a_tick * price[TERM_OVEN_TIME]);
    task->batch_price = llround(scale * price[TERM_BATCHES]);
    task->warp_price = 1 + llround(a_tick * prices->warp);
    for (int e = 0; e < task->kinds * task->kinds; e++)
        task->setup[e].price =
            llround(a_tick * price[TERM_SETUP_TIME] * task->setup[e].time +
                    scale * price[TERM_SETUP_COST] *
                        (double)setup_of(instance, window, e / task->kinds, e % task->kinds, true));
    for (int s = 0; s < task->ovens; s++) {
        const struct timed_batch *tail = tail_of(timeline, &window->stretch[s]);
        task->oven[s].tail_price =
            tail ? llround(a_tick * price[TERM_TARDINESS] * tail->pressure) : 0;
    }
    for (int j = 0; j < task->jobs; j++) {
        const struct bundle *bundle = &window->bundle[j];
        struct shop_job *job = &task->job[j];
        job->load.limit = time_down(window, job_limit(&bundle->strictest, limits));
        job->late_price = llround(scale * price[TERM_LATE_JOBS] * bundle->late_weight);
        job->tardy_price = llround(a_tick * price[TERM_TARDINESS] * bundle->tardy_weight);
        job->due = job->late_price + job->tardy_price == 0 ? SHOP_NEVER
                   : bundle->paid_from < window->origin    ? -1
                                                           : time_down(window, bundle->paid_from);
        job->due = job->due > 2 * window->span ? SHOP_NEVER : job->due;
    }
}
