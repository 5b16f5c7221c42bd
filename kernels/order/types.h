/* What the host hands a back end for an ordered problem. Plain data, for C and CUDA alike. */
#ifndef KILN_KERNELS_ORDER_TYPES_H
#define KILN_KERNELS_ORDER_TYPES_H

#include "kernels/walk/types.h"

/* A kind is a family as far as setups go: without any, all jobs are of kind 0. */
enum {
    JOB_KINDS = 29,
    KIND_BEFORE = 29, /* of the batch before the task's, or the cold oven */
    KIND_AFTER = 30,
    KIND_NONE = 31, /* of an empty batch, which takes no setup and leaves the oven as it was */
    KINDS = 32
};

/* No schedule of a task ends later. Every sum of lateness then fits 31 bits. */
enum { ORDER_HORIZON = 1 << 22, ORDER_NEVER = 2 * ORDER_HORIZON };

/* Consecutive batches of a schedule, with times counted from the end of the batch before them. */
struct order_task {
    int32_t jobs, capacity;
    int32_t grain;      /* the mean duration: temperatures are relative to it */
    int32_t after_late; /* the batches after the task's get later if they start after this */
    int32_t roams;      /* whether a walker's result may be worse than its start */
    int32_t size[WALK_JOBS], duration[WALK_JOBS], release[WALK_JOBS];
    int32_t deadline[WALK_JOBS]; /* the job's own, or the one that the target L_max sets */
    int32_t setup[KINDS * KINDS];
    uint8_t family[WALK_JOBS], kind[WALK_JOBS];
    uint8_t place[WALK_JOBS]; /* from 0, with no gaps */
};

#endif
