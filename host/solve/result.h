/* What a solve gives back. */
#ifndef KILN_HOST_SOLVE_RESULT_H
#define KILN_HOST_SOLVE_RESULT_H

#include "core/incumbent.h"
#include "host/model/plan.h"

struct kiln_progress {
    double seconds;
    int64_t lmax, lower_bound;
    const char *engine, *notice;
};

struct kiln_result {
    struct plan plan;
    int jobs;
    int64_t
        lower_bound; /* ENDLESS if there can be no schedule; the plan's L_max is, if it has none */
    enum stop stop;
    double seconds, peak_megabytes; /* the latter of the whole process */
    const char *device;             /* "cpu", or "cuda" if a GPU took part */
    char gpu[80];                   /* the name of the one that was opened, if any */
    int64_t seed;
    int threads;
    int64_t candidates, cp_nodes, price_nodes, sequence_nodes, backtracks;
    int *conflict, conflicts; /* if there is no schedule: jobs whose deadlines cannot all be met */
    kiln_progress *history;   /* the moves of the bounds, thinned out if there were many */
    int events;
};

static inline bool has_schedule(const kiln_result *result) {
    return result->plan.lmax < ENDLESS;
}

/* Notes the time since a moment on clock_now, and the memory. */
void result_stamp(kiln_result *result, double start);
/* A field of /proc/self/status, such as "VmRSS:", or 0 if there is none. */
double process_megabytes(const char *field);

#endif
