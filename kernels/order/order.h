/* A walker's round on an ordered problem: one cycle from warm to cold. Each step draws a pivot,
 * scores all its moves, and takes the best. Like walk.h, every back end compiles this same code. */
#ifndef KILN_KERNELS_ORDER_ORDER_H
#define KILN_KERNELS_ORDER_ORDER_H

#include "kernels/order/moves.h"

enum {
    LONGEST_PIVOT = 12,
    HEATS = 5,       /* a round's temperature is the grain times a power of two, one of this many */
    HOTTEST = 1,     /* the highest of those powers */
    WARP_WEIGHTS = 3 /* and its weight of warp is 2, 4 or 8 */
};

/* Half the pivots lie at or somewhat before a batch with warp. */
WALK int draw_slot(const struct batch_sequence *sequence, const uint32_t *word) {
    int batches = sequence->batches, low = 1, high = batches;
    int32_t warp = sequence->before.warp[batches + 1];
    if (warp == 0 || word[0] >> 31)
        return 1 + pick(word[0] << 16, batches);
    int32_t share = (int32_t)((int64_t)warp * (word[0] & 0xFFFF) >> 16);
    while (low < high) {
        int middle = (low + high) / 2;
        if (sequence->before.warp[middle + 1] > share)
            high = middle;
        else
            low = middle + 1;
    }
    return low - pick(word[1] << 16, min32(2 << pick(word[1], 5), low));
}

/* A quarter of the pivots take in the neighbours of the same family, or some of them. */
WALK void draw_pivot(const struct batch_sequence *sequence, const struct order_task *task,
                     const uint32_t *word, struct pivot *pivot) {
    int slot = draw_slot(sequence, word), family = sequence->family[slot];
    int more = word[2] >> 30 ? 0 : 1 + pick(word[2] << 16, LONGEST_PIVOT - 1);
    pivot->first = pivot->last = slot;
    for (; more > 0 && (word[2] >> 16 & 3) && sequence->family[pivot->first - 1] == family; more--)
        pivot->first--;
    for (; more > 0 && (word[2] >> 18 & 3) && sequence->family[pivot->last + 1] == family; more--)
        pivot->last++;
    pivot->segment = batch_segment(sequence, pivot->first);
    for (slot = pivot->first + 1; slot <= pivot->last; slot++)
        pivot->segment = segment_join(task->setup, pivot->segment, batch_segment(sequence, slot));
    pivot->roll = (int32_t)(word[3] >> 18);
}

/* Sums up the batches, and if they have moved the sequence. Returns the whole schedule's segment.
 */
WALK struct time_segment measure(struct batch_sequence *sequence, const struct order_task *task,
                                 int32_t roll, bool moved) {
    struct time_segment start = {0, 0, 0, 0, 0, KIND_BEFORE, KIND_BEFORE};
    struct time_segment end = {0, task->after_late, 0, 0, 0, KIND_AFTER, KIND_AFTER};
    int last = sequence->batches + 1;
    FOR_EACH (slot, last + 1)
        sum_up_batch(sequence, task, slot, roll);
    block_sync();
    FOR_EACH (back, moved ? 2 : 0)
        scan(sequence, task, back ? &sequence->after : &sequence->before, back ? end : start,
             back ? last : 0, back ? -1 : 1);
    block_sync();
    start.span = sequence->before.span[last];
    start.warp = sequence->before.warp[last];
    start.work = sequence->before.work[last];
    start.last = sequence->before.last[last];
    return segment_join(task->setup, start, end);
}

/* Makes the pivot's best move, if its cost, less some random noise, is no more than the present
 * one. Counts the candidates. */
WALK bool move_pivot(struct batch_sequence *sequence, const struct order_task *task,
                     const struct pivot *pivot, struct time_segment now, int32_t *candidates) {
    int turn = 0;
    FOR_EACH (later, 2)
        scan(sequence, task, &sequence->between, batch_segment(sequence, 0),
             later ? pivot->last + 1 : pivot->first - 1, later ? 1 : -1);
    block_sync();
    struct choice choice = {lane_of(INT32_MAX), lane_of(INT32_MAX)};
    score_side(sequence, task, pivot, false, &choice);
    int moves = score_side(sequence, task, pivot, true, &choice);
    *candidates += moves * (sequence->batches - (pivot->last - pivot->first));
    int32_t key = block_min(&sequence->minima, &turn, choice.key);
    int32_t number = block_min(&sequence->minima, &turn,
                               lane_select(choice.key == key, choice.number, lane_of(INT32_MAX)));
    (void)turn;
    if (key > lane_first(cost_of(lane_of(now.warp), lane_of(now.work), pivot->weight)))
        return false;
    if (THREAD_INDEX == 0)
        apply(sequence, pivot, number >> 8, number & 255);
    block_sync();
    return true;
}

/* Lanes reach past the last slot, and what they read there has to be in range. */
WALK void begin_order(struct batch_sequence *sequence, const struct order_task *task,
                      const uint8_t *place, const struct walk_round *round, int walker) {
    FOR_EACH (four, SLOTS / 4) {
        uint32_t word[4];
        philox_words(word, round->seed, (uint32_t)four, UINT32_MAX, round->number,
                     (uint32_t)walker);
        for (int i = 0; i < 4; i++) {
            int slot = 4 * four + i;
            sequence->dice[slot] = (int32_t)(word[i] >> 17 | 1);
            sequence->family[slot] = -1;
            part_clear(&sequence->whole, slot);
            part_clear(&sequence->picked, slot);
            part_clear(&sequence->rest, slot);
            segment_put(&sequence->before, slot, batch_segment(sequence, slot));
            segment_put(&sequence->after, slot, batch_segment(sequence, slot));
            segment_put(&sequence->between, slot, batch_segment(sequence, slot));
        }
    }
    if (THREAD_INDEX == 0)
        sequence_from_places(sequence, task->jobs, place);
    block_sync();
}

/* Runs steps first..last-1 of a walker's round, and returns the candidates scored. The walker's
 * `leader` arrays hold places. Its best is the least warp, and then the least work. */
WALK int32_t order_steps(struct batch_sequence *sequence, const struct order_task *task,
                         struct walker *stored, const struct walk_round *round, int walker,
                         int first, int last) {
    uint32_t word[STEP_WORDS];
    philox_words(word, round->seed, SLOTS, UINT32_MAX, round->number, (uint32_t)walker);
    struct pivot pivot;
    pivot.weight = 2 << pick(word[0], WARP_WEIGHTS);
    int64_t heat = ((int64_t)task->grain * pivot.weight << HOTTEST) >> pick(word[1], HEATS);
    int64_t best = first == 0 ? INT64_MAX : stored->best.score;
    int32_t candidates = 0;
    begin_order(sequence, task, first == 0 ? task->place : stored->leader, round, walker);
    bool moved = true;
    for (int step = first; step < last; step++) {
        for (uint32_t half = 0; half < 2; half++)
            philox_words(&word[4 * half], round->seed, half, (uint32_t)step, round->number,
                         (uint32_t)walker);
        struct time_segment now = measure(sequence, task, (int32_t)(word[4] >> 17), moved);
        int64_t score = (int64_t)now.warp << 32 | now.work;
        if (score < best && (!task->roams || now.warp == 0 || 2 * step + 1 >= round->steps)) {
            best = score;
            sequence_to_places(sequence, stored->best.leader);
        }
        int64_t left = 1024 * (int64_t)(round->steps - step - 1) / round->steps;
        int64_t temperature = (heat * left * left >> 20) * pick(word[5], 256) >> 8;
        pivot.temperature =
            (int32_t)(temperature < ORDER_HORIZON ? temperature : (int64_t)ORDER_HORIZON);
        draw_pivot(sequence, task, word, &pivot);
        moved = move_pivot(sequence, task, &pivot, now, &candidates);
    }
    sequence_to_places(sequence, stored->leader);
    if (THREAD_INDEX == 0)
        stored->best.score = best;
    return candidates;
}

#endif
