/* What a batch is, and when it runs. Everything that times a batch on an oven does it here. */
#ifndef KILN_CORE_BATCH_H
#define KILN_CORE_BATCH_H

#include "core/instance.h"

/* All that timing needs to know of a batch's jobs. */
struct batch_summary {
    int jobs, family;
    int64_t size;          /* their sum */
    int64_t duration;      /* the longest */
    int64_t release;       /* the last */
    int64_t due, deadline; /* the first */
};

#define EMPTY_BATCH ((struct batch_summary){.due = ENDLESS, .deadline = ENDLESS})

/* A batch is of its first job's family. False if this job is of another. */
static inline bool summary_add(struct batch_summary *summary, const struct job *job) {
    summary->family = summary->jobs++ == 0 ? (int)job->family : summary->family;
    summary->size += job->size;
    summary->duration = MAX(summary->duration, job->duration);
    summary->release = MAX(summary->release, job->release);
    summary->due = MIN(summary->due, job->due);
    summary->deadline = MIN(summary->deadline, job->deadline);
    return summary->family == job->family;
}

/* When a batch has to end for L_max to be at most the target. */
static inline int64_t summary_limit(const struct batch_summary *summary, int64_t target) {
    return MIN(summary->deadline, summary->due + target);
}

/* An oven between two batches: when it is free, and what it ran last. */
struct oven {
    int64_t time;
    int family;
};

/* The setup follows the previous batch at once, and need not wait for the release. */
static inline int64_t earliest_start(struct oven oven, int64_t setup, int64_t release) {
    return MAX(oven.time + setup, release);
}

/* The oven once it has run a batch as early as it can. */
static inline struct oven oven_run(struct oven oven, int64_t setup,
                                   const struct batch_summary *batch) {
    return (struct oven){earliest_start(oven, setup, batch->release) + batch->duration,
                         batch->family};
}

#endif
