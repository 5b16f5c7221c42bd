/* The least that a setup can take or cost in a shop, and the soonest that a job can end. */
#ifndef KILN_EXACT_SHOP_FLOORS_H
#define KILN_EXACT_SHOP_FLOORS_H

#include "core/engine.h"

/* Of a setup to one family. The second is from another family, unless an oven starts with this one.
 */
struct setup_floor {
    int64_t any, first;
};

/* Each is indexed by a family plus 1. */
struct floors {
    const struct instance *instance;
    int families; /* with NO_FAMILY */
    struct setup_floor *time, *cost;
};

/* False if memory ran out. */
bool floors_init(struct floors *floors, const struct instance *instance, struct arena *arena);

/* On an oven that is free from `ready` on; ENDLESS if no opening takes it. */
static inline int64_t soonest_end(const struct floors *floors, int oven, int64_t ready,
                                  int64_t family, int64_t release, int64_t duration) {
    int64_t start = open_start(oven_at(floors->instance, oven).calendar, ready,
                               floors->time[family + 1].any, release, duration);
    return start < ENDLESS ? start + duration : ENDLESS;
}

/* What the lateness of an order adds to a goal. */
static inline int64_t lateness_value(const struct goal *goal, const struct instance *instance,
                                     int job, int64_t end) {
    int64_t late = end - instance->job[job].due;
    return late > 0 ? extras_of(instance, job)->weight *
                          (goal->factor[TERM_LATE_JOBS] + goal->factor[TERM_TARDINESS] * late)
                    : 0;
}

/* In term_bounds.c: the sum of the bounds on a goal's terms. False if memory ran out. */
bool bound_goal(const struct instance *instance, const struct goal *goal, int64_t *bound);

/* Reports the orders of the listed jobs, unless a smaller conflict is known or memory runs out. */
void report_orders(struct engine_report *report, const struct instance *instance,
                   const bool *listed, enum obstacle obstacle);

#endif
