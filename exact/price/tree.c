#include "exact/price/tree.h"

void node_drop(struct node *node) {
    path_drop(node->path);
    snapshot_drop(node->snapshot);
    *node = (struct node){0};
}

static size_t bytes_of(const struct node *node) {
    return sizeof *node + 2 * sizeof *node->path + (node->snapshot ? node->snapshot->bytes : 0);
}

static bool is_before(const struct node *a, const struct node *b) {
    return a->bound != b->bound ? a->bound < b->bound : a->estimate < b->estimate;
}

bool tree_init(struct tree *tree, struct incumbent *incumbent, int workers, size_t budget) {
    *tree = (struct tree){.incumbent = incumbent,
                          .budget = budget,
                          .lock = PTHREAD_MUTEX_INITIALIZER,
                          .workers = workers};
    if (!(tree->in_hand = malloc((size_t)workers * sizeof *tree->in_hand)))
        return false;
    for (int w = 0; w < workers; w++)
        tree->in_hand[w] = ENDLESS;
    return tree_push(tree, (struct node){.bound = incumbent->bound});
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
    if (ok && deep) {
        tree->stack[tree->stacked++] = node;
    } else if (ok) {
        size_t at = tree->heaped++;
        for (; at > 0 && is_before(&node, &tree->heap[(at - 1) / 2]); at = (at - 1) / 2)
            tree->heap[at] = tree->heap[(at - 1) / 2];
        tree->heap[at] = node;
    }
    tree->bytes += ok ? bytes_of(&node) : 0;
    pthread_mutex_unlock(&tree->lock);
    return ok;
}

static struct node take_top(struct tree *tree) {
    struct node *heap = tree->heap, top = heap[0], last = heap[--tree->heaped];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < tree->heaped; at = child) {
        child += child + 1 < tree->heaped && is_before(&heap[child + 1], &heap[child]);
        if (!is_before(&heap[child], &last))
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return top;
}

bool tree_pop(struct tree *tree, int worker, struct node *node) {
    pthread_mutex_lock(&tree->lock);
    bool found = false;
    while (!found && tree->stacked + tree->heaped > 0) {
        *node = tree->stacked > 0 ? tree->stack[--tree->stacked] : take_top(tree);
        tree->bytes -= bytes_of(node);
        found = node->bound < tree->incumbent->best;
        if (found)
            tree->in_hand[worker] = node->bound;
        else
            node_drop(node);
    }
    pthread_mutex_unlock(&tree->lock);
    return found;
}

/* A node was dropped only when its bound had reached the best schedule, which never worsens. */
void tree_report(struct tree *tree, int worker, int64_t bound) {
    pthread_mutex_lock(&tree->lock);
    tree->in_hand[worker] = bound;
    int64_t least = tree->incumbent->best;
    for (int w = 0; w < tree->workers; w++)
        least = MIN(least, tree->in_hand[w]);
    for (size_t i = 0; i < tree->stacked; i++)
        least = MIN(least, tree->stack[i].bound);
    if (tree->heaped > 0)
        least = MIN(least, tree->heap[0].bound);
    pthread_mutex_unlock(&tree->lock);
    incumbent_raise(tree->incumbent, least, ENGINE_PRICE);
}
