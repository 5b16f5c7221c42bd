/* Runs of batches, summed up so that a move is scored in O(1).
 *
 * A batch that would miss its deadline is taken to end on it, and the time that it is short of
 * counts as warp. A schedule with no warp meets the target. Unlike L_max, the sum of warp falls
 * with every gain, and it joins up in the way of Nagata's time warp for vehicle routing. */
#ifndef KILN_KERNELS_ORDER_STRETCH_H
#define KILN_KERNELS_ORDER_STRETCH_H

#include "kernels/order/types.h"
#include "kernels/walk/team.h"

/* The batches, an empty one at either end, and padding for the lanes. */
enum { SLOTS = WALK_JOBS + 8 };

/* Started between `early` and `late`, it ends `span` later with its least warp. Work is the oven's
 * time for batches and setups. `first` and `last` are kinds. */
struct stretch {
    int32_t early, late, span, warp, work, first, last;
};

/* One for each slot, and the same for a lane of slots. */
struct stretches {
    WALK_ALIGNED int32_t early[SLOTS], late[SLOTS], span[SLOTS], warp[SLOTS], work[SLOTS],
        first[SLOTS], last[SLOTS];
};

struct stretch_lane {
    lane early, late, span, warp, work, first, last;
};

WALK struct stretch stretch_of(int32_t release, int32_t deadline, int32_t duration, int32_t kind) {
    int32_t warp = max32(release + duration - deadline, 0);
    struct stretch made = {
        release, deadline - duration + warp, duration - warp, warp, duration, kind, kind};
    return made;
}

WALK struct stretch stretch_join(const int32_t *setups, struct stretch a, struct stretch b) {
    if (a.first == KIND_NONE)
        return b;
    if (b.first == KIND_NONE)
        return a;
    int32_t setup = setups[a.last * KINDS + b.first], gap = a.span + setup;
    int32_t wait = max32(b.early - gap - a.late, 0), over = max32(a.early + gap - b.late, 0);
    struct stretch joined = {max32(b.early - gap, a.early) - wait,
                             min32(b.late - gap, a.late) + over,
                             gap + wait - over + b.span,
                             a.warp + over + b.warp,
                             a.work + setup + b.work,
                             a.first,
                             b.last};
    return joined;
}

WALK void stretch_put(struct stretches *to, int slot, struct stretch stretch) {
    to->early[slot] = stretch.early;
    to->late[slot] = stretch.late;
    to->span[slot] = stretch.span;
    to->warp[slot] = stretch.warp;
    to->work[slot] = stretch.work;
    to->first[slot] = stretch.first;
    to->last[slot] = stretch.last;
}

WALK struct stretch_lane stretches_at(const struct stretches *from, int slot) {
    struct stretch_lane read = {READ(from->early, slot), READ(from->late, slot),
                                READ(from->span, slot),  READ(from->warp, slot),
                                READ(from->work, slot),  READ(from->first, slot),
                                READ(from->last, slot)};
    return read;
}

WALK struct stretch_lane stretch_everywhere(struct stretch one) {
    struct stretch_lane all = {lane_of(one.early), lane_of(one.late), lane_of(one.span),
                               lane_of(one.warp),  lane_of(one.work), lane_of(one.first),
                               lane_of(one.last)};
    return all;
}

WALK struct stretch_lane stretch_in_all(const struct stretches *from, int slot) {
    struct stretch one = {from->early[slot], from->late[slot],  from->span[slot], from->warp[slot],
                          from->work[slot],  from->first[slot], from->last[slot]};
    return stretch_everywhere(one);
}

/* Extends a stretch that starts at time 0, so that its span is the time. */
WALK_INLINE void stretch_pass(const int32_t *setups, struct stretch_lane *done,
                              struct stretch_lane next) {
    lane setup = lane_gather(setups, done->last * (int32_t)KINDS + next.first);
    lane start = lane_max(done->span + setup, next.early), kept = lane_min(start, next.late);
    done->warp += start - kept + next.warp;
    done->span = kept + next.span;
    done->work += setup + next.work;
    done->last = lane_select(next.first == (int32_t)KIND_NONE, done->last, next.last);
}

#endif
