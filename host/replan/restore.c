/* Puts the started batches and the plan of the rest together. */
#include "host/replan/remainder.h"

struct final_check {
    const struct remainder *remainder;
    const struct plan *plan;
    int faults;
};

/* What has started is past judging. Nor can the evaluator know what an oven ran last, if the jobs
 * of that batch are gone. */
static void count_fault(void *context, struct fault fault) {
    struct final_check *check = context;
    int batch =
        fault.kind == JOB_PAST_DEADLINE ? check->plan->batch_of[fault.subject] : fault.subject;
    bool of_setup = fault.kind == BATCH_TOO_EARLY || fault.kind == BATCH_CLOSED;
    if (fault.kind == JOB_PAST_DEADLINE)
        for (int j = fault.subject; j < order_end(&check->remainder->whole, fault.subject); j++)
            batch = MIN(batch, check->plan->batch_of[j]);
    check->faults +=
        fault.kind == JOB_UNPLACED ||
        (batch >= check->remainder->started &&
         !(of_setup && check->remainder->fixed.oven[check->plan->batch[batch].oven].is_hidden));
}

static kiln_code join_plans(const struct remainder *remainder, kiln_result *result) {
    const struct instance *whole = &remainder->whole;
    const struct plan rest = result->plan;
    struct final_check check = {remainder, &result->plan, 0};
    int *schedule;
    plan_take(&result->plan, whole->jobs, &result->arena);
    if (!(result->schedule = TAKE(&result->arena, schedule, schedule_length(whole))))
        return OUT_OF_MEMORY();
    result->schedule_bytes = schedule_length(whole) * sizeof *schedule;
    COPY(schedule, remainder->schedule, schedule_length(whole));
    for (int j = 0; j < remainder->rest.jobs; j++) {
        schedule[remainder->job_of[j]] = remainder->started + rest.batch_of[j];
        if (whole->ovens > 1)
            schedule[whole->jobs + remainder->job_of[j]] = rest.batch[rest.batch_of[j]].oven;
    }
    for (int b = 0; b < rest.batches; b++)
        remainder->times[remainder->started + b] =
            (struct stated_times){true, true, rest.batch[b].start + remainder->shift,
                                  rest.batch[b].end + remainder->shift};
    evaluate_schedule(whole, schedule, remainder->times, &result->plan,
                      &(struct fault_log){count_fault, &check, 0});
    for (int b = 0; b < rest.batches; b++) {
        result->plan.batch[remainder->started + b].previous = rest.batch[b].previous;
        result->plan.batch[remainder->started + b].setup = rest.batch[b].setup;
    }
    score_plan(&result->score, &result->resolved, &result->plan);
    result->lmax = result->plan.lmax;
    result->value = (int64_t)result->score.value[0];
    return check.faults ? FAILED_FINAL_CHECK() : KILN_OK;
}

/* A later goal's bound is among the plans whose rest is as good in the earlier ones. It holds for
 * the whole only while that is as good too. */
static void restore_bounds(const struct remainder *remainder, kiln_result *result,
                           const struct score *rest) {
    bool holds = true;
    for (int g = 0; g < remainder->whole.objective.goals; g++) {
        struct head_start head = remainder->goal[g];
        result->goal_bound[g] = remainder->rest.jobs == 0 ? (int64_t)result->score.value[g]
                                : holds ? with_head_start(head, result->goal_bound[g])
                                        : -ENDLESS;
        holds &= result->score.value[g] == with_head_start(head, (int64_t)rest->value[g]);
    }
    result->value_bound = result->last_bound = result->goal_bound[0];
    result->lower_bound = remainder->rest.jobs == 0
                              ? result->lmax
                              : with_head_start(remainder->lmax, result->lower_bound);
}

kiln_code remainder_restore(const struct remainder *remainder, kiln_result *result) {
    struct score rest = result->score;
    if (!has_fixed(remainder))
        return KILN_OK;
    result->resolved.core = remainder->whole;
    for (int c = 0; c < result->report.conflicts; c++)
        result->report.conflict[c] = remainder->job_of[result->report.conflict[c]];
    if (has_schedule(result))
        TRY(join_plans(remainder, result));
    restore_bounds(remainder, result, &rest);
    return result->value < result->value_bound || result->lmax < result->lower_bound
               ? FAILED_FINAL_CHECK()
               : KILN_OK;
}
