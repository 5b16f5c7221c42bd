/* The kernels, compiled once for each instruction set. */
#ifndef KILN_KERNELS_CPU_STEPS_H
#define KILN_KERNELS_CPU_STEPS_H

#include "kernels/beam/types.h"
#include "kernels/shop/types.h"
#include "kernels/walk/types.h"

/* walk_steps, with its state on the stack, and shop_steps. */
typedef int32_t cpu_steps(const struct walk_task *task, struct walker *stored,
                          const struct walk_round *round, int walker, int first, int last);

typedef int32_t cpu_shop_steps(const struct shop_task *task, struct shop_walker *stored,
                               const struct walk_round *round, int walker, int first, int last);

/* fill_children for each start in turn, with one table for them all. */
typedef void cpu_fill(const struct fill_launch *launch, int32_t *table);

cpu_fill scalar_fill, avx2_fill;
cpu_steps scalar_steps, avx2_steps;
cpu_shop_steps scalar_shop_steps, avx2_shop_steps;

#endif
