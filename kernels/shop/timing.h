/* When a walker's batches run, and what they cost.
 *
 * A batch that would pass its limit, or its oven's last opening, is taken to end there, and the
 * time that it is short of counts as warp. A schedule with no warp meets all deadlines, and any
 * target for L_max. Unlike L_max, warp falls with every gain, and the delay that it stands for goes
 * no further. The idea is Nagata's, for vehicle routing. */
#ifndef KILN_KERNELS_SHOP_TIMING_H
#define KILN_KERNELS_SHOP_TIMING_H

#include "kernels/shop/lines.h"

/* An oven on its way along a line. */
struct cursor {
    int32_t time, kind, opening, warp; /* the last is of the batch that it has just run */
    int oven, place;                   /* of the next batch */
    int64_t change;                    /* in cost, so far */
};

WALK struct cursor cursor_at(const struct shop_walker *walker, int oven, int place) {
    const struct shop_batch *before = batch_at(walker, oven, place - 1);
    struct cursor cursor = {before->free, before->load.kind, before->opening, 0, oven, place, 0};
    return cursor;
}

/* Runs a batch as early as it can, and returns its cost but for its jobs' lateness. */
WALK_INLINE int64_t run_load(const struct shop_task *task, struct cursor *cursor,
                             struct load load) {
    const struct task_oven *oven = &task->oven[cursor->oven];
    const struct shop_setup *setup = &task->setup[cursor->kind * task->kinds + load.kind];
    int32_t start, over, o = cursor->opening;
    for (;; o++) {
        const struct shop_opening *opening = &oven->opening[o];
        start = max32(max32(cursor->time, opening->from) + setup->time, load.release);
        over = start - min32(opening->last_start, opening->until - load.duration);
        if (over <= 0 || o + 1 == oven->openings)
            break;
    }
    cursor->warp = max32(max32(over, start + load.duration - load.limit), 0);
    cursor->time = start + load.duration - cursor->warp;
    while (o > 0 && cursor->warp > 0 && oven->opening[o - 1].last_start >= cursor->time)
        o--;
    cursor->opening = o;
    cursor->kind = load.kind;
    return setup->price + task->batch_price + task->tick_price * load.duration +
           task->warp_price * cursor->warp;
}

WALK_INLINE int64_t run_batch(const struct shop_walker *walker, const struct shop_task *task,
                              struct cursor *cursor, const struct shop_batch *batch) {
    int64_t cost = run_load(task, cursor, batch->load);
    return cost + lateness_cost(walker, task, batch, cursor->time);
}

/* The ends between which a batch and those after it cost the same, and what a tick more costs. */
struct leeway {
    int32_t soonest, latest;
    int64_t slope;
};

WALK_INLINE struct leeway leeway_of(const struct shop_walker *walker, const struct shop_task *task,
                                    const struct shop_batch *batch) {
    struct leeway leeway = {batch->soonest, min32(batch->latest, batch->load.limit), 0};
    int32_t end = batch->free;
    if (end <= batch->first_due) {
        leeway.latest = min32(leeway.latest, batch->first_due);
    } else if (end > batch->last_due) {
        leeway.soonest = max32(leeway.soonest, batch->last_due + 1);
        leeway.slope = batch->tardy_price;
    } else {
        for (int j = batch->head; j != NOTHING; j = walker->next[j]) {
            const struct shop_job *job = &task->job[j];
            bool late = end > job->due;
            leeway.soonest = late ? max32(leeway.soonest, job->due + 1) : leeway.soonest;
            leeway.latest = late ? leeway.latest : min32(leeway.latest, job->due);
            leeway.slope += late ? job->tardy_price : 0;
        }
    }
    if (leeway.slope > 0 || batch->warp > 0)
        leeway.soonest = leeway.latest = end + batch->warp;
    leeway.slope = batch->warp > 0 ? task->warp_price : leeway.slope + batch->slope;
    return leeway;
}

/* Works out a batch's leeway from that of the next. Returns whether it has changed. */
WALK_INLINE bool pass_leeway_back(const struct shop_walker *walker, const struct shop_task *task,
                                  struct shop_batch *batch, const struct shop_batch *next) {
    const struct shop_opening *opening = task->oven[next->oven].opening;
    struct leeway own = leeway_of(walker, task, next);
    int32_t duration = next->load.duration,
            setup = task->setup[batch->load.kind * task->kinds + next->load.kind].time;
    int32_t start = next->free + next->warp - duration, last = start, o = next->opening;
    for (int later = next->warp > 0 ? o - 1 : next->latest_opening; later >= o; later--) {
        int32_t fits =
            min32(min32(own.latest, opening[later].until) - duration, opening[later].last_start);
        if (fits >= start && fits - setup >= opening[later].from) {
            last = fits;
            o = later;
        }
    }
    int32_t latest = max32(last - setup, batch->free), soonest = own.soonest - duration - setup,
            now = next->opening;
    if (own.soonest <= next->load.release + duration)
        soonest = -SHOP_NEVER;
    else if (next->warp == 0 &&
             soonest <= opening[now].from) /* it waits for this opening in any case */
        soonest = now == 0 ? -SHOP_NEVER
                           : min32(opening[now - 1].until - duration, opening[now - 1].last_start) -
                                 setup + 1;
    soonest = min32(soonest, batch->free);
    int64_t slope = start == batch->free + setup ? own.slope : 0;
    bool same = batch->soonest == soonest && batch->latest == latest && batch->slope == slope &&
                batch->latest_opening == o;
    batch->soonest = soonest;
    batch->latest = latest;
    batch->slope = slope;
    batch->latest_opening = (int16_t)o;
    return !same;
}

/* The same where there is only warp. */
WALK bool pass_latest_back(const struct shop_task *task, struct shop_batch *batch,
                           const struct shop_batch *next) {
    int32_t start = max32(min32(next->latest, next->load.limit) - next->load.duration,
                          next->load.release),
            before = batch->latest;
    batch->latest = start - task->setup[batch->load.kind * task->kinds + next->load.kind].time;
    return batch->latest != before;
}

WALK void end_line(const struct shop_task *task, int oven, struct shop_batch *last) {
    last->soonest = -SHOP_NEVER;
    last->latest = SHOP_NEVER;
    last->slope = 0;
    last->latest_opening = (int16_t)(task->oven[oven].openings - 1);
}

/* Forward from each stale batch until nothing changes any more, and then likewise backward. On the
 * way back, the stale ones are those that have been timed. */
WALK void time_line(struct shop_walker *walker, const struct shop_task *task, int oven) {
    int first = walker->first_stale[oven], last = last_place(walker, task, oven), place = first;
    const int16_t *line = walker->line[oven];
    int64_t more_cost = 0, more_warp = 0;
    bool changed = false;
    for (int last_stale = last - walker->sound_end[oven];
         place <= last && (changed || place <= last_stale); place++) {
        struct shop_batch *batch = &walker->batch[line[place]];
        if (!changed && !batch->stale)
            continue;
        struct cursor cursor = cursor_at(walker, oven, place);
        int64_t cost = run_batch(walker, task, &cursor, batch);
        changed = batch->free != cursor.time || batch->opening != cursor.opening;
        more_cost += cost - batch->cost;
        more_warp += cursor.warp - batch->warp;
        batch->cost = cost;
        batch->warp = cursor.warp;
        batch->free = cursor.time;
        batch->opening = cursor.opening;
        batch->stale = true;
    }
    shared_add64(&walker->cost, more_cost);
    shared_add64(&walker->warp, more_warp);
    if ((changed = --place == last))
        end_line(task, oven, &walker->batch[line[last]]);
    for (; place > 0 && (changed || place >= first); place--) {
        struct shop_batch *batch = &walker->batch[line[place]];
        if (changed || batch->stale)
            changed = task->only_warp
                          ? pass_latest_back(task, &walker->batch[line[place - 1]], batch)
                          : pass_leeway_back(walker, task, &walker->batch[line[place - 1]], batch);
        batch->stale = false;
    }
}

/* The first place whose batch is not over by a time. */
WALK_CALLED int place_at_time(const struct shop_walker *walker, int oven, int32_t time) {
    int low = 1;
    for (int count = walker->count[oven]; count > 0;) {
        int half = count / 2;
        bool over = batch_at(walker, oven, low + half)->free <= time;
        low = over ? low + half + 1 : low;
        count = over ? count - half - 1 : half;
    }
    return low;
}

#endif
