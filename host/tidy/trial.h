/* A trial is a short solve, on one thread, of an instance that is made from the user's. It goes by
 * counted work, so the same trials always give the same schedules. */
#ifndef KILN_HOST_TIDY_TRIAL_H
#define KILN_HOST_TIDY_TRIAL_H

#include "core/engine.h"

/* What a series of trials may use. */
struct budget {
    /* They take its rules and options, and end when its incumbent stops. */
    const struct engine_context *run;
    int64_t horizon;            /* no batch ends later */
    int64_t spent, until, most; /* work: so far, for the step in hand, and in all */
};

/* What a step may take if it promises much. */
int64_t ample_work(const struct instance *instance);
/* The first stage cannot be cut short, so no trial starts with less time left. */
double least_trial_seconds(const struct instance *instance);
/* Allows so much work from now on. */
void budget_grant(struct budget *budget, int64_t work);
/* Whether there is the work and the time for another trial on the instance. */
bool budget_lasts(const struct budget *budget, const struct instance *instance);

static inline int64_t budget_left(const struct budget *budget) {
    return budget->until - budget->spent;
}

struct outcome {
    int64_t best, bound; /* ENDLESS and -ENDLESS if there is none */
};

/* Each of these takes an instance that is not prepared, starts from the schedule, which may break
 * its rules, and leaves the best in its place. Patience is the work after which it gives up, if no
 * better schedule has come. */

/* Looks for a schedule with no late job. */
struct outcome trial_on_time(struct budget *budget, const struct instance *instance, void *schedule,
                             int64_t patience);
/* Minimises the instance's objective. */
struct outcome trial_minimise(struct budget *budget, const struct instance *instance,
                              void *schedule, int64_t patience);
/* Runs the last stage alone. */
void trial_polish(struct budget *budget, const struct instance *instance, void *schedule);

#endif
