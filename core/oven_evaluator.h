/* Schedules of one oven or several, and their evaluator.
 *
 * A schedule is an int for each of the instance's jobs: the label of its batch, from 0 to jobs - 1.
 * With several ovens, as many ints follow: each job's oven. The batches of an oven run in the order
 * of their labels, which may have gaps. A plan is a schedule laid out in time, and whatever kiln
 * reports comes from a plan. */
#ifndef KILN_CORE_OVEN_EVALUATOR_H
#define KILN_CORE_OVEN_EVALUATOR_H

#include "core/evaluator.h"
#include "core/instance.h"

struct plan_batch {
    int first, jobs; /* its jobs are member[first .. first + jobs), in the instance's order */
    int oven;
    int64_t start, end, load;
    int64_t family, previous; /* the latter is the family that the oven ran before */
    int64_t setup;            /* it runs right before the start */
};

struct plan {
    int batches; /* numbered in the order of their labels, with no gaps */
    struct plan_batch *batch;
    int *batch_of; /* for each job; -1 if it is in none */
    int *member;
    int placed;    /* jobs; all of them, unless there are faults */
    int64_t lmax;  /* of the jobs that are placed, whatever the faults; -ENDLESS if none has a due
                      date */
    int late_jobs; /* an order counts once */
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
    BATCH_MIXED,           /* `other` is a job that is not of the first job's family */
    BATCH_TOO_EARLY,       /* the oven is not ready until `time` */
    BATCH_UNRELEASED,      /* `other` is the job that is released last */
    BATCH_TOO_SHORT,       /* its longest job takes `time` */
    BATCH_SPREAD,          /* `other` is a job that is not on the first job's oven */
    BATCH_BARRED,          /* `other` is a job that may not use the oven */
    BATCH_SECOND_OVERFULL, /* its second sizes sum to `time` */
    BATCH_TOO_LONG,        /* `other` is a job that may not stay so long */
    BATCH_CLOSED,          /* it and its setup lie in no opening */
    JOB_PAST_DEADLINE
};

/* How many ints it has. */
static inline size_t schedule_length(const struct instance *instance) {
    return (size_t)instance->jobs * (instance->ovens > 1 ? 2 : 1);
}

static inline int scheduled_oven(const struct instance *instance, const int *schedule, int job) {
    return instance->ovens > 1 ? schedule[instance->jobs + job] : 0;
}

/* Room for any plan of so many jobs. The arena's failure flag says whether it can be used. */
void plan_take(struct plan *plan, int jobs, struct arena *arena);

/* Fills the plan, and logs every fault. Each batch runs as early as it can, unless `stated`, which
 * may be NULL, has times under its number. */
void evaluate_schedule(const struct instance *instance, const int *schedule,
                       const struct stated_times *stated, struct plan *plan, struct fault_log *log);

/* Every term of the objective, over the jobs that are placed. */
void plan_terms(const struct plan *plan, const struct instance *instance, wide term[TERMS]);

/* When the last piece of a job's order ends, or -ENDLESS if none is placed. */
int64_t plan_order_end(const struct plan *plan, const struct instance *instance, int job);

/* It lives in the arena. NULL if memory ran out. */
struct evaluator *oven_evaluator_new(const struct instance *instance, struct arena *arena);

/* -ENDLESS for a job with no due date. */
static inline int64_t plan_lateness(const struct plan *plan, const struct instance *instance,
                                    int job) {
    assert(plan->batch_of[job] >= 0);
    int64_t due = instance->job[job].due;
    return due < ENDLESS ? plan->batch[plan->batch_of[job]].end - due : -ENDLESS;
}

/* The lateness of a batch's most urgent job. */
int64_t plan_batch_lateness(const struct plan *plan, const struct instance *instance, int batch);

#endif
