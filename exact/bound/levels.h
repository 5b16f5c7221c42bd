/* A bound in O(n log n), which sharpens Kosch's area bound (3.22).
 *
 * The batches led by jobs 0..k last, in all, the sum over levels t = 1, 2, ... of the number of
 * them that last t or longer. That number is a bin-packing problem on the jobs that long. */
#ifndef KILN_EXACT_BOUND_LEVELS_H
#define KILN_EXACT_BOUND_LEVELS_H

#include "core/incumbent.h"
#include "exact/proof/proof.h"

/* Raises the incumbent's bound. While a proof is written, the number of batches at a level is not
 * rounded up, so that one certificate at the root covers the bound. False if memory ran out. */
bool levels_bound(struct incumbent *incumbent, struct proof *proof);
/* Likewise with the simplest bound of all: a job ends no sooner than its own duration. */
bool longest_job_bound(struct incumbent *incumbent, struct proof *proof);

#endif
