/* The walker, compiled once for each instruction set. */
#ifndef KILN_KERNELS_CPU_STEPS_H
#define KILN_KERNELS_CPU_STEPS_H

#include "kernels/walk/types.h"

/* walk_steps, with its state on the stack. */
typedef int32_t cpu_steps(const struct walk_task *task, struct walker *stored,
                          const struct walk_round *round, int walker, int first, int last);

cpu_steps scalar_steps, avx2_steps;

#endif
