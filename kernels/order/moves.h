/* The moves of the search on an ordered problem. Each involves the step's pivot, which is one batch
 * or a few in a row, and the batch in one other slot. Lanes score several such slots at once. */
#ifndef KILN_KERNELS_ORDER_MOVES_H
#define KILN_KERNELS_ORDER_MOVES_H

#include "kernels/order/batch_sequence.h"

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
    struct time_segment segment;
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

WALK struct segment_lane part_segment(struct part part) {
    struct segment_lane made = {part.release,  part.deadline - part.duration,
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
    struct segment_lane here, beside, there;
    lane allowed;
};

WALK_INLINE struct outcome outcome_of(const struct batch_sequence *sequence,
                                      const struct order_task *task, const struct pivot *pivot,
                                      int move, int slot) {
    struct part own = part_in_all(&sequence->whole, pivot->first);
    struct part sent = part_in_all(&sequence->picked, pivot->first);
    struct part here = part_in_all(&sequence->rest, pivot->first);
    struct part other = parts_at(&sequence->whole, slot), there = other;
    struct part fetched = parts_at(&sequence->picked, slot), left = parts_at(&sequence->rest, slot);
    if (move == SEND || move == MERGE)
        there = part_union(other, move == SEND ? sent : own);
    if (move == SWAP_JOBS || move == FETCH) {
        here = part_union(move == FETCH ? own : here, fetched);
        there = move == FETCH ? left : part_union(left, sent);
    }
    struct outcome outcome = {part_segment(move == SWAP_BATCHES ? other : here),
                              move == SPLIT ? part_segment(sent)
                                            : segment_everywhere(pivot->segment),
                              part_segment(there),
                              (READ(sequence->family, slot) == sequence->family[pivot->first]) &
                                  (here.size <= task->capacity) & (there.size <= task->capacity)};
    if (move == RELOCATE)
        outcome.allowed = READ(sequence->between.first, slot) != (int32_t)KIND_NONE;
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

WALK_INLINE void score(const struct batch_sequence *sequence, const struct order_task *task,
                       const struct pivot *pivot, int move, int slot, bool later,
                       struct choice *choice) {
    struct outcome outcome = outcome_of(sequence, task, pivot, move, slot);
    lane index = lane_index(slot);
    outcome.allowed &=
        later ? (index > pivot->last) & (index <= sequence->batches + 1) : index < pivot->first;
    if (!lane_any(outcome.allowed))
        return;
    bool stays = move != RELOCATE && move != MERGE, inserts = move == RELOCATE || move == SPLIT;
    struct segment_lane done = later ? segment_in_all(&sequence->before, pivot->first)
                                     : segments_at(&sequence->before, slot);
    if (!later || stays)
        segment_pass(task->setup, &done, later ? outcome.here : outcome.there);
    if (!later && inserts)
        segment_pass(task->setup, &done, outcome.beside);
    segment_pass(task->setup, &done, segments_at(&sequence->between, slot));
    if (later && inserts)
        segment_pass(task->setup, &done, outcome.beside);
    if (later || stays)
        segment_pass(task->setup, &done, later ? outcome.there : outcome.here);
    segment_pass(task->setup, &done,
                 later ? segments_at(&sequence->after, slot)
                       : segment_in_all(&sequence->after, pivot->last));

    lane luck = READ(sequence->dice, slot) * (pivot->roll + 977 * move) >> 9 & 255;
    lane key = cost_of(done.warp, done.work, pivot->weight) - (luck * pivot->temperature >> 8);
    lane number = index + (move << 8);
    lane better = outcome.allowed &
                  ((key < choice->key) | ((key == choice->key) & (number < choice->number)));
    choice->key = lane_select(better, key, choice->key);
    choice->number = lane_select(better, number, choice->number);
}

/* Returns how many kinds of move it has scored for each slot. */
WALK_INLINE int score_side(const struct batch_sequence *sequence, const struct order_task *task,
                           const struct pivot *pivot, bool later, struct choice *choice) {
    bool one = pivot->first == pivot->last;
    FOR_LANES (slot, later ? sequence->batches + 2 : pivot->first) {
        if (later && slot + LANES <= pivot->last + 1)
            continue;
        score(sequence, task, pivot, RELOCATE, slot, later, choice);
        score(sequence, task, pivot, SWAP_BATCHES, slot, later, choice);
        if (!one)
            continue;
        score(sequence, task, pivot, MERGE, slot, later, choice);
        score(sequence, task, pivot, SEND, slot, later, choice);
        score(sequence, task, pivot, SPLIT, slot, later, choice);
        score(sequence, task, pivot, SWAP_JOBS, slot, later, choice);
        score(sequence, task, pivot, FETCH, slot, later, choice);
    }
    return one ? MOVES : MERGE;
}

WALK void reverse_slots(struct batch_sequence *sequence, int from, int to) {
    for (; from < to; from++, to--) {
        uint8_t head = sequence->head[from];
        sequence->head[from] = sequence->head[to];
        sequence->head[to] = head;
    }
}

/* The slots first..last and from..to, which come after them, change places. */
WALK void swap_runs(struct batch_sequence *sequence, int first, int last, int from, int to) {
    reverse_slots(sequence, first, last);
    reverse_slots(sequence, last + 1, from - 1);
    reverse_slots(sequence, from, to);
    reverse_slots(sequence, first, to);
}

/* For one thread. */
WALK void apply(struct batch_sequence *sequence, const struct pivot *pivot, int move, int slot) {
    int first = pivot->first, last = pivot->last, spare = sequence->batches + 1;
    int sent = sequence->picked_job[first];
    if (move <= SWAP_BATCHES && slot > last)
        swap_runs(sequence, first, last, move == RELOCATE ? last + 1 : slot,
                  slot - (move == RELOCATE));
    else if (move <= SWAP_BATCHES)
        swap_runs(sequence, slot + (move == RELOCATE), move == RELOCATE ? first - 1 : slot, first,
                  last);
    while (move == MERGE && sequence->head[first] != NO_JOB)
        list_move(sequence, sequence->head[first], first, slot);
    if (move == SWAP_JOBS || move == FETCH)
        list_move(sequence, sequence->picked_job[slot], slot, first);
    if (move == SEND || move == SWAP_JOBS || move == SPLIT)
        list_move(sequence, sent, first, move == SPLIT ? spare : slot);
    if (move == SPLIT)
        swap_runs(sequence, slot > last ? slot : slot + 1, spare - 1, spare, spare);
    int kept = 0;
    for (int from = 1; from <= spare; from++) {
        uint8_t head = sequence->head[from];
        sequence->head[from] = NO_JOB;
        if (head != NO_JOB)
            sequence->head[++kept] = head;
    }
    sequence->batches = kept;
}

#endif
