#include "kernels/shop/timeline.h"

void timeline_take(struct timeline *timeline, const struct instance *instance,
                   struct arena *arena) {
    *timeline = (struct timeline){.instance = instance};
    TAKE(arena, timeline->schedule, schedule_length(instance));
    plan_take(&timeline->plan, instance->jobs, arena);
    TAKE(arena, timeline->batch, instance->jobs);
    TAKE(arena, timeline->line, instance->jobs);
    TAKE(arena, timeline->last_end, instance->extras ? instance->jobs : 0);
    TAKE(arena, timeline->next_end, instance->extras ? instance->jobs : 0);
}

static void line_up(struct timeline *timeline) {
    const struct plan *plan = &timeline->plan;
    int ovens = oven_count(timeline->instance), *first = timeline->first;
    CLEAR(first, ovens + 1);
    for (int b = 0; b < plan->batches; b++)
        first[plan->batch[b].oven]++;
    for (int k = 1; k <= ovens; k++)
        first[k] += first[k - 1];
    for (int b = plan->batches - 1; b >= 0; b--) {
        int oven = plan->batch[b].oven;
        timeline->batch[b] = (struct timed_batch){oven, --first[oven], .limit = ENDLESS};
        timeline->line[first[oven]] = b;
    }
}

static void note_end(struct timeline *timeline, int order, int64_t end) {
    timeline->next_end[order] = MAX(timeline->next_end[order], MIN(timeline->last_end[order], end));
    timeline->last_end[order] = MAX(timeline->last_end[order], end);
}

/* What the oven has no opening left for runs from its last one on, and overruns that. */
static void time_batch(struct timeline *timeline, struct timed_batch *batch, int64_t setup) {
    const struct calendar *calendar = oven_at(timeline->instance, batch->oven).calendar;
    int64_t ready = oven_before(timeline, batch->oven, batch->place).time, over = 0;
    batch->start = open_start(calendar, MAX(ready, 0), setup, batch->release, batch->duration);
    if (batch->start == ENDLESS) {
        struct opening last =
            calendar->openings ? calendar->opening[calendar->openings - 1] : (struct opening){0};
        batch->start = MAX(MAX(ready, last.from) + setup, batch->release);
        over = calendar->period ? setup + batch->duration
                                : batch->start - MIN(last.last_start, last.until - batch->duration);
        over = MAX(over, 1);
    }
    batch->warp = MAX(over, batch->start + batch->duration - batch->limit);
    batch->free = batch->start + batch->duration - batch->warp;
    timeline->warp += batch->warp;
}

/* Leaves the batch's own part of `latest` and `pressure`. */
static void run_batch(struct timeline *timeline, int b) {
    const struct instance *instance = timeline->instance;
    const struct plan_batch *planned = &timeline->plan.batch[b];
    const int *member = &timeline->plan.member[planned->first];
    struct timed_batch *batch = &timeline->batch[b];
    for (int m = 0; m < planned->jobs; m++) {
        const struct job *job = &instance->job[member[m]];
        batch->duration = MAX(batch->duration, job->duration);
        batch->release = MAX(batch->release, job->release);
        batch->limit = MIN(batch->limit, job_limit(job, timeline->limits));
    }
    time_batch(timeline, batch, planned->setup);
    batch->latest = batch->limit;
    bool priced = term_counts(&instance->objective, TERM_TARDINESS) ||
                  term_counts(&instance->objective, TERM_LATE_JOBS);
    for (int m = 0; priced && m < planned->jobs; m++) {
        const struct job_extras *extras = extras_of(instance, member[m]);
        int64_t due = instance->job[member[m]].due;
        int order = member[m] - extras->piece;
        if (due >= batch->free)
            batch->latest = MIN(batch->latest, due);
        else
            batch->pressure += (double)extras->weight / extras->pieces;
        if (extras->pieces > 1 && (m == 0 || member[m - 1] < order))
            note_end(timeline, order, batch->free);
    }
}

/* A batch is held to the opening that it is in. */
static void pass_back(struct timeline *timeline, int place) {
    int b = timeline->line[place];
    struct timed_batch *batch = &timeline->batch[b];
    const struct calendar *calendar = oven_at(timeline->instance, batch->oven).calendar;
    if (place + 1 < timeline->first[batch->oven + 1]) {
        const struct timed_batch *next = &timeline->batch[timeline->line[place + 1]];
        int64_t setup = timeline->plan.batch[timeline->line[place + 1]].setup;
        batch->latest = MIN(batch->latest, next->latest - next->duration - setup);
        batch->pressure += next->start == batch->free + setup ? next->pressure : 0;
    }
    int64_t number = find_opening(calendar, batch->start);
    if (calendar && has_opening(calendar, number)) {
        struct opening opening = opening_at(calendar, number);
        batch->latest =
            MIN(batch->latest, MIN(opening.until, opening.last_start + batch->duration));
    } else if (calendar) {
        batch->latest = MIN(batch->latest, batch->free);
    }
    batch->latest = MAX(batch->latest, batch->release + batch->duration);
}

static void note_fault(void *timeline, struct fault fault) {
    ((struct timeline *)timeline)->has_misfit |=
        fault.kind != JOB_PAST_DEADLINE && fault.kind != BATCH_CLOSED;
}

void timeline_set(struct timeline *timeline, struct limits limits) {
    const struct instance *instance = timeline->instance;
    struct fault_log log = {note_fault, timeline, 0};
    timeline->has_misfit = false;
    evaluate_schedule(instance, timeline->schedule, NULL, &timeline->plan, &log);
    plan_terms(&timeline->plan, instance, timeline->term);
    timeline->feasible = log.count == 0;
    timeline->limits = limits;
    timeline->warp = 0;
    line_up(timeline);
    for (int j = 0; instance->extras && j < instance->jobs; j++)
        timeline->last_end[j] = timeline->next_end[j] = -ENDLESS;
    for (int b = 0; b < timeline->plan.batches; b++)
        run_batch(timeline, b);
    for (int place = timeline->plan.batches - 1; place >= 0; place--)
        pass_back(timeline, place);
    assert(timeline->warp > 0 || timeline->feasible || timeline->has_misfit);
}
