/* The sweep with whole jobs, and the proof's `batches` step.
 *
 * A state is a time and a set of jobs, which go by rank: longest first, and then largest first. A
 * child is any batch that no exchange improves. One state covers another if the jobs that it alone
 * has can take the places of those that the other alone has. */
#ifndef KILN_EXACT_DURATIONS_WHOLE_SWEEP_H
#define KILN_EXACT_DURATIONS_WHOLE_SWEEP_H

#include "exact/durations/sweep.h"

enum {
    MOST_JOBS = 1024,
    MOST_WORDS = MOST_JOBS / 64,
    MEASURES = STATE_BANDS,
    MEASURE_SCALE = 30000
};

struct whole {
    struct time_sweep *sweep;
    int job[MOST_JOBS], level[MOST_JOBS]; /* of each rank */
    int64_t size[MOST_JOBS];              /* likewise */
    /* Likewise: sums that no cover exceeds, for the quick test in states_cover. */
    int32_t measure[MOST_JOBS][MEASURES];
    int64_t smallest; /* size */
    int32_t left[MEASURES];
    int words; /* of a set, which has a bit for each rank */
    uint64_t all[MOST_WORDS];
    const uint64_t *in_hand; /* what the child that is being visited leaves */

    /* The state that is being expanded, and the batch that is being filled. */
    int64_t
        last_batch[MOST_JOBS]; /* a level: what the last batch holds, of the work at or above it */
    int waiting[MOST_JOBS], waits;
    int64_t from_here[MOST_JOBS + 1]; /* the size of the waiting jobs from that place on */
    uint64_t fresh[MOST_WORDS],
        rest[MOST_WORDS];        /* the jobs just released; those that the batch leaves */
    int64_t left_out[MOST_JOBS]; /* their sizes, of those that might have been in it */
    struct child child;
    int64_t until; /* the work at which it gives up */
};

static const uint64_t no_jobs[MOST_WORDS];

static inline bool has(const uint64_t *set, int rank) {
    return set[rank / 64] >> rank % 64 & 1;
}

static inline void flip(uint64_t *set, int rank) {
    set[rank / 64] ^= UINT64_C(1) << rank % 64;
}

/* Lists the ranks that are in one set and not in the other. Returns how many. */
static inline int list_difference(const struct whole *whole, const uint64_t *one,
                                  const uint64_t *other, int *rank) {
    int count = 0;
    for (int word = 0; word < whole->words; word++)
        for (uint64_t bits = one[word] & ~other[word]; bits; bits &= bits - 1)
            rank[count++] = 64 * word + __builtin_ctzll(bits);
    return count;
}

/* A kept state's `top` is its number among the children. */
static inline const uint64_t *set_of(const struct time_sweep *sweep, int state) {
    return state == 0 ? ((const struct whole *)sweep->own)->all
                      : &sweep->set[(size_t)sweep->states.state[state].top * sweep->words];
}

/* The measures of the jobs that a child of that state leaves. */
const int32_t *whole_measures(struct whole *whole, int parent, const uint64_t *rest);
/* In whole_children.c. */
void whole_expand(struct time_sweep *sweep, int state);

#endif
