/* A walker's batches, and each oven's line of them. All changes are for one thread. They mark what
 * has to be timed again, which timing.h then does. */
#ifndef KILN_KERNELS_SHOP_LINES_H
#define KILN_KERNELS_SHOP_LINES_H

#include "kernels/shop/types.h"
#include "kernels/thread_block.h"

#include <assert.h>

/* An assertion would cost a kernel registers. The emulation runs them instead. */
#ifdef __CUDACC__
#define WALK_ASSERT(condition) ((void)0)
#else
#define WALK_ASSERT assert
#endif

enum { NOTHING = -1 };

WALK const struct shop_batch *batch_at(const struct shop_walker *walker, int oven, int place) {
    return &walker->batch[walker->line[oven][place]];
}

WALK int last_place(const struct shop_walker *walker, const struct shop_task *task, int oven) {
    return walker->count[oven] + task->oven[oven].has_tail;
}

WALK int64_t job_lateness_cost(const struct shop_job *job, int32_t end) {
    return end > job->due ? job->late_price + job->tardy_price * (end - job->due) : 0;
}

WALK_CALLED int64_t lateness_job_by_job(const struct shop_walker *walker,
                                        const struct shop_task *task, int head, int32_t end) {
    int64_t cost = 0;
    for (int j = head; j != NOTHING; j = walker->next[j])
        cost += job_lateness_cost(&task->job[j], end);
    return cost;
}

WALK int64_t lateness_cost(const struct shop_walker *walker, const struct shop_task *task,
                           const struct shop_batch *batch, int32_t end) {
    if (end <= batch->first_due)
        return 0;
    return end > batch->last_due ? batch->late_base + batch->tardy_price * end
                                 : lateness_job_by_job(walker, task, batch->head, end);
}

WALK void keep_largest(int32_t *first, int32_t *second, int32_t value) {
    *second = max32(*second, min32(*first, value));
    *first = max32(*first, value);
}

WALK void keep_smallest(int32_t *first, int32_t *second, int32_t value) {
    *second = min32(*second, max32(*first, value));
    *first = min32(*first, value);
}

WALK void clear_sums(struct shop_batch *batch) {
    batch->load.duration = batch->next_duration = batch->load.release = batch->next_release = 0;
    batch->load.limit = batch->next_limit = batch->stay = batch->next_stay = batch->first_due =
        SHOP_NEVER;
    batch->last_due = -SHOP_NEVER;
    batch->late_base = batch->tardy_price = batch->second_size = 0;
    batch->size = 0;
    batch->barred = batch->barred_twice = 0;
}

WALK void add_to_sums(struct shop_batch *batch, const struct shop_job *job) {
    keep_largest(&batch->load.duration, &batch->next_duration, job->load.duration);
    keep_largest(&batch->load.release, &batch->next_release, job->load.release);
    keep_smallest(&batch->load.limit, &batch->next_limit, job->load.limit);
    keep_smallest(&batch->stay, &batch->next_stay, job->stay);
    batch->load.kind = job->load.kind;
    batch->size += job->size;
    batch->second_size += job->second_size;
    batch->barred_twice |= batch->barred & job->barred;
    batch->barred |= job->barred;
    if (job->due == SHOP_NEVER)
        return;
    batch->first_due = min32(batch->first_due, job->due);
    batch->last_due = max32(batch->last_due, job->due);
    batch->late_base += job->late_price - job->tardy_price * job->due;
    batch->tardy_price += job->tardy_price;
}

WALK_CALLED void sum_up(struct shop_walker *walker, const struct shop_task *task, int b) {
    struct shop_batch *batch = &walker->batch[b];
    clear_sums(batch);
    for (int j = batch->head; j != NOTHING; j = walker->next[j])
        add_to_sums(batch, &task->job[j]);
}

/* Tells the lanes of a batch's jobs and oven. */
WALK void post(struct shop_walker *walker, const struct shop_task *task, int b) {
    const struct shop_batch *batch = &walker->batch[b];
    walker->family[b] = batch->head == NOTHING ? (int)NOTHING : task->job[batch->head].first_kin;
    walker->room[b] = task->oven[batch->oven].capacity - batch->size;
    walker->oven_bit[b] = 1 << batch->oven;
}

/* The places from..to-1 have changed, and so has the setup of the next. */
WALK_CALLED void mark_stale(struct shop_walker *walker, const struct shop_task *task, int oven,
                            int from, int to) {
    bool was = walker->stale_ovens >> oven & 1;
    int sound = max32(last_place(walker, task, oven) - to, 0);
    walker->first_stale[oven] = (int16_t)(was ? min32(walker->first_stale[oven], from) : from);
    walker->sound_end[oven] = (int16_t)(was ? min32(walker->sound_end[oven], sound) : sound);
    walker->stale_ovens |= 1U << oven;
    for (int place = from; place <= min32(to, last_place(walker, task, oven)); place++)
        walker->batch[walker->line[oven][place]].stale = true;
}

WALK void set_place(struct shop_walker *walker, int oven, int place, int b) {
    walker->line[oven][place] = (int16_t)b;
    walker->batch[b].place = (int16_t)place;
}

/* Moves all from a place on by so many places, in either direction. */
WALK_CALLED void shift_line(struct shop_walker *walker, const struct shop_task *task, int oven,
                            int from, int by) {
    int last = last_place(walker, task, oven);
    for (int p = last; by > 0 && p >= from; p--)
        set_place(walker, oven, p + by, walker->line[oven][p]);
    for (int p = from; by < 0 && p <= last; p++)
        set_place(walker, oven, p + by, walker->line[oven][p]);
    walker->count[oven] = (int16_t)(walker->count[oven] + by);
}

/* An empty batch, which takes the place. */
WALK_CALLED int open_batch(struct shop_walker *walker, const struct shop_task *task, int oven,
                           int place) {
    int b = walker->spares > 0 ? walker->spare[--walker->spares] : walker->batches++;
    struct shop_batch *batch = &walker->batch[b];
    WALK_ASSERT(b < SHOP_BATCHES && place >= 1 && place <= walker->count[oven] + 1);
    clear_sums(batch);
    batch->head = NOTHING;
    batch->oven = (int16_t)oven;
    batch->cost = batch->warp = 0;
    shift_line(walker, task, oven, place, 1);
    set_place(walker, oven, place, b);
    return b;
}

WALK_CALLED void put_in(struct shop_walker *walker, const struct shop_task *task, int job, int b) {
    struct shop_batch *batch = &walker->batch[b];
    walker->next[job] = batch->head;
    batch->head = (int16_t)job;
    walker->batch_of[job] = (int16_t)b;
    add_to_sums(batch, &task->job[job]);
    post(walker, task, b);
    mark_stale(walker, task, batch->oven, batch->place, batch->place + 1);
}

/* It leaves the batch in its line, even if that is empty now. */
WALK void unlist_job(struct shop_walker *walker, int job) {
    int16_t *link = &walker->batch[walker->batch_of[job]].head;
    while (*link != job)
        link = &walker->next[*link];
    *link = walker->next[job];
    walker->batch_of[job] = NOTHING;
}

/* For a batch that has lost jobs. An empty one leaves its line. */
WALK_CALLED void tidy_batch(struct shop_walker *walker, const struct shop_task *task, int b) {
    struct shop_batch *batch = &walker->batch[b];
    bool empty = batch->head == NOTHING;
    sum_up(walker, task, b);
    post(walker, task, b);
    if (empty) {
        walker->cost -= batch->cost;
        walker->warp -= batch->warp;
        walker->spare[walker->spares++] = (int16_t)b;
        shift_line(walker, task, batch->oven, batch->place + 1, -1);
    }
    mark_stale(walker, task, batch->oven, batch->place, batch->place + !empty);
}

WALK void take_out(struct shop_walker *walker, const struct shop_task *task, int job) {
    int b = walker->batch_of[job];
    unlist_job(walker, job);
    tidy_batch(walker, task, b);
}

/* The places from..to-1 of a line. */
struct run {
    int oven, from, to;
};

WALK_CALLED void reverse_places(struct shop_walker *walker, int oven, int from, int to) {
    for (to--; from < to; from++, to--) {
        int b = walker->line[oven][from];
        set_place(walker, oven, from, walker->line[oven][to]);
        set_place(walker, oven, to, b);
    }
}

WALK void settle_in(struct shop_walker *walker, const struct shop_task *task, int b, int oven,
                    int place) {
    set_place(walker, oven, place, b);
    walker->batch[b].oven = (int16_t)oven;
    post(walker, task, b);
}

/* Either may be empty. On one oven the first comes before the second. */
WALK_CALLED void swap_runs(struct shop_walker *walker, const struct shop_task *task, struct run a,
                           struct run b) {
    if (a.oven == b.oven) {
        reverse_places(walker, a.oven, a.from, a.to);
        reverse_places(walker, a.oven, a.to, b.from);
        reverse_places(walker, a.oven, b.from, b.to);
        reverse_places(walker, a.oven, a.from, b.to);
        mark_stale(walker, task, a.oven, a.from, b.to);
        return;
    }
    struct run longer = a.to - a.from > b.to - b.from ? a : b,
               shorter = longer.oven == a.oven ? b : a;
    int common = shorter.to - shorter.from, more = longer.to - longer.from - common;
    shift_line(walker, task, shorter.oven, shorter.to, more);
    for (int i = 0; i < common + more; i++) {
        int other = walker->line[shorter.oven][shorter.from + i];
        settle_in(walker, task, walker->line[longer.oven][longer.from + i], shorter.oven,
                  shorter.from + i);
        if (i < common)
            settle_in(walker, task, other, longer.oven, longer.from + i);
    }
    shift_line(walker, task, longer.oven, longer.to, -more);
    mark_stale(walker, task, shorter.oven, shorter.from, shorter.to + more);
    mark_stale(walker, task, longer.oven, longer.from, longer.from + common);
}

#endif
