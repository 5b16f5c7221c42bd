/* The kernels, compiled once for each instruction set. */
#ifndef KILN_KERNELS_CPU_STEPS_H
#define KILN_KERNELS_CPU_STEPS_H

#include "kernels/beam/types.h"
#include "kernels/order/types.h"

/* walk_steps and order_steps, with their state on the stack. */
typedef int32_t cpu_steps(const struct walk_task *task, struct walker *stored,
                          const struct walk_round *round, int walker, int first, int last);

typedef int32_t cpu_order_steps(const struct order_task *task, struct walker *stored,
                                const struct walk_round *round, int walker, int first, int last);

/* fill_children for each start in turn, with one table for them all. */
typedef void cpu_fill(const struct fill_launch *launch, int32_t *table);

cpu_fill scalar_fill, avx2_fill;
cpu_steps scalar_steps, avx2_steps;
cpu_order_steps scalar_order_steps, avx2_order_steps;

#endif
