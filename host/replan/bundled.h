/* An instance in which some old batches are held together: each is one job, that fills its oven. */
#ifndef KILN_HOST_REPLAN_BUNDLED_H
#define KILN_HOST_REPLAN_BUNDLED_H

#include "core/oven_evaluator.h"
#include "host/replan/load.h"
#include "host/replan/remainder.h"

struct bundled {
    struct instance instance;
    int *schedule; /* of that */

    const struct remainder *remainder;
    int *job_of; /* for each of the rest's jobs, the one that stands for it */
    int *bundle; /* for each old batch likewise, or -1 */
    int64_t *key;
    int *order;
};

/* It lives in the arena, whose failure flag says whether it can be used. */
void bundled_init(struct bundled *bundled, const struct remainder *remainder, struct arena *arena);

/* Holds together the old batches that are marked, which have to fit their ovens. Each of the rest's
 * jobs is due by its `limit`. The schedule follows one of the rest. False if memory ran out. */
bool bundle_batches(struct bundled *bundled, const bool *held, const int64_t *limit,
                    const int *schedule);

/* Its schedule, as one of the rest. */
void unbundle(const struct bundled *bundled, int *schedule);

#endif
