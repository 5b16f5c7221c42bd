#include "core/oven_evaluator.h"

#include "core/batch.h"

/* A batch's jobs lie all over a large instance, so they are fetched this many ahead. */
enum { LOOK_AHEAD = 16 };

void plan_take(struct plan *plan, int jobs, struct arena *arena) {
    *plan = (struct plan){0};
    TAKE(arena, plan->batch, jobs);
    TAKE(arena, plan->batch_of, jobs);
    TAKE(arena, plan->member, jobs);
}

static bool is_label(int label, int jobs) {
    return label >= 0 && label < jobs;
}

/* Numbers the labels that are in use, and lists each batch's jobs. */
static void group_jobs(struct plan *plan, const int *schedule, int jobs, struct fault_log *log) {
    int *number = plan->member; /* of each label, until the members take its place */
    CLEAR(number, jobs);
    for (int j = 0; j < jobs; j++)
        if (is_label(schedule[j], jobs))
            number[schedule[j]] = 1;
        else
            log_fault(log, (struct fault){.kind = JOB_UNPLACED, .subject = j});
    plan->batches = 0;
    for (int label = 0; label < jobs; label++) {
        int used = number[label];
        number[label] = plan->batches;
        plan->batches += used;
    }
    CLEAR(plan->batch, plan->batches);
    for (int j = 0; j < jobs; j++)
        if ((plan->batch_of[j] = is_label(schedule[j], jobs) ? number[schedule[j]] : -1) >= 0)
            plan->batch[plan->batch_of[j]].jobs++;
    for (int b = 0, placed = 0; b < plan->batches; b++)
        plan->batch[b].first = placed += plan->batch[b].jobs;
    for (int j = jobs - 1; j >= 0; j--)
        if (plan->batch_of[j] >= 0)
            plan->member[--plan->batch[plan->batch_of[j]].first] = j;
}

static struct oven run_batch(const struct instance *instance, struct plan *plan, int b,
                             struct oven oven, struct stated_times stated, struct fault_log *log) {
    struct plan_batch *batch = &plan->batch[b];
    struct batch_summary summary = EMPTY_BATCH;
    int stranger = -1, last_released = -1;
    for (int m = batch->first; m < batch->first + batch->jobs; m++) {
        const struct job *job = &instance->job[plan->member[m]];
        __builtin_prefetch(&instance->job[plan->member[MIN(m + LOOK_AHEAD, instance->jobs - 1)]]);
        last_released = job->release > summary.release ? plan->member[m] : last_released;
        stranger = summary_add(&summary, job) ? stranger : plan->member[m];
    }
    batch->load = summary.size;
    batch->family = summary.family;
    batch->setup = instance_setup(instance, oven.family, summary.family);
    batch->start =
        stated.has_start ? stated.start : earliest_start(oven, batch->setup, summary.release);
    batch->end = stated.has_end ? stated.end : batch->start + summary.duration;

    if (batch->load > instance->capacity)
        log_fault(log, (struct fault){.kind = BATCH_OVERFULL, .subject = b});
    if (stranger >= 0)
        log_fault(log, (struct fault){.kind = BATCH_MIXED, .subject = b, .other = stranger});
    if (batch->start < oven.time + batch->setup)
        log_fault(log, (struct fault){BATCH_TOO_EARLY, b, .time = oven.time + batch->setup});
    if (last_released >= 0 && batch->start < summary.release)
        log_fault(log,
                  (struct fault){.kind = BATCH_UNRELEASED, .subject = b, .other = last_released});
    if (batch->end - batch->start < summary.duration)
        log_fault(log, (struct fault){BATCH_TOO_SHORT, b, .time = summary.duration});
    return (struct oven){batch->end, summary.family};
}

void evaluate_schedule(const struct instance *instance, const int *schedule,
                       const struct stated_times *stated, struct plan *plan,
                       struct fault_log *log) {
    group_jobs(plan, schedule, instance->jobs, log);
    struct oven oven = {0, COLD_OVEN};
    bool overdue = false;
    plan->lmax = -ENDLESS;
    plan->late_jobs = 0;
    for (int b = 0; b < plan->batches; b++) {
        oven =
            run_batch(instance, plan, b, oven, stated ? stated[b] : (struct stated_times){0}, log);
        const int *member = &plan->member[plan->batch[b].first];
        for (int m = 0; m < plan->batch[b].jobs; m++) {
            const struct job *job = &instance->job[member[m]];
            plan->lmax = MAX(plan->lmax, oven.time - job->due);
            plan->late_jobs += oven.time > job->due;
            overdue |= oven.time > job->deadline;
        }
    }
    for (int j = 0; overdue && j < instance->jobs; j++)
        if (plan->batch_of[j] >= 0 &&
            plan->batch[plan->batch_of[j]].end > instance->job[j].deadline)
            log_fault(log, (struct fault){.kind = JOB_PAST_DEADLINE, .subject = j});
}

int64_t plan_batch_lateness(const struct plan *plan, const struct instance *instance, int batch) {
    const int *member = &plan->member[plan->batch[batch].first];
    int64_t worst = -ENDLESS;
    for (int m = 0; m < plan->batch[batch].jobs; m++)
        worst = MAX(worst, plan_lateness(plan, instance, member[m]));
    return worst;
}

struct oven_evaluator {
    struct evaluator evaluator;
    const struct instance *instance;
    struct plan plan;
};

static int64_t lmax_of(struct evaluator *evaluator, const void *schedule) {
    struct oven_evaluator *own = (struct oven_evaluator *)evaluator;
    struct fault_log log = {0};
    evaluate_schedule(own->instance, schedule, NULL, &own->plan, &log);
    return log.count > 0 ? ENDLESS : own->plan.lmax;
}

struct evaluator *oven_evaluator_new(const struct instance *instance, struct arena *arena) {
    struct oven_evaluator *own;
    if (!TAKE(arena, own, 1))
        return NULL;
    own->evaluator = (struct evaluator){(size_t)instance->jobs * sizeof(int), lmax_of};
    own->instance = instance;
    plan_take(&own->plan, instance->jobs, arena);
    return arena->failed ? NULL : &own->evaluator;
}
