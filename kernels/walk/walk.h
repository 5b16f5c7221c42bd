/* A walker's round: one cycle from hot to cold, each step a ruin, a recreation, a descent and,
 * where batches are full, some repacking. Every back end compiles this same code, and with integers
 * and counter-based random numbers they all reach the same schedules. */
#ifndef KILN_KERNELS_WALK_WALK_H
#define KILN_KERNELS_WALK_WALK_H

#include "kernels/walk/descend.h"
#include "kernels/walk/recreate.h"
#include "kernels/walk/repack.h"
#include "kernels/walk/ruin.h"

/* Fills words for one step of one walker. Step -1 is the round as a whole. */
WALK void draw(const struct walk *walk, uint32_t *words, const struct walk_round *round, int walker,
               int step) {
    FOR_EACH (i, (walk->padded + SPARE_WORDS) / 4)
        philox_words(&words[4 * (size_t)i], round->seed, (uint32_t)i, (uint32_t)step, round->number,
                     (uint32_t)walker);
}

WALK void begin(const struct walk *walk, const struct walker *stored, bool restart, bool take_guide,
                bool new_round) {
    struct walker *walker = &walk->state->walker;
    FOR_EACH (j, walk->jobs) {
        walker->leader[j] = restart ? walk->task->leader[j] : stored->leader[j];
        walker->mean[j] = restart && take_guide ? walk->task->guide[j] << 12 : stored->mean[j];
        walker->best.leader[j] = new_round ? 0 : stored->best.leader[j];
    }
    block_sync();
    FOR_EACH (j, walk->jobs)
        if (walker->leader[j] == j)
            link_batch(walk, j);
    if (THREAD_INDEX == 0) {
        walk->state->candidates = 0;
        walker->best.score = new_round ? INT64_MAX : stored->best.score;
    }
    block_sync();
    if (is_first_warp())
        set_standing(walk, evaluate(walk));
    if (is_first_warp() && new_round)
        remember_if_best(walk);
}

/* The cooling schedule, tuned on Daste's distribution. Shares are out of 256. */
enum {
    COLD_TAIL = 380,      /* the last steps of a round, out of 1024 */
    LEAST_DISCOUNT = 240, /* its square root, at full heat ... */
    DISCOUNT_RANGE = 120, /* ... and how much more a round may draw */
    MOST_BIAS = 110,      /* on a length, times two */
    COLD_WARMTH = 20,     /* in thousandths of the mean duration, about */
    HOT_WARMTH = 8,       /* more */
    TOLERANCE = 200,
    MOST_LEAN = 16,
    LEAST_MEAN = 2,
    MEMORY_BITS = 5 /* the mean weights remember about 2^5 steps */
};

/* 256 times the square root of share / 256, about. */
WALK int32_t share_root(int32_t share) {
    int32_t root = 16;
    while (root * root > share)
        root--;
    return 16 * (share + root * root + root) / (2 * root + 1);
}

/* Sets the step's temperature and each job's length, weight and bulk. Each round draws its own
 * strength for the discount and for a bias on the lengths, and both fade as the walker cools. */
WALK void prepare(struct walk *walk, int step, int steps, int32_t heat) {
    struct state *state = walk->state;
    const struct walk_task *task = walk->task;
    const uint32_t *drawn = &state->bias[walk->padded];
    int32_t left = 1024 * (steps - step) / steps;
    int32_t fade = max32(left - COLD_TAIL, 0) * heat / (1024 - COLD_TAIL);
    int32_t discount = (LEAST_DISCOUNT + pick(drawn[0], DISCOUNT_RANGE)) * share_root(fade) >> 8;
    int32_t bias = pick(drawn[1], MOST_BIAS) * fade >> 8;
    int32_t warmth = COLD_WARMTH + (HOT_WARMTH * left * heat >> 18);
    walk->empty = discount * WALK_BULK >> 8;
    walk->temperature = max32(task->grain * warmth >> 4, 1);
    if (THREAD_INDEX == 0)
        state->tolerance = fade > 0 ? -1 : (int64_t)task->time_grain * warmth * TOLERANCE;

    /* The weights are a running mean. Each step adds a random `lean` to those of the prefix that is
     * latest just now. */
    int32_t lean = task->blend ? 0 : pick(state->word[walk->padded], MOST_LEAN);
    int32_t latest = state->standing.latest;
    FOR_EACH (j, walk->padded) {
        bool real = j < walk->jobs;
        int32_t mean = real ? state->walker.mean[j] : 0;
        int32_t aim = j <= latest ? WALK_WEIGHT << 12 : LEAST_MEAN << 12;
        if (real && !task->blend)
            state->walker.mean[j] = mean += (aim - mean) >> MEMORY_BITS;
        state->weight[j] = ((mean >> 12) * (256 - lean) >> 8) + (j <= latest ? lean : 0);
        int32_t shift =
            (task->length[j] + task->grain) * bias * (pick(state->bias[j], 256) - 128) >> 16;
        state->length[j] = real ? min32(max32(task->length[j] + shift, 1), WALK_LENGTH) : 0;
        state->bulk[j] = task->bulk[j] * discount >> 8;
        state->size[j] = task->size[j];
    }
}

/* Runs steps first..last-1 of a walker's round. Returns, to thread 0, the candidates scored. */
WALK int32_t walk_steps(struct state *state, const struct walk_task *task, struct walker *stored,
                        const struct walk_round *round, int walker, int first, int last) {
    struct walk walk = {state, task, task->jobs, (task->jobs + 7) & ~7, task->capacity, 0, 0};
    bool restart = walker < round->restarts;
    draw(&walk, state->bias, round, walker, -1);
    begin(&walk, stored, restart && first == 0, round->take_guide, first == 0);
    for (int step = first; step < last; step++) {
        block_sync();
        draw(&walk, state->word, round, walker, step);
        block_sync();
        prepare(&walk, step, round->steps, restart ? round->restart_heat : 256);
        block_sync();
        if (is_first_warp() && !is_hot(&walk))
            set_standing(&walk, evaluate(&walk));
        if (round->recreate)
            recreate(&walk, ruin(&walk));
        if (round->descend)
            descend(&walk);
        for (int turn = 0; round->repack && is_first_warp() && turn < task->chains; turn++)
            repack(&walk, turn);
        if (is_first_warp() && is_hot(&walk)) {
            set_standing(&walk, evaluate(&walk));
            remember_if_best(&walk);
        }
    }
    block_sync();
    FOR_EACH (j, walk.jobs) {
        stored->leader[j] = state->walker.leader[j];
        stored->mean[j] = state->walker.mean[j];
        stored->best.leader[j] = state->walker.best.leader[j];
    }
    if (THREAD_INDEX == 0)
        stored->best.score = state->walker.best.score;
    return state->candidates;
}

#endif
