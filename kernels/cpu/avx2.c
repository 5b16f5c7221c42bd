/* Eight candidates an instruction. Only this file is compiled for AVX2. */
#define WALK_AVX2
#include "kernels/beam/fill.h"
#include "kernels/cpu/steps.h"
#include "kernels/shop/anneal.h"
#include "kernels/walk/walk.h"

int32_t avx2_steps(const struct walk_task *task, struct walker *stored,
                   const struct walk_round *round, int walker, int first, int last) {
    struct state state;
    return walk_steps(&state, task, stored, round, walker, first, last);
}

int32_t avx2_shop_steps(const struct shop_task *task, struct shop_walker *stored,
                        const struct walk_round *round, int walker, int first, int last) {
    return shop_steps(stored, task, round, walker, first, last);
}

void avx2_fill(const struct fill_launch *launch, int32_t *table) {
    for (int s = 0; s < launch->starts; s++)
        fill_children(launch, &launch->start[s], table);
}
