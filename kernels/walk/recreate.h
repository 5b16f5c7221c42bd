/* Recreate: the cheapest way to pair the pieces again, by shortest augmenting paths.
 *
 * Each entry of the cost matrix is a move-back or its reverse: a piece joins another batch. A cycle
 * of two is a swap. The matching finds the best chains of any length among them. */
#ifndef KILN_KERNELS_WALK_RECREATE_H
#define KILN_KERNELS_WALK_RECREATE_H

#include "kernels/walk/state.h"

#include <stddef.h>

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
#define COST_REACHED(walk, row, column) ((walk)->state->recreation.reached_at[column])
#else
#define COSTS(walk, row, column) READ((walk)->state->cost[row], column)
#define COST_REACHED(walk, row, column) ((walk)->state->cost[row][column])
#endif

/* Dijkstra's search from a new row to the nearest free column. Returns that column's key. */
WALK int32_t find_path(const struct walk *walk, int row, int columns) {
    struct recreation *recreation = &walk->state->recreation;
    FOR_WARP_LANES (c, columns) {
        AT(recreation->distance, c) = lane_of(FAR);
        AT(recreation->key, c) = READ(recreation->tag, c);
#ifndef WALK_CUDA
        AT(walk->state->cost[row], c) = pairing_cost(walk, row, c);
#endif
    }
    for (int32_t base = 0, done = NONE;;) {
        lane nearest = lane_of(KEY_DONE);
        FOR_WARP_LANES (c, columns) {
            lane key = lane_select(lane_index(c) == done, lane_of(-1), READ(recreation->key, c));
            lane cost = COSTS(walk, row, c), through = cost - READ(recreation->price, c) + base;
            lane distance = READ(recreation->distance, c);
            lane closer = (through < distance) & (key >= 0);
            distance = lane_select(closer, through, distance);
#ifdef WALK_CUDA
            if (closer)
                recreation->reached_at[c] = cost;
#endif
            AT(recreation->key, c) = key;
            AT(recreation->distance, c) = distance;
            AT(recreation->reached_from, c) =
                lane_select(closer, lane_of(row), READ(recreation->reached_from, c));
            nearest = lane_min(
                nearest, lane_select(key < 0, lane_of(KEY_DONE), distance * (1 << KEY_BITS) | key));
        }
        int32_t found = warp_least(lane_least(nearest));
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
        recreation->paid[column] = COST_REACHED(walk, row, column);
        column = left;
    }
}

/* For one warp. */
WALK void match(const struct walk *walk, int columns) {
    struct recreation *recreation = &walk->state->recreation;
    int rows = recreation->side[1].count;
    for (int row = 0; row < rows; row++) {
        int32_t found = find_path(walk, row, columns);
        warp_sync();
        FOR_WARP_LANES (c, columns)
            AT(recreation->price, c) +=
                lane_select(READ(recreation->key, c) < 0,
                            READ(recreation->distance, c) - (found >> KEY_BITS), lane_of(0));
        if (IN_WARP == 0)
            augment(walk, row, found & (WALK_JOBS - 1));
        warp_sync();
    }
    FOR_WARP (c, recreation->side[0].count)
        if (recreation->paid[c] < 0) {
            recreation->side[0].goes_with[c] = recreation->row_of[c];
            recreation->side[1].goes_with[recreation->row_of[c]] = (uint8_t)c;
        }
}

WALK bool has_changed(const struct pieces *pieces, int piece) {
    return pieces->was_with[piece] != pieces->goes_with[piece];
}

/* Makes a piece's new batch, unless it leaves that to the column that it goes with. */
WALK void rejoin(const struct walk *walk, int side, int piece) {
    const struct recreation *recreation = &walk->state->recreation;
    int first = recreation->side[side].first[piece],
        other = recreation->side[side].goes_with[piece];
    if (other == NONE || side == 0)
        join(walk, recreation->next, first,
             other == NONE ? other : recreation->side[1].first[other]);
}

/* The columns take their turns from `start` on, going round. */
WALK int turn_of(int column, int start) {
    return (column - start) & (WALK_JOBS - 1);
}

/* Follows a column's chain both ways, and lists it if there is room. Returns its length, or 0 if
 * another of its columns has an earlier turn. */
WALK int trace_chain(const struct recreation *recreation, int column, int start, uint8_t *chain) {
    int length = 1;
    if (chain)
        chain[0] = (uint8_t)(2 * column);
    for (int way = 0; way < 2; way++)
        for (int side = 0, piece = column;; length++) {
            piece = side == way ? recreation->side[side].goes_with[piece]
                                : recreation->side[side].was_with[piece];
            side ^= 1;
            if (piece == NONE)
                break;
            if (side == 0 && turn_of(piece, start) <= turn_of(column, start))
                return piece == column ? length : 0;
            if (chain)
                chain[length] = (uint8_t)(2 * piece + side);
        }
    return length;
}

WALK void list_chains(struct recreation *recreation, int start) {
    FOR_EACH (column, recreation->side[0].count) {
        int length = has_changed(&recreation->side[0], column)
                         ? trace_chain(recreation, column, start, NULL)
                         : 0;
        recreation->chain_length[column] = (uint8_t)length;
        if (length == 0)
            continue;
        int first = shared_add(&recreation->chained, length);
        recreation->chain_first[column] = (uint8_t)first;
        trace_chain(recreation, column, start, recreation->chain + first);
    }
}

/* Sets the work of a chain's leaders as its new pairs have it, or its old ones. */
WALK void set_chain_work(struct state *state, const uint8_t *chain, int length, bool new_pairs) {
    const struct recreation *recreation = &state->recreation;
    FOR_WARP (at, length) {
        int side = chain[at] & 1, piece = chain[at] >> 1;
        const struct pieces *mine = &recreation->side[side], *theirs = &recreation->side[1 - side];
        int other = new_pairs ? mine->goes_with[piece] : mine->was_with[piece];
        int32_t time = mine->time[piece];
        if (other != NONE)
            time = theirs->first[other] < mine->first[piece] ? 0 : max32(time, theirs->time[other]);
        state->work[mine->first[piece]] = time;
    }
    warp_sync();
}

WALK int column_in_turn(int turn, int start, int columns) {
    return start + turn - (start + turn < columns ? 0 : columns);
}

/* For one warp. The chains share no batch, so each is taken or left on its own. */
WALK void test_chains(const struct walk *walk, int start) {
    struct state *state = walk->state;
    const struct recreation *recreation = &state->recreation;
    int columns = recreation->side[0].count;
    for (int turn = 0;; turn++) {
        for (turn += IN_WARP;
             turn < columns && !recreation->chain_length[column_in_turn(turn, start, columns)];)
            turn += WARP_THREADS;
        if ((turn = warp_least(turn)) >= columns)
            return;
        int column = column_in_turn(turn, start, columns),
            length = recreation->chain_length[column];
        const uint8_t *chain = recreation->chain + recreation->chain_first[column];
        set_chain_work(state, chain, length, true);
        if (!passes(walk, stir(~state->word[column]))) {
            set_chain_work(state, chain, length, false);
            continue;
        }
        FOR_WARP (at, length)
            rejoin(walk, chain[at] & 1, chain[at] >> 1);
        warp_sync();
        remember_if_best(walk);
    }
}

WALK void recreate(const struct walk *walk, int columns) {
    struct state *state = walk->state;
    struct recreation *recreation = &state->recreation;
    int pieces = recreation->side[0].count, start = pick(state->word[walk->padded + 1], pieces);
    FOR_EACH (c, columns) {
        recreation->noise[c] = (int32_t)(state->word[c] & 255);
        recreation->tag[c] = c;
        recreation->price[c] = recreation->paid[c] = recreation->reached_from[c] = 0;
        recreation->column_of[c] = NONE;
    }
    if (THREAD_INDEX == 0)
        state->candidates += pieces * recreation->side[1].count;
    block_sync();
    if (is_first_warp())
        match(walk, columns);
    block_sync();
    if (is_hot(walk)) {
        FOR_EACH (i, pieces + recreation->side[1].count) {
            int side = i >= pieces, piece = i - side * pieces;
            if (has_changed(&recreation->side[side], piece))
                rejoin(walk, side, piece);
        }
    } else {
        list_chains(recreation, start);
        block_sync();
        if (is_first_warp())
            test_chains(walk, start);
    }
    block_sync();
}

#endif
