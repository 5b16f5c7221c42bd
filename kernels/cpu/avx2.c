/* Eight candidates an instruction. Only this file is compiled for AVX2. */
#define WALK_AVX2
#include "kernels/beam/fill.h"
#include "kernels/cpu/steps.h"
#include "kernels/order/order.h"
#include "kernels/walk/walk.h"

int32_t avx2_steps(const struct walk_task *task, struct walker *stored,
                   const struct walk_round *round, int walker, int first, int last) {
    struct state state;
    return walk_steps(&state, task, stored, round, walker, first, last);
}

int32_t avx2_order_steps(const struct order_task *task, struct walker *stored,
                         const struct walk_round *round, int walker, int first, int last) {
    struct batch_sequence sequence;
    return order_steps(&sequence, task, stored, round, walker, first, last);
}

void avx2_fill(const struct fill_launch *launch, int32_t *table) {
    for (int s = 0; s < launch->starts; s++)
        fill_children(launch, &launch->start[s], table);
}
