/* What a solve gives back. */
#ifndef KILN_HOST_MODEL_RESULT_H
#define KILN_HOST_MODEL_RESULT_H

#include "core/engine.h"
#include "core/oven_evaluator.h"
#include "core/plant_evaluator.h"
#include "host/model/score.h"

/* What the batches that have started add to a value of the others, and the least that they leave.
 */
struct head_start {
    int64_t offset, floor;
};

#define NO_HEAD_START ((struct head_start){0, -ENDLESS})

/* Of a value or a bound. */
static inline int64_t with_head_start(struct head_start head, int64_t value) {
    return MAX(llabs(value) < ENDLESS ? value + head.offset : value, head.floor);
}

/* How a plan differs from the initial one. */
struct changes {
    int old_batches; /* with 0 there was none */
    /* Those that have the same oven and jobs as before; and of them, those with another start. */
    int kept, shifted;
    int started, pins;
    int64_t now; /* or -ENDLESS */
    struct job_change {
        int job;
        struct shown from; /* its old batch's name */
    } * added, *moved;     /* an order is listed once */
    int adds, moves;
    const char **gone;
    int gones;
    bool *pinned; /* each job, if any is */
};

enum { SHOWN_FAULTS = 20, FAULT_BYTES = 320 };

struct faults {
    int count;
    char text[SHOWN_FAULTS][FAULT_BYTES]; /* of the first few */
};

/* Of a plan that was not solved, but read from a file, to be drawn as it stands. */
struct review {
    struct faults faults;
    bool *is_broken;    /* each batch */
    struct shown *name; /* of each batch of an oven, in the file */
};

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

    struct arena arena;    /* holds the seven below */
    struct review *review; /* or NULL */
    struct changes changes;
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

static inline bool is_pinned(const kiln_result *result, int job) {
    return result->changes.pins > 0 && result->changes.pinned[job];
}

static inline bool is_broken(const kiln_result *result, int batch) {
    return result->review && result->review->is_broken[batch];
}

static inline struct shown name_of_batch(const kiln_result *result, int batch) {
    return result->review ? result->review->name[batch] : number_show(batch + 1, 1);
}

/* A result that contradicts the evaluator would be a fault in kiln. */
#define FAILED_FINAL_CHECK()                                                                       \
    SYSTEM_ERROR("internal error: the schedule fails its final check; please report this")

const char *result_status(const kiln_result *result);
const char *result_stop_reason(const kiln_result *result);

/* A field of /proc/self/status, such as "VmRSS:", or 0 if there is none. */
double process_megabytes(const char *field);

#endif
