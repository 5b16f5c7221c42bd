/* A knapsack of any capacity that takes one item at a time. It keeps its front: the packings that
 * no other beats in both load and profit. */
#ifndef KILN_EXACT_PRICE_FRONT_H
#define KILN_EXACT_PRICE_FRONT_H

#include "core/memory.h"

struct packing {
    int64_t load, profit;
    int job, rest; /* its last job, and the packing that it was added to; -1 for the empty one */
};

struct front {
    int64_t room;
    struct packing *packing; /* all that have been made */
    int *best, *merged;      /* those on the front, by rising load */
    int packings, width;
    size_t packing_room, best_room, merged_room;
};

/* These two are false if memory ran out. */
bool front_clear(struct front *front, int64_t room);
bool front_add(struct front *front, int job, int64_t size, int64_t profit);
/* The number of the most profitable packing within a load. */
int front_best(const struct front *front, int64_t load);
void front_release(struct front *front);

#endif
