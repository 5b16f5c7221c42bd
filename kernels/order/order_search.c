/* The host's side of the search on an ordered problem. It keeps a current schedule and a target
 * L_max, hands runs of consecutive batches to the walkers, and puts their results together. */
#include "kernels/strategy.h"

#include "core/sort.h"
#include "kernels/order/dispatch.h"
#include "kernels/order/timeline.h"

/* Rounds start short, so that easy instances end at once. */
enum { FIRST_STEPS = 32, STEPS_A_JOB = 8, WINDOW_STEPS = 256, LEAST_WINDOW = 90, STALE_ROUNDS = 8 };

struct order_search {
    const struct problem *problem;
    struct order_task *task;
    struct timeline timeline;
    int *place;
    int most_tasks;
    struct run *run;      /* the timeline, cut up */
    struct keyed *chosen; /* the runs that became tasks come first, in the timeline's order */
    uint64_t random;
    int64_t loosest;
    int64_t seen;   /* the incumbent's best when the last round was planned */
    int64_t lmax;   /* of the current schedule */
    int64_t stride; /* the target is this far below the best */
    int stale;      /* rounds since the best has moved */
};

static void *create(const struct problem *problem, struct launch *launch, struct arena *arena) {
    struct order_search *search;
    if (!TAKE(arena, search, 1))
        return NULL;
    *search = (struct order_search){.problem = problem,
                                    .most_tasks = launch->round.most_tasks,
                                    .random = launch->round.seed,
                                    .loosest = loosest_target(problem),
                                    .seen = ENDLESS,
                                    .lmax = ENDLESS,
                                    .stride = 1};
    launch->order_task = TAKE(arena, search->task, search->most_tasks);
    launch->tasks_changed = true;
    timeline_take(&search->timeline, problem, arena);
    TAKE(arena, search->place, problem->jobs);
    TAKE(arena, search->run, problem->jobs);
    TAKE(arena, search->chosen, problem->jobs);
    if (!arena->failed && problem->incumbent->best == ENDLESS)
        arena->failed = !dispatch(problem, search->loosest, 0, search->place);
    return search;
}

/* The stride grows while the best moves, and falls back to 1 when it does not. */
static int64_t choose_target(struct order_search *search) {
    struct incumbent *incumbent = search->problem->incumbent;
    int64_t best = incumbent->best, gap = best - incumbent->bound;
    bool moved = best < search->seen;
    search->stale = moved ? 0 : search->stale + 1;
    search->seen = best;
    if (best < search->lmax && search->stale % STALE_ROUNDS == 0)
        search->lmax = best_places(search->problem, search->place);
    if (best == ENDLESS)
        return search->loosest;
    search->stride = moved ? 2 * search->stride + gap / 16 : search->stride / 4;
    if (search->stale % STALE_ROUNDS == STALE_ROUNDS / 2)
        search->stride = gap >> random_between(&search->random, 1, 5);
    search->stride = MAX(MIN(search->stride, gap / 2), 1);
    return best - search->stride;
}

/* Cuts the timeline into runs at random places, and picks some as tasks: most likely those that
 * miss the target, then those that hold such a run up. */
static int choose_runs(struct order_search *search) {
    struct timeline *timeline = &search->timeline;
    int runs = 0, jobs = (int)random_between(&search->random, LEAST_WINDOW, WALK_JOBS);
    bool whole = timeline_run(timeline, 0, WALK_JOBS).end == timeline->batches;
    int room = whole ? WALK_JOBS : (int)random_between(&search->random, 1, jobs);
    for (int b = 0; b < timeline->batches; room = jobs) {
        struct run run = timeline_run(timeline, b, room);
        b = MAX(run.end, b + 1);
        if (run.end == run.first)
            continue;
        enum pressure pressure = RELAXED;
        for (int own = run.first; own < run.end; own++)
            pressure = MIN(pressure, timeline->pressure[own]);
        search->chosen[runs] =
            (struct keyed){random_between(&search->random, 0, 1000) << 3 * pressure, runs};
        search->run[runs++] = run;
    }
    keyed_sort(search->chosen, runs);
    runs = MIN(runs, search->most_tasks);
    for (int t = 0; t < runs; t++)
        search->chosen[t].key = 0;
    keyed_sort(search->chosen, runs);
    return runs;
}

static void plan(void *state, struct launch *launch) {
    struct order_search *search = state;
    struct walk_round *round = &launch->round;
    int64_t target = choose_target(search);
    timeline_set(&search->timeline, search->place, target);
    round->tasks = choose_runs(search);
    for (int t = 0; t < round->tasks; t++)
        timeline_task(&search->timeline, search->run[search->chosen[t].index], &search->task[t]);
    /* The longer the best has stood, the more often a round is a long one. */
    int jobs = search->timeline.problem->jobs;
    int steps = (jobs <= WALK_JOBS ? STEPS_A_JOB * jobs : WINDOW_STEPS)
                << MIN(__builtin_ctz((unsigned)search->stale + 1), 5);
    round->steps = MIN(FIRST_STEPS << MIN(round->number, 12), steps);
}

/* A walker's times are rounded, and other runs have changed meanwhile. So its batches are timed
 * again here, in place of the run's old ones. */
static bool is_no_worse(const struct timeline *timeline, struct mark mark, struct run run,
                        const struct batch_summary *summary, int batches) {
    struct mark old = mark;
    for (int b = run.first; b < run.end; b++)
        timeline_pass(timeline, &old, &timeline->summary[b]);
    for (int b = 0; b < batches; b++)
        timeline_pass(timeline, &mark, &summary[b]);
    timeline_finish(timeline, &old, run.end);
    timeline_finish(timeline, &mark, run.end);
    return mark.warp < old.warp || (mark.warp == old.warp && mark.work <= old.work);
}

/* Returns how many batches the run has now, from place `first` on, or 0 if it stays as it was. */
static int adopt(struct order_search *search, struct mark *mark, struct run run,
                 const struct walk_result *result, int first) {
    const struct timeline *timeline = &search->timeline;
    const int *member = &timeline->member[timeline->first[run.first]];
    int jobs = timeline->first[run.end] - timeline->first[run.first], batches = 0;
    struct batch_summary summary[WALK_JOBS];
    if (result->score == INT64_MAX)
        return 0;
    for (int b = 0; b < WALK_JOBS; b++)
        summary[b] = EMPTY_BATCH;
    for (int j = 0; j < jobs; j++) {
        add_to_batch(&summary[result->leader[j]], timeline->problem, member[j]);
        batches = MAX(batches, result->leader[j] + 1);
    }
    if (jobs < timeline->problem->jobs && !is_no_worse(timeline, *mark, run, summary, batches))
        return 0;
    for (int j = 0; j < jobs; j++)
        search->place[member[j]] = first + result->leader[j];
    for (int b = 0; b < batches; b++)
        timeline_pass(timeline, mark, &summary[b]);
    return batches;
}

static void collect(void *state, const struct launch *launch) {
    struct order_search *search = state;
    const struct walk_result *result = launch->result;
    int tasks = launch->round.tasks;
    const struct timeline *timeline = &search->timeline;
    struct mark mark = {cold_oven(timeline->problem), 0, 0};
    for (int b = 0, t = 0, places = 0; b < timeline->batches;) {
        const struct run *run = t < tasks ? &search->run[search->chosen[t].index] : NULL;
        int batches = run && run->first == b ? adopt(search, &mark, *run, &result[t++], places) : 0;
        if (batches > 0) {
            places += batches;
            b = run->end;
            continue;
        }
        for (int m = timeline->first[b]; m < timeline->first[b + 1]; m++)
            search->place[timeline->member[m]] = places;
        timeline_pass(timeline, &mark, &timeline->summary[b++]);
        places++;
    }
    search->lmax = offer_places(search->problem, search->place);
    assert((mark.warp == 0) == (search->lmax <= timeline->target));
}

const struct strategy order_strategy = {create, plan, collect, .candidate_work = 4, .job_work = 30};
