/* Sorting indices by a key, with ties broken by index so that every platform agrees. */
#ifndef KILN_CORE_SORT_H
#define KILN_CORE_SORT_H

#include "core/base.h"

#include <stdlib.h>

/* For qsort and bsearch on ints. */
static inline int by_number(const void *left, const void *right) {
    return COMPARE(*(const int *)left, *(const int *)right);
}

struct keyed {
    int64_t key;
    int index;
};

static inline int keyed_compare(const void *left, const void *right) {
    const struct keyed *a = left, *b = right;
    return a->key != b->key ? COMPARE(a->key, b->key) : COMPARE(a->index, b->index);
}

static inline void keyed_sort(struct keyed *items, int count) {
    qsort(items, (size_t)count, sizeof *items, keyed_compare);
}

/* One stable pass of a radix sort, on the byte at `shift` of the keys less `least`. */
static inline void keyed_pass(struct keyed *to, const struct keyed *from, int count, int64_t least,
                              int shift) {
    int begin[257] = {0};
    for (int i = 0; i < count; i++)
        begin[((from[i].key - least) >> shift & 255) + 1]++;
    for (int byte = 0; byte < 256; byte++)
        begin[byte + 1] += begin[byte];
    for (int i = 0; i < count; i++)
        to[begin[(from[i].key - least) >> shift & 255]++] = from[i];
}

/* Fills order with 0..count-1 by ascending sign * key. False if memory ran out. */
static inline bool order_by(int *order, const int64_t *key, int count, int sign) {
    struct keyed *items = calloc(2 * (size_t)count + 1, sizeof *items);
    if (!items)
        return false;
    int64_t least = INT64_MAX / 2, most = -least;
    for (int i = 0; i < count; i++) {
        items[i] = (struct keyed){sign * key[i], i};
        least = MIN(least, items[i].key);
        most = MAX(most, items[i].key);
    }
    int half = 0;
    for (int shift = 0; shift < 64 && (most - least) >> shift > 0; shift += 8, half = count - half)
        keyed_pass(items + count - half, items + half, count, least, shift);
    for (int i = 0; i < count; i++)
        order[i] = items[half + i].index;
    free(items);
    return true;
}

#endif
