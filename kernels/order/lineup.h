/* A walker's schedule as a line of batches, and the sums that its moves are scored from. */
#ifndef KILN_KERNELS_ORDER_LINEUP_H
#define KILN_KERNELS_ORDER_LINEUP_H

#include "kernels/order/stretch.h"

enum { NO_JOB = 255, STEP_WORDS = 8 };

/* Some of the jobs of the batch in each slot. */
struct parts {
    WALK_ALIGNED int32_t release[SLOTS], deadline[SLOTS], duration[SLOTS], size[SLOTS], kind[SLOTS];
};

/* Slots 1..batches hold the batches. A batch's jobs are a list in rising order, so that the state
 * follows from the places alone, wherever a launch ends. */
struct lineup {
    /* Each step, every batch picks one job to be moved. */
    struct parts whole, picked, rest;
    /* All before a slot, all after it, and all between it and the step's pivot. */
    struct stretches before, after, between;
    WALK_ALIGNED int32_t family[SLOTS], dice[SLOTS];
    struct team team;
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

WALK struct stretch batch_stretch(const struct lineup *lineup, int slot) {
    const struct parts *whole = &lineup->whole;
    return stretch_of(whole->release[slot], whole->deadline[slot], whole->duration[slot],
                      whole->kind[slot]);
}

/* `roll` has 15 bits. */
WALK void sum_up_batch(struct lineup *lineup, const struct order_task *task, int slot,
                       int32_t roll) {
    int head = slot <= lineup->batches ? lineup->head[slot] : (int)NO_JOB, jobs = 0;
    part_clear(&lineup->whole, slot);
    part_clear(&lineup->picked, slot);
    part_clear(&lineup->rest, slot);
    lineup->family[slot] = head == NO_JOB ? -1 : task->family[head];
    for (int job = head; job != NO_JOB; job = lineup->next[job], jobs++)
        part_add(&lineup->whole, slot, task, job);
    int chosen = (lineup->dice[slot] * roll >> 6 & 1023) * jobs >> 10;
    for (int job = head; job != NO_JOB; job = lineup->next[job], chosen--) {
        part_add(chosen == 0 ? &lineup->picked : &lineup->rest, slot, task, job);
        if (chosen == 0)
            lineup->picked_job[slot] = (uint8_t)job;
    }
}

/* Gives each slot from `first` on, in a direction, the stretch of all that it has passed. */
WALK void scan(const struct lineup *lineup, const struct order_task *task, struct stretches *sums,
               struct stretch passed, int first, int direction) {
    for (int slot = first; slot >= 0 && slot <= lineup->batches + 1; slot += direction) {
        stretch_put(sums, slot, passed);
        struct stretch own = batch_stretch(lineup, slot);
        passed = direction > 0 ? stretch_join(task->setup, passed, own)
                               : stretch_join(task->setup, own, passed);
    }
}

WALK void list_add(struct lineup *lineup, int slot, int job) {
    uint8_t *link = &lineup->head[slot];
    while (*link < job)
        link = &lineup->next[*link];
    lineup->next[job] = *link;
    *link = (uint8_t)job;
}

WALK void list_move(struct lineup *lineup, int job, int from, int to) {
    uint8_t *link = &lineup->head[from];
    while (*link != job)
        link = &lineup->next[*link];
    *link = lineup->next[job];
    list_add(lineup, to, job);
}

/* For one thread. */
WALK void lineup_from_places(struct lineup *lineup, int jobs, const uint8_t *place) {
    lineup->batches = 0;
    for (int slot = 0; slot < SLOTS; slot++)
        lineup->head[slot] = NO_JOB;
    for (int job = jobs - 1; job >= 0; job--) {
        list_add(lineup, place[job] + 1, job);
        lineup->batches = max32(lineup->batches, place[job] + 1);
    }
}

WALK void lineup_to_places(const struct lineup *lineup, uint8_t *place) {
    FOR_EACH (b, lineup->batches)
        for (int job = lineup->head[b + 1]; job != NO_JOB; job = lineup->next[job])
            place[job] = (uint8_t)b;
}

#endif
