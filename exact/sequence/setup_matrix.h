/* A matrix of setups, with what the dominance rules need to know of it. Without the triangle
 * inequality a batch can be worth running for its own sake, as a short cut between two others. */
#ifndef KILN_EXACT_SEQUENCE_SETUP_MATRIX_H
#define KILN_EXACT_SEQUENCE_SETUP_MATRIX_H

#include "exact/propagators/machine.h"

struct setup_matrix {
    int families;
    const int64_t *setup; /* NULL without setups, as are the two below */
    int64_t *shortcut;    /* a family: the most that going by way of it saves */
    int64_t *lead; /* [from, other]: the most that a setup from one exceeds that from another */
};

/* The arena's failure flag says whether it can be used. */
void setup_matrix_init(struct setup_matrix *matrix, const int64_t *setup, int families,
                       struct arena *arena);

static inline int64_t setup_time(const struct setup_matrix *matrix, int from, int to) {
    return setup_in(matrix->setup, matrix->families, from, to);
}

/* When the oven is set up for a family. */
static inline int64_t ready_for(const struct setup_matrix *matrix, struct oven oven, int family) {
    return oven.time + setup_time(matrix, oven.family, family);
}

/* The oven once it has run one job alone. */
static inline struct oven after_alone(const struct setup_matrix *matrix, struct oven oven,
                                      const struct window *job) {
    struct batch_summary batch = {
        .family = job->family, .duration = job->duration, .release = job->release};
    return oven_run(oven, setup_time(matrix, oven.family, job->family), &batch);
}

/* Whether taking the job out of a schedule never delays the rest. */
static inline bool is_removable(const struct setup_matrix *matrix, const struct window *job) {
    return !matrix->setup || matrix->shortcut[job->family] <= job->duration;
}

/* Whether a batch of the family can always go and follow another of it at no cost in setups. */
static inline bool is_gatherable(const struct setup_matrix *matrix, int family) {
    return !matrix->setup || matrix->shortcut[family] + setup_time(matrix, family, family) <= 0;
}

/* Whether one oven is ready for every family no later than another. Neither is cold. */
static inline bool is_ahead(const struct setup_matrix *matrix, struct oven one, struct oven other) {
    return one.time + setup_in(matrix->lead, matrix->families, one.family, other.family) <=
           other.time;
}

#endif
