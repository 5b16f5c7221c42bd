/* Scores a move without making it. A move is one edit of a line, or two. Only what an edit puts in
 * is timed, and then as many batches after it as it takes to be back within their leeway. */
#ifndef KILN_KERNELS_SHOP_EDITS_H
#define KILN_KERNELS_SHOP_EDITS_H

#include "kernels/shop/timing.h"

#define REFUSED INT64_MAX

/* Edits of one line that are further apart are first estimated each on its own. */
enum { NEAR_PLACES = 2 };

/* A batch that there could be: one or two that there are, with a job more or less. */
struct draft {
    struct load load;
    int base, merged, added, dropped; /* each may be NOTHING */
};

/* Puts a draft in place of a run; or, if the draft has neither a base nor a job, another run. */
struct edit {
    struct run out, in;
    struct draft draft;
};

WALK struct run run_of(int oven, int from, int to) {
    struct run run = {oven, from, to};
    return run;
}

WALK struct edit run_edit(struct run out, struct run in) {
    struct edit edit = {out, in, {{0, 0, 0, 0}, NOTHING, NOTHING, NOTHING, NOTHING}};
    return edit;
}

/* The batch goes, unless the edit is then given a draft. */
WALK struct edit batch_edit(const struct shop_batch *batch) {
    return run_edit(run_of(batch->oven, batch->place, batch->place + 1), run_of(0, 0, 0));
}

WALK struct load load_union(struct load a, struct load b) {
    struct load both = {max32(a.duration, b.duration), max32(a.release, b.release),
                        min32(a.limit, b.limit), a.kind};
    return both;
}

WALK struct load load_without(const struct shop_batch *batch, struct load job) {
    struct load rest = {
        job.duration == batch->load.duration ? batch->next_duration : batch->load.duration,
        job.release == batch->load.release ? batch->next_release : batch->load.release,
        job.limit == batch->load.limit ? batch->next_limit : batch->load.limit, job.kind};
    return rest;
}

WALK bool is_alone(const struct shop_walker *walker, int job) {
    return walker->next[walker->batch[walker->batch_of[job]].head] == NOTHING;
}

WALK_INLINE struct edit leave_edit(const struct shop_walker *walker, const struct shop_task *task,
                                   int job) {
    int b = walker->batch_of[job];
    struct edit edit = batch_edit(&walker->batch[b]);
    edit.draft.load = load_without(&walker->batch[b], task->job[job].load);
    edit.draft.base = is_alone(walker, job) ? (int)NOTHING : b;
    edit.draft.dropped = job;
    return edit;
}

WALK_INLINE struct edit alone_edit(const struct shop_task *task, int job, int oven, int place) {
    struct edit edit = run_edit(run_of(oven, place, place), run_of(0, 0, 0));
    edit.draft.load = task->job[job].load;
    edit.draft.added = job;
    return edit;
}

/* A job joins a batch of its family, in place of another job or of NOTHING. False if it does not
 * fit.
 */
WALK_INLINE bool join_edit(const struct shop_walker *walker, const struct shop_task *task, int job,
                           int b, int dropped, struct edit *edit) {
    const struct shop_batch *batch = &walker->batch[b];
    const struct shop_job *own = &task->job[job];
    const struct task_oven *oven = &task->oven[batch->oven];
    struct load load = batch->load;
    int32_t room = oven->capacity - batch->size, stay = batch->stay;
    int64_t second_room = oven->second_capacity - batch->second_size;
    if (dropped != NOTHING) {
        const struct shop_job *other = &task->job[dropped];
        load = load_without(batch, other->load);
        room += other->size;
        second_room += other->second_size;
        stay = other->stay == stay ? batch->next_stay : stay;
    }
    load = load_union(load, own->load);
    if ((own->size > room) | (own->second_size > second_room) |
        (load.duration > min32(stay, own->stay)) | (own->barred >> batch->oven & 1))
        return false;
    *edit = batch_edit(batch);
    edit->draft.load = load;
    edit->draft.base = b;
    edit->draft.added = job;
    edit->draft.dropped = dropped;
    return true;
}

WALK_INLINE void play_edit(const struct shop_walker *walker, const struct shop_task *task,
                           struct cursor *cursor, const struct edit *edit) {
    const struct draft *draft = &edit->draft;
    for (; cursor->place < edit->out.to; cursor->place++)
        cursor->change -= batch_at(walker, cursor->oven, cursor->place)->cost;
    for (int place = edit->in.from; place < edit->in.to; place++)
        cursor->change += run_batch(walker, task, cursor, batch_at(walker, edit->in.oven, place));
    if (draft->base == NOTHING && draft->added == NOTHING)
        return;
    cursor->change += run_load(task, cursor, draft->load);
    if (draft->base != NOTHING)
        cursor->change += lateness_cost(walker, task, &walker->batch[draft->base], cursor->time);
    if (draft->merged != NOTHING)
        cursor->change += lateness_cost(walker, task, &walker->batch[draft->merged], cursor->time);
    if (draft->added != NOTHING)
        cursor->change += job_lateness_cost(&task->job[draft->added], cursor->time);
    if (draft->dropped != NOTHING)
        cursor->change -= job_lateness_cost(&task->job[draft->dropped], cursor->time);
}

WALK_INLINE void pass_batch(const struct shop_walker *walker, const struct shop_task *task,
                            struct cursor *cursor) {
    const struct shop_batch *batch = batch_at(walker, cursor->oven, cursor->place++);
    cursor->change += run_batch(walker, task, cursor, batch) - batch->cost;
}

WALK const struct shop_batch *batch_behind(const struct shop_walker *walker,
                                           const struct cursor *cursor) {
    return batch_at(walker, cursor->oven, cursor->place - 1);
}

/* Plays an edit, and goes on to where the next setup is what it was. */
WALK_INLINE void play_and_align(const struct shop_walker *walker, const struct shop_task *task,
                                struct cursor *cursor, const struct edit *edit) {
    play_edit(walker, task, cursor, edit);
    if (cursor->kind != batch_behind(walker, cursor)->load.kind &&
        cursor->place <= last_place(walker, task, cursor->oven))
        pass_batch(walker, task, cursor);
}

WALK int64_t change_by_warp(const struct shop_walker *walker, const struct shop_task *task,
                            const struct cursor *cursor) {
    const struct shop_batch *behind = batch_behind(walker, cursor);
    return cursor->change + task->warp_price * (max32(cursor->time, behind->latest) -
                                                max32(behind->free, behind->latest));
}

/* The whole change in cost of an aligned cursor's line; or REFUSED, once that is sure to be above
 * `most`. The last batch's leeway has no bounds. */
WALK_INLINE int64_t finish_line(const struct shop_walker *walker, const struct shop_task *task,
                                struct cursor *cursor, int64_t most) {
    if (task->only_warp)
        return change_by_warp(walker, task, cursor);
    for (;; pass_batch(walker, task, cursor)) {
        const struct shop_batch *behind = batch_behind(walker, cursor);
        if (cursor->time > behind->latest) {
            if (cursor->change + behind->slope * (cursor->time - behind->free) > most)
                return REFUSED;
        } else if (cursor->time >= behind->soonest) {
            return cursor->change;
        }
    }
}

/* About the least that this can come to. Where a gain has no simple bound, it moves the cursor on.
 */
WALK_INLINE int64_t least_change(const struct shop_walker *walker, const struct shop_task *task,
                                 struct cursor *cursor) {
    const struct shop_batch *behind = batch_behind(walker, cursor);
    if (task->only_warp || (cursor->time < behind->soonest && !task->convex))
        return finish_line(walker, task, cursor, REFUSED);
    return cursor->change + behind->slope * (cursor->time - behind->free);
}

WALK_INLINE int64_t score_edit(const struct shop_walker *walker, const struct shop_task *task,
                               const struct edit *edit, int64_t most) {
    struct cursor cursor = cursor_at(walker, edit->out.oven, edit->out.from);
    play_and_align(walker, task, &cursor, edit);
    return finish_line(walker, task, &cursor, most);
}

/* With only warp: how much of it an earlier end could save. */
WALK int32_t warp_in_reach(const struct shop_batch *batch) {
    return batch->free - batch->latest;
}

/* On one oven the first edit comes before the second. */
WALK_INLINE int64_t score_edits(const struct shop_walker *walker, const struct shop_task *task,
                                const struct edit *first, const struct edit *second, int64_t most) {
    bool one_line = first->out.oven == second->out.oven;
    struct cursor a = cursor_at(walker, first->out.oven, first->out.from);
    struct cursor b = cursor_at(walker, second->out.oven, second->out.from);
    if (one_line && second->out.from - first->out.to <= NEAR_PLACES) {
        play_edit(walker, task, &a, first);
    } else {
        play_and_align(walker, task, &a, first);
        /* Time that the first edit saves is taken to reach the second. */
        int32_t saved = one_line ? max32(batch_behind(walker, &a)->free - a.time, 0) : 0;
        int64_t counted_twice = 0;
        if (saved > 0 && task->only_warp)
            counted_twice = task->warp_price *
                            max32(min32(saved, min32(warp_in_reach(batch_behind(walker, &a)),
                                                     warp_in_reach(batch_behind(walker, &b)))),
                                  0);
        else if (saved > 0 && task->convex)
            counted_twice =
                saved * min64(batch_behind(walker, &a)->slope, batch_behind(walker, &b)->slope);
        struct cursor ahead = a;
        b.time -= saved;
        play_and_align(walker, task, &b, second);
        int64_t least = least_change(walker, task, &b);
        if (least_change(walker, task, &ahead) + least + counted_twice > most)
            return REFUSED;
        if (!one_line) {
            int64_t own = finish_line(walker, task, &ahead, most - least);
            int64_t other = own == REFUSED ? own : finish_line(walker, task, &b, most - own);
            return other == REFUSED ? other : own + other;
        }
    }
    while (a.place < second->out.from) {
        const struct shop_batch *behind = batch_behind(walker, &a);
        if (a.time == behind->free && a.kind == behind->load.kind) {
            int64_t change = a.change;
            a = cursor_at(walker, a.oven, second->out.from);
            a.change = change;
        } else {
            pass_batch(walker, task, &a);
        }
    }
    play_and_align(walker, task, &a, second);
    return finish_line(walker, task, &a, most);
}

#endif
