/* Raises the bound with the paths of paths.h, by adjusting the prizes: up for a job that the best
 * paths leave out, and down for one that they repeat. It writes no proof.
 *
 * For L_max or the makespan alone, it refutes one target after another. For a goal with tardiness
 * or late jobs it bounds those, and the other terms keep their first bounds. */
#include "core/oven_evaluator.h"
#include "core/problem.h"
#include "exact/engines.h"
#include "exact/shop/knapsack.h"
#include "exact/shop/paths.h"

/* A prize changes by this share of itself for each unit of its slope, at first; it gives up below
 * the second. */
#define FIRST_PACE 0.07
#define LAST_PACE 0.0003
#define SLOWING 0.7
/* Each new slope counts for this much in the one that is followed. */
#define NEWS 0.3
/* Of the sum of the prizes: far more than rounding can lose. */
#define MARGIN 1e-9
/* A small prize changes as fast as one of this share of the mean. */
#define LEAST_PRIZE 0.3
/* It slows down after so many rounds in vain. */
enum { PATIENCE = 30, LEAST_ORDERED_JOBS = 30 };

struct bounder {
    struct engine_context *context;
    struct arena arena;
    struct paths paths;
    enum term maximum; /* the goal's, or TERMS if it prices lateness */
    int64_t others,
        unit; /* the bound of the terms that it leaves out; what lateness is a multiple of */
    double *most, *slope; /* of each prize */
    int64_t stride;
    double pace, record;
    int in_vain; /* rounds since the record */
};

static enum term maximum_of(const struct instance *instance) {
    enum term term = sole_term(pursued_goal(&instance->objective));
    return term <= TERM_MAKESPAN ? term : TERMS;
}

static int64_t limit_of(const struct instance *instance, int j, enum term maximum, int64_t target) {
    const struct objective *objective = &instance->objective;
    int64_t limit = instance->job[j].deadline, due = instance->job[j].due;
    for (int g = 0; g <= objective->pursued; g++) {
        enum term term = g < objective->pursued ? sole_term(goal_at(objective, g)) : maximum;
        int64_t most = g < objective->pursued ? objective->cap[g] : target;
        limit = term == TERM_MAKESPAN                ? MIN(limit, most)
                : term == TERM_LMAX && due < ENDLESS ? MIN(limit, due + most)
                                                     : limit;
    }
    return limit;
}

/* A job that could start beyond the horizon may be left to then, so its prize is at most what that
 * would cost. */
static void set_limits(struct bounder *bounder, int64_t target) {
    struct paths *paths = &bounder->paths;
    for (int j = 0; j < paths->jobs; j++) {
        struct path_job *job = &paths->job[j];
        int64_t limit = limit_of(paths->instance, job->job, bounder->maximum, target);
        bool may_wait =
            limit - paths->instance->job[job->job].duration >= paths->starts * paths->step;
        job->limit = on_grid(paths, limit);
        bounder->most[j] =
            may_wait ? path_lateness(paths, job, paths->starts + job->duration) : (double)INFINITY;
        bounder->most[paths->jobs + j] = may_wait || !paths->has_runs ? 0 : (double)INFINITY;
    }
}

/* Returns the bound that the prizes give, and in `scale` their sum. If the run has stopped, it may
 * be minus infinity. */
static double try_prizes(struct bounder *bounder, double *scale) {
    struct paths *paths = &bounder->paths;
    *scale = 0;
    for (int p = 0; p < 2 * paths->jobs; p++)
        *scale += paths->prize[p] = MIN(paths->prize[p], bounder->most[p]);
    double earned = best_paths(paths, bounder->context->incumbent);
    return *scale - earned - MARGIN * (*scale + earned);
}

/* `wanted` is how often each prize should be earned.
 */
static void adjust_prizes(struct bounder *bounder, double wanted, double scale) {
    struct paths *paths = &bounder->paths;
    double least = LEAST_PRIZE * scale / paths->jobs;
    for (int p = 0; p < 2 * paths->jobs; p++) {
        bounder->slope[p] += NEWS * (wanted - paths->earned[p] - bounder->slope[p]);
        double prize =
            paths->prize[p] + bounder->pace * bounder->slope[p] * MAX(paths->prize[p], least);
        paths->prize[p] = MAX(prize, paths->prize[p] / 2);
    }
}

static void note_progress(struct bounder *bounder, double value) {
    bounder->in_vain = value > bounder->record ? 0 : bounder->in_vain + 1;
    bounder->record = MAX(bounder->record, value);
    if (bounder->in_vain < PATIENCE)
        return;
    bounder->in_vain = 0;
    bounder->pace *= SLOWING;
    bounder->record = bounder->stride > 0 ? -(double)INFINITY : bounder->record;
    bounder->stride /= 2;
}

/* With no lateness to pay, only the prizes' ratios matter. */
static void refute_target(struct bounder *bounder) {
    struct engine_context *context = bounder->context;
    int64_t bound = context->incumbent->bound, best = context->incumbent->best;
    int64_t target = MIN(bound + bounder->stride, best - 1);
    double scale;
    set_limits(bounder, target);
    double value = try_prizes(bounder, &scale);
    if (value > 0) {
        incumbent_raise(context->incumbent, target + 1, &context->contributor);
        bounder->stride = bounder->in_vain == 0 && bounder->record == -(double)INFINITY
                              ? MIN(2 * bounder->stride + 1, (best - bound) / 8)
                              : bounder->stride / 2;
        bounder->record = -(double)INFINITY;
        bounder->in_vain = 0;
    } else if (scale > 0 && isfinite(value)) {
        note_progress(bounder, value / scale);
        adjust_prizes(bounder, 1 - value / scale, scale);
    } else {
        bounder->pace = 0;
    }
}

static void bound_lateness(struct bounder *bounder) {
    struct engine_context *context = bounder->context;
    double scale, value = try_prizes(bounder, &scale);
    int64_t lateness =
        (int64_t)ceil(MIN(MAX(value, 0), (double)MAX_VALUE) / (double)bounder->unit) *
        bounder->unit;
    incumbent_raise(context->incumbent, bounder->others + lateness, &context->contributor);
    note_progress(bounder, value);
    adjust_prizes(bounder, 1, scale);
}

/* A piece has its share of its order's weight. The first prizes go by the jobs' work. */
static void set_prices(struct bounder *bounder, const struct goal *goal) {
    struct paths *paths = &bounder->paths;
    const struct instance *instance = paths->instance;
    for (int j = 0; j < paths->jobs; j++) {
        struct path_job *job = &paths->job[j];
        const struct job_extras *extras = extras_of(instance, job->job);
        const struct job *own = &instance->job[job->job];
        double weight = own->due < ENDLESS ? (double)extras->weight / extras->pieces : 0;
        job->late_price = weight * (double)goal->factor[TERM_LATE_JOBS];
        job->tardy_price = weight * (double)goal->factor[TERM_TARDINESS];
        double work = job->duration * (0.05 + (double)own->size / (double)instance->capacity);
        paths->prize[j] = bounder->maximum < TERMS
                              ? work
                              : path_lateness(paths, job, job->release + job->duration) +
                                    job->late_price / 2 + job->tardy_price * (double)own->duration;
        paths->prize[paths->jobs + j] = 0.02 * paths->prize[j];
    }
}

/* The best schedule says how far ahead to look. False if memory ran out. */
static bool get_ready(struct bounder *bounder) {
    const struct instance *instance = bounder->context->instance;
    const struct goal *goal = pursued_goal(&instance->objective);
    struct goal others = *goal;
    struct plan plan;
    int *schedule;
    plan_take(&plan, instance->jobs, &bounder->arena);
    if (!TAKE(&bounder->arena, schedule, schedule_length(instance)))
        return false;
    int64_t best = incumbent_copy(bounder->context->incumbent, schedule), horizon = 0, makespan = 0;
    evaluate_schedule(instance, schedule, NULL, &plan, &(struct fault_log){0});
    for (int j = 0; j < instance->jobs; j++) {
        int64_t limit = bounder->maximum < TERMS ? limit_of(instance, j, bounder->maximum, best)
                                                 : instance->job[j].due;
        horizon = limit < ENDLESS ? MAX(horizon, limit) : horizon;
        makespan = MAX(makespan, plan.batch[plan.batch_of[j]].end);
    }
    horizon = goal->factor[TERM_TARDINESS] ? makespan : MIN(horizon, 2 * makespan);
    others.factor[TERM_TARDINESS] = others.factor[TERM_LATE_JOBS] = 0;
    bounder->unit =
        MAX(greatest_divisor(goal->factor[TERM_TARDINESS], goal->factor[TERM_LATE_JOBS]), 1);
    if (!paths_init(&bounder->paths, instance, horizon + 1, &bounder->arena) ||
        (bounder->maximum == TERMS && !bound_goal(instance, &others, &bounder->others)))
        return false;
    TAKE(&bounder->arena, bounder->most, 2 * bounder->paths.jobs);
    if (!TAKE(&bounder->arena, bounder->slope, 2 * bounder->paths.jobs))
        return false;
    set_prices(bounder, goal);
    set_limits(bounder, 0);
    bounder->pace = bounder->paths.jobs > 0 ? FIRST_PACE : 0;
    return true;
}

static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat;
    struct bounder *bounder = state;
    struct incumbent *incumbent = bounder->context->incumbent;
    if (incumbent->best == ENDLESS)
        return (struct engine_step){bounder->context->alone ? STEP_DONE : STEP_IDLE, 0};
    if (!bounder->slope && !get_ready(bounder)) {
        incumbent_stop(incumbent, STOP_MEMORY);
        return (struct engine_step){STEP_DONE, 0};
    }
    int64_t before = bounder->paths.work;
    while (bounder->pace >= LAST_PACE && bounder->paths.work < before + work &&
           !incumbent_stopped(incumbent))
        (bounder->maximum < TERMS ? refute_target : bound_lateness)(bounder);
    return (struct engine_step){bounder->pace >= LAST_PACE ? STEP_WORKED : STEP_DONE,
                                bounder->paths.work - before};
}

static void *create(struct engine_context *context) {
    struct bounder *bounder = calloc(1, sizeof *bounder);
    if (bounder)
        *bounder = (struct bounder){.context = context,
                                    .maximum = maximum_of(context->instance),
                                    .record = -(double)INFINITY};
    return bounder;
}

static void destroy(void *state, struct engine_report *report) {
    (void)report;
    arena_free(&((struct bounder *)state)->arena);
    free(state);
}

/* On one oven whose jobs are few, or each run alone, the sequence trees do better. A trial would
 * run out of patience in the first of the hundreds of rounds that a bound takes. */
static struct claim claim(const struct engine_context *context) {
    const struct instance *instance = context->instance;
    const struct goal *goal = pursued_goal(&instance->objective);
    bool suits = maximum_of(instance) < TERMS || goal->factor[TERM_TARDINESS] ||
                 goal->factor[TERM_LATE_JOBS];
    if (is_ordered(instance))
        suits = context->options.method == METHOD_AUTO && instance->jobs >= LEAST_ORDERED_JOBS &&
                jobs_a_batch(context) > 1;
    suits &= context->patience == 0;
    double share = is_ordered(instance) ? 1.5 : 0.5;
    return (struct claim){.share = suits && instance->jobs <= KNAPSACK_ITEMS ? share : 0,
                          .seats = 1};
}

const struct engine paths_engine = {.name = "paths",
                                    .stage = STAGE_MAIN,
                                    .methods = METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_BOUND),
                                    .rule = RULE_PATHS,
                                    .proof = BOUNDS_WITHOUT_PROOF,
                                    .supports = is_timed,
                                    .claim = claim,
                                    .create = create,
                                    .step = step,
                                    .destroy = destroy};
