/* Ruin and recreate: takes out some related jobs, and puts each back where it costs least. If the
 * whole is too dear, all is put back as it was. */
#ifndef KILN_KERNELS_SHOP_RECREATE_H
#define KILN_KERNELS_SHOP_RECREATE_H

#include "kernels/shop/moves.h"
#include "kernels/shop/retiming.h"

/* About the most jobs that a ruin aims at, and the places that are tried for a batch of a job's
 * own. */
enum { RUIN_JOBS = 8, NEW_PLACES = 8 };

WALK_CALLED void ruin_job(struct shop_walker *walker, const struct shop_task *task, int job) {
    int b = walker->batch_of[job];
    if (b == NOTHING || walker->ruined == MOST_RUINED)
        return;
    const struct shop_batch *batch = &walker->batch[b];

    struct vacancy vacancy = {batch->free - batch->load.duration, (int16_t)job,
                              (int16_t)(is_alone(walker, job) ? (int)NOTHING : b), batch->oven,
                              batch->place};
    walker->vacancy[walker->ruined++] = vacancy;
    take_out(walker, task, job);
}

/* All of a batch's jobs, or each with even odds. */
WALK void ruin_batch(struct dice *dice, struct shop_walker *walker, const struct shop_task *task,
                     int b, bool all) {
    for (int job = b == NOTHING ? b : walker->batch[b].head, next; job != NOTHING; job = next) {
        next = walker->next[job];
        if (all || roll_bits(dice, 1))
            ruin_job(walker, task, job);
    }
}

/* Takes a job and its kin, their batches, or the batches that run at about its time. */
WALK void ruin_some(struct dice *dice, struct shop_walker *walker, const struct shop_task *task) {
    int seed = roll_job(dice, walker, task), how = (int)roll_bits(dice, 2),
        wanted = 2 + roll(dice, RUIN_JOBS);
    int32_t time = walker->batch[walker->batch_of[seed]].free - 1;
    walker->ruined = 0;
    if (how > 0)
        ruin_batch(dice, walker, task, walker->batch_of[seed], true);
    for (int tries = 0; tries < wanted && walker->ruined < wanted; tries++) {
        int other = roll_kin(dice, task, seed), oven = roll(dice, task->ovens);
        int place =
            min32(place_at_time(walker, oven, time) + roll(dice, 3) - 1, walker->count[oven]);
        if (how == 0)
            ruin_job(walker, task, other);
        else if (how < 3 || place > 0)
            ruin_batch(dice, walker, task,
                       how < 3 ? walker->batch_of[other] : walker->line[oven][place], how != 2);
    }
}

/* The longest go back first, or the largest, or the most urgent; or they go as they came. */
WALK int32_t return_key(const struct shop_task *task, int job, int how) {
    return how == 0   ? task->job[job].load.duration
           : how == 1 ? task->job[job].size
           : how == 2 ? -job
                      : 0;
}

WALK void order_returns(struct shop_walker *walker, const struct shop_task *task, int how) {
    FOR_EACH (r, walker->ruined) {
        int at = 0;
        int32_t own = return_key(task, walker->vacancy[r].job, how);
        for (int other = 0; other < walker->ruined; other++) {
            int32_t key = return_key(task, walker->vacancy[other].job, how);
            at += key > own || (key == own && other < r);
        }
        walker->returning[at] = (int16_t)r;
    }
}

/* The cheapest way back for a job that one thread has seen. A number is a batch to join, or beyond
 * those a place that was rolled. The lowest wins a tie, whatever the back end. */
struct offer {
    int32_t key, number;
    int oven, place; /* of the latter sort */
};

WALK void consider(struct offer *offer, int number, struct run place, int64_t change, int64_t most,
                   uint32_t luck) {
    if (change > most)
        return;
    int shift = max32(42 - leading_zeros64((uint64_t)most | 1), 0);
    int32_t scaled = (int32_t)max64(change >> shift, -(1 << 22));
    struct offer own = {scaled * 256 + (int32_t)((uint32_t)(number + 1) * luck >> 24), number,
                        place.oven, place.from};
    if (own.key < offer->key || (own.key == offer->key && number < offer->number))
        *offer = own;
}

/* The first place is the one that the job had. */
WALK struct run new_place(const struct shop_walker *walker, const struct shop_task *task, int r,
                          uint64_t key, int number) {
    struct dice dice = dice_of(key, (uint64_t)number);
    int oven = walker->vacancy[r].oven;
    return number == 0
               ? run_of(oven, place_at_time(walker, oven, walker->vacancy[r].time), 0)
               : roll_place(&dice, walker, task, walker->vacancy[r].job, walker->vacancy[r].time);
}

/* Lanes pick out the batches that have room for the job, and only those are scored. */
WALK_INLINE struct offer best_offer(const struct shop_walker *walker, const struct shop_task *task,
                                    int r, uint64_t key, int64_t most) {
    int job = walker->vacancy[r].job;
    const struct shop_job *own = &task->job[job];
    struct offer offer = {INT32_MAX, INT32_MAX, 0, 0};
    uint32_t luck = (uint32_t)(key >> 32) | 1;
    struct edit edit;
    FOR_LANES (first, walker->batches) {
        lane suits = (lane_at(walker->family + first) == (int32_t)own->first_kin) &
                     (lane_at(walker->room + first) >= own->size) &
                     ((lane_at(walker->oven_bit + first) & (int32_t)own->barred) == 0);
        for (uint32_t bits = lane_bits(suits); bits; bits &= bits - 1) {
            int b = first + lowest_bit(bits);
            if (join_edit(walker, task, job, b, NOTHING, &edit))
                consider(&offer, b, edit.out, score_edit(walker, task, &edit, most), most, luck);
        }
    }
    FOR_EACH (number, NEW_PLACES) {
        struct run place = new_place(walker, task, r, key, number);
        edit = alone_edit(task, job, place.oven, place.from);
        if (!(own->barred >> place.oven & 1))
            consider(&offer, SHOP_BATCHES + number, place, score_edit(walker, task, &edit, most),
                     most, luck);
    }
    return offer;
}

/* For one thread. Spare batches are handed out last in, first out, so each gets its number back. */
WALK_CALLED void undo_ruin(struct shop_walker *walker, const struct shop_task *task, int returned) {
    while (returned-- > 0)
        take_out(walker, task, walker->vacancy[walker->returning[returned]].job);
    for (int r = walker->ruined - 1; r >= 0; r--) {
        int b = walker->vacancy[r].batch;
        put_in(walker, task, walker->vacancy[r].job,
               b != NOTHING
                   ? b
                   : open_batch(walker, task, walker->vacancy[r].oven, walker->vacancy[r].place));
    }
}

/* Returns how many jobs it has sought a place for. */
WALK_INLINE int ruin_and_recreate(struct shop_walker *walker, const struct shop_task *task,
                                  struct dice dice, int64_t temperature) {
    int64_t highest = walker->cost + roll_allowance(&dice, temperature);
    uint64_t key = (uint64_t)roll_bits(&dice, 32) << 32;
    warp_sync();
    int order = 0;
    if (THREAD_INDEX == 0) {
        ruin_some(&dice, walker, task);
        order = (int)roll_bits(&dice, 2);
    }
    time_lines(walker, task);
    order_returns(walker, task, warp_from(order, 0));
    warp_sync();
    int ruined = walker->ruined, returned = 0;
    for (; returned < ruined && walker->cost <= highest; returned++) {
        int r = walker->returning[returned];
        key = key * 0x9e3779b97f4a7c15U + 1;
        struct offer own = best_offer(walker, task, r, key, highest - walker->cost);
        int32_t least = warp_least(own.key);
        int32_t number = warp_least(own.key == least ? own.number : INT32_MAX);
        if (number == INT32_MAX)
            break;
        warp_sync();
        if (own.number == number)
            put_in(walker, task, walker->vacancy[r].job,
                   number < SHOP_BATCHES ? number : open_batch(walker, task, own.oven, own.place));
        time_lines(walker, task);
    }
    warp_sync();
    if (THREAD_INDEX == 0 && returned < ruined)
        undo_ruin(walker, task, returned);
    time_lines(walker, task);
    return min32(returned + 1, ruined);
}

#endif
