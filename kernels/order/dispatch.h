/* A constructive schedule for an ordered problem, in O(n log n). */
#ifndef KILN_KERNELS_ORDER_DISPATCH_H
#define KILN_KERNELS_ORDER_DISPATCH_H

#include "core/problem.h"

/* Whenever the oven is free, loads it around the released job that the target makes most urgent. It
 * stays with its family while that has a job due within `patience` of that one. The schedule may
 * miss deadlines. False if memory ran out. */
bool dispatch(const struct problem *problem, int64_t target, int64_t patience, int *place);

#endif
