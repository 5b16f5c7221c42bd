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

/* For one warp. The least key among a job's candidates. Moving to its own place stands for leaving
 * its batch. */
WALK int32_t best_move(const struct walk *walk, int job, uint32_t word) {
    struct state *state = walk->state;
    const struct descent *descent = &state->descent;
    struct group mine =
        group_of(state->size[job], state->length[job], state->weight[job], state->bulk[job]);
    struct group my_rest = group_spread(&descent->rest, job);
    lane alone = group_cost(walk, mine), best = lane_of(INT32_MAX), far = lane_of(FAR);
    FOR_WARP_LANES (j, walk->padded) {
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
    return warp_least(lane_least(best));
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

WALK void make_job_move(const struct walk *walk, const struct job_move *move) {
    struct state *state = walk->state;
    int rest = unlink_job(state, move->job);
    int target = move->other != NONE ? unlink_job(state, move->other) : move->target;
    join(walk, state->next, rest, move->other);
    join(walk, state->next, target, move->job);
}

/* What becomes of one of a move's batches. Each of the three jobs may be NONE. */
WALK void foresee(const struct walk *walk, struct job_move *move, int batch, int first, int leaves,
                  int comes) {
    int leader = comes;
    int32_t time = comes == NONE ? 0 : walk->task->time[comes];
    for (int job = first; job != NONE; job = walk->state->next[job])
        if (job != leaves) {
            leader = min32(leader, job);
            time = max32(time, walk->task->time[job]);
        }
    move->old_time[batch] = walk->state->work[move->old_leader[batch]];
    move->new_leader[batch] = (uint8_t)leader;
    move->new_time[batch] = time;
}

WALK void describe_move(const struct walk *walk, struct job_move *move, int job) {
    const int32_t *leader = walk->state->descent.leader;
    int there = move->key & (WALK_JOBS - 1);
    move->is_due = false;
    move->job = (uint8_t)job;
    move->other = (uint8_t)(move->key & MOVE_SWAPS ? there : NONE);
    move->target = (uint8_t)(there == job ? NONE : leader[there]);
    move->old_leader[0] = (uint8_t)leader[job];
    move->old_leader[1] = (uint8_t)leader[there];
    if (move->key >= 0 || is_hot(walk))
        return;
    foresee(walk, move, 0, leader[job], job, move->other);
    foresee(walk, move, 1, move->target, move->other, job);
}

/* Gives the work of two leaders, which may be NONE, to two others. */
WALK void shift_work(int32_t *work, const uint8_t *from, const uint8_t *to, const int32_t *time) {
    FOR_WARP (batch, 2)
        if (from[batch] != NONE && (batch == 0 || from[1] != from[0]))
            work[from[batch]] = 0;
    warp_sync();
    FOR_WARP (batch, 2)
        if (to[batch] != NONE && (batch == 0 || to[1] != to[0]))
            work[to[batch]] = time[batch];
    warp_sync();
}

/* They share no batch, and so are made side by side. */
WALK void make_due_moves(const struct walk *walk, int rows) {
    struct job_move *move = walk->state->descent.move;
    FOR_WARP (row, rows)
        if (move[row].is_due) {
            make_job_move(walk, &move[row]);
            move[row].is_due = false;
        }
    warp_sync();
}

WALK bool is_open(const struct descent *descent, const struct job_move *move) {
    return move->key < 0 && !descent->touched[move->old_leader[0]] &&
           !descent->touched[move->old_leader[1]];
}

WALK uint32_t word_of_row(const struct walk *walk, int row) {
    return stir(walk->state->word[row] + 1);
}

/* For one warp. */
WALK void take_moves(const struct walk *walk, int rows) {
    struct state *state = walk->state;
    struct descent *descent = &state->descent;
    FOR_WARP (row, rows)
        describe_move(walk, &descent->move[row], pick(word_of_row(walk, row), walk->jobs));
    for (int row = 0;; row++) {
        warp_sync();
        for (row += IN_WARP; row < rows && !is_open(descent, &descent->move[row]);)
            row += WARP_THREADS;
        if ((row = warp_least(row)) >= rows)
            break;
        struct job_move *move = &descent->move[row];
        if (!is_hot(walk))
            shift_work(state->work, move->old_leader, move->new_leader, move->new_time);
        if (!is_hot(walk) && !passes(walk, stir(word_of_row(walk, row)))) {
            shift_work(state->work, move->new_leader, move->old_leader, move->old_time);
            continue;
        }
        warp_sync();
        if (IN_WARP == 0) {
            descent->touched[move->old_leader[0]] = descent->touched[move->old_leader[1]] = 1;
            move->is_due = true;
        }
        if (!is_hot(walk) && is_best(walk)) {
            warp_sync();
            make_due_moves(walk, rows);
            remember_if_best(walk);
        }
    }
    make_due_moves(walk, rows);
}

/* Each warp scores some of the jobs. */
WALK void descend(const struct walk *walk) {
    struct state *state = walk->state;
    int rows = min32(DESCENT_ROWS, walk->jobs);
    measure_batches(walk);
    for (int row = THREAD_INDEX / WARP_THREADS; row < rows; row += BLOCK_THREADS / WARP_THREADS) {
        uint32_t word = word_of_row(walk, row);
        int32_t key = best_move(walk, pick(word, walk->jobs), word);
        if (IN_WARP == 0)
            state->descent.move[row].key = key;
    }
    if (THREAD_INDEX == 0)
        state->candidates += 2 * rows * walk->jobs;
    block_sync();
    if (is_first_warp())
        take_moves(walk, rows);
}

#endif
