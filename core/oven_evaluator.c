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

static bool is_placed(const struct instance *instance, const int *schedule, int job) {
    int oven = scheduled_oven(instance, schedule, job);
    return schedule[job] >= 0 && schedule[job] < instance->jobs && oven >= 0 &&
           oven < oven_count(instance);
}

/* Numbers the labels that are in use, and lists each batch's jobs. */
static void group_jobs(struct plan *plan, const struct instance *instance, const int *schedule,
                       struct fault_log *log) {
    int jobs = instance->jobs;
    int *number = plan->member; /* of each label, until the members take its place */
    CLEAR(number, jobs);
    for (int j = 0; j < jobs; j++)
        if (is_placed(instance, schedule, j))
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
        if ((plan->batch_of[j] = is_placed(instance, schedule, j) ? number[schedule[j]] : -1) >= 0)
            plan->batch[plan->batch_of[j]].jobs++;
    plan->placed = 0;
    for (int b = 0; b < plan->batches; b++)
        plan->batch[b].first = plan->placed += plan->batch[b].jobs;
    for (int j = jobs - 1; j >= 0; j--)
        if (plan->batch_of[j] >= 0)
            plan->member[--plan->batch[plan->batch_of[j]].first] = j;
}

/* The rules that only a shop has, but for its opening hours. */
static void check_extras(const struct instance *instance, const int *schedule,
                         const struct plan *plan, int b, struct fault_log *log) {
    const struct plan_batch *batch = &plan->batch[b];
    int spread = -1, barred = -1, too_long = -1;
    int64_t second_load = 0;
    for (int m = batch->first; m < batch->first + batch->jobs; m++) {
        int job = plan->member[m];
        const struct job_extras *extras = extras_of(instance, job);
        spread = scheduled_oven(instance, schedule, job) != batch->oven ? job : spread;
        barred = oven_set_has(&extras->barred, batch->oven) ? job : barred;
        too_long = batch->end - batch->start > extras->stay ? job : too_long;
        second_load += extras->second_size;
    }
    if (spread >= 0)
        log_fault(log, (struct fault){.kind = BATCH_SPREAD, .subject = b, .other = spread});
    if (barred >= 0)
        log_fault(log, (struct fault){.kind = BATCH_BARRED, .subject = b, .other = barred});
    if (second_load > oven_at(instance, batch->oven).second_capacity)
        log_fault(log, (struct fault){BATCH_SECOND_OVERFULL, b, .time = second_load});
    if (too_long >= 0)
        log_fault(log, (struct fault){.kind = BATCH_TOO_LONG, .subject = b, .other = too_long});
}

/* A batch that no opening can take is timed as if the oven never closed. */
static void time_batch(struct plan_batch *batch, const struct calendar *calendar, struct oven oven,
                       const struct batch_summary *summary, struct stated_times stated) {
    batch->start = stated.has_start ? stated.start
                                    : open_start(calendar, oven.time, batch->setup,
                                                 summary->release, summary->duration);
    if (batch->start == ENDLESS)
        batch->start = earliest_start(oven, batch->setup, summary->release);
    batch->end = stated.has_end ? stated.end : batch->start + summary->duration;
}

static struct oven run_batch(const struct instance *instance, struct plan *plan, int b,
                             struct oven oven, struct stated_times stated, struct fault_log *log) {
    struct plan_batch *batch = &plan->batch[b];
    struct shop_oven own = oven_at(instance, batch->oven);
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
    batch->previous = oven.family;
    batch->setup = instance_setup(instance, oven.family, summary.family);
    time_batch(batch, own.calendar, oven, &summary, stated);

    if (batch->load > own.capacity)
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
    if (own.calendar && open_start(own.calendar, batch->start - batch->setup, batch->setup,
                                   batch->start, batch->end - batch->start) != batch->start)
        log_fault(log, (struct fault){.kind = BATCH_CLOSED, .subject = b});
    return (struct oven){batch->end, summary.family};
}

int64_t plan_order_end(const struct plan *plan, const struct instance *instance, int job) {
    int64_t end = -ENDLESS;
    for (int j = order_begin(instance, job); j < order_end(instance, job); j++)
        end = plan->batch_of[j] < 0 ? end : MAX(end, plan->batch[plan->batch_of[j]].end);
    return end;
}

static void judge_orders(const struct instance *instance, struct plan *plan,
                         struct fault_log *log) {
    plan->lmax = -ENDLESS;
    plan->late_jobs = 0;
    for (int j = 0; j < instance->jobs; j = order_end(instance, j)) {
        const struct job *job = &instance->job[j];
        int64_t end = plan_order_end(plan, instance, j);
        if (end > -ENDLESS && job->due < ENDLESS)
            plan->lmax = MAX(plan->lmax, end - job->due);
        plan->late_jobs += end > job->due;
        if (end > job->deadline)
            log_fault(log, (struct fault){JOB_PAST_DEADLINE, j, .time = end});
    }
}

void evaluate_schedule(const struct instance *instance, const int *schedule,
                       const struct stated_times *stated, struct plan *plan,
                       struct fault_log *log) {
    struct oven oven[MAX_OVENS];
    for (int k = 0; k < oven_count(instance); k++)
        oven[k] = (struct oven){0, (int)oven_at(instance, k).family};
    group_jobs(plan, instance, schedule, log);
    for (int b = 0; b < plan->batches; b++) {
        int k = plan->batch[b].oven =
            scheduled_oven(instance, schedule, plan->member[plan->batch[b].first]);
        oven[k] = run_batch(instance, plan, b, oven[k],
                            stated ? stated[b] : (struct stated_times){0}, log);
        if (instance->extras || instance->ovens > 1)
            check_extras(instance, schedule, plan, b, log);
    }
    judge_orders(instance, plan, log);
}

void plan_terms(const struct plan *plan, const struct instance *instance, wide term[TERMS]) {
    CLEAR(term, TERMS);
    term[TERM_LMAX] = plan->lmax > -ENDLESS ? plan->lmax : 0;
    term[TERM_BATCHES] = plan->batches;
    for (const struct plan_batch *batch = plan->batch; batch < plan->batch + plan->batches;
         batch++) {
        term[TERM_MAKESPAN] = MAX(term[TERM_MAKESPAN], batch->end);
        term[TERM_OVEN_TIME] += batch->end - batch->start;
        term[TERM_SETUP_TIME] += batch->setup;
        term[TERM_SETUP_COST] += setup_cost(instance, batch->previous, batch->family);
    }
    for (int j = 0; j < instance->jobs; j = order_end(instance, j)) {
        int64_t lateness = plan_order_end(plan, instance, j) - instance->job[j].due;
        wide weight = lateness > 0 ? extras_of(instance, j)->weight : 0;
        term[TERM_TARDINESS] += weight * lateness;
        term[TERM_LATE_JOBS] += weight;
    }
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

static int64_t value_of(struct evaluator *evaluator, const void *schedule) {
    struct oven_evaluator *own = (struct oven_evaluator *)evaluator;
    const struct objective *objective = &own->instance->objective;
    struct fault_log log = {0};
    evaluate_schedule(own->instance, schedule, NULL, &own->plan, &log);
    evaluator->lmax = own->plan.lmax;
    if (log.count > 0)
        return ENDLESS;
    if (objective->pursued == 0 && sole_term(pursued_goal(objective)) == TERM_LMAX)
        return own->plan.lmax;
    wide term[TERMS];
    plan_terms(&own->plan, own->instance, term);
    return objective_value(objective, term);
}

struct evaluator *oven_evaluator_new(const struct instance *instance, struct arena *arena) {
    struct oven_evaluator *own;
    if (!TAKE(arena, own, 1))
        return NULL;
    own->evaluator = (struct evaluator){schedule_length(instance) * sizeof(int), value_of, ENDLESS};
    own->instance = instance;
    plan_take(&own->plan, instance->jobs, arena);
    return arena->failed ? NULL : &own->evaluator;
}
