/* An oven's plan as a file states it, which may be wrong in any way, and the check of it. */
#ifndef KILN_HOST_CHECK_STATED_PLAN_H
#define KILN_HOST_CHECK_STATED_PLAN_H

#include "host/check/verdict.h"
#include "host/model/resolved.h"

enum { NO_OVEN = -1 };

/* In the user's unit. */
struct file_times {
    bool has_start, has_end;
    double start, end;
};

struct stated_plan {
    const kiln_instance *instance;
    const struct resolved *resolved;
    kiln_verdict *verdict;
    struct stated_batch {
        int oven; /* NO_OVEN only in an outdated plan */
        struct shown name;
        struct fraction rank;    /* batches run in rising rank */
        struct file_times times; /* that a check holds it to */
        /* In an outdated plan: */
        struct file_times planned; /* on today's clock */
        int64_t family;            /* or COLD_OVEN, if it is not known */
        bool has_lost;             /* a job that is gone */
    } * batch;
    int batches;
    size_t room;
    int *placed; /* for the first piece of each order, how many pieces are */
    /* For each job, its index in `batch`, or -1. After the check it is a schedule proper. */
    int *schedule;
    /* After the check, for each batch of that. */
    const struct stated_batch **entry;
    struct stated_times *times;

    /* Set this before reading a plan for jobs that may have changed since. Then jobs, pieces and
     * ovens that are gone are no fault, and the rest below is filled in. */
    bool is_outdated;
    bool *pinned; /* each job */
    struct names gone;
    int lost_pieces;
    char bad_times[FAULT_BYTES]; /* why its times cannot be used, if so */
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
                              long line, bool is_pinned);
/* Keeps the message of a failure in reading a time, which matters only if the times are needed. */
void stated_plan_doubt_times(struct stated_plan *stated, kiln_code code);
int64_t stated_family(const struct stated_plan *stated, const char *name);

/* Entries that compare as equal are one batch. */
int compare_ranks(const struct stated_batch *a, const struct stated_batch *b);
void sort_by_rank(const struct stated_batch **entry, int entries);
/* A time from a file, in the instance's scale. */
int64_t scaled_time(const kiln_instance *instance, double time);

/* Completes the verdict, whose L_max is that of the jobs that are placed. With `keep_times` a batch
 * starts and ends when the file says, if it does; otherwise each runs as early as it can. */
kiln_code stated_plan_check(struct stated_plan *stated, bool keep_times);

/* The same for a schedule that did not come from a file. */
kiln_code check_schedule(const kiln_instance *instance, const struct resolved *resolved,
                         const int *schedule, kiln_verdict *verdict);

#endif
