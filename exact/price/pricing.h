/* The integer test on which every bound of branch-and-price rests, the same that kiln-verify makes.
 * It finds each leader's most profitable batch, so it is the pricing step too. */
#ifndef KILN_EXACT_PRICE_PRICING_H
#define KILN_EXACT_PRICE_PRICING_H

#include "exact/price/front.h"
#include "exact/price/kinds.h"
#include "exact/proof/proof.h"

/* The leaders that a node's decisions leave to each job: first[j]..last[j], with last[j] <= j. */
struct windows {
    int *first, *last;
    /* The copies of a kind have the same multipliers, and no window but an empty one is narrowed.
     * Those with empty windows come first. */
    const struct kinds *kinds;
};

/* A job that may join the leaders of one block. */
struct item {
    int64_t size, pi, duration;
    int job, first, last; /* the leaders that it may join */
    /* For each load, at least the profit that the items before it can make. */
    const int64_t *ceiling;
};

struct pricing {
    const struct problem *problem;
    struct incumbent *incumbent; /* says when to stop */
    struct arena arena;
    int *shortest_first;
    int64_t *weight; /* a leader: the sum of lambda from it on */
    int64_t *gain;   /* a leader: at least the profit of its best batch, and at least 0 */
    struct priced_batch {
        int64_t profit;
        int first, size; /* in `member`. With size 0, the leader has no batch to offer. */
    } * batch;
    int *member;
    size_t members, member_room;

    struct item *item; /* shortest first, and then one that only holds the last ceiling */
    int items;
    int *place;      /* a leader of the block: how many items come before it */
    int *last_place; /* likewise: the last item that is due after it, or -1 */
    int grain;       /* loads are shifted right by this, to index a ceiling */
    int64_t *table;  /* the ceilings */
    int *taken, *best;
    struct front front;

    int64_t work;
    bool failed; /* memory ran out */
};

bool pricing_init(struct pricing *pricing, const struct problem *problem);
void pricing_release(struct pricing *pricing);

/* Finds every gain, and sets *bound to an L_max that the certificate rules out all values below:
 * ENDLESS if there is no schedule, -ENDLESS if it shows nothing. *gains is their sum.
 * False if it was stopped or a knapsack grew too large; the gains are then of no use.
 * The certificate's counts are in order of duration, and its numbers small enough not to overflow.
 */
bool pricing_run(struct pricing *pricing, const struct certificate *certificate,
                 const struct windows *windows, int64_t *bound, int64_t *gains);

/* In best_batch.c. Sets a leader's gain and batch, from the items of its block. False as above. */
bool price_leader(struct pricing *pricing, const struct certificate *certificate, int leader);

/* The jobs of a leader's batch, the leader first. */
static inline const int *pricing_batch(const struct pricing *pricing, int leader) {
    return &pricing->member[pricing->batch[leader].first];
}

#endif
