/* Schedules of an oven, and their evaluator.
 *
 * A schedule is an int for each of the instance's jobs: the label of its batch, from 0 to jobs - 1.
 * Batches run in the order of their labels, which may have gaps. A plan is a schedule laid out in
 * time, and whatever kiln reports comes from a plan. */
#ifndef KILN_CORE_OVEN_EVALUATOR_H
#define KILN_CORE_OVEN_EVALUATOR_H

#include "core/evaluator.h"
#include "core/instance.h"

struct plan_batch {
    int first, jobs; /* its jobs are member[first .. first + jobs), in the instance's order */
    int64_t start, end, load;
    int64_t family, setup; /* the setup lies between the previous batch's end and the start */
};

struct plan {
    int batches; /* numbered in running order, with no gaps */
    struct plan_batch *batch;
    int *batch_of; /* for each job; -1 if it is in none */
    int *member;
    int64_t lmax; /* of the jobs that are placed, whatever the faults; -ENDLESS if none is */
    int late_jobs;
};

/* The times that a file gives a batch, in place of the earliest. */
struct stated_times {
    bool has_start, has_end;
    int64_t start, end;
};

/* A fault's subject is a batch, but for the first and the last, where it is a job. */
enum oven_fault {
    JOB_UNPLACED,
    BATCH_OVERFULL,
    BATCH_MIXED,      /* `other` is a job that is not of the first job's family */
    BATCH_TOO_EARLY,  /* the oven is not ready until `time` */
    BATCH_UNRELEASED, /* `other` is the job that is released last */
    BATCH_TOO_SHORT,  /* its longest job takes `time` */
    JOB_PAST_DEADLINE
};

/* Room for any plan of so many jobs. The arena's failure flag says whether it can be used. */
void plan_take(struct plan *plan, int jobs, struct arena *arena);

/* Fills the plan, and logs every fault. Each batch runs as early as it can, unless `stated`, which
 * may be NULL, has times under its number. */
void evaluate_schedule(const struct instance *instance, const int *schedule,
                       const struct stated_times *stated, struct plan *plan, struct fault_log *log);

/* It lives in the arena. NULL if memory ran out. */
struct evaluator *oven_evaluator_new(const struct instance *instance, struct arena *arena);

static inline int64_t plan_lateness(const struct plan *plan, const struct instance *instance,
                                    int job) {
    assert(plan->batch_of[job] >= 0);
    return plan->batch[plan->batch_of[job]].end - instance->job[job].due;
}

/* The lateness of a batch's most urgent job. */
int64_t plan_batch_lateness(const struct plan *plan, const struct instance *instance, int batch);

#endif
