/* Scores all the children of one start of the beam. Every back end compiles this same code.
 *
 * One knapsack table serves them all, and its loads are worked out side by side. A row holds, for
 * each load, the most value that the jobs up to that row's can make, with the last job of that
 * packing in the low bits. Each child then follows those jobs down the table. */
#ifndef KILN_KERNELS_BEAM_FILL_H
#define KILN_KERNELS_BEAM_FILL_H

#include "kernels/beam/types.h"
#include "kernels/thread_block.h"

enum { FILL_JOB_MASK = (1 << FILL_JOB_BITS) - 1 };

/* Of equal values, the packing with the longer job wins. */
WALK void fill_table(const struct fill_job *job, int rows, int capacity, int32_t *table) {
    int width = FILL_ROW(capacity);
    FOR_LANES (load, 2 * width)
        AT(table, load) = lane_of(0);
    block_sync();
    for (int r = 0; r < rows; r++) {
        const int32_t *before = table + (r + 1) * width;
        int32_t *row = table + (r + 2) * width;
        int32_t size = job[r].load, gain = (job[r].value << FILL_JOB_BITS) + r + 1;
        FOR_LANES (load, width) {
            lane fits = (lane_index(load) >= size) & (lane_index(load) <= capacity);
            lane rest =
                lane_select(fits, lane_at(before + load - size) & ~FILL_JOB_MASK, lane_of(-gain));
            AT(row, load) = lane_max(READ(before, load), rest + gain);
        }
        block_sync();
    }
}

/* A batch saves a level's step only if it takes as much as the last batch at that level holds. */
WALK int32_t rounding_loss(const struct fill_launch *launch, const struct fill_start *start,
                           const int16_t *member, int members) {
    const struct fill_job *job = launch->job + start->first_job;
    const int32_t *step = launch->level, *last_batch = launch->level + start->first_level;
    lane loss = lane_of(0);
    int32_t taken = 0;
    for (int m = 0; m < members && (taken += job[member[m]].share) < launch->split_capacity; m++) {
        int top = job[member[m]].level;
        for (int level = m + 1 < members ? job[member[m + 1]].level + 1 : 0; level <= top;
             level += LANES)
            loss += lane_select((lane_at(last_batch + level) > taken) & (lane_index(level) <= top),
                                lane_at(step + level), lane_of(0));
    }
    return lane_sum(loss);
}

WALK void fill_child(const struct fill_launch *launch, const struct fill_start *start,
                     const int32_t *table, int child) {
    const struct fill_request *request = &launch->request[start->first_request + child];
    const struct fill_job *job = launch->job + start->first_job;
    int16_t *member = launch->member + start->first_member + child * start->most_members;
    int width = FILL_ROW(launch->capacity), room = launch->capacity, below = 0;
    struct fill_result result = {0, 0, 0};
    for (; result.members < request->count; result.members++) {
        below = member[result.members] = request->forced[result.members];
        room -= job[below].load;
        result.value += job[below].value;
    }
    int32_t entry = table[(below + 1) * width + room];
    result.value += entry >> FILL_JOB_BITS;
    if (result.value <= request->needed) {
        result.members = 0;
    } else {
        for (; entry & FILL_JOB_MASK; entry = table[(below + 1) * width + room]) {
            below = (entry & FILL_JOB_MASK) - 1;
            member[result.members++] = (int16_t)below;
            room -= job[below].load;
        }
        result.loss = rounding_loss(launch, start, member, result.members);
    }
    launch->result[start->first_request + child] = result;
}

WALK void fill_children(const struct fill_launch *launch, const struct fill_start *start,
                        int32_t *table) {
    fill_table(launch->job + start->first_job, start->rows, launch->capacity, table);
    FOR_EACH (child, start->requests)
        fill_child(launch, start, table, child);
}

#endif
