/* The engines that bound a plain problem by sweeps (sweep.h), with split jobs or whole ones.
 *
 * Any prefix of the jobs gives a bound, and a longer prefix a better one. But a sweep is quick only
 * if its target is near the prefix's level bound, or if it has few jobs. So for each kind of sweep,
 * one engine starts from the densest prefix, whose level bound is highest, and goes on to ever
 * longer ones. With split jobs, another works its way up to that one from the shortest.
 *
 * They pick their own targets, unlike the engines that use core/target.h. That driver starts at the
 * incumbent's bound, which may be far above a prefix's optimum. */
#include "exact/durations/sweep.h"
#include "exact/engines.h"

enum { SWEEP_MEGABYTES = 256, SHORTEST_PREFIX = 12, LARGE_JOBS = 150, SMALL_WORK = 100000 };
/* Each prefix is between these times as long as the one before. */
#define LEAST_GROWTH 1.15
#define MOST_GROWTH 1.5
/* Each target is meant to take this many times the work of the one before. */
#define WORK_GROWTH 3.0
/* Far above the optimum a sweep is very slow. So at this many times, it tries a lower target. */
#define TOO_MUCH_GROWTH 12
/* A sweep of the first length says how its work will grow. One of the second is not worth starting.
 */
#define TELLING_WORK (10 * WORK_A_MILLISECOND)
#define HOPELESS_WORK (1e4 * WORK_A_MILLISECOND)

struct prover {
    struct arena arena;
    struct problem problem;
    struct split_problem split;
    struct time_sweep sweep;
    size_t memory;
    int64_t *root_bound; /* [jobs]: the level bound of that prefix */
    int last_prefix;
    int *label;
    struct problem whole; /* with all the jobs, where `problem` may have fewer */

    bool can_sweep; /* the prefix in hand */
    bool sweeping;
    int64_t refuted, stride; /* the highest target so far, and how far above it the next one is */
    int64_t begun_at, last_work; /* the sweep's work at its start; what the one before took */
};

static void destroy(void *state, struct engine_report *report) {
    struct prover *prover = state;
    report->duration_states += prover->sweep.expanded;
    time_sweep_release(&prover->sweep);
    arena_free(&prover->arena);
    free(prover);
}

/* The longest of those with the highest level bound. */
static int densest_prefix(const struct prover *prover, int shortest, int longest) {
    int best = longest;
    for (int jobs = longest - 1; jobs >= shortest; jobs--)
        best = prover->root_bound[jobs] > prover->root_bound[best] ? jobs : best;
    return best;
}

/* Jobs with the same due date stay together. */
static void choose_prefix(struct prover *prover, int shortest, int longest) {
    const int64_t *due = prover->problem.due;
    int jobs = longest >= prover->last_prefix ? prover->last_prefix
                                              : densest_prefix(prover, shortest, longest);
    while (jobs < prover->last_prefix && due[jobs] == due[jobs - 1])
        jobs++;
    prover->can_sweep = time_sweep_narrow(&prover->sweep, jobs);
    prover->refuted = MAX(prover->refuted, prover->root_bound[jobs] - 1);
    prover->stride = 1;
    prover->last_work = 0;
}

static void *create(struct engine_context *context, const struct sweep_method *method,
                    bool from_densest) {
    struct prover *prover = calloc(1, sizeof *prover);
    if (!prover)
        return NULL;
    struct arena *arena = &prover->arena;
    struct problem *problem = &prover->problem;
    int32_t *left;
    bool ok = plain_problem(problem, context, arena);
    prover->whole = *problem;
    problem->jobs = MIN(problem->jobs, method->most_jobs);
    if (!ok || !split_problem_init(&prover->split, problem, arena) ||
        !time_sweep_init(&prover->sweep, method, &prover->split, arena) ||
        !TAKE(arena, prover->root_bound, problem->jobs + 1) ||
        !TAKE(arena, prover->label, 2 * prover->whole.jobs) ||
        !TAKE(arena, left, prover->split.levels)) {
        destroy(prover, &(struct engine_report){0});
        return NULL;
    }
    for (int j = 0; j < problem->jobs; j++) {
        add_work(&prover->split, left, j, 1);
        prover->root_bound[j + 1] = level_bound(&prover->split, left) - problem->due[j];
    }
    prover->refuted = -ENDLESS;
    int densest = densest_prefix(prover, 1, problem->jobs);
    prover->memory = engine_memory(context, 0.15, SWEEP_MEGABYTES);
    prover->last_prefix = from_densest ? problem->jobs : (int)(densest / LEAST_GROWTH);
    if (prover->last_prefix > 0)
        choose_prefix(prover, from_densest ? densest : 1, from_densest ? densest : SHORTEST_PREFIX);
    return prover;
}

/* The work grows about exponentially with the target. */
static void choose_stride(struct prover *prover) {
    int64_t work = time_sweep_work(&prover->sweep) - prover->begun_at;
    double growth = log((double)(work + SMALL_WORK) / (double)(prover->last_work + SMALL_WORK));
    double factor = prover->last_work == 0 ? 2 : MIN(log(WORK_GROWTH) / MAX(growth, 0.01), 3);
    prover->stride = (int64_t)MIN(ceil(factor * (double)prover->stride), (double)MAX_TIME);
    prover->last_work = work;
}

/* False if no prefix is left. */
static bool next_prefix(struct prover *prover) {
    int jobs = prover->split.jobs;
    if (jobs == prover->last_prefix)
        return false;
    /* The last prefix that binds the LP is likely to be the one that decides. */
    int shortest = (int)(LEAST_GROWTH * jobs) + 1,
        binding = prover->problem.context->hints->binding_jobs;
    if (binding > jobs && binding <= 2 * jobs)
        choose_prefix(prover, binding, binding);
    else
        choose_prefix(prover, shortest, (int)(MOST_GROWTH * jobs) + 1);
    return true;
}

/* The later jobs keep the batches that the best schedule gives them. */
static void offer_solution(struct prover *prover) {
    const struct problem *whole = &prover->whole;
    int *label = prover->label, *scratch = label + whole->jobs, jobs = prover->split.jobs;
    best_leaders(whole, label);
    for (int j = 0; j < jobs; j++)
        label[j] = -1;
    schedule_from_labels(whole->jobs, label, scratch);
    prover->sweep.method->label(&prover->sweep, label);
    schedule_from_labels(whole->jobs, label, scratch);
    offer_leaders(whole, label);
}

/* Whether the other engines' bound is so far ahead that its targets would never catch up. */
static bool is_hopeless(const struct prover *prover) {
    double strides =
        (double)(prover->problem.incumbent->bound - 1 - prover->refuted) / (double)prover->stride;
    return prover->last_work > TELLING_WORK && strides > 1 &&
           (double)prover->last_work * pow(WORK_GROWTH, strides) > HOPELESS_WORK;
}

/* False if there is no more to do. */
static bool conclude(struct prover *prover) {
    const struct time_sweep *sweep = &prover->sweep;
    const struct problem *problem = &prover->problem;
    if (sweep->found)
        offer_solution(prover);
    if (sweep->target >= problem->incumbent->bound) {
        time_sweep_prove(sweep, problem->context->proof);
        raise_bound(problem, sweep->target + 1);
    }
    prover->refuted = MAX(prover->refuted, sweep->target);
    choose_stride(prover);
    return sweep->found ? next_prefix(prover) : !is_hopeless(prover);
}

/* Goes on with a sweep, or begins the next. False if there is no more to do. */
static bool advance(struct prover *prover, int64_t until) {
    struct time_sweep *sweep = &prover->sweep;
    int64_t highest = prover->problem.incumbent->best - 1;
    if (!prover->can_sweep)
        return next_prefix(prover);
    if (!prover->sweeping) {
        prover->begun_at = time_sweep_work(sweep);
        time_sweep_begin(sweep, MIN(prover->refuted + prover->stride, highest));
    }
    sweep->target = MIN(sweep->target, highest);
    if (!(prover->sweeping = !time_sweep_run(sweep, until)))
        return conclude(prover);
    bool fits = !sweep->gave_up && time_sweep_bytes(sweep) <= prover->memory;
    int64_t stride = sweep->target - prover->refuted,
            work = time_sweep_work(sweep) - prover->begun_at;
    if (stride > 1 && (!fits || work > TOO_MUCH_GROWTH * (prover->last_work + SMALL_WORK))) {
        prover->stride = divide_up(stride, 3);
        prover->sweeping = false;
    }
    return !sweep->failed && (fits || !prover->sweeping);
}

static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat;
    struct prover *prover = state;
    struct incumbent *incumbent = prover->problem.incumbent;
    int64_t before = time_sweep_work(&prover->sweep);
    bool more = prover->last_prefix > 0;
    while (more && time_sweep_work(&prover->sweep) < before + work && incumbent->stop == STOP_NONE)
        more = advance(prover, before + work);
    if (prover->sweep.failed)
        incumbent_stop(incumbent, STOP_MEMORY);
    return (struct engine_step){more ? STEP_WORKED : STEP_DONE,
                                time_sweep_work(&prover->sweep) - before};
}

static void *create_densest(struct engine_context *context) {
    return create(context, &split_jobs, true);
}

static void *create_whole(struct engine_context *context) {
    return create(context, &whole_jobs, true);
}

static void *create_shortest(struct engine_context *context) {
    return create(context, &split_jobs, false);
}

static struct claim claim_densest(const struct engine_context *context) {
    return (struct claim){.share = share_by_crowding(context, 0.15, 1), .seats = 1};
}

static struct claim claim_shortest(const struct engine_context *context) {
    return (struct claim){.share = claim_densest(context).share / 6, .seats = 1};
}

/* On a large problem, split jobs mostly get further in the same time. */
static struct claim claim_whole(const struct engine_context *context) {
    double share = share_by_crowding(context, 0.5, 1);
    return (struct claim){.share = jobs_that_matter(context) > LARGE_JOBS ? share / 3 : share,
                          .seats = 1};
}

#define DURATIONS_ENGINE                                                                           \
    .name = "durations", .stage = STAGE_MAIN,                                                      \
    .methods = METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_DURATIONS), .proof = BOUNDS_WITH_PROOF, \
    .supports = is_plain, .step = step, .destroy = destroy

const struct engine densest_prefix_engine = {DURATIONS_ENGINE, .rule = RULE_DURATIONS,
                                             .claim = claim_densest, .create = create_densest};
const struct engine shortest_prefix_engine = {DURATIONS_ENGINE, .rule = RULE_DURATIONS,
                                              .claim = claim_shortest, .create = create_shortest};
const struct engine whole_jobs_engine = {DURATIONS_ENGINE, .rule = RULE_DURATIONS | RULE_WHOLE_JOBS,
                                         .claim = claim_whole, .create = create_whole};
