/* Descend: a few jobs each score every move-back, every move to a later batch or to one of their
 * own, and every swap. Each takes its best if that is a gain and no other has changed its batches.
 */
#ifndef KILN_KERNELS_WALK_DESCEND_H
#define KILN_KERNELS_WALK_DESCEND_H

#include "kernels/walk/state.h"

/* The low bits of a candidate's key: the other job, and whether they swap. */
enum { MOVE_SWAPS = WALK_JOBS, MOVE_BITS = WALK_INDEX_BITS + 1 };

WALK void measure_batch(const struct walk *walk, int leader) {
    struct state *state = walk->state;
    int32_t size = 0, bulk = 0, longest = 0, second = 0;
    for (int job = leader; job != NONE; job = state->next[job]) {
        size += state->size[job];
        bulk += state->bulk[job];
        second = max32(second, min32(longest, state->length[job]));
        longest = max32(longest, state->length[job]);
    }
    int heir = state->next[leader];
    int32_t weight = state->weight[leader], heir_weight = heir == NONE ? 0 : state->weight[heir];
    for (int job = leader; job != NONE; job = state->next[job]) {
        groups_set(&state->descent.batch, job, size, longest, weight, bulk);
        groups_set(&state->descent.rest, job, size - state->size[job],
                   state->length[job] == longest ? second : longest,
                   job == leader ? heir_weight : weight, bulk - state->bulk[job]);
    }
}

WALK void measure_batches(const struct walk *walk) {
    struct state *state = walk->state;
    struct descent *descent = &state->descent;
    FOR_EACH (j, walk->padded) {
        descent->touched[j] = 0;
        descent->leader[j] = j < walk->jobs ? state->walker.leader[j] : -1;
        if (descent->leader[j] == j) {
            measure_batch(walk, j);
        } else if (j >= walk->jobs) {
            groups_set(&descent->batch, j, 0, 0, 0, 0);
            groups_set(&descent->rest, j, 0, 0, 0, 0);
        }
    }
    block_sync();
    groups_price(walk, &descent->batch, walk->padded);
    groups_price(walk, &descent->rest, walk->padded);
    block_sync();
}

/* The least key among a job's candidates. Moving to its own place stands for leaving its batch. */
WALK int32_t best_move(struct walk *walk, int job, uint32_t word) {
    struct state *state = walk->state;
    const struct descent *descent = &state->descent;
    struct group mine =
        group_of(state->size[job], state->length[job], state->weight[job], state->bulk[job]);
    struct group my_rest = group_spread(&descent->rest, job);
    lane alone = group_cost(walk, mine), best = lane_of(INT32_MAX), far = lane_of(FAR);
    FOR_LANES (j, walk->padded) {
        struct group theirs = {READ(state->size, j), READ(state->length, j), READ(state->weight, j),
                               READ(state->bulk, j)};
        struct group joined = group_union(group_at(&descent->batch, j), mine);
        struct group here = group_union(my_rest, theirs);
        struct group there = group_union(group_at(&descent->rest, j), mine);
        lane leader = READ(descent->leader, j), index = lane_index(j);
        lane elsewhere = (leader != descent->leader[job]) & (leader >= 0);
        lane before = READ(descent->batch.cost, j) + descent->batch.cost[job] -
                      pair_noise(walk, READ(state->word, j), word);

        lane move = lane_select(elsewhere & (leader == index) & (joined.size <= walk->capacity),
                                group_cost(walk, joined), far);
        move = lane_select(index == job, alone + descent->batch.cost[job], move);
        move += descent->rest.cost[job];
        lane swap = lane_select(elsewhere & (lane_max(here.size, there.size) <= walk->capacity) &
                                    ((READ(descent->rest.size, j) | my_rest.size) > 0),
                                group_cost(walk, here) + group_cost(walk, there), far);
        best = lane_min(best, (move - before) * (1 << MOVE_BITS) | index);
        best = lane_min(best, (swap - before) * (1 << MOVE_BITS) | index | MOVE_SWAPS);
    }
    return block_min(&state->minima, &walk->turn, best);
}

/* Takes a job out of its batch's list, and returns the first of the rest. */
WALK int unlink_job(struct state *state, int job) {
    int first = state->walker.leader[job], after = state->next[job];
    state->next[job] = NONE;
    if (first == job)
        return after;
    int before = first;
    while (state->next[before] != job)
        before = state->next[before];
    state->next[before] = (uint8_t)after;
    return first;
}

/* The two jobs trade batches, or with `other` NONE the job joins `target`, a leader or NONE. */
WALK int apply_move(const struct walk *walk, int job, int other, int target) {
    int rest = unlink_job(walk->state, job);
    if (other != NONE)
        target = unlink_job(walk->state, other);
    join(walk, rest, other);
    join(walk, target, job);
    return rest;
}

WALK void take_move(const struct walk *walk, int job, int32_t key, uint32_t word) {
    struct state *state = walk->state;
    struct descent *descent = &state->descent;
    int there = key & (WALK_JOBS - 1), other = key & MOVE_SWAPS ? there : NONE;
    uint8_t *from = &descent->touched[descent->leader[job]];
    uint8_t *to = &descent->touched[descent->leader[there]];
    if (*from || *to)
        return;
    int rest = apply_move(walk, job, other, there == job ? NONE : there);
    if (is_hot(walk) || passes(walk, word)) {
        *from = *to = 1;
        if (!is_hot(walk))
            remember_if_best(walk);
    } else {
        apply_move(walk, job, other, rest);
    }
}

WALK void descend(struct walk *walk) {
    struct state *state = walk->state;
    int rows = min32(DESCENT_ROWS, walk->jobs);
    measure_batches(walk);
    for (int row = 0; row < rows; row++) {
        uint32_t word = stir(state->word[row] + 1);
        int32_t key = best_move(walk, pick(word, walk->jobs), word);
        if (THREAD_INDEX == 0)
            state->descent.winner[row] = key;
    }
    if (THREAD_INDEX == 0) {
        for (int row = 0; row < rows; row++) {
            uint32_t word = stir(state->word[row] + 1);
            if (state->descent.winner[row] < 0)
                take_move(walk, pick(word, walk->jobs), state->descent.winner[row], stir(word));
        }
        state->candidates += 2 * rows * walk->jobs;
    }
    block_sync();
}

#endif
