#include "exact/price/tree.h"

#include "core/heap.h"

void node_drop(struct node *node) {
    path_drop(node->path);
    snapshot_drop(node->snapshot);
    *node = (struct node){0};
}

static size_t bytes_of(const struct node *node) {
    return sizeof *node + 2 * sizeof *node->path + (node->snapshot ? node->snapshot->bytes : 0);
}

static int by_bound(const void *left, const void *right) {
    const struct node *a = left, *b = right;
    return a->bound != b->bound ? COMPARE(a->bound, b->bound) : COMPARE(a->estimate, b->estimate);
}

bool tree_init(struct tree *tree, struct engine_context *context, int seats, size_t budget) {
    *tree = (struct tree){.context = context,
                          .budget = budget,
                          .lock = PTHREAD_MUTEX_INITIALIZER,
                          .seats = seats,
                          .set_aside = ENDLESS};
    if (!(tree->in_hand = malloc((size_t)seats * sizeof *tree->in_hand)))
        return false;
    for (int w = 0; w < seats; w++)
        tree->in_hand[w] = ENDLESS;
    return tree_push(tree, (struct node){.bound = context->incumbent->bound});
}

void tree_release(struct tree *tree) {
    for (size_t i = 0; i < tree->heaped; i++)
        node_drop(&tree->heap[i]);
    for (size_t i = 0; i < tree->stacked; i++)
        node_drop(&tree->stack[i]);
    free(tree->heap);
    free(tree->stack);
    free(tree->in_hand);
}

bool tree_push(struct tree *tree, struct node node) {
    pthread_mutex_lock(&tree->lock);
    bool deep = tree->bytes > tree->budget;
    bool ok = deep ? RESERVE(tree->stack, tree->stack_room, tree->stacked + 1)
                   : RESERVE(tree->heap, tree->heap_room, tree->heaped + 1);
    if (ok && deep)
        tree->stack[tree->stacked++] = node;
    else if (ok)
        heap_insert(tree->heap, sizeof node, tree->heaped++, &node, by_bound);
    tree->bytes += ok ? bytes_of(&node) : 0;
    pthread_mutex_unlock(&tree->lock);
    return ok;
}

static struct node take_top(struct tree *tree) {
    struct node top = tree->heap[0];
    heap_remove_least(tree->heap, sizeof top, tree->heaped--, by_bound);
    return top;
}

bool tree_pop(struct tree *tree, int seat, struct node *node) {
    pthread_mutex_lock(&tree->lock);
    bool found = false;
    while (!found && tree->stacked + tree->heaped > 0) {
        *node = tree->stacked > 0 ? tree->stack[--tree->stacked] : take_top(tree);
        tree->bytes -= bytes_of(node);
        found = node->bound < tree->context->incumbent->best;
        if (found)
            tree->in_hand[seat] = node->bound;
        else
            node_drop(node);
    }
    pthread_mutex_unlock(&tree->lock);
    return found;
}

/* A node was dropped only when its bound had reached the best schedule, which never worsens. */
void tree_report(struct tree *tree, int seat, int64_t bound) {
    assert(seat >= 0 && seat < tree->seats);
    pthread_mutex_lock(&tree->lock);
    tree->in_hand[seat] = bound;
    int64_t best = tree->context->incumbent->best, least = MIN(best, tree->set_aside);
    for (int w = 0; w < tree->seats; w++)
        least = MIN(least, tree->in_hand[w]);
    for (size_t i = 0; i < tree->stacked; i++)
        least = MIN(least, tree->stack[i].bound);
    if (tree->heaped > 0)
        least = MIN(least, tree->heap[0].bound);
    pthread_mutex_unlock(&tree->lock);
    incumbent_raise(tree->context->incumbent, least, &tree->context->contributor);
}

void tree_set_aside(struct tree *tree, int64_t bound) {
    pthread_mutex_lock(&tree->lock);
    tree->set_aside = MIN(tree->set_aside, bound);
    pthread_mutex_unlock(&tree->lock);
}

bool tree_is_exhausted(struct tree *tree) {
    pthread_mutex_lock(&tree->lock);
    bool exhausted = tree->set_aside < ENDLESS && tree->heaped + tree->stacked == 0;
    for (int w = 0; w < tree->seats; w++)
        exhausted &= tree->in_hand[w] == ENDLESS;
    pthread_mutex_unlock(&tree->lock);
    return exhausted;
}
