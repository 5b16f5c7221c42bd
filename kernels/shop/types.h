/* What the host hands a back end for ovens whose batches need an order: one oven with releases or
 * setups, or a shop. Plain data, for C and CUDA alike. */
#ifndef KILN_KERNELS_SHOP_TYPES_H
#define KILN_KERNELS_SHOP_TYPES_H

#include <stdbool.h>
#include <stdint.h>

enum {
    /* A larger instance is searched in windows of this many jobs, or bundles of jobs. */
    SHOP_JOBS = 512,
    SHOP_OVENS = 16,
    /* A kind is a family as far as setups go: without any, all jobs are of kind 0. */
    SHOP_KINDS = 64,
    SHOP_OPENINGS = 128,
    /* No release lies beyond the first, and all work together is no longer. The second is for a
     * date that never comes. Every sum of times then fits 32 bits. */
    SHOP_HORIZON = 1 << 27,
    SHOP_NEVER = 1 << 30
};

/* All that timing needs to know of a job, or of a batch. Beyond `limit` it adds warp. */
struct load {
    int32_t duration, release, limit, kind;
};

/* A task's jobs are in order of family, and then of urgency. */
struct shop_job {
    struct load load;
    int32_t stay, size, second_size;
    uint32_t barred;                 /* a bit for each oven */
    int32_t due;                     /* SHOP_NEVER if lateness is free */
    int16_t first_kin, kin;          /* the jobs of its family */
    int64_t late_price, tardy_price; /* once, and for each tick */
};

struct shop_opening {
    int32_t from, last_start, until;
};

struct task_oven {
    int64_t second_capacity;
    int32_t capacity;
    int32_t ready, kind; /* after the batch before the task's */
    int32_t openings;    /* at least 1 */
    /* The batch after the task's, if there is one. It stays, and stands for all that follow. */
    int32_t has_tail;
    struct load tail;
    int64_t tail_price; /* for each tick */
    struct shop_opening opening[SHOP_OPENINGS];
};

struct shop_setup {
    int64_t price;
    int32_t time;
};

/* Each oven's places count from 1, with no gaps. */
struct shop_places {
    uint16_t place[SHOP_JOBS];
    uint8_t oven[SHOP_JOBS];
};

/* A schedule's cost is the sum of the prices that it incurs, which stays within 2^61. */
struct shop_task {
    int32_t jobs, ovens, kinds;
    int32_t fresh;  /* walkers start from `start`, and not where they stood */
    int32_t convex; /* an earlier start gains no more than the prices of tardiness and warp say */
    int32_t only_warp; /* no oven closes, and no lateness has a price */
    int32_t hot, cold; /* the round's first and last temperatures, as powers of two in 256ths */
    int32_t packs;     /* batches or setups have a price, so moves reach far in time */
    int64_t tick_price, batch_price, warp_price;
    struct shop_job job[SHOP_JOBS];
    uint16_t by_duration[SHOP_JOBS],
        job_rank[SHOP_JOBS]; /* within each family, and where each job is in that */
    struct task_oven oven[SHOP_OVENS];
    struct shop_setup setup[SHOP_KINDS * SHOP_KINDS]; /* [previous * kinds + next] */
    struct shop_places start;
};

/* The score is the cost, plus 2^62 if there is warp. */
struct shop_result {
    int64_t score;
    struct shop_places places;
};

/* A batch of a walker's. */
struct shop_batch {
    struct load load;
    /* When its oven is free again, in which opening, and what it costs to run it then. */
    int32_t free, opening;
    int64_t cost;
    /* While `free` stays within these, the batches after it cost what they do now. Each tick of
     * delay costs them `slope` at least. In a task with only warp, `latest` alone tells all: each
     * tick beyond it adds one of warp, and it may lie before `free`. */
    int32_t soonest, latest;
    int64_t slope;
    /* When all its priced jobs are late, they cost late_base + tardy_price * the end. */
    int32_t first_due, last_due;
    int64_t late_base, tardy_price;
    int64_t second_size; /* an oven may have no limit to it */
    int32_t stay, size;
    uint32_t barred; /* What would be left of each figure without the job that sets it. */
    int32_t next_duration, next_release, next_limit, next_stay;
    uint32_t barred_twice;
    int32_t warp;
    bool stale;                                /* it has to be timed again */
    int16_t latest_opening, oven, place, head; /* the last is its first job */
};

/* The batches that jobs can be in come first, then a head and a tail for each oven. */
enum {
    SHOP_BATCHES = SHOP_JOBS + 8,
    FIRST_HEAD = SHOP_BATCHES,
    FIRST_TAIL = FIRST_HEAD + SHOP_OVENS,
    MOST_RUINED = 32
};

/* Where a job was before a ruin. */
struct vacancy {
    int32_t time;
    int16_t job, batch, oven, place; /* the batch is -1 if the job was alone */
};

/* All of a walker's state. It is too large for a GPU's shared memory. */
struct shop_walker {
    struct shop_result best;       /* of this round */
    int32_t is_best;               /* the present schedule is, and has not been saved yet */
    int32_t sore_oven, sore_place; /* of some batch with warp; the latter is 0 if there is none */
    int32_t spares, batches;       /* the latter have ever been in use */
    int64_t cost, warp;
    /* An oven's line of batches: its head, `count` that may change, and its tail if it has one. */
    int16_t count[SHOP_OVENS], line[SHOP_OVENS][SHOP_JOBS + 4];
    /* Where the stale batches of a line are: from the first on, but for the last so many. */
    int16_t first_stale[SHOP_OVENS], sound_end[SHOP_OVENS];
    uint32_t stale_ovens;
    int16_t batch_of[SHOP_JOBS], next[SHOP_JOBS], spare[SHOP_BATCHES];
    /* For the lanes that look for a batch with room. The family of one that is not in use is -1. */
    int32_t family[SHOP_BATCHES], room[SHOP_BATCHES], oven_bit[SHOP_BATCHES];
    struct shop_batch batch[FIRST_TAIL + SHOP_OVENS];
    /* The jobs that a ruin has taken out, and the order in which they go back. */
    int32_t ruined;
    struct vacancy vacancy[MOST_RUINED];
    int16_t returning[MOST_RUINED];
};

#endif
