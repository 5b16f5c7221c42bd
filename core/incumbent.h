/* Where the engines meet: the best schedule, the best bound and the stop flag. Thread-safe. */
#ifndef KILN_CORE_INCUMBENT_H
#define KILN_CORE_INCUMBENT_H

#include "core/ordered.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

enum engine {
    ENGINE_START,
    ENGINE_SEARCH,
    ENGINE_CP,
    ENGINE_PRICE,
    ENGINE_SEQUENCE,
    ENGINE_RANK /* another process */
};

enum stop {
    STOP_NONE,
    STOP_PROVED,
    STOP_TIME,
    STOP_ITERATIONS,
    STOP_CANCELLED,
    STOP_MEMORY,
    STOP_EXHAUSTED, /* the engine has done all that it can at this size */
    STOP_FAILED
};

/* A leader's weight is the share of its batch's duration that counts towards L_max. */
enum { FULL_WEIGHT = 1 << 20 };

/* What the LP tells the search: a schedule near its solution, and its duals as weights. */
struct hint {
    int *leader;
    int *weight;
    bool dived; /* the schedule is a dive's, not a mere rounding */
};

struct incumbent {
    const struct problem *problem;
    double deadline; /* on clock_now */
    /* Called, with the lock held, when best or bound has moved. */
    void (*listener)(void *context, enum engine engine, int64_t best, int64_t bound);
    void *context;

    /* Best is ENDLESS while there is no schedule, and the bound once there can be none. */
    _Atomic int64_t best, bound;
    atomic_int stop;
    atomic_int hints; /* how many have been posted */

    pthread_mutex_t lock; /* guards all below */
    int *leader;          /* in an ordered problem, the places */
    struct hint hint;
    int64_t *scratch;
    struct batch_summary *summary;
};

/* An incumbent with no problem, whose user keeps the best schedule itself, under the lock. */
static inline void incumbent_clear(struct incumbent *incumbent) {
    *incumbent = (struct incumbent){.deadline = INFINITY,
                                    .best = ENDLESS,
                                    .bound = -ENDLESS,
                                    .lock = PTHREAD_MUTEX_INITIALIZER};
}

/* The incumbent lives as long as the arena, whose failure flag says whether it can be used. */
static inline void incumbent_init(struct incumbent *incumbent, const struct problem *problem,
                                  struct arena *arena) {
    incumbent_clear(incumbent);
    incumbent->problem = problem;
    if (is_ordered(problem))
        TAKE(arena, incumbent->summary, problem->jobs);
    TAKE(arena, incumbent->leader, problem->jobs);
    TAKE(arena, incumbent->hint.leader, problem->jobs);
    TAKE(arena, incumbent->hint.weight, problem->jobs);
    TAKE(arena, incumbent->scratch, problem->jobs);
}

/* The first reason given stands. */
static inline void incumbent_stop(struct incumbent *incumbent, enum stop reason) {
    int none = STOP_NONE;
    atomic_compare_exchange_strong(&incumbent->stop, &none, (int)reason);
}

static inline bool incumbent_stopped(struct incumbent *incumbent) {
    if (incumbent->stop == STOP_NONE && clock_now() >= incumbent->deadline)
        incumbent_stop(incumbent, STOP_TIME);
    return incumbent->stop != STOP_NONE;
}

static inline void incumbent_moved(struct incumbent *incumbent, enum engine engine) {
    if (incumbent->listener)
        incumbent->listener(incumbent->context, engine, incumbent->best, incumbent->bound);
    if (incumbent->bound >= incumbent->best)
        incumbent_stop(incumbent, STOP_PROVED);
}

/* Checks and evaluates a schedule, and keeps it if it is the best so far. Returns its L_max, or
 * ENDLESS if it is no schedule. */
static inline int64_t incumbent_offer(struct incumbent *incumbent, const int *leader,
                                      enum engine engine) {
    pthread_mutex_lock(&incumbent->lock);
    int64_t lmax = ENDLESS;
    if (is_ordered(incumbent->problem))
        lmax = ordered_lmax(incumbent->problem, leader, incumbent->summary);
    else if (schedule_fits(incumbent->problem, leader, incumbent->scratch))
        lmax = schedule_profile(incumbent->problem, leader, incumbent->scratch);
    if (lmax < incumbent->best) {
        COPY(incumbent->leader, leader, incumbent->problem->jobs);
        incumbent->best = lmax;
        incumbent_moved(incumbent, engine);
    }
    pthread_mutex_unlock(&incumbent->lock);
    return lmax;
}

/* Records that no schedule has L_max below bound. */
static inline void incumbent_raise(struct incumbent *incumbent, int64_t bound, enum engine engine) {
    if (bound <= incumbent->bound)
        return;
    pthread_mutex_lock(&incumbent->lock);
    if (bound > incumbent->bound) {
        incumbent->bound = bound;
        incumbent_moved(incumbent, engine);
    }
    pthread_mutex_unlock(&incumbent->lock);
}

/* Copies the best schedule and returns its L_max. */
static inline int64_t incumbent_copy(struct incumbent *incumbent, int *leader) {
    pthread_mutex_lock(&incumbent->lock);
    COPY(leader, incumbent->leader, incumbent->problem->jobs);
    int64_t lmax = incumbent->best;
    pthread_mutex_unlock(&incumbent->lock);
    return lmax;
}

static inline void incumbent_post_hint(struct incumbent *incumbent, const struct hint *hint) {
    pthread_mutex_lock(&incumbent->lock);
    if (hint->dived || !incumbent->hint.dived) { /* a dive waits until it has been read */
        COPY(incumbent->hint.leader, hint->leader, incumbent->problem->jobs);
        COPY(incumbent->hint.weight, hint->weight, incumbent->problem->jobs);
        incumbent->hint.dived = hint->dived;
        incumbent->hints++;
    }
    pthread_mutex_unlock(&incumbent->lock);
}

/* Copies the latest hint if it is newer than number *seen. */
static inline bool incumbent_read_hint(struct incumbent *incumbent, int *seen, struct hint *hint) {
    if (incumbent->hints == *seen)
        return false;
    pthread_mutex_lock(&incumbent->lock);
    COPY(hint->leader, incumbent->hint.leader, incumbent->problem->jobs);
    COPY(hint->weight, incumbent->hint.weight, incumbent->problem->jobs);
    hint->dived = incumbent->hint.dived;
    incumbent->hint.dived = false;
    *seen = incumbent->hints;
    pthread_mutex_unlock(&incumbent->lock);
    return true;
}

#endif
