/* Scales a problem of up to WALK_JOBS jobs to the walkers' 32-bit numbers. */
#ifndef KILN_KERNELS_TASK_H
#define KILN_KERNELS_TASK_H

#include "core/problem.h"
#include "kernels/walk/types.h"

/* Whether the durations are too long for the walkers to hold exactly. */
bool task_is_rounded(const struct problem *problem);
/* The task starts with each job alone, at full weight. */
void task_from_problem(struct walk_task *task, const struct problem *problem);

#endif
