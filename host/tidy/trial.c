#include "host/tidy/trial.h"

#include "core/oven_evaluator.h"
#include "core/plant_evaluator.h"
#include "exact/proof/proof.h"
#include "host/portfolio/engines.h"
#include "host/portfolio/portfolio.h"

/* What a trial costs beside its main stage, and the least patience that is of any use. */
enum {
    SETUP_WORK = 30000,
    SETUP_WORK_A_JOB = 1500,
    LEAST_PATIENCE = 200000,
    PATIENCE_A_JOB = 5000
};

#define SECONDS_A_JOB 3e-6

enum aim { ON_TIME, MINIMISE, POLISH };

static int64_t size_of(const struct instance *instance) {
    return instance->plant ? instance->plant->batches : instance->jobs;
}

int64_t ample_work(const struct instance *instance) {
    return WORK_A_MILLISECOND * MIN(5 * size_of(instance), 1000 + size_of(instance));
}

double least_trial_seconds(const struct instance *instance) {
    return SECONDS_A_JOB * (double)size_of(instance);
}

void budget_grant(struct budget *budget, int64_t work) {
    budget->until = MIN(budget->spent + work, budget->most);
}

bool budget_lasts(const struct budget *budget, const struct instance *instance) {
    struct incumbent *incumbent = budget->run->incumbent;
    return budget_left(budget) > 0 && !incumbent_stopped(incumbent) &&
           clock_now() + least_trial_seconds(instance) < incumbent->deadline;
}

static void stop_if_refuted(void *incumbent, const char *contributor, int64_t best, int64_t bound) {
    (void)contributor, (void)best;
    if (bound > 0)
        incumbent_stop(incumbent, STOP_EXHAUSTED);
}

static void run_stages(struct budget *budget, struct engine_context *context, enum aim aim) {
    struct incumbent *incumbent = context->incumbent;
    struct engine_report report = {0};
    if (aim == POLISH) {
        portfolio_run(engine_table, STAGE_LAST, context, 0, &report);
        return;
    }
    /* A refutation waits for the end of the first stage, whose last bound says by how much. */
    portfolio_run(engine_table, STAGE_FIRST, context, 0, &report);
    if (aim == ON_TIME) {
        incumbent->listener = stop_if_refuted;
        incumbent->context = incumbent;
        stop_if_refuted(incumbent, NULL, incumbent->best, incumbent->bound);
    }
    budget->spent +=
        portfolio_run(engine_table, STAGE_MAIN, context, MAX(budget_left(budget), 1), &report);
    free(report.conflict);
}

static struct outcome run_trial(struct budget *budget, const struct instance *instance,
                                void *schedule, int64_t patience, enum aim aim) {
    const struct engine_context *run = budget->run;
    struct outcome outcome = {ENDLESS, -ENDLESS};
    struct arena arena = {0};
    struct instance prepared = *instance;
    struct engine_context context;
    struct proof proof;
    proof_init(&proof, NULL, NULL);
    instance_prepare(&prepared, &arena);
    engine_context_init(
        &context, &prepared,
        (instance->plant ? plant_evaluator_new : oven_evaluator_new)(instance, &arena), &arena);
    budget->spent += SETUP_WORK + SETUP_WORK_A_JOB * size_of(instance);
    if (!arena.failed) {
        context.options = (struct engine_options){.device = DEVICE_CPU,
                                                  .seed = run->options.seed ^ budget->spent,
                                                  .memory_limit = run->options.memory_limit};
        context.rules = run->rules;
        context.proof = &proof;
        context.patience = MAX(patience, LEAST_PATIENCE + PATIENCE_A_JOB * size_of(instance));
        context.finish_by = context.incumbent->deadline = run->incumbent->deadline;
        context.incumbent->outer = run->incumbent;
        context.incumbent->enough = aim == ON_TIME ? 0 : -ENDLESS;
        incumbent_offer(context.incumbent, schedule, &context.contributor);
        run_stages(budget, &context, aim);
        outcome.best = incumbent_copy(context.incumbent, schedule);
        outcome.bound = context.incumbent->bound;
    }
    if (arena.failed || context.incumbent->stop == STOP_MEMORY)
        incumbent_stop(run->incumbent, STOP_MEMORY);
    arena_free(&arena);
    return outcome;
}

struct outcome trial_on_time(struct budget *budget, const struct instance *instance, void *schedule,
                             int64_t patience) {
    return run_trial(budget, instance, schedule, patience, ON_TIME);
}

struct outcome trial_minimise(struct budget *budget, const struct instance *instance,
                              void *schedule, int64_t patience) {
    return run_trial(budget, instance, schedule, patience, MINIMISE);
}

void trial_polish(struct budget *budget, const struct instance *instance, void *schedule) {
    run_trial(budget, instance, schedule, 0, POLISH);
}
