/* An oven's plan as a file states it, which may be wrong in any way, and the check of it. */
#ifndef KILN_HOST_CHECK_STATED_PLAN_H
#define KILN_HOST_CHECK_STATED_PLAN_H

#include "host/check/verdict.h"
#include "host/model/resolved.h"

struct stated_plan {
    const kiln_instance *instance;
    const struct resolved *resolved;
    kiln_verdict *verdict;
    struct stated_batch {
        int oven;
        struct shown name;
        struct fraction rank; /* batches run in rising rank */
        bool has_start, has_end;
        double start, end; /* in the user's unit */
    } * batch;
    int batches;
    size_t room;
    int *placed; /* for the first piece of each order, how many pieces are */
    /* For each job, its index in `batch`, or -1. After the check it is a schedule proper. */
    int *schedule;
};

/* It needs freeing even if this fails. */
kiln_code stated_plan_init(struct stated_plan *stated, const kiln_instance *instance,
                           const struct resolved *resolved, kiln_verdict *verdict);
void stated_plan_free(struct stated_plan *stated);

/* Entries of equal rank on one oven are one batch. With one oven, its name may be NULL. */
kiln_code stated_plan_add_batch(struct stated_plan *stated, struct stated_batch batch,
                                const char *oven);
/* Puts so many pieces of a job in the batch that was added last; with NO_NUMBER, all of them. A
 * line of 0 is unknown. */
kiln_code stated_plan_add_job(struct stated_plan *stated, const char *id, struct fraction quantity,
                              long line);

/* Completes the verdict, whose L_max is that of the jobs that are placed. With `keep_times` a batch
 * starts and ends when the file says, if it does; otherwise each runs as early as it can. */
kiln_code stated_plan_check(struct stated_plan *stated, bool keep_times);

/* The same for a schedule that did not come from a file. */
kiln_code check_schedule(const kiln_instance *instance, const struct resolved *resolved,
                         const int *schedule, kiln_verdict *verdict);

#endif
