/* A whole ordered schedule as a timeline of batches, with its warp (see time_segment.h) in exact
 * numbers. */
#ifndef KILN_KERNELS_ORDER_TIMELINE_H
#define KILN_KERNELS_ORDER_TIMELINE_H

#include "core/problem.h"
#include "kernels/order/types.h"

/* How far the timeline has come. */
struct mark {
    struct oven oven;
    wide warp;
    int64_t work;
};

struct timeline {
    const struct problem *problem;
    int64_t target;
    int batches;
    struct batch_summary *summary;
    int *first, *member; /* batch b's jobs are member[first[b] .. first[b + 1]) */
    struct oven *before; /* each batch */
    int64_t *late;       /* a batch that is ready after this adds warp, at itself or later on */
    enum pressure { WARPS, DELAYS_WARP, RELAXED } * pressure;
    int *local; /* a family's number in the task being made, plus 1; 0 between calls */
};

/* The batches first..end-1. */
struct run {
    int first, end;
};

void timeline_take(struct timeline *timeline, const struct problem *problem, struct arena *arena);
/* Lays out a schedule for a target, and closes the gaps in its places. */
void timeline_set(struct timeline *timeline, int *place, int64_t target);
void timeline_pass(const struct timeline *timeline, struct mark *mark,
                   const struct batch_summary *summary);
/* Adds what the batches from this one on would suffer. */
void timeline_finish(const struct timeline *timeline, struct mark *mark, int batch);
/* The longest run from a batch that fits a task with so many jobs. It may be empty. */
struct run timeline_run(struct timeline *timeline, int first, int jobs);
void timeline_task(struct timeline *timeline, struct run run, struct order_task *task);

#endif
