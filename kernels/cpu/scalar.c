/* The reference: one candidate at a time, on any processor. */
#include "kernels/beam/fill.h"
#include "kernels/cpu/steps.h"
#include "kernels/shop/anneal.h"
#include "kernels/walk/walk.h"

int32_t scalar_steps(const struct walk_task *task, struct walker *stored,
                     const struct walk_round *round, int walker, int first, int last) {
    struct state state;
    return walk_steps(&state, task, stored, round, walker, first, last);
}

int32_t scalar_shop_steps(const struct shop_task *task, struct shop_walker *stored,
                          const struct walk_round *round, int walker, int first, int last) {
    return shop_steps(stored, task, round, walker, first, last);
}

void scalar_fill(const struct fill_launch *launch, int32_t *table) {
    for (int s = 0; s < launch->starts; s++)
        fill_children(launch, &launch->start[s], table);
}
