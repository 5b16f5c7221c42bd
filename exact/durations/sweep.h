/* Decides whether the first jobs can meet a target, and if so finds their optimum.
 *
 * It sweeps mirrored time (core/split_problem.h). A state has a child for each batch that may come
 * next. A child is dropped if its time plus its level bound misses the target, or if a kept state
 * covers it. When none is left, the kept states and the covers are a proof: docs/proofs.md has the
 * argument.
 *
 * Jobs are either split, which is quick and gives a bound, or whole, which is exact. */
#ifndef KILN_EXACT_DURATIONS_SWEEP_H
#define KILN_EXACT_DURATIONS_SWEEP_H

#include "core/split_problem.h"
#include "core/states.h"
#include "exact/proof/proof.h"

/* A state that takes more work than this to expand would overrun the time limit. */
enum { MOST_STATE_WORK = 20 * WORK_A_MILLISECOND };

/* A child that waits for its time to come. */
struct child {
    struct kept_state state;
    int cover;     /* its place in the list of covers */
    int64_t total; /* of what it leaves: one that covers another has no more */
};

struct cover {
    int64_t bound;
    int state;
};

struct time_sweep;

/* What split and whole jobs do each in their own way. */
struct sweep_method {
    int most_jobs;
    /* Sets `own`, in the arena. */
    void (*init)(struct time_sweep *sweep, struct arena *arena);
    /* Follows the split problem. False if it cannot take those jobs. */
    bool (*narrow)(struct time_sweep *sweep);
    /* Resets the states, and returns what the first one has left. */
    const int32_t *(*begin)(struct time_sweep *sweep);
    /* Calls time_sweep_add for each child of a kept state. */
    void (*expand)(struct time_sweep *sweep, int state);
    /* Returns what a child leaves, for states_cover. */
    const int32_t *(*run_batch)(struct time_sweep *sweep, const struct child *child);
    /* Labels the batches of the best solution, from 0. The other labels are -1, and stay so. */
    void (*label)(const struct time_sweep *sweep, int *label);
    /* Opens the proof's step, and writes it up to its covers. False if no proof is written. */
    bool (*prove)(const struct time_sweep *sweep, struct proof *proof);
};

extern const struct sweep_method split_jobs, whole_jobs;

struct time_sweep {
    const struct sweep_method *method;
    void *own; /* the method's */
    struct split_problem *split;
    int64_t target; /* it falls below each solution that is found */
    struct states states;
    struct child *queue; /* a heap */
    struct cover *cover; /* of each child, in the order in which they were made */
    uint64_t *set; /* with whole jobs, those that each of them leaves, as so many words of bits */
    size_t words;
    size_t queued, covers, queue_room, cover_room, set_room;
    bool failed;  /* memory ran out */
    bool gave_up; /* on a state with too many children */

    bool found;
    struct kept_state last; /* of the best solution */

    int64_t work, expanded;
};

/* It lives in the arena, but for what time_sweep_release frees. False if memory ran out. */
bool time_sweep_init(struct time_sweep *sweep, const struct sweep_method *method,
                     struct split_problem *split, struct arena *arena);
void time_sweep_release(struct time_sweep *sweep);
size_t time_sweep_bytes(const struct time_sweep *sweep);

/* Narrows the split problem, for the sweeps from now on. False if there can be none on those jobs.
 */
bool time_sweep_narrow(struct time_sweep *sweep, int jobs);
void time_sweep_begin(struct time_sweep *sweep, int64_t target);
/* Goes on until its work has reached `until`. True once it has refuted its target, as that is by
 * then. The caller may lower the target between calls. */
bool time_sweep_run(struct time_sweep *sweep, int64_t until);
/* Writes the refutation. */
void time_sweep_prove(const struct time_sweep *sweep, struct proof *proof);

/* For the methods. A child whose bound is within the target is queued, or is a solution. */
void time_sweep_add(struct time_sweep *sweep, struct child child, int64_t bound);
void time_sweep_solved(struct time_sweep *sweep, struct kept_state last, int64_t lmax);

static inline int64_t time_sweep_work(const struct time_sweep *sweep) {
    return sweep->work + sweep->states.work;
}

#endif
