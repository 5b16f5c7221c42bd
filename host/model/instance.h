/* An instance as the user gave it: named jobs in their own order, in their own units. */
#ifndef KILN_HOST_INSTANCE_H
#define KILN_HOST_INSTANCE_H

#include "host/model/number.h"
#include "shared/problem.h"

enum { MAX_ID_BYTES = 1000 };

struct job {
    int64_t duration, size, due;
    size_t id; /* where in names */
};

struct kiln_instance {
    int jobs;
    int64_t capacity;
    struct job *job;
    /* Times and sizes are whole multiples of 1 / scale of the user's unit. */
    int64_t time_scale, size_scale;
    int64_t total_duration, furthest_due;
    /* The time unit in seconds, or 0 if unknown, and time 0 in seconds since 1970, if on_clock. */
    int64_t unit_seconds, start;
    bool on_clock;

    char *names;
    size_t job_room, name_bytes, name_room;
    int *slot; /* a hash table of jobs by id, each plus 1 */
    size_t slots;
    uint64_t hash_seed;
};

kiln_code instance_new(struct fraction capacity, kiln_instance **instance);
/* Rescales the earlier jobs if this one has more decimals. */
kiln_code instance_add(kiln_instance *instance, const char *id, struct fraction duration,
                       struct fraction size, struct fraction due);
/* The job with this id, or -1. */
int instance_find(const kiln_instance *instance, const char *id);

static inline const char *instance_id(const kiln_instance *instance, int job) {
    return instance->names + instance->job[job].id;
}

static inline struct shown show_time(const kiln_instance *instance, int64_t time) {
    return number_show(time, instance->time_scale);
}

static inline struct shown show_size(const kiln_instance *instance, int64_t size) {
    return number_show(size, instance->size_scale);
}

/* The engines' view, in the arena. Jobs go by due date, then longest first, then as given, and
 * order[j] is the instance's number for job j. */
kiln_code instance_to_problem(const kiln_instance *instance, struct arena *arena,
                              struct problem *problem, int **order);

#endif
