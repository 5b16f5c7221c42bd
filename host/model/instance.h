/* An instance as the user gave it: named jobs in their own order, in their own units. */
#ifndef KILN_HOST_MODEL_INSTANCE_H
#define KILN_HOST_MODEL_INSTANCE_H

#include "core/instance.h"
#include "host/model/names.h"
#include "host/model/number.h"

enum kind { KIND_OVEN, KIND_PLANT, INSTANCE_KINDS };

struct kiln_instance {
    enum kind kind;
    struct instance core; /* all that the engines see */
    char *file;           /* that it was read from, or NULL */
    uint64_t stamp;       /* changes whenever it does, and is no other instance's */

    struct named_plant
        *plant; /* of a plant, which leaves the rest empty but for the times' scale and unit */
    size_t job_room;
    struct names ids, families;
    bool has_releases, has_deadlines;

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

/* To be called on any change that is made once an instance is the user's. */
void instance_restamp(kiln_instance *instance);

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

/* Whether any was given from the family or to it. */
bool has_setups(const kiln_instance *instance, int family);

static inline struct shown show_time(const kiln_instance *instance, int64_t time) {
    return number_show(time, instance->time_scale);
}

static inline struct shown show_size(const kiln_instance *instance, int64_t size) {
    return number_show(size, instance->size_scale);
}

#endif
