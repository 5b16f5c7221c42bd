/* The host's side of the search on an ordered problem. It keeps a current schedule and a target
 * L_max, hands runs of batches to the walkers, and puts their results together. */
#ifndef KILN_KERNELS_ORDER_ORDER_SEARCH_H
#define KILN_KERNELS_ORDER_ORDER_SEARCH_H

#include "core/incumbent.h"
#include "kernels/order/types.h"

struct order_search;

/* It lives in the arena, whose failure flag says whether it can be used. The incumbent need not
 * hold a schedule yet. */
struct order_search *order_search_new(struct incumbent *incumbent, struct arena *arena,
                                      int most_tasks, uint64_t seed);
/* Fills the tasks, and sets the round's tasks and steps. */
void order_search_plan(struct order_search *search, struct order_task *task,
                       struct walk_round *round);
void order_search_collect(struct order_search *search, const struct walk_result *result, int tasks);

#endif
