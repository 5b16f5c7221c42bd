/* Minimises a plant's L_max. One role finds the destructive bound, and searches the whole tree just
 * below the best schedule. The other reorders parts of that schedule, and refutes targets just
 * above the bound. */
#ifndef KILN_EXACT_PLANT_PLANNER_H
#define KILN_EXACT_PLANT_PLANNER_H

#include "exact/plant/orderings.h"

/* What the planners of one plant share. */
struct office {
    const struct network *network;
    struct incumbent *incumbent;
    int64_t *start; /* of the best schedule's activities, under the incumbent's lock */
    /* Decisions that hold throughout, so that the incumbent's bound is one under them. */
    const struct arc *given;
    int givens;
    unsigned rules; /* enum order_rule */
    enum pair_rule measure;
    size_t memory; /* for open nodes; with none, the search goes depth first */
};

/* Keeps the starts if they are the best so far. */
void office_offer(struct office *office, const int64_t *start, int64_t lmax, enum engine engine);
/* A store under the given decisions, propagated; *open is false if they leave no schedule. NULL if
 * memory ran out. */
struct domain_store *office_store(const struct office *office, bool *open);

enum role { PROVER, IMPROVER };

struct planner;

/* NULL if memory ran out. */
struct planner *planner_new(struct office *office, enum role role, uint64_t seed);
/* Works for a few milliseconds. */
void planner_step(struct planner *planner);
/* Adds its counts, and frees it. */
void planner_close(struct planner *planner, int64_t *nodes, int64_t *backtracks);

#endif
