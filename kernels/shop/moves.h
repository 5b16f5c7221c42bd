/* The small moves, within an oven and between two. Each begins at a random job. */
#ifndef KILN_KERNELS_SHOP_MOVES_H
#define KILN_KERNELS_SHOP_MOVES_H

#include "kernels/shop/edits.h"

enum move_kind {
    JOIN,      /* the job goes to another batch */
    SWAP_JOBS, /* it changes places with another job */
    SPLIT,     /* it gets a batch of its own, anywhere */
    MERGE,     /* its batch joins another */
    SWAP_RUNS  /* a run of batches changes places with another, which may be empty */
};

/* Of 64 moves, so many are of the kinds before each. */
enum { BEFORE_SWAP_JOBS = 16, BEFORE_SPLIT = 37, BEFORE_MERGE = 44, BEFORE_SWAP_RUNS = 45 };
/* For roll_offset. */
enum { NEAR_SCALES = 3, FAR_SCALES = 5, ALL_SCALES = 8 };

/* The edits are those at the job, and at the other end. */
struct move {
    int kind, job, other;
    struct edit here, there;
};

/* Random bits, which follow from a key and a counter alone. */
struct dice {
    uint64_t state, bits;
    int left;
};

WALK struct dice dice_of(uint64_t key, uint64_t counter) {
    struct dice dice = {key + counter * 0xd1342543de82ef95U, 0, 0};
    return dice;
}

/* SplitMix64. */
WALK_CALLED uint64_t mix_bits(uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* Up to 32 of them. */
WALK_INLINE uint32_t roll_bits(struct dice *dice, int count) {
    if (dice->left < count) {
        dice->bits = mix_bits(dice->state += 0x9e3779b97f4a7c15U);
        dice->left = 64;
    }
    uint32_t bits = (uint32_t)(dice->bits & ((1ULL << count) - 1));
    dice->bits >>= count;
    dice->left -= count;
    return bits;
}

/* From 0 to count-1, which is at most about 500. */
WALK_INLINE int roll(struct dice *dice, int count) {
    return (int)(roll_bits(dice, 13) * (uint32_t)count >> 13);
}

/* Not 0. It is within 1, 2, 4 and so on, for so many scales, each as often. */
WALK_INLINE int roll_offset(struct dice *dice, int scales) {
    uint32_t bits = roll_bits(dice, 13);
    int offset = 1 + (int)((bits >> 1 & 127) >> (7 - ((bits >> 8) * (uint32_t)scales >> 5)));
    return bits & 1 ? offset : -offset;
}

WALK int far_scales(const struct shop_task *task) {
    return task->packs ? ALL_SCALES : FAR_SCALES;
}

/* The temperature times an exponential variate: a rise in cost up to this is accepted. */
WALK_INLINE int64_t roll_allowance(struct dice *dice, int64_t temperature) {
    uint32_t bits = roll_bits(dice, 16) << 16 | 0x8000;
    int zeros = leading_zeros(bits);
    return temperature * (256 * zeros + 255 - (int)(bits << zeros >> 23 & 255)) * 177 >> 16;
}

/* While there is warp, some of the jobs are from a batch that has some, or from those that hold it
 * up.
 */
WALK_INLINE int roll_job(struct dice *dice, const struct shop_walker *walker,
                         const struct shop_task *task) {
    if (walker->sore_place == 0 || roll_bits(dice, 4) >= 3)
        return roll(dice, task->jobs);
    int offset = roll_offset(dice, ALL_SCALES - 1),
        last = min32(walker->sore_place, walker->count[walker->sore_oven]);
    int head = batch_at(walker, walker->sore_oven,
                        last - (offset < 0 ? -offset - 1 : offset - 1) % max32(last, 1))
                   ->head,
        job = head;
    if (head == NOTHING)
        return roll(dice, task->jobs);
    for (int hops = (int)roll_bits(dice, 3); hops > 0; hops--)
        job = walker->next[job] == NOTHING ? head : walker->next[job];
    return job;
}

/* A job of the same family, most often one with a similar date or duration. It may be the same. */
WALK_INLINE int roll_kin(struct dice *dice, const struct shop_task *task, int job) {
    int first = task->job[job].first_kin, kin = task->job[job].kin;
    bool by_duration = task->packs && roll_bits(dice, 1);
    int at = (by_duration ? task->job_rank[job] : job) - first +
             roll_offset(dice, min32(far_scales(task),
                                     33 - leading_zeros((uint32_t)min32(kin / 2, 127) | 1)));
    at = at < 0 ? -at : at >= kin ? 2 * kin - 2 - at : at;
    at = first + min32(max32(at, 0), kin - 1);
    return by_duration ? task->by_duration[at] : at;
}

/* A place for a job, or for a run that begins with its batch: beside a batch of its family, or near
 * the time that it has now, or that of its release or its due date. */
WALK_INLINE struct run roll_place(struct dice *dice, const struct shop_walker *walker,
                                  const struct shop_task *task, int job, int32_t now) {
    const struct shop_job *own = &task->job[job];
    int how = (int)roll_bits(dice, 3),
        b = how < 2 ? walker->batch_of[roll_kin(dice, task, job)] : (int)NOTHING;
    if (b != NOTHING)
        return run_of(walker->batch[b].oven, walker->batch[b].place + how, 0);
    int oven = roll(dice, task->ovens), count = walker->count[oven];
    int32_t due = min32(own->due, own->load.limit);
    int32_t time = how == 2                       ? own->load.release
                   : how == 3 && due < SHOP_NEVER ? due - own->load.duration
                                                  : now;
    int offset = roll_offset(dice, how == 4 ? far_scales(task) : NEAR_SCALES);
    b = walker->batch_of[job];
    bool at_home = time == now && b != NOTHING && walker->batch[b].oven == oven;
    int place = (at_home ? walker->batch[b].place : place_at_time(walker, oven, time)) + offset -
                (offset > 0 && how < 7);
    return run_of(oven, min32(max32(place, 1), count + 1), 0);
}

WALK_CALLED bool may_run_on(const struct shop_walker *walker, const struct shop_task *task,
                            struct run run, int oven) {
    for (int place = run.from; place < run.to && oven != run.oven; place++) {
        const struct shop_batch *batch = batch_at(walker, run.oven, place);
        if ((batch->barred >> oven & 1) | (batch->size > task->oven[oven].capacity) |
            (batch->second_size > task->oven[oven].second_capacity))
            return false;
    }
    return true;
}

/* Mostly one batch; else a few, or those of one kind in a row. */
WALK_INLINE int roll_run_end(struct dice *dice, const struct shop_walker *walker, int oven,
                             int from) {
    int how = (int)roll_bits(dice, 4),
        to = from + (how < 9    ? 1
                     : how < 12 ? 2
                     : how < 13 ? 3 + (int)roll_bits(dice, 2)
                                : 1),
        end = walker->count[oven] + 1;
    while (how >= 13 && to < min32(end, from + 16) &&
           batch_at(walker, oven, to)->load.kind == batch_at(walker, oven, from)->load.kind)
        to++;
    return min32(to, end);
}

WALK_INLINE bool roll_runs(struct dice *dice, const struct shop_walker *walker,
                           const struct shop_task *task, struct move *move) {
    const struct shop_batch *batch = &walker->batch[walker->batch_of[move->job]];
    struct run here =
        run_of(batch->oven, batch->place, roll_run_end(dice, walker, batch->oven, batch->place));
    struct run there =
        roll_place(dice, walker, task, move->job, batch->free - batch->load.duration);
    int how = (int)roll_bits(dice, 4);
    there.to = how < 8 ? there.from : roll_run_end(dice, walker, there.oven, there.from);
    if (how >= 14 && here.oven != there.oven) {
        here.to = walker->count[here.oven] + 1;
        there.to = walker->count[there.oven] + 1;
    }
    bool apart = there.from == there.to ? there.from < here.from || there.from > here.to
                                        : there.to <= here.from || there.from >= here.to;
    move->here = run_edit(here, there);
    move->there = run_edit(there, here);
    return here.oven == there.oven ? apart
                                   : may_run_on(walker, task, here, there.oven) &&
                                         may_run_on(walker, task, there, here.oven);
}

WALK_INLINE bool merge_edits(const struct shop_walker *walker, const struct shop_task *task, int a,
                             int b, struct move *move) {
    const struct shop_batch *from = &walker->batch[a], *to = &walker->batch[b];
    const struct task_oven *oven = &task->oven[to->oven];
    move->here = batch_edit(from);
    move->there = batch_edit(to);
    move->there.draft.load = load_union(from->load, to->load);
    move->there.draft.base = b;
    move->there.draft.merged = a;
    return from->size <= oven->capacity - to->size &&
           from->second_size <= oven->second_capacity - to->second_size &&
           !(from->barred >> to->oven & 1) &&
           move->there.draft.load.duration <= min32(from->stay, to->stay);
}

/* False if the move breaks a rule that no warp stands for, or changes nothing. */
WALK_INLINE bool roll_move(struct dice *dice, const struct shop_walker *walker,
                           const struct shop_task *task, struct move *move) {
    int job = move->job = roll_job(dice, walker, task), a = walker->batch_of[job],
        how = (int)roll_bits(dice, 6);
    move->kind = (how >= BEFORE_SWAP_JOBS) + (how >= BEFORE_SPLIT) + (how >= BEFORE_MERGE) +
                 (how >= BEFORE_SWAP_RUNS);
    move->other = NOTHING;
    if (move->kind == SWAP_RUNS)
        return roll_runs(dice, walker, task, move);
    if (move->kind == SPLIT) {
        struct run there = roll_place(dice, walker, task, job,
                                      walker->batch[a].free - walker->batch[a].load.duration);
        move->here = leave_edit(walker, task, job);
        move->there = alone_edit(task, job, there.oven, there.from);
        return !(task->job[job].barred >> there.oven & 1) && !is_alone(walker, job);
    }
    int b = walker->batch_of[move->other = roll_kin(dice, task, job)];
    if (a == b)
        return false;
    if (move->kind == MERGE)
        return merge_edits(walker, task, a, b, move);
    if (!join_edit(walker, task, job, b, move->kind == JOIN ? (int)NOTHING : move->other,
                   &move->there))
        return false;
    if (move->kind == SWAP_JOBS)
        return join_edit(walker, task, move->other, a, job, &move->here);
    move->here = leave_edit(walker, task, job);
    return true;
}

WALK bool comes_first(struct run a, struct run b) {
    return a.from + a.to < b.from + b.to;
}

WALK_INLINE int64_t score_move(const struct shop_walker *walker, const struct shop_task *task,
                               const struct move *move, int64_t most) {
    bool in_order = comes_first(move->here.out, move->there.out);
    struct edit first = in_order ? move->here : move->there,
                second = in_order ? move->there : move->here;
    return score_edits(walker, task, &first, &second, most);
}

/* For one thread. The lines have to be timed afterwards. */
WALK_INLINE void make_move(struct shop_walker *walker, const struct shop_task *task,
                           const struct move *move) {
    struct run here = move->here.out, there = move->there.out;
    int a = walker->batch_of[move->job], b = move->there.draft.base;
    if (move->kind == SWAP_RUNS) {
        bool in_order = comes_first(here, there);
        swap_runs(walker, task, in_order ? here : there, in_order ? there : here);
    } else {
        b = move->kind == SPLIT ? open_batch(walker, task, there.oven, there.from) : b;
        for (int job = move->job; job != NOTHING;
             job = move->kind == MERGE ? walker->batch[a].head : (int)NOTHING) {
            unlist_job(walker, job);
            put_in(walker, task, job, b);
        }
        if (move->kind == SWAP_JOBS) {
            take_out(walker, task, move->other);
            put_in(walker, task, move->other, a);
        }
        tidy_batch(walker, task, a);
    }
}

#endif
