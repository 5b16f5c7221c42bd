#include "host/replan/fixed.h"

#include "host/model/calendar.h"
#include "host/replan/load.h"

/* Goes through the old batches of one oven. */
struct walk {
    const kiln_instance *named;
    const struct instance *instance;
    const struct old_plan *old;
    struct fixed *fixed;
    int64_t now;
    int oven;
    struct oven after_all, after_fixed; /* the batches so far, and those of them that are fixed */
    const struct old_batch *previous, *waiting; /* the last, and the first that has not started */
};

static struct batch_summary summary_of(const struct walk *walk, const struct old_batch *batch) {
    struct batch_summary summary = EMPTY_BATCH;
    summary.family = (int)batch->family;
    for (int m = batch->first; m < batch->first + batch->jobs; m++)
        summary_add(&summary, &walk->instance->job[walk->old->member[m]]);
    return summary;
}

/* As the evaluator times it. */
static int64_t start_after(const struct walk *walk, struct oven before,
                           const struct batch_summary *summary) {
    int64_t setup = summary->family == COLD_OVEN
                        ? 0
                        : instance_setup(walk->instance, before.family, summary->family);
    int64_t start = open_start(oven_at(walk->instance, walk->oven).calendar, MAX(before.time, 0),
                               setup, summary->release, summary->duration);
    return start < ENDLESS ? start : earliest_start(before, setup, summary->release);
}

static struct oven oven_after_batch(struct oven before, int64_t end,
                                    const struct batch_summary *summary) {
    return (struct oven){end, summary->family == COLD_OVEN ? before.family : summary->family};
}

/* One that still runs lasts as long as its jobs now take. */
static kiln_code fix_started(struct walk *walk, const struct old_batch *batch,
                             struct fixed_batch *fixed, const struct batch_summary *summary) {
    const struct old_batch *before = walk->waiting ? walk->waiting : walk->previous;
    if (walk->waiting ||
        (walk->previous && walk->previous->end < ENDLESS && fixed->start < walk->previous->end))
        return BAD_INPUT(
            "in the initial plan, batch %s has started at %s, but comes after batch %s, which "
            "had not ended by then: correct its start, or empty the cell",
            batch->name.text, show_moment(walk->named, fixed->start).text, before->name.text);
    fixed->state = BATCH_STARTED;
    fixed->end = batch->end <= walk->now ? batch->end
                                         : MAX(fixed->start + summary->duration,
                                               batch->end < ENDLESS ? batch->end : -ENDLESS);
    walk->after_all = walk->after_fixed = oven_after_batch(walk->after_all, fixed->end, summary);
    walk->fixed->oven[walk->oven] =
        (struct oven_after){MAX(fixed->end, 0), walk->after_all.family, batch->jobs == 0};
    return KILN_OK;
}

/* A batch that has got another number still has the times of its old place. */
static bool is_in_its_place(const struct walk *walk, const struct old_batch *batch) {
    const struct old_batch *next = batch + 1, *end = walk->old->batch + walk->old->batches;
    while (next < end && next->oven != batch->oven)
        next++;
    return batch->start < ENDLESS && (next == end || next->start >= batch->start) &&
           (!walk->previous || walk->previous->start <= batch->start ||
            walk->previous->start == ENDLESS);
}

/* It keeps its length, if its pinned jobs may stay so long, and its start, if they can have that.
 */
static kiln_code fix_pinned(struct walk *walk, const struct old_batch *batch,
                            struct fixed_batch *fixed, int64_t duration) {
    struct load load = empty_load(walk->oven);
    for (int m = batch->first; m < batch->first + batch->jobs; m++) {
        int job = walk->old->member[m];
        if (walk->old->pinned[job] && !load_add(&load, walk->instance, job))
            return BAD_INPUT("job %.60s is pinned to batch %s, but does not fit %s",
                             instance_id(walk->named, job), batch->name.text,
                             load.summary.jobs ? "in with the other jobs that are pinned to it"
                                               : "its oven");
    }
    if (load.summary.jobs == 0)
        return KILN_OK;
    load.summary.duration = duration <= load.stay ? duration : load.summary.duration;
    load.summary.release = MAX(MAX(load.summary.release, walk->now),
                               is_in_its_place(walk, batch) ? batch->start : fixed->start);
    fixed->state = BATCH_PINNED;
    /* Which setup it needs is not known yet, unless the last fixed batch pushes it back. */
    struct oven before = walk->after_fixed;
    before.family = before.time > load.summary.release ? before.family : NO_FAMILY;
    fixed->start = start_after(walk, before, &load.summary);
    fixed->end = fixed->start + load.summary.duration;
    walk->after_all = walk->after_fixed =
        oven_after_batch(walk->after_all, fixed->end, &load.summary);
    return KILN_OK;
}

static kiln_code visit(struct walk *walk, const struct old_batch *batch,
                       struct fixed_batch *fixed) {
    struct batch_summary summary = summary_of(walk, batch);
    if (batch->jobs == 0 && batch->start == ENDLESS)
        return KILN_OK;
    fixed->start =
        batch->start < ENDLESS ? batch->start : start_after(walk, walk->after_all, &summary);
    /* In a plan that has times, a batch without one is yet to be loaded. */
    if (fixed->start < walk->now &&
        (batch->start < ENDLESS || (!walk->old->has_times && !walk->waiting))) {
        TRY(fix_started(walk, batch, fixed, &summary));
    } else {
        walk->waiting = walk->waiting ? walk->waiting : batch;
        summary.release = MAX(summary.release, walk->now);
        fixed->start = start_after(walk, walk->after_all, &summary);
        walk->after_all =
            oven_after_batch(walk->after_all, fixed->start + summary.duration, &summary);
        TRY(fix_pinned(walk, batch, fixed, summary.duration));
    }
    walk->previous = batch;
    return KILN_OK;
}

static kiln_code check_ovens(const kiln_instance *named, const struct old_plan *old, int64_t now) {
    for (const struct old_batch *batch = old->batch; batch < old->batch + old->batches; batch++)
        for (int m = batch->first; batch->oven == NO_OVEN && m < batch->first + batch->jobs; m++)
            if (batch->start < now || old->pinned[old->member[m]])
                return BAD_INPUT(
                    "job %.60s %s batch %s of the initial plan, whose oven is not among the ovens",
                    instance_id(named, old->member[m]),
                    batch->start < now ? "has started in" : "is pinned to", batch->name.text);
    return KILN_OK;
}

kiln_code find_fixed(struct fixed *fixed, const kiln_instance *named,
                     const struct instance *instance, const struct old_plan *old, int64_t now,
                     struct arena *arena) {
    if (*old->bad_times)
        return BAD_INPUT("%s needs the times of the initial plan: %s",
                         now > -ENDLESS ? "--now" : "a pin", old->bad_times);
    if (!TAKE(arena, fixed->batch, old->batches))
        return OUT_OF_MEMORY();
    TRY(check_ovens(named, old, now));
    for (int k = 0; k < oven_count(instance); k++) {
        struct oven cold = {0, (int)oven_at(instance, k).family};
        struct walk walk = {named, instance, old, fixed, now, k, cold, cold, NULL, NULL};
        fixed->oven[k] = (struct oven_after){0, cold.family, false};
        for (int b = 0; b < old->batches; b++)
            if (old->batch[b].oven == k)
                TRY(visit(&walk, &old->batch[b], &fixed->batch[b]));
    }
    return KILN_OK;
}
