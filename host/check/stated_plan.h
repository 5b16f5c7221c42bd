/* An oven's plan as a file states it, which may be wrong in any way, and the check of it. */
#ifndef KILN_HOST_CHECK_STATED_PLAN_H
#define KILN_HOST_CHECK_STATED_PLAN_H

#include "host/check/verdict.h"
#include "host/model/instance.h"

struct stated_plan {
    const kiln_instance *instance;
    kiln_verdict *verdict;
    struct stated_batch {
        struct shown name;
        struct fraction rank; /* batches run in rising rank */
        bool has_start, has_end;
        double start, end; /* in the user's unit */
    } * batch;
    int batches;
    size_t room;
    int *schedule; /* for each job, its index in `batch`, or -1; after the check, a schedule proper
                    */
};

/* It needs freeing even if this fails. */
kiln_code stated_plan_init(struct stated_plan *stated, const kiln_instance *instance,
                           kiln_verdict *verdict);
void stated_plan_free(struct stated_plan *stated);

/* Entries of equal rank are one batch. */
kiln_code stated_plan_add_batch(struct stated_plan *stated, struct stated_batch batch);
/* Puts a job in the batch that was added last. A line of 0 is unknown. */
void stated_plan_add_job(struct stated_plan *stated, const char *id, long line);

/* Completes the verdict, whose L_max is that of the jobs that are placed. With `keep_times` a batch
 * starts and ends when the file says, if it does; otherwise each runs as early as it can. */
kiln_code stated_plan_check(struct stated_plan *stated, bool keep_times);

/* The same for a schedule that did not come from a file. */
kiln_code check_schedule(const kiln_instance *instance, const int *schedule, kiln_verdict *verdict);

#endif
