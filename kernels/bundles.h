/* A walker holds WALK_JOBS jobs, but any of them may stand for a bundle: jobs of one batch that
 * stay together. A bundle has their total size, their longest duration and their earliest due date,
 * and so behaves exactly as they do. That lets a walker take batches of any size. */
#ifndef KILN_KERNELS_BUNDLES_H
#define KILN_KERNELS_BUNDLES_H

#include "core/problem.h"
#include "core/sort.h"

enum { BUNDLE_BANDS = 5, MOST_BUNDLES = 32 };

/* A bundle goes by its first job. */
struct bundles {
    int *next; /* a job: the next of its bundle, or -1 */
    int64_t *size, *duration;
    struct keyed *scratch;
    int *band;
};

/* The arena's failure flag says whether it can be used. */
void bundles_init(struct bundles *bundles, int jobs, struct arena *arena);
/* Cuts the batch of a leader, whose jobs `next` links in rising order, into at most MOST_BUNDLES.
 * If it has no more jobs than that, each is one. Lists them in `first`, and returns how many. */
int bundle_batch(struct bundles *bundles, const struct problem *problem, const int *next,
                 int leader, uint64_t *random, int *first);

#endif
