/* A problem is an engine's own compact view of a one-oven instance: the jobs are numbered from 0 by
 * due date, and each field is an array. It also translates schedules to and from the incumbent's.
 *
 * In a plain problem, batches run in the order of their most urgent jobs, which is optimal
 * (Jackson's rule). That job is the batch's leader, and a schedule is the array leader[job]. With
 * W[i] the duration of the batch that i leads, or 0,
 *
 *     L_max = max over k of (W[0] + ... + W[k] - due[k]).
 *
 * The jobs 0..k are a prefix, and the term for k is that prefix's lateness.
 *
 * In an ordered problem the order has to be chosen too. A schedule is the array place[job], from 0
 * to jobs - 1, and batches run in the order of their places, each as early as it can. */
#ifndef KILN_CORE_PROBLEM_H
#define KILN_CORE_PROBLEM_H

#include "core/batch.h"
#include "core/engine.h"

struct problem {
    int jobs;
    int64_t capacity;
    int64_t *duration, *size, *due;

    /* In an ordered problem only. Families are numbered from 0, and the cold oven comes last. */
    int64_t *release, *deadline; /* a deadline may be ENDLESS */
    int *family, families;
    const int64_t *setup; /* [previous * families + next]; or NULL if all are 0 */

    /* The way back to the instance. The scratch arrays tie a problem to one thread at a time. */
    struct engine_context *context;
    struct incumbent *incumbent;
    int *schedule, *first_job;
    int64_t *lateness;
};

/* How many jobs a plain problem has. Under RULE_TAIL it leaves out the last jobs of a plain
 * instance, if each can run alone without being the latest. */
int jobs_that_matter(const struct engine_context *context);

/* How many of those would fill the oven, on average. */
double jobs_a_batch(const struct engine_context *context);

/* Each lives in the arena, and is false if memory ran out. */
bool plain_problem(struct problem *problem, struct engine_context *context, struct arena *arena);
bool ordered_problem(struct problem *problem, struct engine_context *context, struct arena *arena);

/* The whole step of an engine that bounds such a view of the instance once, unless the run has
 * stopped. `find_bound` is false if memory ran out. */
struct engine_step bound_once(struct engine_context *context,
                              bool (*view)(struct problem *, struct engine_context *,
                                           struct arena *),
                              bool (*find_bound)(const struct problem *, struct arena *));

/* These return the schedule's L_max. Leaders have to fit the oven; places may miss deadlines, and
 * then give ENDLESS. */
int64_t offer_leaders(const struct problem *problem, const int *leader);
int64_t offer_places(const struct problem *problem, const int *place);
/* These return the incumbent's L_max, and fill in nothing if that is ENDLESS. The leaders may be
 * better still, as they put the batches in Jackson's order. */
int64_t best_leaders(const struct problem *problem, int *leader);
int64_t best_places(const struct problem *problem, int *place);

static inline void raise_bound(const struct problem *problem, int64_t bound) {
    incumbent_raise(problem->incumbent, bound, &problem->context->contributor);
}

/* The instance's number for a job. */
static inline int original_job(const struct problem *problem, int job) {
    return problem->context->instance->by_due[job];
}

/* At least 1. */
int64_t problem_longest(const struct problem *problem);
/* No completion time, due date or lateness of a plain problem is further than this from zero. */
int64_t problem_span(const struct problem *problem);

/* Plain problems. */

/* Fills in the lateness of every prefix, and returns L_max. A negative leader leaves a job out. */
int64_t schedule_profile(const struct problem *problem, const int *leader, int64_t *lateness);
/* Turns batch labels into leaders, in place. Negative labels stay. Scratch has an entry a label. */
void schedule_from_labels(int jobs, int *label, int *scratch);
/* The problem that is left for the jobs member[0..count), ascending, when the others keep the
 * batches that give them `lateness` (schedule_profile with the members left out). The fixed work is
 * folded into the due dates, so the window's L_max is that of the whole from member[0] on. */
void problem_window(const struct problem *whole, const int64_t *lateness, const int *member,
                    int count, struct problem *window);

/* Ordered problems. */

/* From a matrix like problem->setup. */
static inline int64_t setup_in(const int64_t *matrix, int families, int from, int to) {
    return matrix ? matrix[(size_t)from * (size_t)families + (size_t)to] : 0;
}

static inline int64_t setup_between(const struct problem *problem, int from, int to) {
    return setup_in(problem->setup, problem->families, from, to);
}

/* When a job has to end for L_max to be at most the target. */
static inline int64_t latest_end(const struct problem *problem, int job, int64_t target) {
    return MIN(problem->deadline[job], problem->due[job] + target);
}

/* False if the job is of another family, or does not fit. */
static inline bool add_to_batch(struct batch_summary *batch, const struct problem *problem,
                                int job) {
    struct job own = {problem->duration[job], problem->size[job],     problem->due[job],
                      problem->release[job],  problem->deadline[job], problem->family[job]};
    return summary_add(batch, &own) && batch->size <= problem->capacity;
}

static inline struct oven cold_oven(const struct problem *problem) {
    return (struct oven){0, problem->families};
}

static inline struct oven oven_after(const struct problem *problem, struct oven oven,
                                     const struct batch_summary *batch) {
    return oven_run(oven, setup_between(problem, oven.family, batch->family), batch);
}

int64_t longest_setup(const struct problem *problem);
/* A target that every schedule meets. */
int64_t loosest_target(const struct problem *problem);
/* Fills in a summary for each place, used or not. The batches have to fit. */
void summarise_batches(const struct problem *problem, const int *place,
                       struct batch_summary *summary);

#endif
