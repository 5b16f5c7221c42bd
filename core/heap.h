/* A binary heap, least item first, in an array that the caller provides. */
#ifndef KILN_CORE_HEAP_H
#define KILN_CORE_HEAP_H

#include "core/sort.h"

#include <string.h>

/* Negative if the first item comes before the second. */
typedef int heap_order(const void *left, const void *right);

/* Adds an item to the `count` that are there. The array has room for one more. */
static inline void heap_insert(void *items, size_t size, size_t count, const void *item,
                               heap_order *order) {
    char *base = items;
    size_t at = count;
    for (; at > 0 && order(item, base + (at - 1) / 2 * size) < 0; at = (at - 1) / 2)
        memcpy(base + at * size, base + (at - 1) / 2 * size, size);
    memcpy(base + at * size, item, size);
}

/* Drops items[0], which leaves count - 1. */
static inline void heap_remove_least(void *items, size_t size, size_t count, heap_order *order) {
    assert(count > 0);
    char *base = items, *last = base + --count * size;
    size_t at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && order(base + (child + 1) * size, base + child * size) < 0;
        if (order(base + child * size, last) >= 0)
            break;
        memcpy(base + at * size, base + child * size, size);
    }
    memmove(base + at * size, last, size);
}

/* The usual case: indices, each with an integer key. */
struct heap {
    struct keyed *item;
    int count;
};

static inline void heap_push(struct heap *heap, struct keyed item) {
    heap_insert(heap->item, sizeof item, (size_t)heap->count++, &item, keyed_compare);
}

static inline struct keyed heap_pop(struct heap *heap) {
    struct keyed least = heap->item[0];
    heap_remove_least(heap->item, sizeof least, (size_t)heap->count--, keyed_compare);
    return least;
}

#endif
