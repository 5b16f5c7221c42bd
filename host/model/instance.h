/* An instance as the user gave it: named jobs in their own order, in their own units. */
#ifndef KILN_HOST_MODEL_INSTANCE_H
#define KILN_HOST_MODEL_INSTANCE_H

#include "core/instance.h"
#include "host/model/account.h"
#include "host/model/names.h"
#include "host/model/objective.h"
#include "host/model/unit.h"

enum kind { KIND_OVEN, KIND_PLANT, INSTANCE_KINDS };

enum { ALL_OVENS = -1 };

/* A stretch of time in which an oven, or every oven, is open or closed. */
struct span {
    int oven;
    bool closed;
    int64_t from, to;
};

/* Opening hours as they were given. hours.h makes calendars of them. */
struct hours {
    struct span *span;
    int spans;
    size_t span_room;
    struct names patterns;     /* of weekly shifts */
    int shifts[MAX_OVENS + 1]; /* of all ovens, and then of each: a pattern's number plus 1, or 0 */
    bool listed[MAX_OVENS];    /* it is open in its own spans alone */
    bool unattended;
};

struct kiln_instance {
    enum kind kind;
    struct instance core;   /* all that the engines see */
    char *file;             /* that it was read from, or NULL */
    struct account account; /* of that reading */
    uint64_t stamp;         /* changes whenever it does, and is no other instance's */

    struct named_plant
        *plant; /* of a plant, which leaves the rest empty but for the times' scale and unit */
    size_t job_room, extras_room, first_job_room, oven_room;
    struct names ids, families, ovens; /* an order has one id */
    int *first_job;                    /* of each id, once there are extras */
    struct hours hours;
    struct stated_objective objective;
    bool has_releases, has_deadlines;

    /* Each number is a whole multiple of 1 / scale of the user's unit. */
    int64_t time_scale, size_scale, second_scale, weight_scale, cost_scale;
    int64_t total_duration, furthest_date, longest_setup;
    /* The time unit in seconds, or 0 if unknown, and time 0 in seconds since 1970, if on_clock. */
    int64_t unit_seconds, start;
    bool on_clock;
    struct unit size_unit, second_unit;
    bool setup_repeats; /* a pair was given twice */
};

enum date { DUE_DATE, RELEASE_DATE, DEADLINE };
/* In a message, and as a key or a heading. */
extern const char *const date_names[3], *const date_keys[3];

/* To be called on any change that is made once an instance is the user's. */
void instance_restamp(kiln_instance *instance);

kiln_code instance_new(struct fraction capacity, kiln_instance **instance);
/* These rescale the earlier numbers if the new ones have more decimals. A due date may be
 * NO_NUMBER. What is set for a job is set for all pieces of its order. */
kiln_code instance_add(kiln_instance *instance, const char *id, struct fraction duration,
                       struct fraction size, struct fraction due);
kiln_code instance_set_date(kiln_instance *instance, int job, enum date which,
                            struct fraction date);
/* From NULL is from the cold oven. */
kiln_code instance_set_setup(kiln_instance *instance, const char *from, const char *to,
                             struct fraction time);
/* NULL or "" is no family. */
kiln_code instance_set_family(kiln_instance *instance, int job, const char *family);

/* For shop.h and hours.h. These bring the instance to a scale in which the number is whole. */
kiln_code fit_date(kiln_instance *instance, const char *what, struct fraction date);
kiln_code fit_capacity(kiln_instance *instance, struct fraction capacity);
/* That of `pieces` more jobs. */
kiln_code fit_durations(kiln_instance *instance, int64_t duration, int pieces);
/* Finds a pair's place in the setups, and makes room for it. */
kiln_code find_setup(kiln_instance *instance, const char *from, const char *to, int64_t *entry);
/* Puts the job's name before the message of a failure. */
kiln_code of_job(kiln_code code, const char *id);

/* The first job with this id, or -1. A line break in it matches one of any system. */
int instance_find(const kiln_instance *instance, const char *id);
const char *instance_id(const kiln_instance *instance, int job);

static inline const char *oven_name(const kiln_instance *instance, int oven) {
    return instance->ovens.count ? name_of(&instance->ovens, oven) : "1";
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
