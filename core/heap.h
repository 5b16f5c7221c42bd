/* A binary heap of keyed indices, least first, in room that the caller provides. */
#ifndef KILN_CORE_HEAP_H
#define KILN_CORE_HEAP_H

#include "core/sort.h"

struct heap {
    struct keyed *item;
    int count;
};

static inline void heap_push(struct heap *heap, struct keyed item) {
    int at = heap->count++;
    for (; at > 0 && keyed_compare(&item, &heap->item[(at - 1) / 2]) < 0; at = (at - 1) / 2)
        heap->item[at] = heap->item[(at - 1) / 2];
    heap->item[at] = item;
}

static inline struct keyed heap_pop(struct heap *heap) {
    struct keyed least = heap->item[0], last = heap->item[--heap->count];
    int at = 0;
    for (int child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += child + 1 < heap->count &&
                 keyed_compare(&heap->item[child + 1], &heap->item[child]) < 0;
        if (keyed_compare(&last, &heap->item[child]) <= 0)
            break;
        heap->item[at] = heap->item[child];
    }
    heap->item[at] = last;
    return least;
}

#endif
