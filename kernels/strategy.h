/* The host's side of the search: what the walkers get to work on, and what becomes of their
 * results. There is one strategy for each kind and size of problem. */
#ifndef KILN_KERNELS_STRATEGY_H
#define KILN_KERNELS_STRATEGY_H

#include "core/problem.h"
#include "kernels/backend.h"

struct strategy {
    /* Makes its state in the arena, whose failure flag says whether it can be used. It also sets
     * the launch's tasks, of which there is room for round.most_tasks. */
    void *(*create)(const struct problem *problem, struct launch *launch, struct arena *arena);
    /* Fills the tasks, and sets the round's tasks, steps and restarts. */
    void (*plan)(void *state, struct launch *launch);
    void (*collect)(void *state, const struct launch *launch);
    /* Offers a schedule that `collect` has held back. It may be NULL. */
    void (*finish)(void *state);
    /* The work of one candidate, and of the host for each of the problem's jobs in each task. */
    int candidate_work, job_work;
};

extern const struct strategy whole_strategy;  /* a plain problem that fits one walker */
extern const struct strategy window_strategy; /* a larger one */
extern const struct strategy shop_strategy; /* an ordered instance or a shop, whose problem has only
                                               a context and a count of jobs */

#endif
