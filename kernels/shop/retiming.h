/* Times a walker's stale lines again, with all the threads of its warp. */
#ifndef KILN_KERNELS_SHOP_RETIMING_H
#define KILN_KERNELS_SHOP_RETIMING_H

#include "kernels/shop/timing.h"

#ifdef WALK_CUDA
/* Where there is only warp, a batch's end follows from the one before it by adding to that and
 * clamping it, and so does its latest end from the one after. Two such steps make another, so a
 * scan gives a whole warp's batches at once. */
struct clamp {
    int32_t add, least, most;
};

WALK int32_t clamped(struct clamp clamp, int32_t time) {
    return min32(max32(time + clamp.add, clamp.least), clamp.most);
}

/* What the steps of the threads before this one make of a time. */
WALK int32_t time_before(struct clamp own, int32_t time) {

    for (int distance = 1; distance < WARP_THREADS; distance *= 2) {
        struct clamp before = {__shfl_up_sync(WHOLE_WARP, own.add, (unsigned)distance),
                               __shfl_up_sync(WHOLE_WARP, own.least, (unsigned)distance),
                               __shfl_up_sync(WHOLE_WARP, own.most, (unsigned)distance)};
        struct clamp both = {before.add + own.add, max32(before.least + own.add, own.least),
                             clamped(own, before.most)};
        own = IN_WARP >= distance ? both : own;
    }
    int32_t after = __shfl_up_sync(WHOLE_WARP, clamped(own, time), 1U);
    return IN_WARP == 0 ? time : after;
}

/* Returns the last place that it has timed. */
WALK int scan_forward(struct shop_walker *walker, const struct shop_task *task, int oven) {
    const struct shop_opening *opening = task->oven[oven].opening;
    int place = walker->first_stale[oven], last = last_place(walker, task, oven);
    for (int32_t changed = 0; place <= last && (changed || place <= last - walker->sound_end[oven]);
         place += WARP_THREADS) {
        int own = min32(place + IN_WARP, last);
        struct shop_batch *batch = &walker->batch[walker->line[oven][own]];
        struct load load = batch->load;
        struct cursor cursor = {0, batch_at(walker, oven, own - 1)->load.kind, 0, 0, oven, own, 0};
        int32_t setup = task->setup[cursor.kind * task->kinds + load.kind].time;
        struct clamp step = {
            setup + load.duration, max32(opening->from + setup, load.release) + load.duration,
            min32(load.limit, min32(opening->last_start + load.duration, opening->until))};
        struct clamp none = {0, -SHOP_NEVER, SHOP_NEVER};
        cursor.time = time_before(own == place + IN_WARP ? step : none,
                                  batch_at(walker, oven, place - 1)->free);
        int64_t cost = run_load(task, &cursor, load);
        if (own == place + IN_WARP) {
            cost += lateness_cost(walker, task, batch, cursor.time);
            changed = batch->free != cursor.time;
            if (cost != batch->cost)
                shared_add64(&walker->cost, cost - batch->cost);
            if (cursor.warp != batch->warp)
                shared_add64(&walker->warp, cursor.warp - batch->warp);
            batch->cost = cost;
            batch->warp = cursor.warp;
            batch->free = cursor.time;
            batch->opening = 0;
            batch->stale = false;
        }
        changed = warp_from(changed, WARP_THREADS - 1);
        warp_sync();
    }
    return min32(place - 1, last);
}

WALK void scan_backward(struct shop_walker *walker, const struct shop_task *task, int oven,
                        int place) {
    if (IN_WARP == 0 && place == last_place(walker, task, oven))
        end_line(task, oven, &walker->batch[walker->line[oven][place]]);
    warp_sync();
    for (int32_t changed = 1; place > 0 && (changed || place >= walker->first_stale[oven]);
         place -= WARP_THREADS) {
        int own = max32(place - IN_WARP, 1);
        struct shop_batch *before = &walker->batch[walker->line[oven][own - 1]];
        struct load load = batch_at(walker, oven, own)->load;
        int32_t setup = task->setup[before->load.kind * task->kinds + load.kind].time;
        struct clamp step = {-load.duration - setup, load.release - setup,
                             max32(load.limit - load.duration, load.release) - setup};
        struct clamp none = {0, -SHOP_NEVER, SHOP_NEVER};
        int32_t latest = clamped(step, time_before(own == place - IN_WARP ? step : none,
                                                   batch_at(walker, oven, place)->latest));
        if (own == place - IN_WARP) {
            changed = before->latest != latest;
            before->latest = latest;
        }
        changed = warp_from(changed, WARP_THREADS - 1);
        warp_sync();
    }
}
#endif

WALK int lowest_bit(uint32_t bits) {
    return 31 - leading_zeros(bits & (0 - bits));
}

/* It leaves the warp in sync. Without a scan, each line gets one thread: guessing how a change
 * passes down a line, so as to time its batches side by side, makes the critical path longer. */
WALK_CALLED void time_lines(struct shop_walker *walker, const struct shop_task *task) {
    warp_sync();
    uint32_t stale = walker->stale_ovens;
#ifdef WALK_CUDA
    for (; task->only_warp && stale; stale &= stale - 1)
        scan_backward(walker, task, lowest_bit(stale),
                      scan_forward(walker, task, lowest_bit(stale)));
#endif
    for (int passed = 0; passed < IN_WARP && stale; passed++)
        stale &= stale - 1;
    while (stale) {
        time_line(walker, task, lowest_bit(stale));
        for (int passed = 0; passed < WARP_THREADS && stale; passed++)
            stale &= stale - 1;
    }
    warp_sync();
    if (IN_WARP == 0)
        walker->stale_ovens = 0;
    warp_sync();
}

#endif
