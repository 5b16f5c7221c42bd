/* The search tree of a plant: each node orders one pair. */
#ifndef KILN_EXACT_PLANT_ORDERINGS_H
#define KILN_EXACT_PLANT_ORDERINGS_H

#include "core/heap.h"
#include "core/target.h"
#include "exact/plant/choice.h"

struct orderings {
    struct domain_store *store;
    enum pair_rule rule;
    const int64_t *guide; /* or NULL */
    /* While there are fewer nodes than this, a dead end leads on to the open node with the fewest
     * disjunctions. Otherwise it leads to the newest, which takes no more memory. */
    size_t most_nodes;
    int64_t nodes, backtracks;

    /* A node is its decision alone, and is entered by replaying those from the path that it leaves.
     */
    struct ordering {
        struct arc arc;
        int parent; /* in a free node, the next free one */
        int depth, users;
    } * node;
    int used, live, free;
    struct step {
        int node;
        struct store_mark mark; /* once it has been entered */
    } * path;
    int depth;
    bool alive; /* the store is at the path's end, and that is still to be branched on */
    struct heap open;
    size_t node_room, path_room, open_room;
};

/* Starts afresh from the store as it is, which is propagated. */
void orderings_reset(struct orderings *tree);
/* Goes on for about this much effort. The target may fall from one call to the next. When
 * FOUND, the store's earliest starts meet it. Once the incumbent has stopped, REFUTED means
 * nothing. */
enum answer orderings_run(struct orderings *tree, int64_t target, int64_t effort);
void orderings_release(struct orderings *tree);

#endif
