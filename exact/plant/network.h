/* A plant as the engine sees it: activities with start times, and what ties those together. */
#ifndef KILN_EXACT_PLANT_NETWORK_H
#define KILN_EXACT_PLANT_NETWORK_H

#include "core/memory.h"
#include "core/plant.h"

/* A batch on a unit; or, with no unit and no duration, a delivery or the moment that a demand is
 * met. */
struct activity {
    int64_t duration, earliest, latest; /* the last two of its start */
    int64_t due;                        /* ENDLESS, but for a demand */
    int unit;
    bool follows; /* the one before it: batches of a task are alike, so they run in their order */
};

/* An amount that comes or goes some time after an activity's start. */
struct flow {
    int activity;
    int64_t offset, amount;
    bool follows; /* the one before it, in time too: together they are a chain */
};

enum { SUPPLY, DRAW };

/* At no time do the draws so far exceed the stock and the supplies so far. A zero-wait state is two
 * of these, one with the roles swapped. */
struct reservoir {
    int64_t stock;
    struct flow *flow[2];
    int flows[2];
    int state; /* for the caller */
};

struct network {
    int activities, units, reservoirs;
    struct activity *activity; /* the demands come last */
    struct reservoir *reservoir;

    /* What network_finish works out. */
    struct arc *arc; /* the mass-balance precedences that hold in every schedule */
    int arcs;
    int *first_on,
        *on_unit; /* a unit's batches are on_unit[first_on[unit] .. first_on[unit + 1]) */
    int *rank;    /* a batch's place among them */
    int most_flows;
    int64_t loosest; /* a target L_max that is met if any is */
};

/* It lives in the arena. False if memory ran out. */
bool network_build(struct network *network, const struct plant_problem *problem,
                   struct arena *arena);
/* Its last part. Drops the reservoirs that the precedences stand in for. False if memory ran out.
 */
bool network_finish(struct network *network, struct arena *arena);

static inline int batches_on(const struct network *network, int unit) {
    return network->first_on[unit + 1] - network->first_on[unit];
}

static inline bool is_demand(const struct network *network, int activity) {
    return network->activity[activity].due < ENDLESS;
}

/* The place after the last flow of the chain that starts here. */
static inline int chain_end(const struct flow *flow, int flows, int first) {
    while (++first < flows && flow[first].follows)
        continue;
    return first;
}

static inline int64_t flow_sum(const struct flow *flow, int first, int end) {
    int64_t sum = 0;
    while (first < end)
        sum += flow[first++].amount;
    return sum;
}

#endif
