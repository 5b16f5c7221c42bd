/* A schedule as a file states it, which may be wrong in any way, and the check of it. */
#ifndef KILN_HOST_MODEL_PROPOSAL_H
#define KILN_HOST_MODEL_PROPOSAL_H

#include "host/model/faults.h"
#include "host/model/plan.h"

struct proposal {
    const kiln_instance *instance;
    struct proposed_batch {
        struct shown name;
        struct fraction rank; /* batches run in rising rank */
        bool has_start, has_end;
        double start, end; /* in the user's unit */
    } * batch;
    int batches;
    size_t room;
    int *batch_of; /* a job: its index in batch, or -1 */

    bool has_lmax; /* the file states one */
    double stated_lmax;
    struct faults faults;

    /* What proposal_check finds. */
    int *label; /* a job: its batch's place in the running order */
    int64_t lmax;
    int late_jobs, used_batches;
};

/* The proposal needs freeing even if this fails. */
kiln_code proposal_init(struct proposal *proposal, const kiln_instance *instance);
void proposal_free(struct proposal *proposal);
/* Entries of equal rank are one batch. */
kiln_code proposal_add_batch(struct proposal *proposal, struct proposed_batch batch);
/* Puts a job in the batch that was added last. A line of 0 is unknown. */
void proposal_add_job(struct proposal *proposal, const char *id, long line);
/* Lists the faults, and works out L_max over the jobs that are placed. With `keep_times` a batch
 * starts and ends when the file says, if it does; otherwise each runs as early as it can. */
kiln_code proposal_check(struct proposal *proposal, bool keep_times);

#endif
