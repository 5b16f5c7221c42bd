/* A relaxation of a plain problem: its first jobs, where a job may be split by size among several
 * batches.
 *
 * Time is mirrored. Job j is released at -due[j], the last batch runs first, and L_max is the time
 * at which all work ends. A released job now stays available for ever. So once a batch's start and
 * duration are chosen, it does best to take the longest released work that is no longer than
 * itself: exchanging that for shorter work never lengthens a later batch. Only starts and durations
 * are left to be searched. With equal sizes no job is ever split, and the relaxation is exact.
 *
 * The levels are the distinct durations, rising. Work is given as left[l], the total size at level
 * l or above. */
#ifndef KILN_CORE_SPLIT_PROBLEM_H
#define KILN_CORE_SPLIT_PROBLEM_H

#include "core/problem.h"

struct split_problem {
    const struct problem *problem;
    int jobs, levels;
    /* Sizes and the capacity, scaled down in such a way that every batch still fits. A job that
     * takes no time counts as empty. */
    int32_t *size, capacity;
    double per_capacity;
    int *level_of, *shortest_first;
    int64_t *duration; /* of each level */
    int64_t *step;     /* that, less the duration of the level below */
};

/* It lives in the arena, and has all the jobs at first. False if memory ran out. */
bool split_problem_init(struct split_problem *split, const struct problem *problem,
                        struct arena *arena);
/* Keeps the first jobs alone, and their levels. */
void split_problem_narrow(struct split_problem *split, int jobs);

static inline void add_work(const struct split_problem *split, int32_t *left, int job, int sign) {
    int32_t size = sign * split->size[job];
    for (int level = 0, top = split->level_of[job]; level <= top; level++)
        left[level] += size;
}

/* How many batches some work fills. A product vectorises where a division does not, and it is
 * exact, as the quotient is never within 1 / 8192 of a whole number. */
static inline int32_t batches_for(const struct split_problem *split, int32_t work) {
    return (int32_t)(((double)(work + split->capacity) - 0.5) * split->per_capacity);
}

/* If some work fills batch after batch, what the last of them holds. */
static inline int32_t last_batch_of(const struct split_problem *split, int32_t work) {
    return work - (batches_for(split, work) - 1) * split->capacity;
}

/* The least time that the work takes: at each level, whole batches have to hold it. */
int64_t level_bound(const struct split_problem *split, const int32_t *left);
/* How many jobs are still to be released at a time. They are the first ones. */
int unreleased_at(const struct split_problem *split, int64_t time);

/* An engine's share of the work. The more jobs there are to a batch, the less splitting them
 * matters: it is 0 with few, `some` with about three, and `many` from five on, or if the method was
 * asked for. */
double share_by_crowding(const struct engine_context *context, double some, double many);

#endif
