/* Runs of batches, summed up so that a move is scored in O(1).
 *
 * A batch that would miss its deadline is taken to end on it, and the time that it is short of
 * counts as warp. A schedule with no warp meets the target. Unlike L_max, the sum of warp falls
 * with every gain, and it joins up in the way of Nagata's time warp for vehicle routing. */
#ifndef KILN_KERNELS_ORDER_TIME_SEGMENT_H
#define KILN_KERNELS_ORDER_TIME_SEGMENT_H

#include "kernels/order/types.h"
#include "kernels/thread_block.h"

/* The batches, an empty one at either end, and padding for the lanes. */
enum { SLOTS = WALK_JOBS + 8 };

/* Started between `early` and `late`, it ends `span` later with its least warp. Work is the oven's
 * time for batches and setups. `first` and `last` are kinds. */
struct time_segment {
    int32_t early, late, span, warp, work, first, last;
};

/* One for each slot, and the same for a lane of slots. */
struct time_segments {
    WALK_ALIGNED int32_t early[SLOTS], late[SLOTS], span[SLOTS], warp[SLOTS], work[SLOTS],
        first[SLOTS], last[SLOTS];
};

struct segment_lane {
    lane early, late, span, warp, work, first, last;
};

WALK struct time_segment segment_of(int32_t release, int32_t deadline, int32_t duration,
                                    int32_t kind) {
    int32_t warp = max32(release + duration - deadline, 0);
    struct time_segment made = {
        release, deadline - duration + warp, duration - warp, warp, duration, kind, kind};
    return made;
}

WALK struct time_segment segment_join(const int32_t *setups, struct time_segment a,
                                      struct time_segment b) {
    if (a.first == KIND_NONE)
        return b;
    if (b.first == KIND_NONE)
        return a;
    int32_t setup = setups[a.last * KINDS + b.first], gap = a.span + setup;
    int32_t wait = max32(b.early - gap - a.late, 0), over = max32(a.early + gap - b.late, 0);
    struct time_segment joined = {max32(b.early - gap, a.early) - wait,
                                  min32(b.late - gap, a.late) + over,
                                  gap + wait - over + b.span,
                                  a.warp + over + b.warp,
                                  a.work + setup + b.work,
                                  a.first,
                                  b.last};
    return joined;
}

WALK void segment_put(struct time_segments *to, int slot, struct time_segment segment) {
    to->early[slot] = segment.early;
    to->late[slot] = segment.late;
    to->span[slot] = segment.span;
    to->warp[slot] = segment.warp;
    to->work[slot] = segment.work;
    to->first[slot] = segment.first;
    to->last[slot] = segment.last;
}

WALK struct segment_lane segments_at(const struct time_segments *from, int slot) {
    struct segment_lane read = {READ(from->early, slot), READ(from->late, slot),
                                READ(from->span, slot),  READ(from->warp, slot),
                                READ(from->work, slot),  READ(from->first, slot),
                                READ(from->last, slot)};
    return read;
}

WALK struct segment_lane segment_everywhere(struct time_segment one) {
    struct segment_lane all = {lane_of(one.early), lane_of(one.late), lane_of(one.span),
                               lane_of(one.warp),  lane_of(one.work), lane_of(one.first),
                               lane_of(one.last)};
    return all;
}

WALK struct segment_lane segment_in_all(const struct time_segments *from, int slot) {
    struct time_segment one = {from->early[slot], from->late[slot], from->span[slot],
                               from->warp[slot],  from->work[slot], from->first[slot],
                               from->last[slot]};
    return segment_everywhere(one);
}

/* Extends a segment that starts at time 0, so that its span is the time. */
WALK_INLINE void segment_pass(const int32_t *setups, struct segment_lane *done,
                              struct segment_lane next) {
    lane setup = lane_gather(setups, done->last * (int32_t)KINDS + next.first);
    lane start = lane_max(done->span + setup, next.early), kept = lane_min(start, next.late);
    done->warp += start - kept + next.warp;
    done->span = kept + next.span;
    done->work += setup + next.work;
    done->last = lane_select(next.first == (int32_t)KIND_NONE, done->last, next.last);
}

#endif
