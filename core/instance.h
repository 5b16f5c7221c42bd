/* What is to be scheduled, in whole numbers and without names. */
#ifndef KILN_CORE_INSTANCE_H
#define KILN_CORE_INSTANCE_H

#include "core/memory.h"

/* Instances keep within these, so that no sum of times or sizes can overflow. */
#define MAX_JOBS 1000000
#define MAX_CAPACITY INT64_C(1000000000)
#define MAX_TIME INT64_C(1000000000000000) /* any date, all durations together, and all setups */

/* Jobs with no family are one family together, which has no setups from it or to it. */
enum { NO_FAMILY = -1, COLD_OVEN = -2, MAX_SETUP_FAMILIES = 1000 };

struct job {
    int64_t duration, size, due, release;
    int64_t deadline; /* or ENDLESS */
    int64_t family;
};

/* What an instance may have beyond durations, sizes and due dates on one oven. An engine lists the
 * features that it keeps to, so it declines a new one until it has been taught it. */
enum feature {
    FEATURE_RELEASES = 1 << 0,
    FEATURE_DEADLINES = 1 << 1,
    FEATURE_FAMILIES = 1 << 2,
    FEATURE_SETUPS = 1 << 3,
    FEATURE_PLANT = 1 << 4
};

/* With any of these, due dates no longer decide the order of an oven's batches. */
enum { ORDER_FEATURES = FEATURE_RELEASES | FEATURE_DEADLINES | FEATURE_FAMILIES | FEATURE_SETUPS };

struct instance {
    int jobs;
    struct job *job; /* in the user's order */
    int64_t capacity;
    /* Rows of setup_room entries: the cold oven's, then each family's. An entry is the time plus 1,
     * or 0 if none was given. NULL if none was given at all. */
    int64_t *setup;
    int setup_room;

    const struct plant_problem *plant; /* in place of all the above, or NULL */

    /* Set by instance_prepare, once for each solve. */
    unsigned features;
    const int *by_due; /* the jobs by due date, then longest first, then as given */
    int before_tail;   /* if it is plain, the jobs after so many of those can each run alone */
};

/* The features that could change a schedule. A column of releases that are all 0 is none. */
unsigned instance_features(const struct instance *instance);
/* Such as "release dates and setups", for a message. */
struct feature_list {
    char text[200];
};
struct feature_list list_features(unsigned features);

/* The arena's failure flag says whether it can be used. */
void instance_prepare(struct instance *instance, struct arena *arena);

/* The setup time that was given, or -1. */
static inline int64_t given_setup(const struct instance *instance, int64_t from, int64_t to) {
    assert(to != COLD_OVEN);
    if (from == NO_FAMILY || to == NO_FAMILY || MAX(from, to) >= instance->setup_room)
        return -1;
    return instance->setup[(from == COLD_OVEN ? 0 : from + 1) * instance->setup_room + to] - 1;
}

static inline int64_t instance_setup(const struct instance *instance, int64_t from, int64_t to) {
    return MAX(given_setup(instance, from, to), 0);
}

/* What engines answer when they are asked whether they support an instance. */
bool is_plain(const struct instance *instance);    /* one oven, and no feature at all */
bool is_ordered(const struct instance *instance);  /* one oven, with some of ORDER_FEATURES */
bool is_one_oven(const struct instance *instance); /* either of those */
bool is_plant(const struct instance *instance);

#endif
