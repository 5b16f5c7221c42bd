/* Runs the search on one back end and digests all that it does, so that two can be compared. */
#ifndef KILN_KERNELS_TRACE_H
#define KILN_KERNELS_TRACE_H

#include "kernels/search.h"

struct trace {
    uint64_t digest; /* of every result of every round */
    int64_t lmax, candidates;
    double seconds;
};

struct trace_settings {
    struct search_settings search;
    uint64_t rules;
    int threads;
    double seconds;
    int beam_width; /* of a beam that follows on a plain instance, or 0 */
};

/* Searches one oven from each job alone, or a shop from its first dispatch, until the iterations or
 * the seconds are used. After a failure the back end's text says why. */
bool trace_search(struct backend *backend, struct instance instance,
                  const struct trace_settings *settings, struct trace *trace);

#endif
