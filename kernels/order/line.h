/* A whole ordered schedule as a line of batches, with its warp (see stretch.h) in exact numbers. */
#ifndef KILN_KERNELS_ORDER_LINE_H
#define KILN_KERNELS_ORDER_LINE_H

#include "kernels/order/types.h"
#include "shared/ordered.h"

/* How far the line has come. */
struct mark {
    struct oven oven;
    wide warp;
    int64_t work;
};

struct line {
    const struct problem *problem;
    int64_t target;
    int batches;
    struct charge *charge;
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

void line_take(struct line *line, const struct problem *problem, struct arena *arena);
/* Lays out a schedule for a target, and closes the gaps in its places. */
void line_set(struct line *line, int *place, int64_t target);
void line_pass(const struct line *line, struct mark *mark, const struct charge *charge);
/* Adds what the batches from this one on would suffer. */
void line_finish(const struct line *line, struct mark *mark, int batch);
/* The longest run from a batch that fits a task with so many jobs. It may be empty. */
struct run line_run(struct line *line, int first, int jobs);
void line_task(struct line *line, struct run run, struct order_task *task);

#endif
