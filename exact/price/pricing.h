/* The integer test on which every bound of branch-and-price rests, the same that kiln-verify makes.
 * It finds each leader's most profitable batch, so it is the pricing step too. */
#ifndef KILN_EXACT_PRICE_PRICING_H
#define KILN_EXACT_PRICE_PRICING_H

#include "core/problem.h"
#include "exact/proof/proof.h"

/* The leaders that a node's decisions leave to each job: first[j]..last[j], with last[j] <= j. */
struct windows {
    int *first, *last;
};

struct pricing {
    const struct problem *problem;
    struct incumbent *incumbent; /* says when to stop */
    struct arena arena;
    int *shortest_first;
    int64_t *weight;  /* a leader: the sum of lambda from it on */
    int64_t *gain;    /* a leader: the profit of its best batch, or 0 */
    int64_t *longest; /* a leader: the place in shortest_first of that batch's longest job */
    int64_t *table;
    struct packing *packing; /* every packing made for one leader ... */
    int *front, *merged;     /* ... and those that no other beats */
    size_t packing_room, front_room, merged_room;
    int64_t work;
    bool failed; /* memory ran out */
};

bool pricing_init(struct pricing *pricing, const struct problem *problem);
void pricing_release(struct pricing *pricing);

/* Finds every gain, and sets *bound to the least L_max that the certificate leaves possible:
 * ENDLESS if there is no schedule, -ENDLESS if it shows nothing. *gains is their sum.
 * False if it was stopped or a knapsack grew too large; the gains are then of no use.
 * The certificate's counts are in order of duration, and its numbers small enough not to overflow.
 */
bool pricing_run(struct pricing *pricing, const struct certificate *certificate,
                 const struct windows *windows, int64_t *bound, int64_t *gains);

/* Lists, in rising order, the jobs of the batch behind a leader's gain. Returns how many. */
int pricing_batch(struct pricing *pricing, const struct certificate *certificate,
                  const struct windows *windows, int leader, int *jobs);

#endif
