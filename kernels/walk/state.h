/* A walker's state: its batches, the guide, which is the cost function that scores its candidates,
 * and the test that a change must pass.
 *
 * L_max alone is a poor guide, as most changes leave it as it is. Candidates are scored by
 * weighted work instead: a batch costs its duration times its leader's weight, the share of recent
 * steps in which the latest prefix held that leader. That is a sum over batches, so a candidate
 * takes O(1) and changes to different batches add up. While the walker is hot, empty room also
 * earns a discount that grows with its square, which gathers the room into few batches until one
 * can be closed. Once it is cold, each change must also pass a test on the true L_max. */
#ifndef KILN_KERNELS_WALK_STATE_H
#define KILN_KERNELS_WALK_STATE_H

#include "kernels/thread_block.h"
#include "kernels/walk/types.h"

enum {
    NONE = WALK_JOBS, /* no job; it is above all jobs, so min32 skips it */
    SPARE_WORDS = 8,
    DESCENT_ROWS = 16,
    TEST_BLEND = 64, /* the share of weighted work, out of 256, in the test on a whole instance */
    CHAIN_BATCHES = 4,
    CHAIN_SLOTS = CHAIN_BATCHES + 1,
    CHAIN_CANDIDATES = 32,
    SLOTS_A_WORD = 10,
    FAR_TIME = (1 << 29) + 2, /* beyond every time and due date */
    FAR = 1 << 22             /* above every cost, and small enough to pack with an index */
};

/* Sets of jobs, each reduced to what the guide needs: its total size and bulk, and its greatest
 * length and weight. Length and bulk are duration and size, scaled down to 10 bits. */
struct groups {
    WALK_ALIGNED int32_t size[WALK_JOBS];
    int32_t length[WALK_JOBS], weight[WALK_JOBS], bulk[WALK_JOBS], cost[WALK_JOBS];
};

struct group {
    lane size, length, weight, bulk;
};

/* The pieces of ruined batches on one side of the matching. */
struct pieces {
    struct groups group;
    int32_t time[WALK_JOBS];
    uint8_t first[WALK_JOBS];
    uint8_t was_with[WALK_JOBS], goes_with[WALK_JOBS]; /* a piece of the other side, or NONE */

    int32_t count;
};

struct recreation {
    struct pieces side[2]; /* 0: the columns of the matching; 1: its rows */
    WALK_ALIGNED int32_t noise[WALK_JOBS];
    int32_t price[WALK_JOBS], distance[WALK_JOBS], reached_from[WALK_JOBS], key[WALK_JOBS];
    int32_t tag[WALK_JOBS];  /* a column: its key at the start of each search for a shortest path */
    int32_t paid[WALK_JOBS]; /* a column: the cost of the row that it holds */
    uint8_t row_of[WALK_JOBS], column_of[WALK_JOBS];
    /* Pieces that old and new pairs link, each as 2 * piece + side. A chain is listed under the
     * column that comes first in this step's turn. */
    uint8_t chain[WALK_JOBS], chain_first[WALK_JOBS], chain_length[WALK_JOBS];
    int32_t chained;
#ifdef WALK_CUDA
    int32_t reached_at[WALK_JOBS]; /* a column: the cost of the row that it was reached from */
#endif
    uint8_t next[WALK_JOBS];    /* a job: the next of its piece */
    uint8_t head[2][WALK_JOBS]; /* a leader: the first job of its piece on each side */
};

/* A job's best move: it leaves batch 0 for batch 1, and `other`, if there is one, goes back. */
struct job_move {
    int32_t key; /* negative if it is a gain */
    int32_t old_time[2], new_time[2];
    uint8_t job, other, target; /* the last is NONE for a batch of its own */
    uint8_t old_leader[2], new_leader[2];
    bool is_due; /* it has been taken, but not yet made */
};

struct descent {
    struct groups batch, rest; /* a job: its batch, and that batch without it */
    WALK_ALIGNED int32_t leader[WALK_JOBS];
    struct job_move move[DESCENT_ROWS];
    uint8_t touched[WALK_JOBS];
};

/* Batches that run one after another, and the candidates for packing them afresh, into slots. */
struct chain {
    WALK_ALIGNED int32_t limit[CHAIN_SLOTS][CHAIN_CANDIDATES]; /* on a slot's duration */
    int32_t noise[CHAIN_CANDIDATES];
    int32_t longest_time[CHAIN_SLOTS][CHAIN_CANDIDATES];
    int32_t least_due[CHAIN_SLOTS][CHAIN_CANDIDATES]; /* of a job that a slot ends in time for */
    int32_t slot[WALK_JOBS / SLOTS_A_WORD + 1][CHAIN_CANDIDATES]; /* of each job, in three bits */
    int32_t batches, jobs, start, end, cost;
    int32_t lmax, before, after; /* of all batches, and of those before and after the chain */
    int32_t leader[CHAIN_BATCHES], longest[CHAIN_BATCHES]; /* the latter is a place in `job` */
    int32_t first[CHAIN_SLOTS], time[CHAIN_SLOTS], old_time[CHAIN_BATCHES]; /* for the winner */
    uint8_t job[WALK_JOBS];                                                 /* longest first */
};

struct standing {
    int32_t lmax, latest; /* the latter is a prefix that has it */
    int64_t weighted;     /* the batches' work by the mean weights */
};

/* Shared by the thread block. */
struct state {
    struct walker walker;
    uint8_t next[WALK_JOBS];  /* a job: the next of its batch, rising, or NONE */
    int32_t work[WALK_JOBS];  /* a leader: its batch's time; else 0 */
    struct standing standing; /* of the batches, when they were last evaluated */
    int64_t tolerance;        /* how much worse a change may be, at most; negative while hot */
    WALK_ALIGNED int32_t length[WALK_JOBS];
    int32_t weight[WALK_JOBS], bulk[WALK_JOBS], size[WALK_JOBS]; /* a job, in this step */
    uint32_t word[WALK_JOBS + SPARE_WORDS];                      /* this step's random numbers */
    uint32_t bias[WALK_JOBS + SPARE_WORDS];                      /* this round's */
    union {
        struct recreation recreation;
        struct descent descent;
        struct chain chain;
    };

    int32_t candidates;
#ifndef WALK_CUDA
    /* A core has the cache to remember the matching's costs. A GPU computes them again. */
    WALK_ALIGNED int32_t cost[WALK_JOBS][WALK_JOBS];
#endif
};

/* Each thread's own copy of what is fixed for a step. */
struct walk {
    struct state *state;
    const struct walk_task *task;
    int jobs, padded, capacity;
    int32_t empty;       /* the bulk of an empty oven; the discount is its square */
    int32_t temperature; /* the spread of the noise on each cost */
};

/* More bits from a word that has been used. */
WALK uint32_t stir(uint32_t word) {
    word *= 0x9E3779B1U;
    return word ^ word >> 15;
}

WALK struct group group_at(const struct groups *groups, int index) {
    struct group group = {READ(groups->size, index), READ(groups->length, index),
                          READ(groups->weight, index), READ(groups->bulk, index)};
    return group;
}

WALK struct group group_of(int32_t size, int32_t length, int32_t weight, int32_t bulk) {
    struct group group = {lane_of(size), lane_of(length), lane_of(weight), lane_of(bulk)};
    return group;
}

/* One group in every lane. */
WALK struct group group_spread(const struct groups *groups, int index) {
    return group_of(groups->size[index], groups->length[index], groups->weight[index],
                    groups->bulk[index]);
}

WALK struct group group_union(struct group a, struct group b) {
    struct group both = {a.size + b.size, lane_max(a.length, b.length),
                         lane_max(a.weight, b.weight), a.bulk + b.bulk};
    return both;
}

/* What a group would cost as a batch. */
WALK lane group_cost(const struct walk *walk, struct group group) {
    lane room = lane_max(walk->empty - group.bulk, lane_of(0));
    lane fullness = 1024 - (lane_short_product(room, room) >> 10);
    return lane_short_product(group.length, group.weight) * fullness >> 11;
}

WALK void groups_price(const struct walk *walk, struct groups *groups, int count) {
    FOR_LANES (i, count)
        AT(groups->cost, i) = group_cost(walk, group_at(groups, i));
}

WALK void groups_set(struct groups *groups, int index, int32_t size, int32_t length, int32_t weight,
                     int32_t bulk) {
    groups->size[index] = size;
    groups->length[index] = length;
    groups->weight[index] = weight;
    groups->bulk[index] = bulk;
}

/* Noise for a pair, from a random byte of each. */
WALK lane pair_noise(const struct walk *walk, lane mine, uint32_t theirs) {
    lane drawn = ((mine ^ (int32_t)(theirs & 255)) & 255) - 144;
    return lane_short_product(lane_of(walk->temperature), drawn) >> 7;
}

/* Makes one batch of two rising lists of jobs, either of which may be NONE. */
WALK void join(const struct walk *walk, const uint8_t *next, int a, int b) {
    struct state *state = walk->state;
    int leader = min32(a, b);
    int32_t time = 0;
    for (int job = leader; job != NONE;) {
        if (job == a)
            a = next[a];
        else
            b = next[b];
        state->walker.leader[job] = (uint8_t)leader;
        state->work[job] = 0;
        time = max32(time, walk->task->time[job]);
        job = state->next[job] = (uint8_t)min32(a, b);
    }
    if (leader != NONE)
        state->work[leader] = time;
}

/* Builds a batch's list and its work from the leaders. */
WALK void link_batch(const struct walk *walk, int leader) {
    struct state *state = walk->state;
    int32_t time = walk->task->time[leader];
    int last = leader;
    for (int j = leader + 1; j < walk->jobs; j++)
        if (state->walker.leader[j] == leader) {
            last = state->next[last] = (uint8_t)j;
            state->work[j] = 0;
            time = max32(time, walk->task->time[j]);
        }
    state->next[last] = NONE;
    state->work[leader] = time;
}

/* The rest is for the first warp. What each function reads has to be in sync, and it leaves what it
 * writes so. */

/* From the leaders' work. */
WALK struct standing evaluate(const struct walk *walk) {
    const struct state *state = walk->state;
    struct stretch own = own_stretch(walk->jobs);
    int32_t time = 0;
    int64_t worst = INT64_MIN, weighted = 0;
    FOR_STRETCH_IN_WARP (k, own)
        time += state->work[k];
    time = warp_before(time);
    FOR_STRETCH (k, own) {
        time += state->work[k];
        worst = max64(worst, (int64_t)(time - walk->task->due[k]) * WALK_JOBS + k);
        weighted += (int64_t)state->work[k] * state->walker.mean[k];
    }
    worst = warp_greatest64(worst);
    struct standing standing = {(int32_t)(worst >> WALK_INDEX_BITS),
                                (int32_t)(worst & (WALK_JOBS - 1)), warp_sum64(weighted) >> 12};
    return standing;
}

WALK void set_standing(const struct walk *walk, struct standing standing) {
    warp_sync();
    if (IN_WARP == 0)
        walk->state->standing = standing;
    warp_sync();
}

/* In 65536ths of a time unit. */
WALK int64_t blended(struct standing standing, int blend) {
    return (int64_t)standing.lmax * WALK_WEIGHT * (256 - blend) + standing.weighted * blend;
}

WALK bool is_best(const struct walk *walk) {
    return blended(walk->state->standing, walk->task->blend) < walk->state->walker.best.score;
}

WALK void remember_if_best(const struct walk *walk) {
    struct walker *walker = &walk->state->walker;
    if (!is_best(walk))
        return;
    warp_sync();
    if (IN_WARP == 0)
        walker->best.score = blended(walk->state->standing, walk->task->blend);
    FOR_WARP (j, walk->jobs)
        walker->best.leader[j] = walker->leader[j];
    warp_sync();
}

WALK bool is_hot(const struct walk *walk) {
    return walk->state->tolerance < 0;
}

/* Whether to keep the work as a candidate has just changed it. If not, the caller undoes that. */
WALK bool passes(const struct walk *walk, uint32_t word) {
    int blend = walk->task->blend ? walk->task->blend : TEST_BLEND;
    struct standing before = walk->state->standing, after = evaluate(walk);
    int64_t draw = (int64_t)(word >> 24);
    bool passed = blended(after, blend) - blended(before, blend) <=
                  (walk->state->tolerance * draw >> 8) * draw >> 8;
    set_standing(walk, passed ? after : before);
    return passed;
}

#endif
