#include "core/states.h"

typedef int16_t block_lanes __attribute__((vector_size(2 * STATE_BLOCK), aligned(2), may_alias));
typedef uint64_t block_words __attribute__((vector_size(2 * STATE_BLOCK)));

struct summary {
    int16_t band[STATE_BANDS];
    int64_t total;
};

static int band_width(const struct states *states) {
    return (states->levels + STATE_BANDS - 1) / STATE_BANDS;
}

void states_reset(struct states *states, int levels, int32_t most) {
    states->count = states->shift = 0;
    states->levels = levels;
    while ((int64_t)most * band_width(states) >> states->shift >= INT16_MAX)
        states->shift++;
}

void states_release(struct states *states) {
    free(states->state);
    free(states->left);
    free(states->block);
}

size_t states_bytes(const struct states *states) {
    return (size_t)states->count * (sizeof *states->state + sizeof *states->block / STATE_BLOCK +
                                    (size_t)states->levels * sizeof *states->left);
}

static inline struct summary summarise(const struct states *states, const int32_t *left) {
    struct summary summary = {0};
    for (int band = 0, level = 0; band < STATE_BANDS; band++) {
        int64_t sum = 0;
        for (int end = (band + 1) * states->levels / STATE_BANDS; level < end; level++)
            sum += left[level];
        assert(sum >> states->shift < INT16_MAX);
        summary.band[band] = (int16_t)(sum >> states->shift);
        summary.total += sum;
    }
    return summary;
}

static inline bool leaves_no_more(const int32_t *one, const int32_t *other, int levels) {
    int32_t differences = 0;
    for (int level = 0; level < levels; level++)
        differences |= other[level] - one[level];
    return differences >= 0;
}

static int add(struct states *states, struct kept_state state, const int32_t *left,
               const struct summary *summary) {
    int number = states->count, lane = number % STATE_BLOCK;
    size_t levels = (size_t)states->levels;
    if (!RESERVE(states->state, states->state_room, number + 1) ||
        !RESERVE(states->left, states->left_room, ((size_t)number + 1) * levels) ||
        !RESERVE(states->block, states->block_room, number / STATE_BLOCK + 1))
        return -1;
    struct state_block *block = &states->block[number / STATE_BLOCK];
    for (int band = 0; band < STATE_BANDS; band++) {
        for (int unused = 1; lane == 0 && unused < STATE_BLOCK; unused++)
            block->band[band][unused] = INT16_MAX;
        block->band[band][lane] = summary->band[band];
    }
    if (lane == 0)
        block->least_total = number > 0 ? block[-1].least_total : ENDLESS;
    block->least_total = MIN(block->least_total, summary->total);
    states->state[number] = state;
    COPY(&states->left[(size_t)number * levels], left, levels);
    return states->count++;
}

VECTORISED int states_cover(struct states *states, struct kept_state state, const int32_t *left) {
    struct summary summary = summarise(states, left);
    block_lanes own[STATE_BANDS];
    for (int band = 0; band < STATE_BANDS; band++)
        own[band] = (block_lanes){0} + summary.band[band];
    states->work += 40 + states->levels;
    for (int b = (states->count + STATE_BLOCK - 1) / STATE_BLOCK - 1;
         b >= 0 && states->block[b].least_total <= summary.total; b--, states->work += 5) {
        block_lanes differences = {0};
        for (int band = 0; band < STATE_BANDS; band++)
            differences |= own[band] - *(const block_lanes *)states->block[b].band[band];
        block_words passes = (block_words)(differences >= 0);
        if (!(passes[0] | passes[1] | passes[2] | passes[3]))
            continue;
        for (int lane = STATE_BLOCK - 1; lane >= 0; lane--) {
            int other = b * STATE_BLOCK + lane;
            if (differences[lane] < 0)
                continue;
            states->work += 20 + states->levels / 4;
            if (states->state[other].time <= state.time &&
                leaves_no_more(state_left(states, other), left, states->levels) &&
                (left[0] > state_left(states, other)[0] ||
                 states->state[other].jobs <= state.jobs) &&
                (!states->confirm || states->confirm(states->context, other)))
                return other;
        }
    }
    return add(states, state, left, &summary);
}
