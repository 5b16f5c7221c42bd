/* What a solve gives back. */
#ifndef KILN_HOST_MODEL_RESULT_H
#define KILN_HOST_MODEL_RESULT_H

#include "core/engine.h"
#include "core/oven_evaluator.h"
#include "core/plant_evaluator.h"
#include "host/model/score.h"

struct kiln_progress {
    double seconds;
    int64_t lmax, lower_bound;
    const char *engine, *notice;
    int64_t value, value_bound; /* of the first goal */
    struct value_unit unit;
};

struct kiln_result {
    int64_t lmax; /* ENDLESS if there is no schedule, and -ENDLESS if no job has a due date */
    int64_t lower_bound; /* ENDLESS if there can be none */
    /* The incumbent's bound after the first stage, and at the end. A plant's decisions narrow all
     * but the first stage, so the lower bound is one of the two. */
    int64_t first_bound, last_bound;
    /* Of the first goal, likewise. For L_max they are the same as the first two. */
    int64_t value, value_bound;
    int64_t goal_bound[MOST_GOALS]; /* each among the plans that are as good in the earlier ones */
    struct score score;
    enum stop stop;

    struct arena arena; /* holds the five below */
    struct resolved resolved;
    void *schedule; /* as the instance's evaluator takes it, or NULL */
    size_t schedule_bytes;
    struct plan plan; /* of a plant, it has only the batches' times, in the timetable's order */
    struct timetable timetable; /* of a plant */
    kiln_progress *history;     /* the moves of the bounds, thinned out if there were many */
    int events;

    int jobs, threads;
    int64_t seed;
    uint64_t rules;
    double seconds, peak_megabytes; /* the latter of the whole process */
    struct engine_report report;
    uint64_t
        instance_stamp; /* to tell whether it is written with the instance that it belongs to */
};

static inline bool has_schedule(const kiln_result *result) {
    return result->lmax < ENDLESS;
}

const char *result_status(const kiln_result *result);
const char *result_stop_reason(const kiln_result *result);

/* A field of /proc/self/status, such as "VmRSS:", or 0 if there is none. */
double process_megabytes(const char *field);

#endif
