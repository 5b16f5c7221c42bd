/* The old batches that are not the solver's to move: those that have started, and those that a job
 * is pinned to. */
#ifndef KILN_HOST_REPLAN_FIXED_H
#define KILN_HOST_REPLAN_FIXED_H

#include "host/replan/old_plan.h"

struct fixed_batch {
    enum { BATCH_FREE, BATCH_STARTED, BATCH_PINNED } state;
    int64_t start, end;
};

struct fixed {
    struct fixed_batch *batch; /* for each old one */
    struct oven_after {
        int64_t time, family; /* when its last started batch ends, or 0; and what it ran last */
        bool is_hidden;       /* all jobs of that batch are gone */
    } oven[MAX_OVENS];
};

/* With a `now` of -ENDLESS none has started. Refuses times and pins that contradict each other. */
kiln_code find_fixed(struct fixed *fixed, const kiln_instance *named,
                     const struct instance *instance, const struct old_plan *old, int64_t now,
                     struct arena *arena);

#endif
