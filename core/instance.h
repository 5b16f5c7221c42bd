/* What is to be scheduled, in whole numbers and without names. */
#ifndef KILN_CORE_INSTANCE_H
#define KILN_CORE_INSTANCE_H

#include "core/memory.h"
#include "core/objective.h"
#include "core/shop.h"

/* Instances keep within these, so that no sum of times or sizes can overflow. */
#define MAX_JOBS 1000000
#define MAX_CAPACITY INT64_C(1000000000)
#define MAX_TIME INT64_C(1000000000000000) /* any date, all durations together, and all setups */

/* Jobs with no family are one family together, which has no setups from it or to it. */
enum { NO_FAMILY = -1, COLD_OVEN = -2, MAX_SETUP_FAMILIES = 1000 };

struct job {
    int64_t duration, size;
    int64_t due; /* or ENDLESS: it is never late */
    int64_t release;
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
    FEATURE_PLANT = 1 << 4,
    FEATURE_OVENS = 1 << 5, /* several */
    FEATURE_OPENINGS = 1 << 6,
    FEATURE_STAYS = 1 << 7,
    FEATURE_SECOND_SIZES = 1 << 8,
    FEATURE_WARM = 1 << 9,       /* an oven has run a family already */
    FEATURE_OBJECTIVE = 1 << 10, /* other than L_max alone */
    FEATURE_UNDATED = 1 << 11,
    FEATURE_PIECES = 1 << 12,
    FEATURE_WEIGHTS = 1 << 13,
    FEATURE_COSTS = 1 << 14
};

/* With any of these, due dates no longer decide the order of an oven's batches. */
enum { ORDER_FEATURES = FEATURE_RELEASES | FEATURE_DEADLINES | FEATURE_FAMILIES | FEATURE_SETUPS };

/* A shop has any of the first. The others matter only through an objective, so a prepared instance
 * does not list them. */
enum {
    SHOP_FEATURES = FEATURE_OVENS | FEATURE_OPENINGS | FEATURE_STAYS | FEATURE_SECOND_SIZES |
                    FEATURE_WARM | FEATURE_OBJECTIVE,
    PASSIVE_FEATURES = FEATURE_UNDATED | FEATURE_PIECES | FEATURE_WEIGHTS | FEATURE_COSTS
};

struct instance {
    int jobs;
    struct job *job;  /* in the user's order */
    int64_t capacity; /* of the largest oven */
    /* Rows of setup_room entries: the cold oven's, then each family's. An entry is the time plus 1,
     * or 0 if none was given. NULL if none was given at all. */
    int64_t *setup;
    int setup_room;
    int64_t *setup_cost; /* likewise */

    int ovens; /* with 0 there is one, which is cold and always open */
    struct shop_oven *oven;
    struct job_extras *extras; /* for each job; or NULL, if all are as usual */
    struct objective objective;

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
    char text[300];
};
struct feature_list list_features(unsigned features);

/* The arena's failure flag says whether it can be used. Where one oven with L_max can stand for the
 * instance and the goal that it pursues, it becomes that: each schedule keeps its value. */
void instance_prepare(struct instance *instance, struct arena *arena);

/* A due date for a job that has none, so late that the job never sets L_max on one oven. */
int64_t distant_due(const struct instance *instance);

/* Where a pair of families is in the setups, or -1. */
static inline int64_t setup_entry(const struct instance *instance, int64_t from, int64_t to) {
    assert(to != COLD_OVEN);
    if (from == NO_FAMILY || to == NO_FAMILY || MAX(from, to) >= instance->setup_room)
        return -1;
    return (from == COLD_OVEN ? 0 : from + 1) * instance->setup_room + to;
}

/* The setup time that was given, or -1. */
static inline int64_t given_setup(const struct instance *instance, int64_t from, int64_t to) {
    int64_t entry = setup_entry(instance, from, to);
    return entry < 0 ? -1 : instance->setup[entry] - 1;
}

static inline int64_t instance_setup(const struct instance *instance, int64_t from, int64_t to) {
    return MAX(given_setup(instance, from, to), 0);
}

static inline int64_t given_cost(const struct instance *instance, int64_t from, int64_t to) {
    int64_t entry = instance->setup_cost ? setup_entry(instance, from, to) : -1;
    return entry < 0 ? -1 : instance->setup_cost[entry] - 1;
}

static inline int64_t setup_cost(const struct instance *instance, int64_t from, int64_t to) {
    return MAX(given_cost(instance, from, to), 0);
}

static inline int oven_count(const struct instance *instance) {
    return MAX(instance->ovens, 1);
}

static inline struct shop_oven oven_at(const struct instance *instance, int oven) {
    assert(oven >= 0 && oven < oven_count(instance));
    return instance->ovens ? instance->oven[oven]
                           : (struct shop_oven){instance->capacity, ENDLESS, COLD_OVEN, NULL};
}

static inline const struct job_extras *extras_of(const struct instance *instance, int job) {
    static const struct job_extras usual = USUAL_EXTRAS;
    return instance->extras ? &instance->extras[job] : &usual;
}

/* One past the last piece of a job's order. */
static inline int order_end(const struct instance *instance, int job) {
    return job - extras_of(instance, job)->piece + extras_of(instance, job)->pieces;
}

static inline int order_begin(const struct instance *instance, int job) {
    return job - extras_of(instance, job)->piece;
}

/* Whether the oven takes the job, and has room for it. */
static inline bool may_use(const struct instance *instance, int job, int oven) {
    const struct job_extras *extras = extras_of(instance, job);
    return !oven_set_has(&extras->barred, oven) &&
           instance->job[job].size <= oven_at(instance, oven).capacity &&
           extras->second_size <= oven_at(instance, oven).second_capacity;
}

/* When a job would end if it had the ovens to itself, and needed no setup. */
int64_t end_alone(const struct instance *instance, int job);

/* What engines answer when they are asked whether they support an instance. */
bool is_plain(const struct instance *instance);    /* one oven, and no feature at all */
bool is_ordered(const struct instance *instance);  /* one oven, with some of ORDER_FEATURES */
bool is_one_oven(const struct instance *instance); /* either of those */
bool is_shop(const struct instance *instance);     /* with some of SHOP_FEATURES */
bool is_timed(const struct instance *instance);    /* ordered, or a shop */
bool has_ovens(const struct instance *instance);   /* anything but a plant */
bool is_plant(const struct instance *instance);

#endif
