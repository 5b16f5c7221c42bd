/* Decides whether the split problem can meet a target, and if so finds its optimum.
 *
 * It sweeps mirrored time. A state (states.h) has a child for each batch that may come next. A
 * child is dropped if its time plus its level bound misses the target, or if a kept state covers
 * it. When none is left, the kept states and the covers are a proof: docs/proofs.md has the
 * argument. */
#ifndef KILN_EXACT_DURATIONS_SWEEP_H
#define KILN_EXACT_DURATIONS_SWEEP_H

#include "exact/durations/split_problem.h"
#include "exact/durations/states.h"
#include "exact/proof/proof.h"

/* A child that waits for its time to come. */
struct child {
    struct kept_state state;
    int cover;     /* its place in the list of covers */
    int64_t total; /* of what it leaves at each level: one that covers another has no more */
};

struct cover {
    int64_t bound;
    int state;
};

struct time_sweep {
    struct split_problem *split;
    int32_t *prefix; /* a row for each number of first jobs: their work */
    int64_t target;  /* it falls below each solution that is found */
    struct states states;
    struct child *queue; /* a heap */
    struct cover *cover; /* of each child, in the order in which they were made */
    size_t queued, covers, queue_room, cover_room;
    bool failed;  /* memory ran out */
    bool gave_up; /* on a state with so many children that the time limit could not be kept */

    /* The best solution, up to its first batch that ends after the last release. */
    bool found;
    struct kept_state last;

    int32_t *left, *pending, *fresh, *last_batch; /* scratch, for each level */
    int64_t work, expanded;
};

/* It lives in the arena, but for what time_sweep_release frees. False if memory ran out. */
bool time_sweep_init(struct time_sweep *sweep, struct split_problem *split, struct arena *arena);
void time_sweep_release(struct time_sweep *sweep);
size_t time_sweep_bytes(const struct time_sweep *sweep);

/* Narrows the split problem, for the sweeps from now on. */
void time_sweep_narrow(struct time_sweep *sweep, int jobs);
/* The split problem has been narrowed, and has some work. */
void time_sweep_begin(struct time_sweep *sweep, int64_t target);
/* Goes on until its work has reached `until`. True once it has refuted its target, as that is by
 * then. The caller may lower the target between calls. */
bool time_sweep_run(struct time_sweep *sweep, int64_t until);
/* In solution.c. */
/* Fills the best solution's batches with whole jobs, and puts what is left over after them. With
 * equal sizes nothing is lost by that. The split problem has all the jobs. */
void time_sweep_schedule(const struct time_sweep *sweep, int *leader);
/* Writes the refutation. */
void time_sweep_prove(const struct time_sweep *sweep, struct proof *proof);

static inline int64_t time_sweep_work(const struct time_sweep *sweep) {
    return sweep->work + sweep->states.work;
}

#endif
