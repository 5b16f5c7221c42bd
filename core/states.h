/* The states that a sweep or a beam has kept, and the test whether one of them covers
 * another.
 *
 * A state is a mirrored time, and for each level the size that is left at that level or above. One
 * state covers another if it is no later and has no more left at any level: whatever batches finish
 * the other's work finish its work too. States come in time order, or nearly so, and thus have ever
 * less left. That keeps the search for a cover to the recent ones. */
#ifndef KILN_CORE_STATES_H
#define KILN_CORE_STATES_H

#include "core/memory.h"

enum { STATE_BANDS = 16, STATE_BLOCK = 16 };

struct kept_state {
    int64_t time;
    int parent;
    /* In a sweep, of the batch that led here: the jobs still to come at its start, and its level.
     * With whole jobs, `top` is its number among the children. */
    int unreleased, top;
    /* In a beam: how many jobs are left. Empty jobs leave no trace in the sizes, so of two states
     * with the same total size, the one with more jobs does not cover the other. */
    int jobs;
};

/* A quick necessary test looks at sums over bands of levels, for a block of states at once. */
struct state_block {
    int16_t band[STATE_BANDS][STATE_BLOCK];
    int64_t least_total; /* of all levels, in any state of this block or an earlier one */
};

struct states {
    int count, levels;
    int shift; /* that makes a band's sum fit 15 bits */
    struct kept_state *state;
    int32_t *left; /* a row for each state */
    struct state_block *block;
    size_t state_room, left_room, block_room;
    /* If given, it has the last word on whether a kept state covers the one in hand. */
    bool (*confirm)(void *context, int state);
    void *context;
    int64_t work;
};

static inline const int32_t *state_left(const struct states *states, int state) {
    return &states->left[(size_t)state * (size_t)states->levels];
}

/* Forgets all states. No later one has more left at any level than `most`. */
void states_reset(struct states *states, int levels, int32_t most);
void states_release(struct states *states);
size_t states_bytes(const struct states *states);

/* Returns a state that covers this one. If there is none it adds it, and returns its number, or -1
 * if memory ran out. */
int states_cover(struct states *states, struct kept_state state, const int32_t *left);

#endif
