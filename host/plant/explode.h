/* Backward explosion: from the demands to the batches that they need. */
#ifndef KILN_HOST_PLANT_EXPLODE_H
#define KILN_HOST_PLANT_EXPLODE_H

#include "host/plant/plant.h"

struct explosion {
    enum { EXPLODED, IMPOSSIBLE, IN_DOUBT } outcome;
    char reason[700]; /* if not EXPLODED: why a demand is not met. It is harmless on a terminal. */
    int batches;
    int task[MAX_PLANT_BATCHES]; /* of each batch */
    bool in_order;               /* they could run one after another as they are listed */
};

/* Where several tasks make a state, it prefers the one that is fewest steps from the raw materials.
 * A recycled amount counts only for batches that can wait for it. */
kiln_code explode(const struct plant *plant, struct explosion *explosion);

#endif
