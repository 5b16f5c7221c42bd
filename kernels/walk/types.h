/* What the host and a back end hand each other. Plain data, for C and CUDA alike. */
#ifndef KILN_KERNELS_WALK_TYPES_H
#define KILN_KERNELS_WALK_TYPES_H

#include <stdint.h>

enum {
    /* A walker's state has to fit a GPU block's shared memory, and a core's first-level cache.
     * Larger instances are searched in windows of this many jobs, or bundles of jobs (bundles.h).
     */
    WALK_JOBS = 128,
    WALK_INDEX_BITS = 7,
    /* The scales of the guide's factors. Together they keep every cost within 2^19. */
    WALK_LENGTH = 1024,
    WALK_WEIGHT = 256,
    WALK_BULK = 1024
};

/* An instance in 32-bit numbers, with a schedule to start from. */
struct walk_task {
    int32_t jobs, capacity;
    int32_t grain;      /* the mean length: temperatures are relative to it */
    int32_t time_grain; /* the mean time */
    int32_t time_shift; /* that brings every time under 2^14 */
    int32_t chains;     /* that a step repacks, at most 6 */
    /* A window takes its leaders' weights from `guide`, and scores a schedule by blend / 256 of its
     * weighted work and the rest of L_max. A whole instance has blend 0 and learns its weights. */
    int32_t blend;
    int32_t size[WALK_JOBS];
    int32_t time[WALK_JOBS], due[WALK_JOBS]; /* exact, unless all durations sum to over 2^29 */
    int32_t length[WALK_JOBS];               /* the duration, out of WALK_LENGTH */
    int32_t bulk[WALK_JOBS];                 /* the size, out of WALK_BULK */
    int32_t guide[WALK_JOBS];                /* out of WALK_WEIGHT, never rising */
    uint8_t leader[WALK_JOBS], longest_first[WALK_JOBS];
};

struct walk_result {
    int64_t score;
    uint8_t leader[WALK_JOBS];
};

/* What a walker keeps from one launch to the next. */
struct walker {
    struct walk_result best; /* of this round */
    int32_t mean[WALK_JOBS]; /* a leader's weight, with 12 more bits */
    uint8_t leader[WALK_JOBS];
};

/* One cycle from hot to cold for every walker. Walker w works on task w % tasks. */
struct walk_round {
    uint64_t seed;
    uint32_t number;
    int32_t walkers, tasks, steps;
    int32_t most_tasks;   /* in any round of this search */
    int32_t restarts;     /* the walkers below this start from their task's schedule ... */
    int32_t restart_heat; /* ... with this much of the full heat, out of 256 */
    int32_t take_guide;   /* ... and with its weights, not their own */
    int32_t recreate, descend, repack; /* whether a step has these parts */
};

#endif
