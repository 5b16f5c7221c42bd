#include "host/replan/remainder.h"

#include "core/sort.h"

static const struct fixed_batch *fixed_batch_of(const struct remainder *remainder, int job) {
    static const struct fixed_batch free_batch = {BATCH_FREE, 0, 0};
    int b = remainder->old->batch_of[job];
    const struct fixed_batch *batch = b == NEW_JOB ? &free_batch : &remainder->fixed.batch[b];
    return batch->state == BATCH_STARTED || remainder->old->pinned[job] ? batch : &free_batch;
}

/* The started batches get the first labels, in the order of their starts. */
static bool place_started(struct remainder *remainder, struct arena *arena) {
    const struct old_plan *old = remainder->old;
    const struct instance *whole = &remainder->whole;
    int64_t *key;
    int *order;
    TAKE(arena, remainder->schedule, schedule_length(whole));
    TAKE(arena, remainder->times, whole->jobs);
    TAKE(arena, order, old->batches);
    if (!TAKE(arena, key, old->batches))
        return false;
    for (int j = 0; j < whole->jobs; j++)
        remainder->schedule[j] = -1;
    for (int b = 0; b < old->batches; b++)
        key[b] = remainder->fixed.batch[b].start;
    if (!order_by(order, key, old->batches, 1))
        return false;
    for (int at = 0; at < old->batches; at++) {
        const struct old_batch *batch = &old->batch[order[at]];
        const struct fixed_batch *fixed = &remainder->fixed.batch[order[at]];
        if (fixed->state != BATCH_STARTED || batch->jobs == 0)
            continue;
        for (int m = batch->first; m < batch->first + batch->jobs; m++) {
            remainder->schedule[old->member[m]] = remainder->started;
            if (whole->ovens > 1)
                remainder->schedule[whole->jobs + old->member[m]] = batch->oven;
        }
        remainder->times[remainder->started++] =
            (struct stated_times){true, true, fixed->start, fixed->end};
    }
    return true;
}

/* The openings from a time on. Those that repeat are listed for one whole period after it. */
static const struct calendar *calendar_from(const struct calendar *calendar, int64_t time,
                                            struct arena *arena) {
    int64_t first = find_opening(calendar, time), listed = calendar ? calendar->openings : 1;
    struct calendar *clipped;
    if (!TAKE(arena, clipped, 1))
        return NULL;
    clipped->openings = clipped->repeat_from = (int)(listed - first);
    if (calendar && calendar->period > 0) {
        clipped->period = calendar->period;
        clipped->repeat_from = (int)MAX(calendar->repeat_from - first, 1);
        clipped->openings = clipped->repeat_from + calendar->openings - calendar->repeat_from;
    }
    if (!TAKE(arena, clipped->opening, clipped->openings))
        return NULL;
    for (int o = 0; o < clipped->openings; o++) {
        clipped->opening[o] = opening_at(calendar, first + o);
        clipped->opening[o].from = MAX(clipped->opening[o].from, time);
    }
    return clipped;
}

/* One oven that never closes needs no calendar, and so keeps its stronger engines: its clock is
 * put forward instead. A setup may run before `now`, as before a release. */
static void make_ovens(struct remainder *remainder, int64_t now, struct arena *arena) {
    const struct instance *whole = &remainder->whole;
    struct instance *rest = &remainder->rest;
    bool shifts = oven_count(whole) == 1 && !oven_at(whole, 0).calendar;
    if (shifts)
        remainder->shift = MAX(remainder->fixed.oven[0].time, whole->setup ? 0 : now);
    if (!TAKE(arena, rest->oven, rest->ovens = oven_count(whole)))
        return;
    for (int k = 0; k < rest->ovens; k++) {
        rest->oven[k] = oven_at(whole, k);
        if (whole->setup || whole->setup_cost)
            rest->oven[k].family = remainder->fixed.oven[k].family;
        if (!shifts && remainder->fixed.oven[k].time > 0)
            rest->oven[k].calendar =
                calendar_from(rest->oven[k].calendar, remainder->fixed.oven[k].time, arena);
    }
}

static int64_t shifted(const struct remainder *remainder, int64_t time) {
    return time < ENDLESS ? time - remainder->shift : ENDLESS;
}

static void add_job(struct remainder *remainder, int j, int64_t now) {
    struct instance *rest = &remainder->rest;
    const struct fixed_batch *fixed = fixed_batch_of(remainder, j);
    struct job job = remainder->whole.job[j];
    struct job_extras extras = *extras_of(&remainder->whole, j);
    if (fixed->state == BATCH_PINNED) {
        job.release = fixed->start;
        job.duration = fixed->end - fixed->start;
        job.deadline = MIN(job.deadline, fixed->end);
        for (int k = 0; k < rest->ovens; k++)
            if (k != remainder->old->batch[remainder->old->batch_of[j]].oven &&
                !oven_set_has(&extras.barred, k))
                oven_set_flip(&extras.barred, k);
    }
    job.release = MAX(MAX(job.release, now) - remainder->shift, 0);
    job.due = shifted(remainder, job.due);
    job.deadline = shifted(remainder, job.deadline);
    if (rest->extras)
        rest->extras[rest->jobs] = extras;
    remainder->job_of[rest->jobs] = j;
    remainder->old_batch_of[rest->jobs] = remainder->old->batch_of[j];
    rest->job[rest->jobs++] = job;
}

/* The pieces that are pinned to one batch become an order, and so do those that are free. Only the
 * last of these has the weight. */
static void add_order(struct remainder *remainder, int first, int64_t now) {
    struct instance *rest = &remainder->rest;
    int begin = rest->jobs, end = order_end(&remainder->whole, first);
    for (int j = first; j < end; j++)
        if (fixed_batch_of(remainder, j)->state == BATCH_PINNED)
            add_job(remainder, j, now);
    for (int j = first; j < end; j++)
        if (fixed_batch_of(remainder, j)->state == BATCH_FREE)
            add_job(remainder, j, now);
    for (int next = begin; rest->extras && begin < rest->jobs; begin = next) {
        while (next < rest->jobs && fixed_batch_of(remainder, remainder->job_of[next]) ==
                                        fixed_batch_of(remainder, remainder->job_of[begin]))
            next++;
        for (int j = begin; j < next; j++) {
            rest->extras[j].piece = j - begin;
            rest->extras[j].pieces = next - begin;
            rest->extras[j].weight *= next == rest->jobs;
        }
    }
}

/* An order that has only partly started is the rest's to count. */
static void count_late_orders(const struct remainder *remainder, const struct plan *plan,
                              wide term[TERMS]) {
    const struct instance *whole = &remainder->whole;
    term[TERM_TARDINESS] = term[TERM_LATE_JOBS] = 0;
    for (int first = 0; first < whole->jobs; first = order_end(whole, first)) {
        int64_t lateness = plan_order_end(plan, whole, first) - whole->job[first].due;
        wide weight = lateness > 0 ? extras_of(whole, first)->weight : 0;
        for (int j = first; j < order_end(whole, first); j++)
            weight *= plan->batch_of[j] >= 0;
        term[TERM_TARDINESS] += weight * lateness;
        term[TERM_LATE_JOBS] += weight;
    }
}

static void find_head_starts(struct remainder *remainder, struct arena *arena) {
    const struct instance *whole = &remainder->whole;
    struct plan plan;
    wide term[TERMS];
    plan_take(&plan, whole->jobs, arena);
    if (arena->failed)
        return;
    evaluate_schedule(whole, remainder->schedule, remainder->times, &plan, &(struct fault_log){0});
    plan_terms(&plan, whole, term);
    count_late_orders(remainder, &plan, term);
    int64_t makespan = (int64_t)term[TERM_MAKESPAN];
    remainder->lmax.floor = plan.lmax;
    term[TERM_LMAX] = 0;
    term[TERM_MAKESPAN] = remainder->shift;
    for (int g = 0; g < whole->objective.goals; g++) {
        const struct goal *goal = goal_at(&whole->objective, g);
        remainder->goal[g] = (struct head_start){(int64_t)goal_value(goal, term),
                                                 sole_term(goal) == TERM_LMAX       ? plan.lmax
                                                 : sole_term(goal) == TERM_MAKESPAN ? makespan
                                                                                    : -ENDLESS};
    }
}

/* An instance needs a due date to have an L_max. These are too far off to set that of the whole. */
static void keep_a_due_date(struct remainder *remainder, int64_t horizon) {
    struct instance *rest = &remainder->rest;
    bool is_dated = remainder->lmax.floor == -ENDLESS;
    for (int j = 0; j < rest->jobs; j++)
        is_dated |= rest->job[j].due < ENDLESS;
    for (int j = 0; j < rest->jobs && !is_dated; j++)
        rest->job[j].due = horizon + MAX(-remainder->lmax.floor, 0);
}

static kiln_code make_rest(struct remainder *remainder, int64_t now, int64_t horizon,
                           struct arena *arena) {
    const struct instance *whole = &remainder->whole;
    struct instance *rest = &remainder->rest;
    TAKE(arena, rest->job, whole->jobs);
    TAKE(arena, remainder->job_of, whole->jobs);
    TAKE(arena, remainder->old_batch_of, whole->jobs);
    if (whole->extras || (whole->ovens > 1 && remainder->old->pins > 0))
        TAKE(arena, rest->extras, whole->jobs);
    make_ovens(remainder, now, arena);
    if (!place_started(remainder, arena))
        return OUT_OF_MEMORY();
    rest->jobs = 0;
    for (int j = 0; j < whole->jobs; j = order_end(whole, j))
        add_order(remainder, j, now);
    find_head_starts(remainder, arena);
    keep_a_due_date(remainder, horizon);
    return KILN_OK;
}

kiln_code remainder_init(struct remainder *remainder, const kiln_instance *named,
                         const struct resolved *resolved, const struct old_plan *old, int64_t now,
                         struct arena *arena) {
    *remainder = (struct remainder){
        .whole = resolved->core, .rest = resolved->core, .old = old, .lmax = NO_HEAD_START};
    for (int g = 0; g < MOST_GOALS; g++)
        remainder->goal[g] = NO_HEAD_START;
    if (!old)
        return KILN_OK;
    remainder->old_batch_of = old->batch_of;
    if (now > -ENDLESS || old->pins > 0) {
        TRY(find_fixed(&remainder->fixed, named, &remainder->whole, old, now, arena));
        TRY(make_rest(remainder, now, resolved->horizon, arena));
    }
    if (!TAKE(arena, remainder->start, schedule_length(&remainder->rest)) ||
        (remainder->rest.jobs > 0 &&
         repair_plan(old, &remainder->rest, remainder->old_batch_of, remainder->start) < 0))
        return OUT_OF_MEMORY();
    return KILN_OK;
}
