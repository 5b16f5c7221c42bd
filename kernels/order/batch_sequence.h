/* A walker's schedule as a sequence of batches, and the sums that its moves are scored from. */
#ifndef KILN_KERNELS_ORDER_BATCH_SEQUENCE_H
#define KILN_KERNELS_ORDER_BATCH_SEQUENCE_H

#include "kernels/order/time_segment.h"

enum { NO_JOB = 255, STEP_WORDS = 8 };

/* Some of the jobs of the batch in each slot. */
struct parts {
    WALK_ALIGNED int32_t release[SLOTS], deadline[SLOTS], duration[SLOTS], size[SLOTS], kind[SLOTS];
};

/* Slots 1..batches hold the batches. A batch's jobs are a list in rising order, so that the state
 * follows from the places alone, wherever a launch ends. */
struct batch_sequence {
    /* Each step, every batch picks one job to be moved. */
    struct parts whole, picked, rest;
    /* All before a slot, all after it, and all between it and the step's pivot. */
    struct time_segments before, after, between;
    WALK_ALIGNED int32_t family[SLOTS], dice[SLOTS];
    struct warp_minima minima;
    int32_t batches;
    uint8_t head[SLOTS], picked_job[SLOTS], next[WALK_JOBS];
};

WALK void part_clear(struct parts *parts, int slot) {
    parts->release[slot] = parts->duration[slot] = parts->size[slot] = 0;
    parts->deadline[slot] = 2 * ORDER_NEVER;
    parts->kind[slot] = KIND_NONE;
}

WALK void part_add(struct parts *parts, int slot, const struct order_task *task, int job) {
    parts->release[slot] = max32(parts->release[slot], task->release[job]);
    parts->deadline[slot] = min32(parts->deadline[slot], task->deadline[job]);
    parts->duration[slot] = max32(parts->duration[slot], task->duration[job]);
    parts->size[slot] += task->size[job];
    parts->kind[slot] = task->kind[job];
}

WALK struct time_segment batch_segment(const struct batch_sequence *sequence, int slot) {
    const struct parts *whole = &sequence->whole;
    return segment_of(whole->release[slot], whole->deadline[slot], whole->duration[slot],
                      whole->kind[slot]);
}

/* `roll` has 15 bits. */
WALK void sum_up_batch(struct batch_sequence *sequence, const struct order_task *task, int slot,
                       int32_t roll) {
    int head = slot <= sequence->batches ? sequence->head[slot] : (int)NO_JOB, jobs = 0;
    part_clear(&sequence->whole, slot);
    part_clear(&sequence->picked, slot);
    part_clear(&sequence->rest, slot);
    sequence->family[slot] = head == NO_JOB ? -1 : task->family[head];
    for (int job = head; job != NO_JOB; job = sequence->next[job], jobs++)
        part_add(&sequence->whole, slot, task, job);
    int chosen = (sequence->dice[slot] * roll >> 6 & 1023) * jobs >> 10;
    for (int job = head; job != NO_JOB; job = sequence->next[job], chosen--) {
        part_add(chosen == 0 ? &sequence->picked : &sequence->rest, slot, task, job);
        if (chosen == 0)
            sequence->picked_job[slot] = (uint8_t)job;
    }
}

/* Gives each slot from `first` on, in a direction, the segment of all that it has passed. */
WALK void scan(const struct batch_sequence *sequence, const struct order_task *task,
               struct time_segments *sums, struct time_segment passed, int first, int direction) {
    for (int slot = first; slot >= 0 && slot <= sequence->batches + 1; slot += direction) {
        segment_put(sums, slot, passed);
        struct time_segment own = batch_segment(sequence, slot);
        passed = direction > 0 ? segment_join(task->setup, passed, own)
                               : segment_join(task->setup, own, passed);
    }
}

WALK void list_add(struct batch_sequence *sequence, int slot, int job) {
    uint8_t *link = &sequence->head[slot];
    while (*link < job)
        link = &sequence->next[*link];
    sequence->next[job] = *link;
    *link = (uint8_t)job;
}

WALK void list_move(struct batch_sequence *sequence, int job, int from, int to) {
    uint8_t *link = &sequence->head[from];
    while (*link != job)
        link = &sequence->next[*link];
    *link = sequence->next[job];
    list_add(sequence, to, job);
}

/* For one thread. */
WALK void sequence_from_places(struct batch_sequence *sequence, int jobs, const uint8_t *place) {
    sequence->batches = 0;
    for (int slot = 0; slot < SLOTS; slot++)
        sequence->head[slot] = NO_JOB;
    for (int job = jobs - 1; job >= 0; job--) {
        list_add(sequence, place[job] + 1, job);
        sequence->batches = max32(sequence->batches, place[job] + 1);
    }
}

WALK void sequence_to_places(const struct batch_sequence *sequence, uint8_t *place) {
    FOR_EACH (b, sequence->batches)
        for (int job = sequence->head[b + 1]; job != NO_JOB; job = sequence->next[job])
            place[job] = (uint8_t)b;
}

#endif
