/* The large-neighbourhood search, round by round. */
#ifndef KILN_KERNELS_SEARCH_H
#define KILN_KERNELS_SEARCH_H

#include "core/incumbent.h"
#include "kernels/backend.h"

struct search_settings {
    uint64_t seed;
    int walkers;
    int64_t iterations; /* steps of each walker, or 0 for no limit */
    unsigned rules;
};

enum search_status { SEARCH_GOES_ON, SEARCH_FINISHED, SEARCH_FAILED };

struct search;

/* The incumbent holds a schedule, unless its problem is ordered. The back end stays the caller's.
 * NULL if memory ran out. */
struct search *search_new(struct incumbent *incumbent, struct backend *backend,
                          const struct search_settings *settings);
/* Takes what is new on the incumbent, runs one round, and offers the incumbent the outcome. After a
 * failure the back end's text says why. */
enum search_status search_round(struct search *search, int threads);
void search_free(struct search *search);

#endif
