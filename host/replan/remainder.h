/* What is left to plan, as an instance of its own. It lacks the jobs that have started; its ovens
 * are busy until those end; and a pinned job's dates leave it one place.
 *
 * In each goal, a plan is at least the `offset` worse than its remainder, and as a rule just that
 * or the `floor`. So a bound on the remainder gives one on the whole. */
#ifndef KILN_HOST_REPLAN_REMAINDER_H
#define KILN_HOST_REPLAN_REMAINDER_H

#include "host/model/result.h"
#include "host/replan/fixed.h"

struct remainder {
    struct instance whole, rest; /* the same if nothing is fixed; the rest may have no jobs */
    const struct old_plan *old;
    int *old_batch_of; /* each of the rest's jobs */
    int *start;        /* a schedule of it: the old plan, repaired */
    struct head_start goal[MOST_GOALS], lmax;

    struct fixed fixed; /* has no batches if nothing is */
    int64_t shift;      /* the rest's time 0 */
    int *job_of;        /* each of the rest's jobs, in the whole */
    int started;        /* batches, that still have jobs */
    int *schedule;      /* of the whole, with those alone, and their times */
    struct stated_times *times;
};

/* It lives in the arena. With a `now` of -ENDLESS nothing has started. */
kiln_code remainder_init(struct remainder *remainder, const kiln_instance *named,
                         const struct resolved *resolved, const struct old_plan *old, int64_t now,
                         struct arena *arena);

static inline bool has_fixed(const struct remainder *remainder) {
    return remainder->fixed.batch != NULL;
}

/* The highest value that the rest may have in a goal, for the whole to be no worse than with this.
 */
static inline int64_t rest_cap(const struct remainder *remainder, int goal, int64_t value) {
    return MAX(value, remainder->goal[goal].floor - remainder->goal[goal].offset);
}

/* In restore.c. Turns a result of the rest into one of the whole. */
kiln_code remainder_restore(const struct remainder *remainder, kiln_result *result);

#endif
