/* Ruin: every batch breaks into two pieces, one for each side of the matching. */
#ifndef KILN_KERNELS_WALK_RUIN_H
#define KILN_KERNELS_WALK_RUIN_H

#include "kernels/walk/state.h"

/* Out of 256, how often a batch stays in one piece. */
#define STAYS_WHOLE 14

/* A bit for each of a batch's jobs, repeating after 32: one job, or for large batches any set. */
WALK uint32_t choose_piece(uint32_t word, int jobs) {
    if (jobs == 1 || (word >> 8 & 255) < STAYS_WHOLE)
        return 0;
    uint32_t more = stir(word);
    if (jobs <= 3 || more & 1)
        return 1U << pick(word, min32(jobs, 32));
    return more & 2 ? stir(more) : stir(more) & stir(~more);
}

WALK void break_batch(const struct walk *walk, int leader) {
    struct state *state = walk->state;
    struct recreation *recreation = &state->recreation;
    int jobs = 0, first = NONE, other = NONE, last = NONE, other_last = NONE;
    for (int job = leader; job != NONE; job = state->next[job])
        jobs++;
    uint32_t apart = choose_piece(state->word[leader], jobs);
    int32_t size = 0, other_size = 0;
    for (int job = leader; job != NONE; job = state->next[job], apart = apart >> 1 | apart << 31) {
        recreation->next[job] = NONE;
        int before = apart & 1 ? other_last : last;
        if (before != NONE)
            recreation->next[before] = (uint8_t)job;
        if (apart & 1) {
            other = min32(other, other_last = job);
            other_size += state->size[job];
        } else {
            first = min32(first, last = job);
            size += state->size[job];
        }
    }
    /* Two pieces over half the capacity never meet, so all those go to one side. */
    int half = walk->capacity / 2;
    int side = size > half ? 0 : other_size > half ? 1 : (int)(stir(state->word[leader]) >> 2 & 1);
    /* A job that fills the oven has nothing to gain. */
    bool alone = jobs == 1 && size == walk->capacity;
    recreation->head[side][leader] = (uint8_t)(alone ? NONE : first);
    recreation->head[1 - side][leader] = (uint8_t)other;
}

/* Numbers the pieces in the order of their leaders. For one warp. */
WALK void number_pieces(const struct walk *walk) {
    struct recreation *recreation = &walk->state->recreation;
    struct pieces *columns = &recreation->side[0], *rows = &recreation->side[1];
    struct stretch own = own_stretch(walk->jobs);
    int32_t both = 0;
    FOR_STRETCH_IN_WARP (i, own)
        both += (recreation->head[0][i] != NONE) + 256 * (recreation->head[1][i] != NONE);
    both = warp_before(both);
    int column = both % 256, row = both / 256;
    FOR_STRETCH (i, own) {
        uint8_t left = recreation->head[0][i], right = recreation->head[1][i];
        if (left != NONE) {
            columns->first[column] = left;
            columns->was_with[column] = (uint8_t)(right != NONE ? row : NONE);
        }
        if (right != NONE) {
            rows->first[row] = right;
            rows->was_with[row] = (uint8_t)(left != NONE ? column : NONE);
        }
        column += left != NONE;
        row += right != NONE;
    }
    if (IN_WARP == WARP_THREADS - 1) {
        columns->count = column;
        rows->count = row;
        recreation->chained = 0;
    }
}

/* A piece beyond the count is empty: a row that takes it stays a batch of its own. */
WALK void measure_piece(const struct walk *walk, struct pieces *pieces, int piece) {
    const struct state *state = walk->state;
    int first = piece < pieces->count ? pieces->first[piece] : (int)NONE;
    int32_t size = 0, length = 0, bulk = 0, time = 0;
    for (int job = first; job != NONE; job = state->recreation.next[job]) {
        size += state->size[job];
        bulk += state->bulk[job];
        length = max32(length, state->length[job]);
        time = max32(time, walk->task->time[job]);
    }
    groups_set(&pieces->group, piece, size, length, first == NONE ? 0 : state->weight[first], bulk);
    pieces->time[piece] = time;
    pieces->goes_with[piece] = NONE;
}

/* Returns the number of columns, which is a multiple of eight and at least the number of rows. */
WALK int ruin(const struct walk *walk) {
    struct recreation *recreation = &walk->state->recreation;
    FOR_EACH (i, walk->jobs) {
        recreation->head[0][i] = recreation->head[1][i] = NONE;
        if (walk->state->walker.leader[i] == i)
            break_batch(walk, i);
    }
    block_sync();
    if (is_first_warp())
        number_pieces(walk);
    block_sync();
    int columns = (max32(recreation->side[0].count, recreation->side[1].count) + 7) & ~7;
    for (int side = 0; side < 2; side++) {
        int count = side ? (recreation->side[1].count + 7) & ~7 : columns;
        FOR_EACH (piece, count)
            measure_piece(walk, &recreation->side[side], piece);
        groups_price(walk, &recreation->side[side].group, count);
    }
    return columns;
}

#endif
