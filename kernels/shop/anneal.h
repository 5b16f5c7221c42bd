/* A walker's round in a shop, or on one oven whose batches need an order: simulated annealing. Like
 * walk.h, every back end compiles this same code.
 *
 * A step tries some small moves in turn, and ends with ruin and recreate. The threads of a block
 * score that many of the moves side by side, and the first to be accepted is made. Those after it
 * are then drawn again, so the outcome is the same for any number of threads. */
#ifndef KILN_KERNELS_SHOP_ANNEAL_H
#define KILN_KERNELS_SHOP_ANNEAL_H

#include "kernels/shop/recreate.h"
#include "kernels/walk/types.h"

enum { MOVES_A_STEP = 128, OFFERS_A_JOB = 16 /* about, for the count of candidates */ };

/* For the whole warp. */
WALK_CALLED void save_places(struct shop_walker *walker, const struct shop_task *task) {
    FOR_EACH (j, task->jobs) {
        const struct shop_batch *batch = &walker->batch[walker->batch_of[j]];
        walker->best.places.place[j] = (uint16_t)batch->place;
        walker->best.places.oven[j] = (uint8_t)batch->oven;
    }
    warp_sync();
    if (THREAD_INDEX == 0)
        walker->is_best = 0;
    warp_sync();
}

/* A new best is saved only when the walker is about to leave it. */
WALK void note_score(struct shop_walker *walker) {
    int64_t score = walker->cost + (walker->warp > 0 ? INT64_C(1) << 62 : 0);
    if (THREAD_INDEX == 0 && score < walker->best.score) {
        walker->best.score = score;
        walker->is_best = 1;
    }
    warp_sync();
}

WALK void lay_out(struct shop_walker *walker, const struct shop_task *task) {
    walker->spares = walker->batches = 0;
    for (int b = 0; b < SHOP_BATCHES; b++)
        walker->family[b] = walker->room[b] = walker->oven_bit[b] = NOTHING;
    for (int oven = 0; oven < task->ovens; oven++) {
        walker->count[oven] = 0;
        set_place(walker, oven, 0, FIRST_HEAD + oven);
        set_place(walker, oven, 1, FIRST_TAIL + oven);
    }
    for (int j = 0; j < task->jobs; j++) {
        int oven = task->start.oven[j];
        while (walker->count[oven] < task->start.place[j])
            open_batch(walker, task, oven, walker->count[oven] + 1);
        put_in(walker, task, j, walker->line[oven][task->start.place[j]]);
    }
}

WALK void clear_end(struct shop_batch *batch, int oven) {
    clear_sums(batch);
    batch->head = NOTHING;
    batch->oven = (int16_t)oven;
    batch->opening = batch->warp = 0;
    batch->cost = 0;
}

/* For one thread. Limits and prices change from round to round, so all is summed up afresh. */
WALK_CALLED void begin_round(struct shop_walker *walker, const struct shop_task *task) {
    walker->stale_ovens = 0;
    if (task->fresh)
        lay_out(walker, task);
    walker->cost = walker->warp = 0;
    for (int oven = 0; oven < task->ovens; oven++) {
        const struct task_oven *own = &task->oven[oven];
        struct shop_batch *head = &walker->batch[FIRST_HEAD + oven],
                          *tail = &walker->batch[FIRST_TAIL + oven];
        clear_end(head, oven);
        head->free = own->ready;
        head->load.kind = own->kind;
        clear_end(tail, oven);
        tail->load = own->tail;
        tail->first_due = -SHOP_NEVER;
        tail->tardy_price = own->tail_price;
        for (int place = 1; place <= walker->count[oven]; place++) {
            int b = walker->line[oven][place];
            sum_up(walker, task, b);
            walker->batch[b].cost = walker->batch[b].warp = 0;
        }
        mark_stale(walker, task, oven, 1, walker->count[oven] + 2);
    }
    walker->best.score = INT64_MAX;
}

/* For the whole warp. A batch's chance goes by its warp. */
WALK_CALLED void find_sore_spot(struct shop_walker *walker, const struct shop_task *task,
                                uint32_t word) {
    int64_t passed = walker->warp * (word & 0xFFFF) >> 16;
    int oven = 0, sore = INT32_MAX;
    for (; oven < task->ovens && walker->warp > 0 && sore == INT32_MAX; oven++) {
        struct stretch own = own_stretch(last_place(walker, task, oven));
        int64_t sum = 0;
        FOR_STRETCH_IN_WARP (at, own)
            sum += batch_at(walker, oven, at + 1)->warp;
        passed -= warp_before(sum);
        for (int at = own.from; at < own.to && passed >= 0; at++)
            sore = (passed -= batch_at(walker, oven, at + 1)->warp) < 0 ? at + 1 : sore;
        sore = warp_least(sore);
        passed = warp_from(passed, WARP_THREADS - 1);
    }
    if (THREAD_INDEX == 0) {
        walker->sore_oven = oven - 1;
        walker->sore_place = sore == INT32_MAX ? 0 : sore;
    }
    warp_sync();
}

WALK_INLINE void try_moves(struct shop_walker *walker, const struct shop_task *task, uint64_t key,
                           int64_t temperature) {
    for (int first = 0; first < MOVES_A_STEP;) {
        int number = first + THREAD_INDEX;
        struct dice dice = dice_of(key, (uint64_t)number);
        struct move move;
        int64_t change = REFUSED, most = 0;
        if (number < MOVES_A_STEP && roll_move(&dice, walker, task, &move))
            change = score_move(walker, task, &move, most = roll_allowance(&dice, temperature));
        /* Moves that change nothing are common, and dear to make. */
        if (change == 0 && roll_bits(&dice, 1))
            change = REFUSED;
        int accepted = warp_least(change <= most ? number : INT32_MAX);
        if (accepted == INT32_MAX) {
            first += BLOCK_THREADS;
            continue;
        }
        if (walker->is_best &&
            (warp_from((int32_t)(change > 0), accepted - first) || walker->warp == 0))
            save_places(walker, task);
        change += number == accepted ? walker->cost : 0;
        warp_sync();
        if (number == accepted)
            make_move(walker, task, &move);
        time_lines(walker, task);
        WALK_ASSERT(number != accepted || walker->cost == change);
        note_score(walker);
        first = accepted + 1;
    }
}

/* Runs steps first..last-1 of a walker's round, and returns the candidates scored. */
WALK int32_t shop_steps(struct shop_walker *walker, const struct shop_task *task,
                        const struct walk_round *round, int number, int first, int last) {
    int32_t candidates = 0;
    if (THREAD_INDEX == 0 && first == 0)
        begin_round(walker, task);
    time_lines(walker, task);
    if (first == 0)
        note_score(walker);
    for (int step = first; step < last; step++) {
        uint32_t word[4];
        philox_words(word, round->seed, 0, (uint32_t)step, round->number, (uint32_t)number);
        uint64_t key = (uint64_t)word[0] << 32 | word[1];
        int32_t power =
            task->hot + (int32_t)((int64_t)(task->cold - task->hot) * step / round->steps);
        int64_t temperature = (int64_t)(256 + (power & 255)) << (power >> 8) >> 8;
        warp_sync();
        find_sore_spot(walker, task, word[3]);
        try_moves(walker, task, key, temperature);
        candidates += MOVES_A_STEP;
        if (!round->recreate)
            continue;
        if (walker->is_best)
            save_places(walker, task);
        candidates +=
            OFFERS_A_JOB * ruin_and_recreate(walker, task, dice_of(key, MOVES_A_STEP), temperature);
        note_score(walker);
    }
    if (walker->is_best)
        save_places(walker, task);
    return candidates;
}

#endif
