/* The host's side of the search on ovens whose batches need an order. It goes in cycles of
 * annealing.
 *
 * If one window holds the whole instance, each cycle is longer than the last and takes many rounds,
 * in which the walkers go their own ways. Otherwise a cycle is one round on several windows of a
 * current schedule, which takes over what they gain. */
#include "kernels/shop/start.h"
#include "kernels/shop/window.h"
#include "kernels/strategy.h"

/* Cycles start short, so that easy instances end at once. */
enum {
    FIRST_STEPS = 16,
    ROUND_STEPS = 256,
    LEAST_ROUNDS = 8,
    LEAST_WINDOW = 64,
    STALE_ROUNDS = 16,
    MOST_STRETCH = 24
};
#define GROWTH 1.5
/* A cycle is stretched to the end of the run once that is no more than so many times the last one.
 */
#define LAST_CYCLE 50
/* A window is annealed briefly, and from a temperature of at most this share of the full range. */
#define WINDOW_STEPS_A_JOB 0.2
#define WINDOW_HEAT 0.6
#define MOST_STRICTNESS 4096.0

struct shop_search {
    struct engine_context *context;
    const struct instance *instance;
    struct timeline timelines[2], *now, *trial;
    struct cutter cutter;
    struct window *window;
    struct shop_task *task;
    bool *chosen;
    int *scratch;
    struct grains grains;
    struct prices true_prices;

    struct climate climate;
    struct limits limits;
    int64_t seen;   /* the incumbent's best, when the limits were last set */
    int64_t stride; /* a target is this far below the best */
    int stale;      /* cycles since the best has moved */

    int windows, cycles;
    double length, progress; /* of this cycle: in steps, and from 0 to 1 */
    double began, ends;      /* on clock_now; the latter is 0 unless the clock paces the cycle */
    bool was_feasible;       /* the last round's result */
};

static void *create(const struct problem *problem, struct launch *launch, struct arena *arena) {
    const struct instance *instance = problem->context->instance;
    struct shop_search *search;
    if (!TAKE(arena, search, 1))
        return NULL;
    *search = (struct shop_search){problem->context,
                                   instance,
                                   .grains = grains_of(instance),
                                   .climate = {1, 1},
                                   .limits = {ENDLESS, ENDLESS},
                                   .seen = ENDLESS,
                                   .stride = 1,
                                   .progress = 1,
                                   .was_feasible = true};
    search->cutter.random = launch->round.seed;
    timeline_take(search->now = &search->timelines[0], instance, arena);
    timeline_take(search->trial = &search->timelines[1], instance, arena);
    TAKE(arena, search->cutter.taken, instance->jobs + MAX_OVENS);
    TAKE(arena, search->scratch, instance->jobs + MAX_OVENS);
    TAKE(arena, search->window, launch->round.most_tasks);
    TAKE(arena, search->chosen, launch->round.most_tasks);
    launch->shop_task = TAKE(arena, search->task, launch->round.most_tasks);
    TAKE(arena, launch->shop_result, launch->round.most_tasks);
    launch->tasks_changed = true;
    if (!arena->failed &&
        incumbent_copy(search->context->incumbent, search->now->schedule) == ENDLESS)
        arena->failed = !dispatch_shop(instance, 0, search->now->schedule);
    if (!arena->failed)
        timeline_set(search->now, search->limits);
    return search;
}

static int64_t roll(struct shop_search *search, int64_t low, int64_t high) {
    return random_between(&search->cutter.random, low, high);
}

/* The stride grows while the best moves, and falls back to 1 when it does not. */
static void set_stride(struct shop_search *search, bool new_cycle) {
    const struct incumbent *incumbent = search->context->incumbent;
    int64_t best = incumbent->best, gap = best - incumbent->bound;
    bool moved = best < search->seen;
    search->seen = best;
    search->stale = moved ? 0 : search->stale + new_cycle;
    search->stride = moved ? 2 * search->stride + gap / 16 : search->stride / 4;
    if (new_cycle && search->stale % 4 == 2)
        search->stride = gap >> roll(search, 1, 5);
    search->stride = MAX(MIN(search->stride, gap / 2), MAX(gap / 12, 1));
}

/* The limit on L_max or on the makespan. An earlier goal's is its cap, and that of the goal in hand
 * lies just below the best. One that is part of a sum is tried on either side of what it is now. */
static int64_t limit_on(struct shop_search *search, enum term term, bool new_cycle,
                        int64_t before) {
    const struct objective *objective = &search->instance->objective;
    for (int g = 0; g < objective->pursued; g++)
        if (sole_term(goal_at(objective, g)) == term)
            return objective->cap[g];
    if (!term_counts(objective, term) || search->seen == ENDLESS)
        return ENDLESS;
    if (sole_term(pursued_goal(objective)) == term)
        return search->seen - search->stride;
    int64_t step = 1 + (int64_t)(search->grains.term[term] * exp2(-(double)roll(search, -1, 5)));
    return new_cycle ? (int64_t)search->now->term[term] + roll(search, -1, 1) * step : before;
}

static void set_limits(struct shop_search *search, bool new_cycle) {
    set_stride(search, new_cycle);
    search->limits =
        (struct limits){limit_on(search, TERM_LMAX, new_cycle, search->limits.lateness),
                        limit_on(search, TERM_MAKESPAN, new_cycle, search->limits.end)};
}

static int64_t value_of(const struct timeline *timeline) {
    return timeline->feasible ? objective_value(&timeline->instance->objective, timeline->term)
                              : ENDLESS;
}

/* Windows go on from the current schedule, even if another engine has just beaten that by a little.
 */
static void choose_start(struct shop_search *search) {
    struct incumbent *incumbent = search->context->incumbent;
    bool whole = search->windows > 0 && search->window->is_whole;
    if (incumbent->best < value_of(search->now) &&
        (whole || search->stale % STALE_ROUNDS == 0 || incumbent->best < search->seen)) {
        incumbent_copy(incumbent, search->now->schedule);
        timeline_set(search->now, search->limits);
    }
    struct limits before = search->now->limits;
    set_limits(search, true);
    if (before.lateness != search->limits.lateness || before.end != search->limits.end)
        timeline_set(search->now, search->limits);
}

/* On several threads no two runs are alike in any case. There the last cycle is stretched to end
 * with the time limit, so that none is cut off while it is still hot. */
static void pace_by_clock(struct shop_search *search) {
    const struct engine_context *context = search->context;
    double now = clock_now(), left = context->incumbent->deadline - now;
    bool last = context->paced && search->cycles > 0 && (now - search->began) * LAST_CYCLE > left;
    search->began = now;
    search->ends = last ? now + 0.98 * left : 0;
}

static void begin_cycle(struct shop_search *search, int most_windows) {
    int jobs = search->instance->jobs;
    choose_start(search);
    search->cutter.timeline = search->now;
    cutter_begin(&search->cutter);
    int bundles = jobs <= SHOP_JOBS
                      ? SHOP_JOBS
                      : (int)roll(search, LEAST_WINDOW,
                                  MIN(LEAST_WINDOW * (2 + search->cycles / 8), SHOP_JOBS));
    for (search->windows = 0;
         search->windows < most_windows &&
         cut_window(&search->cutter, bundles, &search->window[search->windows]);
         search->windows++)
        make_task(search->now, &search->window[search->windows], &search->task[search->windows]);
    assert(search->windows > 0);
    search->progress = search->ends = 0;
    search->climate.strictness =
        MIN(MAX(search->climate.strictness * (search->was_feasible ? 0.7 : 2), 1), MOST_STRICTNESS);
    if (search->window->is_whole) {
        search->length = search->cycles ? search->length * GROWTH : FIRST_STEPS;
        search->climate.heat = 1;
        pace_by_clock(search);
    } else {
        int doublings = MIN(search->cycles * most_windows * LEAST_WINDOW / jobs / 4,
                            MIN(__builtin_ctz((unsigned)search->stale + 1), 3) + 1);
        search->length =
            MAX(search->window->bundles * WINDOW_STEPS_A_JOB, FIRST_STEPS) * (1 << doublings);
        /* A small shop has windows only to bundle its orders, and can afford longer and hotter
         * cycles. */
        bool small = jobs <= SHOP_JOBS && oven_count(search->instance) <= SHOP_OVENS;
        search->length *= small ? MIN(1 + 2 * search->cycles, MOST_STRETCH) : 1;
        search->climate.heat = (small ? 1 : WINDOW_HEAT) * random_unit(&search->cutter.random);
    }
    search->cycles++;
    search->true_prices =
        prices_at(&search->instance->objective, &search->grains, search->climate, 1);
}

static void plan(void *state, struct launch *launch) {
    struct shop_search *search = state;
    const struct objective *objective = &search->instance->objective;
    bool fresh = search->progress >= 1;
    if (fresh)
        begin_cycle(search, launch->round.most_tasks);
    else if (search->window->is_whole)
        set_limits(search, false);
    double from = search->progress,
           steps = MAX(
               MIN(search->length / (search->window->is_whole ? LEAST_ROUNDS : 2), ROUND_STEPS), 1);
    search->progress = search->ends > 0
                           ? (clock_now() - search->began) / (search->ends - search->began)
                           : from + ceil(steps) / search->length;
    struct prices prices =
        prices_at(objective, &search->grains, search->climate, MIN(search->progress, 1));
    double last_temperature = prices.temperature;
    prices.temperature = prices_at(objective, &search->grains, search->climate, from).temperature;

    for (int w = 0; w < search->windows; w++) {
        price_task(search->now, &search->window[w], search->limits, &prices, last_temperature,
                   &search->task[w]);
        search->task[w].fresh = fresh;
    }
    launch->round.tasks = search->windows;
    launch->round.steps = (int32_t)ceil(steps);
}

static double cost_of(const struct shop_search *search, const struct timeline *timeline) {
    double cost = search->true_prices.warp * (double)timeline->warp;
    for (int t = 0; t < TERMS; t++)
        cost += search->true_prices.term[t] * (double)timeline->term[t];
    return cost;
}

/* Lays out the chosen windows' results, and offers them. Returns whether they are no worse than the
 * current schedule. */
static bool try_windows(struct shop_search *search, const struct shop_result *result) {
    struct engine_context *context = search->context;
    paste_windows(search->now, search->window, result, search->chosen, search->windows,
                  search->scratch, search->trial->schedule);
    timeline_set(search->trial, search->now->limits);
    int64_t value = value_of(search->trial);
    if (value < context->incumbent->best) {
        int64_t judged =
            incumbent_offer(context->incumbent, search->trial->schedule, &context->contributor);
        assert(judged == value);
        (void)judged;
    }
    search->was_feasible = value < ENDLESS;
    if (search->trial->has_misfit ||
        (value == ENDLESS && value_of(search->now) < ENDLESS && search->now->warp == 0))
        return false;
    return value < value_of(search->now) ||
           cost_of(search, search->trial) <= cost_of(search, search->now);
}

/* Windows on one oven may undo each other's gains. Then the first is tried alone. */
static void adopt(struct shop_search *search, const struct shop_result *result) {
    bool better = try_windows(search, result);
    for (int count = search->windows; !better && count > 1 && search->progress >= 1;) {
        for (int w = count /= 2; w < search->windows; w++)
            search->chosen[w] = false;
        better = try_windows(search, result);
    }
    if (better && search->progress >= 1) {
        struct timeline *old = search->now;
        search->now = search->trial;
        search->trial = old;
    }
}

static void collect(void *state, const struct launch *launch) {
    struct shop_search *search = state;
    for (int w = 0; w < search->windows; w++)
        search->chosen[w] = launch->shop_result[w].score < INT64_MAX;
    if (search->window->is_whole || search->progress >= 1 ||
        search->context->incumbent->stop != STOP_NONE)
        adopt(search, launch->shop_result);
}

const struct strategy shop_strategy = {create, plan, collect, .candidate_work = 60, .job_work = 30};
