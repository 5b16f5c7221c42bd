/* An earlier plan, as it bears on today's jobs. */
#ifndef KILN_HOST_REPLAN_OLD_PLAN_H
#define KILN_HOST_REPLAN_OLD_PLAN_H

#include "host/check/stated_plan.h"

enum { NEW_JOB = -1 };

struct old_batch {
    struct shown name;
    int oven;           /* or NO_OVEN */
    int64_t family;     /* or COLD_OVEN, if that is not known */
    int64_t start, end; /* as the file says, or ENDLESS */
    int first, jobs;    /* those of today are member[first .. first + jobs); there may be none */
    bool has_lost;      /* a job that is gone */
};

struct old_plan {
    struct arena arena;
    int batches;
    struct old_batch *batch; /* each oven's in running order */
    int *batch_of, *member;  /* the former for each job, or NEW_JOB */
    bool *pinned;            /* each job */
    int pins;
    struct names gone;
    int ovens; /* of the instance that it was read for; likewise: */
    int64_t time_scale;
    bool has_times;
    char bad_times[FAULT_BYTES]; /* why the file's times cannot be used, if so */
};

/* From a plan that was read as outdated, whose gone names it takes over. The instance's scale has
 * to be final. Whether or not this fails, *made needs freeing. */
kiln_code old_plan_new(struct stated_plan *stated, struct old_plan **made);
void old_plan_free(struct old_plan *old);

/* Makes a schedule in which the old batches keep their order, and as many of their jobs as they
 * still can. Each other job runs alone, where its due date puts it. `batch_of` has the old batch of
 * each of the instance's jobs. Returns how many had to leave theirs, or -1 if memory ran out. */
int repair_plan(const struct old_plan *old, const struct instance *instance, const int *batch_of,
                int *schedule);

#endif
