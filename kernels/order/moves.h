/* The moves between a pivot, which is a batch or a few in a row, and any other slot. */
#ifndef KILN_KERNELS_ORDER_MOVES_H
#define KILN_KERNELS_ORDER_MOVES_H

#include "kernels/order/lineup.h"

enum move {
    RELOCATE,     /* the pivot goes beside the other batch, on the near side */
    SWAP_BATCHES, /* it changes places with it */
    MERGE,        /* it joins it; from here on the pivot is one batch */
    SEND,         /* its picked job joins the other batch */
    SPLIT,        /* its picked job gets a batch of its own, on the near side */
    SWAP_JOBS,    /* the two picked jobs change places */
    FETCH,        /* the other batch's picked job joins the pivot */
    MOVES
};

struct pivot {
    int first, last;
    struct stretch stretch;
    int32_t weight;      /* of warp against work */
    int32_t temperature; /* a candidate's cost is lowered by a random share of this */
    int32_t roll;
};

struct part {
    lane release, deadline, duration, size, kind;
};

WALK struct part parts_at(const struct parts *parts, int slot) {
    struct part read = {READ(parts->release, slot), READ(parts->deadline, slot),
                        READ(parts->duration, slot), READ(parts->size, slot),
                        READ(parts->kind, slot)};
    return read;
}

WALK struct part part_in_all(const struct parts *parts, int slot) {
    struct part all = {lane_of(parts->release[slot]), lane_of(parts->deadline[slot]),
                       lane_of(parts->duration[slot]), lane_of(parts->size[slot]),
                       lane_of(parts->kind[slot])};
    return all;
}

WALK struct part part_union(struct part a, struct part b) {
    struct part both = {lane_max(a.release, b.release), lane_min(a.deadline, b.deadline),
                        lane_max(a.duration, b.duration), a.size + b.size,
                        lane_min(a.kind, b.kind)};
    return both;
}

WALK struct stretch_lane part_stretch(struct part part) {
    struct stretch_lane made = {part.release,  part.deadline - part.duration,
                                part.duration, lane_of(0),
                                part.duration, part.kind,
                                part.kind};
    return made;
}

WALK lane cost_of(lane warp, lane work, int32_t weight) {
    return lane_min(warp, lane_of(1 << 24)) * weight + work;
}

/* What a move leaves in the pivot's place, puts beside the other slot, and leaves in that slot. */
struct outcome {
    struct stretch_lane here, beside, there;
    lane allowed;
};

WALK_INLINE struct outcome outcome_of(const struct lineup *lineup, const struct order_task *task,
                                      const struct pivot *pivot, int move, int slot) {
    struct part own = part_in_all(&lineup->whole, pivot->first);
    struct part sent = part_in_all(&lineup->picked, pivot->first);
    struct part here = part_in_all(&lineup->rest, pivot->first);
    struct part other = parts_at(&lineup->whole, slot), there = other;
    struct part fetched = parts_at(&lineup->picked, slot), left = parts_at(&lineup->rest, slot);
    if (move == SEND || move == MERGE)
        there = part_union(other, move == SEND ? sent : own);
    if (move == SWAP_JOBS || move == FETCH) {
        here = part_union(move == FETCH ? own : here, fetched);
        there = move == FETCH ? left : part_union(left, sent);
    }
    struct outcome outcome = {part_stretch(move == SWAP_BATCHES ? other : here),
                              move == SPLIT ? part_stretch(sent)
                                            : stretch_everywhere(pivot->stretch),
                              part_stretch(there),
                              (READ(lineup->family, slot) == lineup->family[pivot->first]) &
                                  (here.size <= task->capacity) & (there.size <= task->capacity)};
    if (move == RELOCATE)
        outcome.allowed = READ(lineup->between.first, slot) != (int32_t)KIND_NONE;
    if (move == SWAP_BATCHES) {
        outcome.there = outcome.beside;
        outcome.allowed = other.kind != (int32_t)KIND_NONE;
    }
    if (move == SPLIT)
        outcome.allowed = here.kind != (int32_t)KIND_NONE;
    return outcome;
}

/* The best candidate so far in each lane. The lowest number wins a tie, whatever the back end. */
struct choice {
    lane key, number;
};

WALK_INLINE void score(const struct lineup *lineup, const struct order_task *task,
                       const struct pivot *pivot, int move, int slot, bool later,
                       struct choice *choice) {
    struct outcome outcome = outcome_of(lineup, task, pivot, move, slot);
    lane index = lane_index(slot);
    outcome.allowed &=
        later ? (index > pivot->last) & (index <= lineup->batches + 1) : index < pivot->first;
    if (!lane_any(outcome.allowed))
        return;
    bool stays = move != RELOCATE && move != MERGE, inserts = move == RELOCATE || move == SPLIT;
    struct stretch_lane done =
        later ? stretch_in_all(&lineup->before, pivot->first) : stretches_at(&lineup->before, slot);
    if (!later || stays)
        stretch_pass(task->setup, &done, later ? outcome.here : outcome.there);
    if (!later && inserts)
        stretch_pass(task->setup, &done, outcome.beside);
    stretch_pass(task->setup, &done, stretches_at(&lineup->between, slot));
    if (later && inserts)
        stretch_pass(task->setup, &done, outcome.beside);
    if (later || stays)
        stretch_pass(task->setup, &done, later ? outcome.there : outcome.here);
    stretch_pass(task->setup, &done,
                 later ? stretches_at(&lineup->after, slot)
                       : stretch_in_all(&lineup->after, pivot->last));

    lane luck = READ(lineup->dice, slot) * (pivot->roll + 977 * move) >> 9 & 255;
    lane key = cost_of(done.warp, done.work, pivot->weight) - (luck * pivot->temperature >> 8);
    lane number = index + (move << 8);
    lane better = outcome.allowed &
                  ((key < choice->key) | ((key == choice->key) & (number < choice->number)));
    choice->key = lane_select(better, key, choice->key);
    choice->number = lane_select(better, number, choice->number);
}

/* Returns how many kinds of move it has scored for each slot. */
WALK_INLINE int score_side(const struct lineup *lineup, const struct order_task *task,
                           const struct pivot *pivot, bool later, struct choice *choice) {
    bool one = pivot->first == pivot->last;
    FOR_LANES (slot, later ? lineup->batches + 2 : pivot->first) {
        if (later && slot + LANES <= pivot->last + 1)
            continue;
        score(lineup, task, pivot, RELOCATE, slot, later, choice);
        score(lineup, task, pivot, SWAP_BATCHES, slot, later, choice);
        if (!one)
            continue;
        score(lineup, task, pivot, MERGE, slot, later, choice);
        score(lineup, task, pivot, SEND, slot, later, choice);
        score(lineup, task, pivot, SPLIT, slot, later, choice);
        score(lineup, task, pivot, SWAP_JOBS, slot, later, choice);
        score(lineup, task, pivot, FETCH, slot, later, choice);
    }
    return one ? MOVES : MERGE;
}

WALK void reverse_slots(struct lineup *lineup, int from, int to) {
    for (; from < to; from++, to--) {
        uint8_t head = lineup->head[from];
        lineup->head[from] = lineup->head[to];
        lineup->head[to] = head;
    }
}

/* The slots first..last and from..to, which come after them, change places. */
WALK void swap_runs(struct lineup *lineup, int first, int last, int from, int to) {
    reverse_slots(lineup, first, last);
    reverse_slots(lineup, last + 1, from - 1);
    reverse_slots(lineup, from, to);
    reverse_slots(lineup, first, to);
}

/* For one thread. */
WALK void apply(struct lineup *lineup, const struct pivot *pivot, int move, int slot) {
    int first = pivot->first, last = pivot->last, spare = lineup->batches + 1;
    int sent = lineup->picked_job[first];
    if (move <= SWAP_BATCHES && slot > last)
        swap_runs(lineup, first, last, move == RELOCATE ? last + 1 : slot,
                  slot - (move == RELOCATE));
    else if (move <= SWAP_BATCHES)
        swap_runs(lineup, slot + (move == RELOCATE), move == RELOCATE ? first - 1 : slot, first,
                  last);
    while (move == MERGE && lineup->head[first] != NO_JOB)
        list_move(lineup, lineup->head[first], first, slot);
    if (move == SWAP_JOBS || move == FETCH)
        list_move(lineup, lineup->picked_job[slot], slot, first);
    if (move == SEND || move == SWAP_JOBS || move == SPLIT)
        list_move(lineup, sent, first, move == SPLIT ? spare : slot);
    if (move == SPLIT)
        swap_runs(lineup, slot > last ? slot : slot + 1, spare - 1, spare, spare);
    int kept = 0;
    for (int from = 1; from <= spare; from++) {
        uint8_t head = lineup->head[from];
        lineup->head[from] = NO_JOB;
        if (head != NO_JOB)
            lineup->head[++kept] = head;
    }
    lineup->batches = kept;
}

#endif
