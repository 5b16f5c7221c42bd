/* The large-neighbourhood search, round by round. In a round, the host hands tasks to a back end,
 * whose walkers each improve one, and then offers the incumbent what comes back. */
#ifndef KILN_KERNELS_SEARCH_H
#define KILN_KERNELS_SEARCH_H

#include "core/engine.h"
#include "kernels/backend.h"

struct search_settings {
    uint64_t seed;
    int walkers;
    int64_t iterations; /* steps of each walker, or 0 for no limit */
};

enum search_status { SEARCH_GOES_ON, SEARCH_FINISHED, SEARCH_FAILED };

struct search;

/* The incumbent holds a bound, and a schedule too if the instance is plain. The back end stays the
 * caller's. NULL if memory ran out. */
struct search *search_new(struct engine_context *context, struct backend *backend,
                          const struct search_settings *settings);
/* Runs one round, and adds its work. After a failure the back end's text says why. */
enum search_status search_round(struct search *search, int threads, int64_t *work);
void search_free(struct search *search);

#endif
