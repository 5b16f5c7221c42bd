/* Orders of a plant's batches for the search to start from. */
#ifndef KILN_EXACT_PLANT_DISPATCH_H
#define KILN_EXACT_PLANT_DISPATCH_H

#include "core/plant.h"

/* Takes, again and again, the batch that could start first, but none more than `lead` places ahead
 * of its priority. It heeds units and stocks, and leaves zero-wait to the search. Fills in each
 * batch's place. False if it gets stuck, or finds no memory. */
bool dispatch_batches(const struct plant_problem *problem, int lead, int *place);

#endif
