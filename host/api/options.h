/* What is behind kiln_options, and the tables of options that the library and the command share. */
#ifndef KILN_HOST_API_OPTIONS_H
#define KILN_HOST_API_OPTIONS_H

#include "host/portfolio/events.h"
#include "host/read/read.h"
#include "host/replan/old_plan.h"
#include "host/write/export.h"

/* A schedule to start from. */
struct initial {
    void *schedule; /* from malloc, or NULL */
    size_t bytes;
    enum kind kind;
    int64_t time_scale;   /* of its instance, if it holds times */
    int jobs;             /* of an oven's */
    struct old_plan *old; /* in place of the schedule, if an oven's was read from a file */
};

struct kiln_options {
    struct engine_options engine;
    double time_limit;
    int64_t work_limit, threads;
    uint64_t without, with; /* rules */
    struct watcher watcher;
    kiln_writer *proof_writer;
    void *proof_user;
    struct initial initial;
    const char *now;

    /* For the command alone. */
    double spent; /* seconds of the limit that the caller has used already */
    double kept;  /* seconds of it that the caller needs afterwards */
    bool first_goal_only;
    int thread_share;    /* of a node that several ranks run on, or 0 */
    int64_t known_bound; /* from an earlier solve of the instance, or -ENDLESS */

    struct reading reading;
    struct export export;
    struct arena texts; /* the copies that kiln_options_set makes */
};

extern const struct setting solve_settings[], plant_settings[], replan_settings[];

void options_init(kiln_options *options);
/* Frees what they hold. */
void options_release(kiln_options *options);
/* Takes over its schedule or its old plan. */
void options_start_from(kiln_options *options, struct initial initial);
/* Refuses options that do not go together, whatever the instance. */
kiln_code options_check(const kiln_options *options);

static inline uint64_t options_rules(const kiln_options *options) {
    return (DEFAULT_RULES | options->with) & ~options->without;
}

int count_in_environment(const char *name, int otherwise);
/* The number asked for, or else what the affinity mask, OMP_NUM_THREADS and Slurm allow. */
int options_threads(const kiln_options *options);

#endif
