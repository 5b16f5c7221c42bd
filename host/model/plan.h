/* A schedule laid out in time, from the raw instance alone. Whatever kiln reports comes from here.
 */
#ifndef KILN_HOST_MODEL_PLAN_H
#define KILN_HOST_MODEL_PLAN_H

#include "host/model/instance.h"

struct plan_batch {
    int first, jobs; /* its jobs are member[first .. first + jobs), in the instance's order */
    int64_t start, end, load;
    int64_t family, setup; /* the setup lies between the previous batch's end and the start */
};

struct plan {
    struct arena arena;
    int batches; /* 0 if there is no schedule */
    struct plan_batch *batch;
    int *batch_of, *member;
    int64_t lmax;
    int late_jobs;
};

/* Runs the batches in the order of their labels, which lie in 0..jobs-1, each as early as it can.
 * It fails on any other label, on a batch that is too full or mixes families, and on a missed
 * deadline. The plan needs freeing either way. */
kiln_code plan_make(struct plan *plan, const kiln_instance *instance, const int *label);

static inline void plan_free(struct plan *plan) {
    arena_free(&plan->arena);
}

/* The lateness of a batch's most urgent job. */
int64_t plan_batch_lateness(const struct plan *plan, const kiln_instance *instance, int batch);

static inline int64_t plan_lateness(const struct plan *plan, const kiln_instance *instance,
                                    int job) {
    return plan->batch[plan->batch_of[job]].end - instance->job[job].due;
}

#endif
