/* The walker, compiled once for each instruction set. */
#ifndef KILN_KERNELS_CPU_STEPS_H
#define KILN_KERNELS_CPU_STEPS_H

#include "kernels/order/types.h"

/* walk_steps and order_steps, with their state on the stack. */
typedef int32_t cpu_steps(const struct walk_task *task, struct walker *stored,
                          const struct walk_round *round, int walker, int first, int last);

typedef int32_t cpu_order_steps(const struct order_task *task, struct walker *stored,
                                const struct walk_round *round, int walker, int first, int last);

cpu_steps scalar_steps, avx2_steps;
cpu_order_steps scalar_order_steps, avx2_order_steps;

#endif
