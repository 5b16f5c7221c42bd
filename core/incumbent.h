/* Where the engines meet: the best schedule so far, the best lower bound, and the flag that stops
 * them all. Thread-safe. */
#ifndef KILN_CORE_INCUMBENT_H
#define KILN_CORE_INCUMBENT_H

#include "core/evaluator.h"
#include "core/memory.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

enum stop {
    STOP_NONE,
    STOP_PROVED,
    STOP_TIME,
    STOP_WORK,
    STOP_ITERATIONS,
    STOP_CANCELLED,
    STOP_MEMORY,
    STOP_EXHAUSTED, /* the engines have done all that they can at this size */
    STOP_FAILED
};

/* Whoever offers schedules or bounds. */
struct contributor {
    const char *name; /* in the progress log */
    atomic_int gains; /* how often it has improved either */
};

struct incumbent {
    _Atomic int64_t
        best; /* the schedule's value, as a rule its L_max; ENDLESS while there is none */
    _Atomic int64_t lmax;          /* its L_max, whatever the goal */
    _Atomic int64_t bound;         /* ENDLESS once there can be no schedule */
    atomic_int stop;               /* enum stop */
    double deadline;               /* on clock_now */
    int64_t enough;                /* it stops at a schedule that is as good as this; or -ENDLESS */
    const struct incumbent *outer; /* it stops when that does; or NULL */
    /* Called, with the lock held, when best or bound has moved. */
    void (*listener)(void *context, const char *contributor, int64_t best, int64_t bound);
    void *context;

    pthread_mutex_t lock; /* guards the two below, and the changes to best and bound */
    struct evaluator *evaluator;
    void *schedule;
};

/* The arena's failure flag says whether it can be used. With no evaluator, and then no arena, it
 * takes no schedules and serves as a stop flag alone. */
void incumbent_init(struct incumbent *incumbent, struct evaluator *evaluator, struct arena *arena);

/* Evaluates a schedule, and keeps it if it is the best so far. Returns its value, or ENDLESS if it
 * breaks a rule. */
int64_t incumbent_offer(struct incumbent *incumbent, const void *schedule,
                        struct contributor *from);
/* The same, but one that is as good as the best takes its place too. */
int64_t incumbent_replace(struct incumbent *incumbent, const void *schedule,
                          struct contributor *from);
/* Records that no schedule has a value below the bound. */
void incumbent_raise(struct incumbent *incumbent, int64_t bound, struct contributor *from);
/* Copies the best schedule, if there is one, and returns its value. */
int64_t incumbent_copy(struct incumbent *incumbent, void *schedule);

/* The first reason given stands. */
static inline void incumbent_stop(struct incumbent *incumbent, enum stop reason) {
    int none = STOP_NONE;
    atomic_compare_exchange_strong(&incumbent->stop, &none, (int)reason);
}

/* Long computations ask this every millisecond or so. */
static inline bool incumbent_stopped(struct incumbent *incumbent) {
    if (incumbent->stop == STOP_NONE && clock_now() >= incumbent->deadline)
        incumbent_stop(incumbent, STOP_TIME);
    if (incumbent->outer && incumbent->outer->stop != STOP_NONE)
        incumbent_stop(incumbent, STOP_CANCELLED);
    return incumbent->stop != STOP_NONE;
}

#endif
