/* The states that are known to lead nowhere: the jobs left, the oven, and the target L_max. Sets
 * are stored whole, so a clash of hashes can cost time but never an answer. */
#ifndef KILN_EXACT_SEEN_H
#define KILN_EXACT_SEEN_H

#include "exact/sequence/changes.h"

struct state {
    const uint64_t *left; /* a bit for each job */
    uint64_t hash;        /* of those */
    struct oven oven;
    int64_t target;
};

struct seen {
    const struct changes *changes;
    size_t words, most_bytes;
    size_t slots, used;
    char *table;
};

/* Forgets everything, and takes sets of this many jobs from now on. */
void seen_reset(struct seen *seen, const struct changes *changes, int jobs);
/* Whether a state with the same jobs, an oven as far ahead and a target as loose has failed. */
bool seen_covers(const struct seen *seen, const struct state *state);
/* Once the table is full, or memory is, a new state takes the place of an old one. */
void seen_add(struct seen *seen, const struct state *state);

#endif
