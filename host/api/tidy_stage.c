/* After the goals: among the plans that are as good, one that a planner would choose. */
#include "host/api/run.h"
#include "host/replan/nearest.h"
#include "host/tidy/tidy.h"

/* Of the time limit or the work limit, if the goals would take all of it. */
#define LIMIT_SHARE 0.1
/* Even where it promises little, the stage may take so much, and this share of the goals' work. */
#define LEAST_WORK (2 * WORK_A_MILLISECOND)
#define WORK_SHARE 0.02

struct tidy_stage {
    struct run *run;
    struct budget budget;
    void *schedule;
};

/* Whoever names an objective, or an exact method, gets just that. */
static bool tidies(const struct run *run) {
    const kiln_options *options = run->options;
    return !options->reading.objective && run->named->objective.goals == 0 &&
           options_rules(options) & RULE_POLISH &&
           (options->engine.method == METHOD_AUTO || options->engine.method == METHOD_SEARCH);
}

static bool has_stage(const struct run *run) {
    return (tidies(run) || run->remainder.old) && !run->options->first_goal_only;
}

double tidy_stage_seconds(const struct run *run) {
    const struct instance *instance = &run->first.judged;
    double seconds = MIN(LIMIT_SHARE * run->options->time_limit,
                         2e-3 * (double)ample_work(instance) / WORK_A_MILLISECOND);
    return has_stage(run) && seconds > least_trial_seconds(instance) ? seconds : 0;
}

static void tidy(void *argument) {
    struct tidy_stage *stage = argument;
    const struct run *run = stage->run;
    const struct instance *instance = &run->first.judged;
    /* With an iteration limit, nothing may depend on the threads, as the goals' work does. */
    int64_t work =
        LEAST_WORK +
        (run->options->engine.iterations ? 0 : (int64_t)(WORK_SHARE * (double)run->work));
    unbind_thread();
    if (run->remainder.old) {
        draw_near(&stage->budget, &run->remainder, stage->schedule, false);
        if (tidies(run))
            tidy_near(&stage->budget, &run->remainder, stage->schedule, work);
    } else {
        tidy_lateness(&stage->budget, instance, stage->schedule, work);
        if (!instance->plant)
            tidy_batches(&stage->budget, instance, stage->schedule);
    }
}

void run_tidy_stage(struct run *run) {
    struct incumbent *first = run->first.context.incumbent, flag;
    struct engine_context context = run->first.context;
    int64_t limit = run->options->work_limit * WORK_A_MILLISECOND;
    struct tidy_stage stage = {
        run, {.run = &context, .horizon = run->result->resolved.horizon}, NULL};
    if (!has_stage(run) || clock_now() + least_trial_seconds(&run->first.judged) > run->deadline)
        return;
    if (!(stage.schedule = malloc(first->evaluator->schedule_bytes + 1))) {
        run->result->stop = STOP_MEMORY;
        return;
    }
    stage.budget.most =
        limit ? MAX(limit - run->work, (int64_t)(LIMIT_SHARE * (double)limit)) : ENDLESS;
    incumbent_init(context.incumbent = &flag, NULL, NULL);
    flag.deadline = run->deadline;
    incumbent_copy(first, stage.schedule);
    watch_later_stage(run, &context, tidy, &stage);
    adopt_schedule(run, stage.schedule);
    free(stage.schedule);
}
