/* A window is a run of batches on each of some ovens, which becomes a task for the walkers. A small
 * instance is one window. */
#ifndef KILN_KERNELS_SHOP_WINDOW_H
#define KILN_KERNELS_SHOP_WINDOW_H

#include "kernels/shop/prices.h"
#include "kernels/shop/timeline.h"
#include "kernels/shop/types.h"

/* Jobs of one batch that a walker moves as one: members of the timeline's plan, in a row. */
struct bundle {
    int first, jobs;
    int oven, place; /* in the task */
    int family;
    int64_t key;
    struct job strictest; /* the first due date and deadline of its jobs, and so on */
    int64_t paid_from;    /* when its lateness begins to cost */
    double late_weight, tardy_weight;
};

struct window {
    int ovens, bundles, kinds;
    struct stretch {
        int oven, from, to; /* places in the timeline */
    } stretch[SHOP_OVENS];
    struct bundle bundle[SHOP_JOBS]; /* in the task's order, once there is a task */
    int64_t family[SHOP_KINDS];      /* of each kind */
    /* The task's times count from the origin, in units of 2^shift. */
    int64_t origin;
    int shift;
    double span; /* no lateness or warp in it is longer */
    /* It holds every job on its own, so what is good for it is good for the instance. */
    bool is_whole;
};

/* cutter.c */
struct cutter {
    const struct timeline *timeline;
    uint64_t random;
    bool *taken; /* for each place of the timeline, and then for each oven with no batch */
};

/* Frees all batches for the windows of a new round. */
void cutter_begin(struct cutter *cutter);
/* Cuts a window of up to so many bundles. Its batches, and those on either side of them, are then
 * taken. False if it has found no room. */
bool cut_window(struct cutter *cutter, int bundles, struct window *window);
/* Writes a schedule in which the results of the chosen windows replace their batches. `scratch` has
 * room for an int for each batch and oven. */
void paste_windows(const struct timeline *timeline, const struct window *window,
                   const struct shop_result *result, const bool *chosen, int windows, int *scratch,
                   int *schedule);

/* window_task.c */
/* All of the task but its limits and prices. */
void make_task(const struct timeline *timeline, struct window *window, struct shop_task *task);
/* For a round that goes from one temperature to the other. */
void price_task(const struct timeline *timeline, const struct window *window, struct limits limits,
                const struct prices *prices, double last_temperature, struct shop_task *task);

/* A family's kind, or `kinds` if it has none yet. */
static inline int kind_in(const struct window *window, const struct instance *instance,
                          int64_t family) {
    int kind = 0;
    while (instance->setup && kind < window->kinds && window->family[kind] != family)
        kind++;
    return kind;
}

#endif
