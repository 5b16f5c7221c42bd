/* A plant: a state-task network, in which tasks on units turn materials into others. */
#ifndef KILN_CORE_PLANT_H
#define KILN_CORE_PLANT_H

#include "core/base.h"

enum { MAX_PLANT_BATCHES = 2000, NO_UNIT = -1 };

/* What one batch takes from a state at its start, or gives to it some time later. */
struct portion {
    int state;
    int64_t amount; /* negative if it is taken */
    int64_t after;
};

struct task {
    int unit;
    int64_t duration, size;
    int first_portion, portions;
    int least_batches;
};

struct material {
    int64_t stock;
    bool zero_wait; /* it has to be used the moment that it is made */
};

/* A delivery at its time, or a demand with its due date. */
struct order {
    int state;
    int64_t amount, time;
};

struct plant {
    int states, tasks, units, portions, deliveries, demands;
    struct material *state;
    struct task *task;
    struct portion *portion;
    struct order *delivery, *demand; /* each by state, and then by time */
};

#define FOR_PORTIONS(own, plant, of_task)                                                          \
    for (const struct portion *own = (plant)->portion + (plant)->task[of_task].first_portion,      \
                              *own##_end = own + (plant)->task[of_task].portions;                  \
         own < own##_end; own++)

/* Activity `to` starts at least `lag` after activity `from` does. */
struct arc {
    int from, to;
    int64_t lag;
};

/* Whether batches were found that meet the demands. */
enum batch_finding { BATCHES_FOUND, BATCHES_IMPOSSIBLE, BATCHES_IN_DOUBT };

/* A plant with the batches that it is to run. Its activities are numbered thus: the batches, task
 * by task and each task's in running order; then the deliveries; then the demands. */
struct plant_problem {
    struct plant plant;
    enum batch_finding finding;
    int batches;
    int *task_of;     /* each batch */
    int *first_batch; /* of each task, and past the last */
    int *priority;    /* each batch's place in the order in which the demands called for them */
    bool runs_by_priority; /* the materials suffice if they run one after another in that order */
    /* Orders that a planner has decided on, between batches or deliveries. */
    struct arc *decision;
    int decisions;
};

static inline int first_demand(const struct plant_problem *problem) {
    return problem->batches + problem->plant.deliveries;
}

static inline int activity_unit(const struct plant_problem *problem, int activity) {
    return activity < problem->batches ? problem->plant.task[problem->task_of[activity]].unit
                                       : NO_UNIT;
}

static inline int64_t activity_duration(const struct plant_problem *problem, int activity) {
    return activity < problem->batches ? problem->plant.task[problem->task_of[activity]].duration
                                       : 0;
}

#endif
