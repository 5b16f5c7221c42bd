/* The problem as the engines see it.
 *
 * Jobs are numbered from 0 by due date. A batch's first job is its leader, and a schedule is the
 * array leader[job]. Batches run in the order of their leaders, which is optimal (Jackson's rule).
 * With W[i] the duration of the batch that i leads, or 0,
 *
 *     L_max = max over k of (W[0] + ... + W[k] - due[k]).
 */
#ifndef KILN_CORE_PROBLEM_H
#define KILN_CORE_PROBLEM_H

#include "core/memory.h"

/* Instances keep within these, so that no sum of times or sizes can overflow. */
#define MAX_JOBS 1000000
#define MAX_CAPACITY INT64_C(1000000000)
#define MAX_TIME INT64_C(1000000000000000) /* any date, all durations together, and all setups */

/* Beyond any lateness, yet safe to add times to. */
#define ENDLESS (INT64_MAX / 4)

struct problem {
    int jobs;
    int64_t capacity;
    int64_t *duration, *size, *due;
    /* The rest is set only in an ordered problem, for which the above does not hold: see ordered.h.
     */
    int64_t *release, *deadline; /* a deadline may be ENDLESS */
    int *family, families;
    const int64_t *setup; /* [previous * families + next], with the cold oven's row last; or NULL */
};

static inline bool is_ordered(const struct problem *problem) {
    return problem->release != NULL;
}

static inline void problem_take(struct problem *problem, struct arena *arena, int jobs) {
    TAKE(arena, problem->duration, jobs);
    TAKE(arena, problem->size, jobs);
    TAKE(arena, problem->due, jobs);
}

static inline int64_t problem_longest(const struct problem *problem) {
    int64_t longest = 1;
    for (int j = 0; j < problem->jobs; j++)
        longest = MAX(longest, problem->duration[j]);
    return longest;
}

/* No completion time, due date or lateness is further than this from zero. */
static inline int64_t problem_span(const struct problem *problem) {
    int64_t span = 1 + MAX(llabs(problem->due[0]), llabs(problem->due[problem->jobs - 1]));
    for (int j = 0; j < problem->jobs; j++)
        span += problem->duration[j];
    return span;
}

/* Fills lateness[k] for every prefix k and returns L_max. A negative leader leaves a job out. */
static inline int64_t schedule_profile(const struct problem *problem, const int *leader,
                                       int64_t *lateness) {
    CLEAR(lateness, problem->jobs);
    for (int j = 0; j < problem->jobs; j++)
        if (leader[j] >= 0)
            lateness[leader[j]] = MAX(lateness[leader[j]], problem->duration[j]);
    int64_t time = 0, lmax = -ENDLESS;
    for (int k = 0; k < problem->jobs; k++) {
        time += lateness[k];
        lateness[k] = time - problem->due[k];
        lmax = MAX(lmax, lateness[k]);
    }
    return lmax;
}

/* Whether leader is a schedule within the capacity. Leaves each batch's load in load. */
static inline bool schedule_fits(const struct problem *problem, const int *leader, int64_t *load) {
    CLEAR(load, problem->jobs);
    for (int j = 0; j < problem->jobs; j++) {
        int i = leader[j];
        if (i < 0 || i > j || leader[i] != i || (load[i] += problem->size[j]) > problem->capacity)
            return false;
    }
    return true;
}

/* Turns any batch labels in 0..jobs-1 into leaders, in place. Negative labels stay. */
static inline void schedule_from_labels(int jobs, int *label, int *scratch) {
    for (int j = jobs - 1; j >= 0; j--)
        if (label[j] >= 0)
            scratch[label[j]] = j;
    for (int j = 0; j < jobs; j++)
        if (label[j] >= 0)
            label[j] = scratch[label[j]];
}

/* The problem that is left for the jobs member[0..count), ascending, when the others keep the
 * batches that give them `lateness` (schedule_profile with the members left out). The fixed work is
 * folded into the due dates, so the window's L_max is that of the whole from member[0] on. */
static inline void problem_window(const struct problem *whole, const int64_t *lateness,
                                  const int *member, int count, struct problem *window) {
    window->jobs = count;
    window->capacity = whole->capacity;
    int64_t worst = -ENDLESS;
    for (int w = count - 1, k = whole->jobs - 1; w >= 0; w--) {
        for (; k >= member[w]; k--)
            worst = MAX(worst, lateness[k]);
        window->duration[w] = whole->duration[member[w]];
        window->size[w] = whole->size[member[w]];
        window->due[w] = -worst;
    }
}

#endif
