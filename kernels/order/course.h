/* The host's side of the search on an ordered problem. It keeps a current schedule and a target
 * L_max, hands runs of batches to the walkers, and puts their results together. */
#ifndef KILN_KERNELS_ORDER_COURSE_H
#define KILN_KERNELS_ORDER_COURSE_H

#include "kernels/order/types.h"
#include "shared/board.h"

struct course;

/* It lives in the arena, whose failure flag says whether it can be used. The board need not hold a
 * schedule yet. */
struct course *course_new(struct board *board, struct arena *arena, int most_tasks, uint64_t seed);
/* Fills the tasks, and sets the round's tasks and steps. */
void course_plan(struct course *course, struct order_task *task, struct walk_round *round);
void course_collect(struct course *course, const struct walk_result *result, int tasks);

#endif
