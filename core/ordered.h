/* The ordered problem: with release dates, deadlines, families or setups, due dates no longer fix
 * the order of the batches. A schedule is then place[job], a number in 0..jobs-1. Batches run in
 * the order of their places, each as early as it can. */
#ifndef KILN_CORE_ORDERED_H
#define KILN_CORE_ORDERED_H

#include "core/problem.h"

/* What matters of a batch. */
struct batch_summary {
    int jobs, family;
    int64_t size, duration, release, due, deadline;
};

#define EMPTY_BATCH ((struct batch_summary){.due = ENDLESS, .deadline = ENDLESS})

/* From a matrix like problem->setup. */
static inline int64_t setup_in(const int64_t *matrix, int families, int from, int to) {
    return matrix ? matrix[(size_t)from * (size_t)families + (size_t)to] : 0;
}

static inline int64_t setup_between(const struct problem *problem, int from, int to) {
    return setup_in(problem->setup, problem->families, from, to);
}

/* When a job has to end for L_max to be at most the target. */
static inline int64_t latest_end(const struct problem *problem, int job, int64_t target) {
    return MIN(problem->deadline[job], problem->due[job] + target);
}

static inline int64_t longest_setup(const struct problem *problem) {
    int64_t longest = 0;
    for (int e = 0; problem->setup && e < (problem->families + 1) * problem->families; e++)
        longest = MAX(longest, problem->setup[e]);
    return longest;
}

/* A target that every schedule meets. */
static inline int64_t loosest_target(const struct problem *problem) {
    int64_t release = 0, work = problem->jobs * longest_setup(problem);
    for (int j = 0; j < problem->jobs; j++) {
        release = MAX(release, problem->release[j]);
        work += problem->duration[j];
    }
    return release + work - problem->due[0];
}

/* False if the job is of another family, or does not fit. */
static inline bool summary_add(struct batch_summary *summary, const struct problem *problem,
                               int job) {
    bool kin = summary->jobs++ == 0 || summary->family == problem->family[job];
    summary->family = problem->family[job];
    summary->size += problem->size[job];
    summary->duration = MAX(summary->duration, problem->duration[job]);
    summary->release = MAX(summary->release, problem->release[job]);
    summary->due = MIN(summary->due, problem->due[job]);
    summary->deadline = MIN(summary->deadline, problem->deadline[job]);
    return kin && summary->size <= problem->capacity;
}

/* The oven after some batches. */
struct oven {
    int64_t time;
    int family;
};

static inline struct oven cold_oven(const struct problem *problem) {
    return (struct oven){0, problem->families};
}

static inline struct oven oven_after(const struct problem *problem, struct oven oven,
                                     const struct batch_summary *summary) {
    int64_t ready = oven.time + setup_between(problem, oven.family, summary->family);
    return (struct oven){MAX(ready, summary->release) + summary->duration, summary->family};
}

/* Fills summary[place], for all places. False if a place is out of range or a batch is no batch. */
static inline bool summarise_batches(const struct problem *problem, const int *place,
                                     struct batch_summary *summary) {
    for (int b = 0; b < problem->jobs; b++)
        summary[b] = EMPTY_BATCH;
    for (int j = 0; j < problem->jobs; j++)
        if (place[j] < 0 || place[j] >= problem->jobs ||
            !summary_add(&summary[place[j]], problem, j))
            return false;
    return true;
}

/* The L_max of a schedule, or ENDLESS if it is none or misses a deadline. */
static inline int64_t ordered_lmax(const struct problem *problem, const int *place,
                                   struct batch_summary *scratch) {
    if (!summarise_batches(problem, place, scratch))
        return ENDLESS;
    int64_t lmax = -ENDLESS;
    struct oven oven = cold_oven(problem);
    for (const struct batch_summary *summary = scratch; summary < scratch + problem->jobs;
         summary++) {
        if (summary->jobs == 0)
            continue;
        oven = oven_after(problem, oven, summary);
        if (oven.time > summary->deadline)
            return ENDLESS;
        lmax = MAX(lmax, oven.time - summary->due);
    }
    return lmax;
}

#endif
