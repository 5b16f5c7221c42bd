/* The states that are known to lead nowhere: the jobs left, the oven, and the target L_max. Sets
 * are stored whole, so a clash of hashes can cost time but never an answer. */
#ifndef KILN_EXACT_SEQUENCE_NOGOODS_H
#define KILN_EXACT_SEQUENCE_NOGOODS_H

#include "exact/sequence/setup_matrix.h"

struct state {
    const uint64_t *left; /* a bit for each job */
    uint64_t hash;        /* of those */
    struct oven oven;
    int64_t target;
};

struct nogoods {
    const struct setup_matrix *matrix;
    size_t words, most_bytes;
    size_t slots, used;
    char *table;
};

/* Forgets everything, and takes sets of this many jobs from now on. */
void nogoods_reset(struct nogoods *nogoods, const struct setup_matrix *matrix, int jobs);
/* Whether a state with the same jobs, an oven as far ahead and a target as loose has failed. */
bool nogoods_covers(const struct nogoods *nogoods, const struct state *state);
/* Once the table is full, or memory is, a new state takes the place of an old one. */
void nogoods_add(struct nogoods *nogoods, const struct state *state);

#endif
