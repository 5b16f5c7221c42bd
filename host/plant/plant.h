/* A state-task network as the user gave it. Each task has its unit and its batch size. */
#ifndef KILN_HOST_PLANT_PLANT_H
#define KILN_HOST_PLANT_PLANT_H

#include "host/model/instance.h"

/* Amounts, and times when they are read, are whole millionths. */
enum {
    MILLION = 1000000,
    MAX_PLANT_BATCHES = 2000,
    MAX_PLANT_ITEMS = 2000,
    MAX_PLANT_STATES = 10000,
    MAX_PORTIONS = 100
};
#define MAX_PLANT_TIME INT64_C(100000000)
#define MAX_PLANT_AMOUNT INT64_C(100000000)

/* What one batch takes at its start, or gives some time after it. */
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
    bool zero_wait;
};

/* A delivery, or a demand with its due date. */
struct order {
    int state;
    int64_t amount, time;
};

struct plant {
    /* An instance with no jobs. It holds the scale and the unit of the times, for all that shows
     * them. */
    kiln_instance *clock;
    struct names states, tasks, units;
    struct material *state;
    struct task *task;
    struct portion *portion;
    struct order *delivery, *demand; /* each by state, and then by time */
    int portions, deliveries, demands;
    size_t state_room, task_room, portion_room, delivery_room, demand_room;
};

/* The plant needs freeing even if this fails. */
kiln_code plant_init(struct plant *plant);
void plant_free(struct plant *plant);
kiln_code plant_add_state(struct plant *plant, const char *name, struct material state);
kiln_code plant_add_task(struct plant *plant, const char *name, const char *unit, struct task task);
/* To the task that was added last. */
kiln_code plant_add_portion(struct plant *plant, struct portion portion);
kiln_code plant_add_order(struct plant *plant, bool is_demand, struct order order);
/* Once all has been added. */
void plant_sort_orders(struct plant *plant);
/* Counts time in the largest step that keeps every time whole, these others too. */
void plant_coarsen(struct plant *plant, int64_t *other, int others);

/* Fails if the number is further than `most` from 0, or negative though it may not be. */
kiln_code in_millionths(struct fraction number, const char *what, int64_t most,
                        bool may_be_negative, int64_t *value);

static inline struct shown show_amount(int64_t amount) {
    return number_show(amount, MILLION);
}

#define FOR_PORTIONS(own, plant, of_task)                                                          \
    for (const struct portion *own = (plant)->portion + (plant)->task[of_task].first_portion,      \
                              *own##_end = own + (plant)->task[of_task].portions;                  \
         own < own##_end; own++)

#endif
