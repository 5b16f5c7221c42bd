/* A plant as the user gave it, and the plant problem that is made of it. */
#ifndef KILN_HOST_MODEL_PLANT_H
#define KILN_HOST_MODEL_PLANT_H

#include "core/plant_evaluator.h"
#include "host/model/explode.h"
#include "host/model/instance.h"

enum { MILLION = 1000000, MAX_PLANT_ITEMS = 2000, MAX_PLANT_STATES = 10000, MAX_PORTIONS = 100 };
#define MAX_PLANT_TIME INT64_C(100000000)
#define MAX_PLANT_AMOUNT INT64_C(100000000)

struct named_plant {
    struct plant data; /* its amounts and times are whole millionths */
    struct names states, tasks, units;
    size_t state_room, task_room, portion_room, delivery_room, demand_room;

    struct explosion explosion;
    /* Its times are in the instance's scale, which is as coarse as they allow: the engines' bounds
     * move in whole steps. */
    struct plant_problem problem;
    struct arena arena; /* the problem's, but for its decisions */
    size_t decision_room;
};

/* An instance that is an empty plant. A reader adds to it, and then finishes it. */
kiln_code plant_new(kiln_instance **instance);
void plant_free(struct named_plant *plant);
kiln_code plant_add_state(struct named_plant *plant, const char *name, struct material state);
kiln_code plant_add_task(struct named_plant *plant, const char *name, const char *unit,
                         struct task task);
/* To the task that was added last. */
kiln_code plant_add_portion(struct named_plant *plant, struct portion portion);
kiln_code plant_add_order(struct named_plant *plant, bool is_demand, struct order order);

/* Fails if the number is further than `most` from 0, or negative though it may not be. */
kiln_code in_millionths(struct fraction number, const char *what, int64_t most,
                        bool may_be_negative, int64_t *value);

/* In plant_problem.c. */

/* Works out the batches, and makes the problem. */
kiln_code plant_finish(kiln_instance *instance);
/* These two make it anew, and so come before any decision. The first makes its step fine enough for
 * a time in millionths. The second does so for a timetable's starts, and takes its batches in place
 * of the problem's. */
kiln_code plant_refine(kiln_instance *instance, int64_t time);
kiln_code plant_take_batches(kiln_instance *instance, const struct timetable *timetable);

kiln_code plant_decide(kiln_instance *instance, struct arc decision);
/* Takes back the decisions after the first so many. */
void plant_keep_decisions(kiln_instance *instance, int decisions);

/* As "Heat#2", "delivery 1 of Feed" or "demand 1 for Paint", harmless on a terminal. */
struct activity_name {
    char text[120];
};
struct activity_name activity_name(const kiln_instance *instance, int activity);
/* The batch or delivery with that name, or -1. */
int activity_named(const kiln_instance *instance, const char *name);

/* The problem's time step, in millionths. */
static inline int64_t plant_step(const kiln_instance *instance) {
    return MILLION / instance->time_scale;
}

static inline struct shown show_millionths(int64_t value) {
    return number_show(value, MILLION);
}

static inline const char *state_name(const kiln_instance *instance, int state) {
    return name_of(&instance->plant->states, state);
}

static inline const char *task_name(const kiln_instance *instance, int task) {
    return name_of(&instance->plant->tasks, task);
}

static inline const char *unit_name(const kiln_instance *instance, int unit) {
    return name_of(&instance->plant->units, unit);
}

#endif
