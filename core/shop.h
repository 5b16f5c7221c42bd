/* What a shop adds to an instance: ovens that differ, and more to say about each job. */
#ifndef KILN_CORE_SHOP_H
#define KILN_CORE_SHOP_H

#include "core/calendar.h"

enum { MAX_OVENS = 256 };

struct oven_set {
    uint64_t word[MAX_OVENS / 64];
};

static inline bool oven_set_has(const struct oven_set *set, int oven) {
    return set->word[oven / 64] >> oven % 64 & 1;
}

static inline void oven_set_flip(struct oven_set *set, int oven) {
    set->word[oven / 64] ^= UINT64_C(1) << oven % 64;
}

struct shop_oven {
    int64_t capacity;
    int64_t second_capacity;         /* or ENDLESS */
    int64_t family;                  /* that it ran last, or COLD_OVEN */
    const struct calendar *calendar; /* NULL if it is always open */
};

/* An order with a quantity is that many jobs in a row, its pieces, which are alike in all else.
 * It is late by its last piece, and its weight counts once. */
struct job_extras {
    int64_t stay; /* the longest that its batch may last, or ENDLESS */
    int64_t weight, second_size;
    struct oven_set barred;
    int piece, pieces; /* the first counts from 0 */
};

#define USUAL_EXTRAS                                                                               \
    { .stay = ENDLESS, .weight = 1, .pieces = 1 }

#endif
