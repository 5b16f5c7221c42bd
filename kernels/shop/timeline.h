/* A whole schedule as each oven's line of batches, with its warp (see timing.h) in exact numbers.
 * Windows are cut from it. */
#ifndef KILN_KERNELS_SHOP_TIMELINE_H
#define KILN_KERNELS_SHOP_TIMELINE_H

#include "core/batch.h"
#include "core/oven_evaluator.h"

/* What every job is held to, beside its deadline. Either may be ENDLESS. */
struct limits {
    int64_t lateness, end;
};

struct timed_batch {
    int oven, place; /* the latter among all batches, oven by oven */
    int64_t duration, release, limit;
    int64_t start, free, warp;
    /* If it ends after this, it or a batch after it gains warp or a late job. */
    int64_t latest;
    /* The weight of the late jobs that it delays if it is delayed. */
    double pressure;
};

struct timeline {
    const struct instance *instance;
    struct limits limits;
    int *schedule;
    struct plan plan; /* it has the batches' jobs, and their true times */
    bool feasible;
    bool has_misfit; /* a batch breaks a rule that has nothing to do with time, as rounding may hide
                      */
    wide term[TERMS], warp;
    struct timed_batch *batch;
    int *line, first[MAX_OVENS + 1]; /* oven k has line[first[k] .. first[k + 1]) */
    /* At the first piece of each order: when its last batch ends, and when the one before that. */
    int64_t *last_end, *next_end;
};

void timeline_take(struct timeline *timeline, const struct instance *instance, struct arena *arena);
/* Lays out its schedule. */
void timeline_set(struct timeline *timeline, struct limits limits);

static inline int64_t job_limit(const struct job *job, struct limits limits) {
    int64_t limit = MIN(job->deadline, limits.end);
    return job->due < ENDLESS && limits.lateness < ENDLESS ? MIN(limit, job->due + limits.lateness)
                                                           : limit;
}

/* The oven before a place in its line. */
static inline struct oven oven_before(const struct timeline *timeline, int oven, int place) {
    if (place == timeline->first[oven])
        return (struct oven){0, (int)oven_at(timeline->instance, oven).family};
    int b = timeline->line[place - 1];
    return (struct oven){timeline->batch[b].free, (int)timeline->plan.batch[b].family};
}

#endif
