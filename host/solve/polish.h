/* Tidies a schedule without raising its L_max: first fewer late jobs, then fewer batches, then less
 * oven time. The engines see L_max alone, and leave the rest to chance. */
#ifndef KILN_HOST_SOLVE_POLISH_H
#define KILN_HOST_SOLVE_POLISH_H

#include "core/problem.h"

/* Takes each job's leader, and gives back its batch's place in the running order, which need no
 * longer be by due date. With no memory or no time it leaves the schedule as it is. */
void polish(const struct problem *problem, int *label, double deadline);
/* The same for an ordered problem's places, and their L_max. */
void polish_ordered(const struct problem *problem, int *place, int64_t lmax, double deadline);

#endif
