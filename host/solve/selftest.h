/* Runs the same search on two back ends, which have to agree to the last job. */
#ifndef KILN_HOST_SOLVE_SELFTEST_H
#define KILN_HOST_SOLVE_SELFTEST_H

#include "host/model/generate.h"
#include "kernels/search.h"

/* What a search came to. */
struct trace {
    uint64_t digest; /* of every result of every round */
    int64_t lmax, candidates;
    double seconds;
};

/* Searches a generated instance from each job alone, until the iterations or the seconds are used.
 */
kiln_code trace_search(struct backend *backend, struct generator generator,
                       const struct search_settings *settings, int threads, double seconds,
                       struct trace *trace);

enum { SHAPES = 20 };
/* Instances that differ in every way that the kernels care about. */
struct generator shape_generator(int shape);

#endif
