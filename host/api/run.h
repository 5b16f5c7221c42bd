/* One call of kiln_solve, whose steps are in admit.c, solve.c and tidy_stage.c. */
#ifndef KILN_HOST_API_RUN_H
#define KILN_HOST_API_RUN_H

#include "exact/proof/proof.h"
#include "host/api/models.h"
#include "host/replan/remainder.h"
#include "kernels/gpu_use.h"

/* The pursuit of one goal. */
struct pursuit {
    struct arena arena;
    struct instance judged;   /* for the evaluator */
    struct instance prepared; /* for the engines */
    struct engine_context context;
    int64_t work_limit;
};

struct run {
    const kiln_instance *named;
    const kiln_options *options;
    kiln_result *result;  /* until the end, of what is left to plan */
    double start;         /* on clock_now */
    double deadline;      /* likewise, for all but the making of the result */
    int64_t work;         /* of the goals */
    int64_t planned_from; /* --now, or -ENDLESS */
    struct remainder remainder;
    struct pursuit first;
    struct pursuit *now; /* that, or a later one */
    const void *initial; /* its schedule to start from, or NULL */
    struct proof proof;
    struct event_queue queue;
};

/* Refuses what cannot be solved as asked, and gives the first pursuit its instances. */
kiln_code admit_run(struct run *run);

/* A GPU that was asked for by name has to be there, whether or not the search gets to use it. This
 * waits for it as await_gpu does, and fails if it is unusable. */
kiln_code demand_gpu(struct run *run, enum gpu_state beyond, double until);

/* Runs a function after the first goal, with the context's incumbent as its stop flag. The caller
 * of kiln_solve still hears of the first goal, and can cancel. */
void watch_later_stage(struct run *run, struct engine_context *context,
                       void (*function)(void *argument), void *argument);
/* Puts a schedule, with which the whole plan is no worse, in the place of the first goal's. */
void adopt_schedule(struct run *run, const void *schedule);

/* What the goals should leave of the time limit. */
double tidy_stage_seconds(const struct run *run);
void run_tidy_stage(struct run *run);

#endif
