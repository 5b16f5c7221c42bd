/* The time windows of a plant's activities under the decisions so far, with a trail to undo them.
 */
#ifndef KILN_EXACT_PLANT_DOMAIN_STORE_H
#define KILN_EXACT_PLANT_DOMAIN_STORE_H

#include "core/sort.h"
#include "exact/plant/network.h"
#include "exact/propagators/filter.h"

struct domain_store {
    const struct network *network;
    struct incumbent *incumbent; /* it is stopped if memory runs out, and all then fails */
    struct arena arena;
    /* [FORWARD][activity] is its earliest start, and [BACKWARD] minus its latest. */
    int64_t *bound[2];

    struct stored_arc {
        struct arc arc;
        int next[2]; /* out of `from` and into `to` */
    } * link;
    int links, *head[2];
    /* For each batch, a bit by rank for each batch of its unit that is decided to follow it, and
     * [BACKWARD] to precede it. */
    int64_t *ordered[2];
    int words;

    struct change {
        int64_t *where, old;
    } * trail;
    int trailed;
    size_t link_room, trail_room;

    int *queue;
    bool *queued, *unit_changed, *unit_unfiltered, stocks_changed, out_of_memory;
    double *failures; /* of each unit's propagation */
    struct machine machine;
    struct filter filter;
    struct window *window;
    int *member;
    struct keyed *event;
    int64_t *total;
    int64_t effort;
};

struct store_mark {
    int links, trailed;
};

/* NULL if memory ran out. */
struct domain_store *store_new(const struct network *network, struct incumbent *incumbent,
                               uint64_t rules);
void store_free(struct domain_store *store);

static inline int64_t earliest(const struct domain_store *store, int activity) {
    return store->bound[FORWARD][activity];
}

static inline int64_t latest(const struct domain_store *store, int activity) {
    return -store->bound[BACKWARD][activity];
}

static inline int64_t duration_of(const struct domain_store *store, int activity) {
    return store->network->activity[activity].duration;
}

/* The time to spare if one batch runs before another. */
static inline int64_t slack_of(const struct domain_store *store, int first, int second) {
    return latest(store, second) - earliest(store, first) - duration_of(store, first);
}

/* Of two batches on one unit. */
static inline bool is_decided(const struct domain_store *store, int a, int b) {
    int rank = store->network->rank[b], word = a * store->words + rank / 64;
    return (uint64_t)(store->ordered[FORWARD][word] | store->ordered[BACKWARD][word]) >> rank % 64 &
           1;
}

/* Whether two batches of one unit could still clash: the paper's disjunction. */
static inline bool is_open(const struct domain_store *store, int a, int b) {
    return !is_decided(store, a, b) &&
           latest(store, a) + duration_of(store, a) > earliest(store, b) &&
           latest(store, b) + duration_of(store, b) > earliest(store, a);
}

static inline struct store_mark store_mark(const struct domain_store *store) {
    return (struct store_mark){store->links, store->trailed};
}

/* To a mark that was taken when all was propagated. */
void store_undo(struct domain_store *store, struct store_mark mark);

/* Each of these is false if it leaves no schedule. The store then has to be undone. The first four
 * follow the arcs alone, and leave the rest to store_propagate. */
bool store_tighten(struct domain_store *store, enum side side, int activity, int64_t bound);
bool store_add(struct domain_store *store, struct arc arc);
bool store_add_all(struct domain_store *store, const struct arc *arc, int arcs);
/* No demand is met more than this late. */
bool store_aim(struct domain_store *store, int64_t target);
/* Adds the network's own arcs, once. */
bool store_begin(struct domain_store *store);
/* Unit capacity and mass balance, in propagate.c. */
bool store_propagate(struct domain_store *store);

/* In stock.c. */
bool propagate_stock(struct domain_store *store, const struct reservoir *reservoir);
/* The L_max of the earliest starts, which have to be a schedule. */
int64_t store_lmax(struct domain_store *store);

#endif
