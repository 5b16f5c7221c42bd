/* Recreate: the cheapest way to pair the pieces again, by shortest augmenting paths.
 *
 * Each entry of the cost matrix is a move-back or its reverse: a piece joins another batch. A cycle
 * of two is a swap. The matching finds the best chains of any length among them. */
#ifndef KILN_KERNELS_WALK_RECREATE_H
#define KILN_KERNELS_WALK_RECREATE_H

#include "kernels/walk/state.h"

/* The low bits of a column's key: its index, and whether it is taken, so that free ones win ties.
 */
enum { KEY_TAKEN = WALK_JOBS, KEY_BITS = WALK_INDEX_BITS + 1, KEY_DONE = INT32_MAX };

/* What joining a row's piece to the columns' saves, as a cost. It is 0 where they stay apart. */
WALK lane pairing_cost(const struct walk *walk, int row, int column) {
    const struct recreation *recreation = &walk->state->recreation;
    const struct groups *columns = &recreation->side[0].group, *rows = &recreation->side[1].group;
    struct group both = group_union(group_spread(rows, row), group_at(columns, column));
    lane cost = group_cost(walk, both) - READ(columns->cost, column) - rows->cost[row] +
                pair_noise(walk, READ(recreation->noise, column), walk->state->word[row] >> 3);
    return lane_select(both.size > walk->capacity, lane_of(0), lane_min(cost, lane_of(0)));
}

#ifdef WALK_CUDA
#define COSTS(walk, row, column) pairing_cost(walk, row, column)
#define COST(walk, row, column) pairing_cost(walk, row, column)
#else
#define COSTS(walk, row, column) READ((walk)->state->cost[row], column)
#define COST(walk, row, column) ((walk)->state->cost[row][column])
#endif

/* Dijkstra's search from a new row to the nearest free column. Returns that column's key. */
WALK int32_t find_path(struct walk *walk, int row, int columns) {
    struct recreation *recreation = &walk->state->recreation;
    FOR_LANES (c, columns) {
        AT(recreation->distance, c) = lane_of(FAR);
        AT(recreation->key, c) = READ(recreation->tag, c);
#ifndef WALK_CUDA
        AT(walk->state->cost[row], c) = pairing_cost(walk, row, c);
#endif
    }
    for (int32_t base = 0, done = NONE;;) {
        lane nearest = lane_of(KEY_DONE);
        FOR_LANES (c, columns) {
            lane key = lane_select(lane_index(c) == done, lane_of(-1), READ(recreation->key, c));
            lane through = COSTS(walk, row, c) - READ(recreation->price, c) + base;
            lane distance = READ(recreation->distance, c);
            lane closer = (through < distance) & (key >= 0);
            distance = lane_select(closer, through, distance);
            AT(recreation->key, c) = key;
            AT(recreation->distance, c) = distance;
            AT(recreation->reached_from, c) =
                lane_select(closer, lane_of(row), READ(recreation->reached_from, c));
            nearest = lane_min(
                nearest, lane_select(key < 0, lane_of(KEY_DONE), distance * (1 << KEY_BITS) | key));
        }
        int32_t found = block_min(&walk->state->minima, &walk->turn, nearest);
        if (!(found & KEY_TAKEN))
            return found;
        done = found & (WALK_JOBS - 1);
        row = recreation->row_of[done];
        base = (found >> KEY_BITS) - recreation->paid[done] + recreation->price[done];
    }
}

/* Shifts each row on the path to the column that it reached. */
WALK void augment(const struct walk *walk, int new_row, int column) {
    struct recreation *recreation = &walk->state->recreation;
    recreation->tag[column] |= KEY_TAKEN;
    for (int row = NONE; row != new_row;) {
        row = recreation->reached_from[column];
        int left = recreation->column_of[row];
        recreation->row_of[column] = (uint8_t)row;
        recreation->column_of[row] = (uint8_t)column;
        recreation->paid[column] = COST(walk, row, column);
        column = left;
    }
}

WALK void match(struct walk *walk, int columns) {
    struct recreation *recreation = &walk->state->recreation;
    int rows = recreation->side[1].count;
    FOR_EACH (c, columns) {
        recreation->noise[c] = (int32_t)(walk->state->word[c] & 255);
        recreation->tag[c] = c;
        recreation->price[c] = recreation->paid[c] = recreation->reached_from[c] = 0;
        recreation->column_of[c] = NONE;
    }
    block_sync();
    for (int row = 0; row < rows; row++) {
        int32_t found = find_path(walk, row, columns);
        FOR_LANES (c, columns)
            AT(recreation->price, c) +=
                lane_select(READ(recreation->key, c) < 0,
                            READ(recreation->distance, c) - (found >> KEY_BITS), lane_of(0));
        if (THREAD_INDEX == 0)
            augment(walk, row, found & (WALK_JOBS - 1));
        block_sync();
    }
    FOR_EACH (c, recreation->side[0].count)
        if (recreation->paid[c] < 0) {
            recreation->side[0].goes_with[c] = recreation->row_of[c];
            recreation->side[1].goes_with[recreation->row_of[c]] = (uint8_t)c;
        }
    block_sync();
}

/* Lists the pieces that old and new pairs link to a column's, each as 2 * piece + side. */
WALK int collect_chain(struct recreation *recreation, int column) {
    uint8_t *chain = recreation->chain;
    int length = 1;
    chain[0] = (uint8_t)(2 * column);
    recreation->side[0].seen[column] = 1;
    for (int at = 0; at < length; at++) {
        int side = chain[at] & 1, piece = chain[at] >> 1;
        for (int which = 0; which < 2; which++) {
            const struct pieces *mine = &recreation->side[side];
            int other = which ? mine->goes_with[piece] : mine->was_with[piece];
            if (other != NONE && !recreation->side[1 - side].seen[other]) {
                recreation->side[1 - side].seen[other] = 1;
                chain[length++] = (uint8_t)(2 * other + 1 - side);
            }
        }
    }
    return length;
}

/* Sets the work of a chain's leaders as its new pairs have it, or its old ones. */
WALK void set_chain_work(struct state *state, int length, bool new_pairs) {
    const struct recreation *recreation = &state->recreation;
    for (int at = 0; at < length; at++) {
        int side = recreation->chain[at] & 1, piece = recreation->chain[at] >> 1;
        const struct pieces *mine = &recreation->side[side], *theirs = &recreation->side[1 - side];
        int other = new_pairs ? mine->goes_with[piece] : mine->was_with[piece];
        int32_t time = mine->time[piece];
        if (other != NONE)
            time = theirs->first[other] < mine->first[piece] ? 0 : max32(time, theirs->time[other]);
        state->work[mine->first[piece]] = time;
    }
}

WALK void apply_chain(const struct walk *walk, int length) {
    struct state *state = walk->state;
    const struct recreation *recreation = &state->recreation;
    for (int at = 0; at < length; at++)
        for (int job =
                 recreation->side[recreation->chain[at] & 1].first[recreation->chain[at] >> 1];
             job != NONE; job = recreation->next[job])
            state->next[job] = recreation->next[job];
    for (int at = 0; at < length; at++) {
        int side = recreation->chain[at] & 1, piece = recreation->chain[at] >> 1;
        int first = recreation->side[side].first[piece];
        int other = recreation->side[side].goes_with[piece];
        if (other == NONE)
            join(walk, first, NONE);
        else if (side == 0)
            join(walk, first, recreation->side[1].first[other]);
    }
}

/* The chains share no batch, so each is taken or left on its own. */
WALK void take_chains(const struct walk *walk) {
    struct state *state = walk->state;
    const struct pieces *columns = &state->recreation.side[0];
    int start = pick(state->word[walk->padded + 1], columns->count);
    for (int i = 0; i < columns->count; i++) {
        int column = start + i - (start + i < columns->count ? 0 : columns->count);
        if (columns->seen[column] || columns->was_with[column] == columns->goes_with[column])
            continue;
        int length = collect_chain(&state->recreation, column);
        if (is_hot(walk)) {
            apply_chain(walk, length);
            continue;
        }
        set_chain_work(state, length, true);
        if (passes(walk, stir(~state->word[column]))) {
            apply_chain(walk, length);
            remember_if_best(walk);
        } else {
            set_chain_work(state, length, false);
        }
    }
    state->candidates += columns->count * state->recreation.side[1].count;
}

WALK void recreate(struct walk *walk, int columns) {
    match(walk, columns);
    if (THREAD_INDEX == 0)
        take_chains(walk);
    block_sync();
}

#endif
