/* Constructive schedules, each in O(n log n). */
#ifndef KILN_KERNELS_START_H
#define KILN_KERNELS_START_H

#include "core/incumbent.h"

/* Offers the incumbent what safe move-backs make of the due-date order, and then, while there is
 * time, batch fit. False if memory ran out. */
bool start_schedules(struct incumbent *incumbent);

#endif
