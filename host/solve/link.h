/* A way into a running solve, for saving its schedule or trading it with other processes. It is
 * handed to the options' `visitor` on the thread that called kiln_solve. */
#ifndef KILN_HOST_SOLVE_LINK_H
#define KILN_HOST_SOLVE_LINK_H

#include "core/incumbent.h"

struct link {
    struct incumbent *incumbent;
    int jobs;
    const int *order; /* the instance's number for each of the engines' jobs */
    int *leader, *scratch;
    bool last; /* the engines have ended, and this is the last visit */
};

/* Schedules here are a batch label for each job of the instance, and batches run in label order. */
void link_copy_best(const struct link *link, int *label);
/* The labels lie in 0..jobs-1. The incumbent checks the rest. */
void link_offer(const struct link *link, const int *label, enum engine engine);

#endif
