/* A matrix of setups, with what the dominance rules need to know of it. Without the triangle
 * inequality a batch can be worth running for its own sake, as a short cut between two others. */
#ifndef KILN_EXACT_CHANGES_H
#define KILN_EXACT_CHANGES_H

#include "exact/window/machine.h"

struct changes {
    int families;
    const int64_t *setup; /* NULL without setups, as are the two below */
    int64_t *shortcut;    /* a family: the most that going by way of it saves */
    int64_t *lead; /* [from, other]: the most that a setup from one exceeds that from another */
};

/* The arena's failure flag says whether it can be used. */
void changes_init(struct changes *changes, const int64_t *setup, int families, struct arena *arena);

static inline int64_t change_time(const struct changes *changes, int from, int to) {
    return setup_in(changes->setup, changes->families, from, to);
}

/* Whether taking the job out of a schedule never delays the rest. */
static inline bool is_removable(const struct changes *changes, const struct window *job) {
    return !changes->setup || changes->shortcut[job->family] <= job->duration;
}

/* Whether a batch of the family can always go and follow another of it at no cost in setups. */
static inline bool is_gatherable(const struct changes *changes, int family) {
    return !changes->setup || changes->shortcut[family] + change_time(changes, family, family) <= 0;
}

/* Whether one oven is ready for every family no later than another. Neither is cold. */
static inline bool is_ahead(const struct changes *changes, struct oven one, struct oven other) {
    return one.time + setup_in(changes->lead, changes->families, one.family, other.family) <=
           other.time;
}

#endif
