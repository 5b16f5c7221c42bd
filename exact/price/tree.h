/* The open nodes of branch-and-price, and the bound that they leave. Thread-safe. */
#ifndef KILN_EXACT_PRICE_TREE_H
#define KILN_EXACT_PRICE_TREE_H

#include "exact/price/snapshot.h"

/* A node is one user of its path and of its snapshot. The root has neither. */
struct node {
    struct path *path;
    struct snapshot *snapshot;
    int64_t bound;
    double estimate;
    bool copies_apart; /* with no snapshot: its LP has a row for each job */
};

struct tree {
    struct engine_context *context;
    size_t budget; /* bytes; above it new nodes are taken depth first, which stops the growth */
    pthread_mutex_t lock;
    struct node *heap, *stack;
    size_t heaped, stacked, heap_room, stack_room, bytes;
    int64_t *in_hand; /* the bound of each seat's node, or ENDLESS */
    int seats;
    int64_t set_aside; /* the least bound of the nodes that were too large to solve, or ENDLESS */
};

/* Starts with the root. */
bool tree_init(struct tree *tree, struct engine_context *context, int seats, size_t budget);
void tree_release(struct tree *tree);
/* Takes over the node, unless memory has run out. */
bool tree_push(struct tree *tree, struct node node);
/* Hands a seat the open node with the least bound. False if none can beat the best schedule. */
bool tree_pop(struct tree *tree, int seat, struct node *node);
/* Sets the bound of what a seat has in hand, and passes the tree's bound on to the incumbent. */
void tree_report(struct tree *tree, int seat, int64_t bound);
/* Leaves a node unsolved, so that its bound stands. */
void tree_set_aside(struct tree *tree, int64_t bound);
/* Whether nothing is left but nodes that were set aside. */
bool tree_is_exhausted(struct tree *tree);
void node_drop(struct node *node);

#endif
