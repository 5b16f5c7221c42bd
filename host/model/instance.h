/* An instance as the user gave it: named jobs in their own order, in their own units. */
#ifndef KILN_HOST_MODEL_INSTANCE_H
#define KILN_HOST_MODEL_INSTANCE_H

#include "core/problem.h"
#include "host/model/names.h"
#include "host/model/number.h"

/* Jobs with no family are one family together. It has no setups, either way. */
enum { NO_FAMILY = -1, COLD_OVEN = -2, MAX_SETUP_FAMILIES = 1000 };

struct job {
    int64_t duration, size, due, release;
    int64_t deadline; /* or ENDLESS */
    int64_t family;
};

struct kiln_instance {
    int jobs;
    int64_t capacity;
    struct job *job;
    size_t job_room;
    struct names ids, families;
    bool has_releases, has_deadlines;
    /* Rows of setup_room entries: the cold oven's, then a family's. An entry is the time plus 1, or
     * 0 if none was given. NULL if none was given at all. */
    int64_t *setup;
    int setup_room;

    /* Times and sizes are whole multiples of 1 / scale of the user's unit. */
    int64_t time_scale, size_scale;
    int64_t total_duration, furthest_date, longest_setup;
    /* The time unit in seconds, or 0 if unknown, and time 0 in seconds since 1970, if on_clock. */
    int64_t unit_seconds, start;
    bool on_clock;
};

enum date { DUE_DATE, RELEASE_DATE, DEADLINE };
/* In a message, and as a key or a heading. */
extern const char *const date_names[3], *const date_keys[3];

kiln_code instance_new(struct fraction capacity, kiln_instance **instance);
/* These rescale the earlier numbers if the new ones have more decimals. */
kiln_code instance_add(kiln_instance *instance, const char *id, struct fraction duration,
                       struct fraction size, struct fraction due);
kiln_code instance_set_date(kiln_instance *instance, int job, enum date which,
                            struct fraction date);
/* From NULL is from the cold oven. */
kiln_code instance_set_setup(kiln_instance *instance, const char *from, const char *to,
                             struct fraction time);
/* NULL or "" is no family. */
kiln_code instance_set_family(kiln_instance *instance, int job, const char *family);

/* The job with this id, or -1. */
static inline int instance_find(const kiln_instance *instance, const char *id) {
    return names_find(&instance->ids, id);
}

static inline const char *instance_id(const kiln_instance *instance, int job) {
    return name_of(&instance->ids, job);
}

static inline const char *family_name(const kiln_instance *instance, int64_t family) {
    return family < 0 ? "" : name_of(&instance->families, (int)family);
}

/* The time that was given, or -1. */
static inline int64_t given_setup(const kiln_instance *instance, int64_t from, int64_t to) {
    if (from == NO_FAMILY || to == NO_FAMILY || MAX(from, to) >= instance->setup_room)
        return -1;
    return instance->setup[(from == COLD_OVEN ? 0 : from + 1) * instance->setup_room + to] - 1;
}

static inline int64_t instance_setup(const kiln_instance *instance, int64_t from, int64_t to) {
    return MAX(given_setup(instance, from, to), 0);
}

/* Whether any was given from the family or to it. */
bool has_setups(const kiln_instance *instance, int family);
/* Whether it has anything beyond durations, sizes and due dates that could change a schedule. */
bool instance_is_ordered(const kiln_instance *instance);

static inline struct shown show_time(const kiln_instance *instance, int64_t time) {
    return number_show(time, instance->time_scale);
}

static inline struct shown show_size(const kiln_instance *instance, int64_t size) {
    return number_show(size, instance->size_scale);
}

/* In problem.c: the engines' view, in the arena. Jobs go by due date, then longest first, then as
 * given, and order[j] is the instance's number for job j. */
kiln_code instance_to_problem(const kiln_instance *instance, struct arena *arena,
                              struct problem *problem, int **order);
/* Makes that an ordered problem. */
kiln_code instance_to_ordered(const kiln_instance *instance, struct arena *arena,
                              struct problem *problem, const int *order);

#endif
