/* The search for instances larger than a walker. A sweep cuts one schedule into windows of related
 * batches. The walkers solve the windows side by side, and their gains are merged. */
#ifndef KILN_KERNELS_SWEEP_H
#define KILN_KERNELS_SWEEP_H

#include "core/incumbent.h"
#include "kernels/walk/types.h"

struct sweep;

/* It lives in the arena, whose failure flag says whether it can be used. */
struct sweep *sweep_new(struct incumbent *incumbent, struct arena *arena, int most_tasks,
                        uint64_t seed);
/* Makes the next windows into tasks, and sets the round's tasks, steps and heat. */
void sweep_plan(struct sweep *sweep, const struct hint *hint, struct walk_task *task,
                struct walk_round *round);
void sweep_collect(struct sweep *sweep, const struct walk_result *result, int tasks);

#endif
