#include "exact/plant/orderings.h"

enum { ROOT = -1, NO_NODE = -1 };

void orderings_release(struct orderings *tree) {
    free(tree->node);
    free(tree->path);
    free(tree->open.item);
}

static bool make_room(struct orderings *tree, int depth) {
    if (RESERVE(tree->node, tree->node_room, tree->used + 2) &&
        RESERVE(tree->path, tree->path_room, depth + 2) &&
        RESERVE(tree->open.item, tree->open_room, tree->open.count + 1))
        return true;
    incumbent_stop(tree->store->incumbent, STOP_MEMORY);
    return false;
}

void orderings_reset(struct orderings *tree) {
    tree->used = tree->live = tree->depth = tree->open.count = 0;
    tree->free = NO_NODE;
    if ((tree->alive = make_room(tree, 0)))
        tree->path[0] = (struct step){ROOT, store_mark(tree->store)};
}

/* Makes a child of the path's last node. Nodes count their users: at first the open list or the
 * path, and later also their own children. */
static int add_node(struct orderings *tree, struct arc arc) {
    int node = tree->free == NO_NODE ? tree->used++ : tree->free,
        parent = tree->path[tree->depth].node;
    tree->free = tree->free == NO_NODE ? NO_NODE : tree->node[node].parent;
    tree->node[node] = (struct ordering){arc, parent, tree->depth + 1, 1};
    tree->live++;
    if (parent != ROOT)
        tree->node[parent].users++;
    return node;
}

static void leave_node(struct orderings *tree, int node) {
    while (node != ROOT && --tree->node[node].users == 0) {
        int parent = tree->node[node].parent;
        tree->node[node].parent = tree->free;
        tree->free = node;
        tree->live--;
        node = parent;
    }
}

static bool decide(struct orderings *tree, struct arc arc, int64_t target) {
    tree->nodes++;
    return store_aim(tree->store, target) && store_add(tree->store, arc) &&
           store_propagate(tree->store);
}

static void back_to(struct orderings *tree, int depth) {
    while (tree->depth > depth)
        leave_node(tree, tree->path[tree->depth--].node);
    store_undo(tree->store, tree->path[depth].mark);
}

/* Extends the path by a node that it has already been given as its next step. */
static bool step_down(struct orderings *tree, int64_t target) {
    struct step *step = &tree->path[tree->depth + 1];
    if (!decide(tree, tree->node[step->node].arc, target))
        return false;
    tree->node[step->node].users++;
    step->mark = store_mark(tree->store);
    tree->depth++;
    return true;
}

static bool enter(struct orderings *tree, int node, int64_t target) {
    int depth = tree->node[node].depth, shared = depth;
    for (int above = node; shared > 0 && (shared > tree->depth || tree->path[shared].node != above);
         shared--)
        above = tree->node[above].parent;
    back_to(tree, shared);
    for (int above = node, at = depth; at > shared; at--, above = tree->node[above].parent)
        tree->path[at].node = above;
    bool open = true;
    while (open && tree->depth < depth)
        open = step_down(tree, target);
    leave_node(tree, node);
    return open;
}

/* The reverse is propagated at once only if its disjunctions are to be counted. */
static bool branch(struct orderings *tree, const struct choice *choice, int64_t target) {
    struct domain_store *store = tree->store;
    struct keyed reverse = {-tree->nodes - 1, NO_NODE};
    bool open = true;
    if (!make_room(tree, tree->depth))
        return false;
    tree->path[tree->depth].mark = store_mark(store);
    if ((size_t)tree->live < tree->most_nodes) {
        open = decide(tree, choice->reverse, target);
        reverse.key =
            open ? ((int64_t)count_disjunctions(store) << 32) + INT32_MAX - tree->depth : 0;
        tree->backtracks += !open;
        back_to(tree, tree->depth);
    }
    if (open) {
        reverse.index = add_node(tree, choice->reverse);
        heap_push(&tree->open, reverse);
    }
    return enter(tree, add_node(tree, choice->suggested), target);
}

enum answer orderings_run(struct orderings *tree, int64_t target, int64_t effort) {
    struct domain_store *store = tree->store;
    tree->alive = tree->alive && store_aim(store, target) && store_propagate(store);
    for (int64_t end = store->effort + effort;
         store->effort < end && !incumbent_stopped(store->incumbent); store->effort += 50) {
        if (!tree->alive) {
            if (tree->open.count == 0)
                return REFUTED;
            tree->backtracks++;
            tree->alive = enter(tree, heap_pop(&tree->open).index, target);
            continue;
        }
        struct choice choice;
        enum finding finding = choose(store, tree->rule, tree->guide, &choice);
        if (finding == SETTLED)
            return FOUND;
        tree->alive = finding == CHOSEN && branch(tree, &choice, target);
    }
    return tree->alive || tree->open.count > 0 ? UNDECIDED : REFUTED;
}
