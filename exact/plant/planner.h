/* What the plant's engines share: the network, a domain store over it, and a tree to search it
 * with. */
#ifndef KILN_EXACT_PLANT_PLANNER_H
#define KILN_EXACT_PLANT_PLANNER_H

#include "core/target.h"
#include "exact/plant/orderings.h"

/* A domain store counts effort, of about this much work each. */
enum { WORK_AN_EFFORT = 8 };

struct planner {
    struct engine_context *context;
    struct arena arena;
    struct network network;
    struct orderings tree;
    struct store_mark root;
    bool open; /* the root has schedules, for all that propagation can tell */
    /* The starts of the schedule that it works from: the best, or one as good. */
    int64_t *guide, guide_lmax;
};

/* False if memory ran out; it needs releasing either way. */
bool planner_init(struct planner *planner, struct engine_context *context, bool keeps_decisions);
void planner_release(struct planner *planner, struct engine_report *report);

/* Searches the tree on from where it stands. A schedule that it finds becomes the guide, and is
 * offered. */
enum answer planner_search(struct planner *planner, int64_t target, int64_t effort);
/* The same for the whole plant, from the root. With no effort it only propagates. */
enum answer planner_probe(struct planner *planner, int64_t target, int64_t effort);
/* Raises the bound as far as propagation alone can. */
void planner_bisect(struct planner *planner);
/* Takes the incumbent's schedule as the guide, if that is better. */
void planner_follow_best(struct planner *planner);

static inline int64_t planner_effort(const struct planner *planner) {
    return planner->tree.store->effort;
}

/* A claim to so many seats, with a share of 1 for each, or to no work if the demands could not be
 * turned into batches. */
static inline struct claim plant_claim(const struct engine_context *context, int seats) {
    return (struct claim){.share = context->instance->plant->finding == BATCHES_FOUND ? seats : 0,
                          .seats = seats};
}

static inline struct claim plant_claim_one(const struct engine_context *context) {
    return plant_claim(context, 1);
}

#endif
