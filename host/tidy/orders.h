/* What has a due date, and how late it is in a schedule: an oven's orders, or a plant's demands. */
#ifndef KILN_HOST_TIDY_ORDERS_H
#define KILN_HOST_TIDY_ORDERS_H

#include "core/oven_evaluator.h"
#include "core/plant_evaluator.h"

struct orders {
    const struct instance *instance;
    int count;
    int *first; /* each one's first job, or its demand */
    int64_t *due;
    int64_t *least;    /* lateness, that no schedule goes below */
    int64_t *lateness; /* in the schedule that was timed last */
    size_t schedule_bytes;

    struct plan plan;
    struct timetable timetable;
    /* Room for the instances that are made from it. */
    struct job *job;
    struct plant_problem problem;
};

/* They live in the arena, whose failure flag says whether they can be used. */
void orders_init(struct orders *orders, const struct instance *instance, struct arena *arena);

struct lateness {
    int64_t worst; /* -ENDLESS if there are no orders */
    int late;
    wide sum; /* of those that are late */
};

/* The schedule has to be feasible. */
struct lateness orders_time(struct orders *orders, const void *schedule);

/* The work that tidying is likely to be worth, when so many orders are late. */
int64_t promising_work(const struct orders *orders, int late);

/* Each of these holds until the next is made. In the first, an order is late if it is later than
 * its cap. In the second, which is not for plants, it must not be, and `term` is the objective. */
struct instance with_caps_due(struct orders *orders, const int64_t *cap);
struct instance with_caps_binding(struct orders *orders, const int64_t *cap, enum term term);

#endif
