/* The states that a tree has visited. A state is a key and a few figures, each the lower the
 * better. When the table is full, it forgets. */
#ifndef KILN_EXACT_SHOP_VISITS_H
#define KILN_EXACT_SHOP_VISITS_H

#include "core/memory.h"

enum { VISIT_PROBES = 8, VISIT_KEYS = 2 };

struct visits {
    int figures;
    size_t slots;   /* a power of two */
    int64_t *entry; /* for each slot: the key, whose second word is not 0, and the figures */
};

static inline bool no_worse(const int64_t *a, const int64_t *b, int figures) {
    bool all = true;
    for (int f = 0; f < figures; f++)
        all &= a[f] <= b[f];
    return all;
}

/* Whether a state that is no worse has been visited. If not, this one now has. */
static inline bool visited(struct visits *visits, const int64_t *state) {
    size_t words = VISIT_KEYS + (size_t)visits->figures;
    uint64_t hash = (uint64_t)state[0] * 0x9e3779b97f4a7c15U + (uint64_t)state[1];
    size_t first = random_next(&hash);
    int64_t *place = NULL;
    for (size_t probe = 0; probe < VISIT_PROBES; probe++) {
        int64_t *entry = &visits->entry[((first + probe) & (visits->slots - 1)) * words];
        bool same = entry[0] == state[0] && entry[1] == state[1];
        if (same && no_worse(entry + VISIT_KEYS, state + VISIT_KEYS, visits->figures))
            return true;
        if (!place && (!entry[1] ||
                       (same && no_worse(state + VISIT_KEYS, entry + VISIT_KEYS, visits->figures))))
            place = entry;
        if (!entry[1])
            break;
    }
    COPY(place
             ? place
             : &visits
                    ->entry[((first + (first >> 60) % VISIT_PROBES) & (visits->slots - 1)) * words],
         state, words);
    return false;
}

#endif
