/* Backward explosion: from a plant's demands to the batches that they need. */
#ifndef KILN_HOST_MODEL_EXPLODE_H
#define KILN_HOST_MODEL_EXPLODE_H

#include "core/plant.h"
#include "host/model/error.h"

struct named_plant;

struct explosion {
    enum batch_finding finding;
    char reason[700]; /* unless they were found: why a demand is not met. It is harmless on a
                         terminal. */
    bool too_many;    /* they are in doubt because they would be over MAX_PLANT_BATCHES */
    int batches;
    int task[MAX_PLANT_BATCHES]; /* of each batch */
    bool in_order;               /* they could run one after another as they are listed */
};

/* Where several tasks make a state, it prefers the one that is fewest steps from the raw materials.
 * A recycled amount counts only for batches that can wait for it. */
kiln_code explode(const struct named_plant *plant, struct explosion *explosion);

#endif
