/* Where the engines meet: the best schedule, the best bound and the stop flag. Thread-safe. */
#ifndef KILN_SHARED_BOARD_H
#define KILN_SHARED_BOARD_H

#include "shared/ordered.h"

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

struct board {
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
    struct charge *charge;
};

/* A board with no problem, whose user keeps the best schedule itself, under the lock. */
static inline void board_clear(struct board *board) {
    *board = (struct board){.deadline = INFINITY,
                            .best = ENDLESS,
                            .bound = -ENDLESS,
                            .lock = PTHREAD_MUTEX_INITIALIZER};
}

/* The board lives as long as the arena, whose failure flag says whether it can be used. */
static inline void board_init(struct board *board, const struct problem *problem,
                              struct arena *arena) {
    board_clear(board);
    board->problem = problem;
    if (is_ordered(problem))
        TAKE(arena, board->charge, problem->jobs);
    TAKE(arena, board->leader, problem->jobs);
    TAKE(arena, board->hint.leader, problem->jobs);
    TAKE(arena, board->hint.weight, problem->jobs);
    TAKE(arena, board->scratch, problem->jobs);
}

/* The first reason given stands. */
static inline void board_stop(struct board *board, enum stop reason) {
    int none = STOP_NONE;
    atomic_compare_exchange_strong(&board->stop, &none, (int)reason);
}

static inline bool board_stopped(struct board *board) {
    if (board->stop == STOP_NONE && clock_now() >= board->deadline)
        board_stop(board, STOP_TIME);
    return board->stop != STOP_NONE;
}

static inline void board_moved(struct board *board, enum engine engine) {
    if (board->listener)
        board->listener(board->context, engine, board->best, board->bound);
    if (board->bound >= board->best)
        board_stop(board, STOP_PROVED);
}

/* Checks and evaluates a schedule, and keeps it if it is the best so far. Returns its L_max, or
 * ENDLESS if it is no schedule. */
static inline int64_t board_offer(struct board *board, const int *leader, enum engine engine) {
    pthread_mutex_lock(&board->lock);
    int64_t lmax = ENDLESS;
    if (is_ordered(board->problem))
        lmax = ordered_lmax(board->problem, leader, board->charge);
    else if (schedule_fits(board->problem, leader, board->scratch))
        lmax = schedule_profile(board->problem, leader, board->scratch);
    if (lmax < board->best) {
        COPY(board->leader, leader, board->problem->jobs);
        board->best = lmax;
        board_moved(board, engine);
    }
    pthread_mutex_unlock(&board->lock);
    return lmax;
}

/* Records that no schedule has L_max below bound. */
static inline void board_raise(struct board *board, int64_t bound, enum engine engine) {
    if (bound <= board->bound)
        return;
    pthread_mutex_lock(&board->lock);
    if (bound > board->bound) {
        board->bound = bound;
        board_moved(board, engine);
    }
    pthread_mutex_unlock(&board->lock);
}

/* Copies the best schedule and returns its L_max. */
static inline int64_t board_copy(struct board *board, int *leader) {
    pthread_mutex_lock(&board->lock);
    COPY(leader, board->leader, board->problem->jobs);
    int64_t lmax = board->best;
    pthread_mutex_unlock(&board->lock);
    return lmax;
}

static inline void board_post_hint(struct board *board, const struct hint *hint) {
    pthread_mutex_lock(&board->lock);
    if (hint->dived || !board->hint.dived) { /* a dive waits until it has been read */
        COPY(board->hint.leader, hint->leader, board->problem->jobs);
        COPY(board->hint.weight, hint->weight, board->problem->jobs);
        board->hint.dived = hint->dived;
        board->hints++;
    }
    pthread_mutex_unlock(&board->lock);
}

/* Copies the latest hint if it is newer than number *seen. */
static inline bool board_read_hint(struct board *board, int *seen, struct hint *hint) {
    if (board->hints == *seen)
        return false;
    pthread_mutex_lock(&board->lock);
    COPY(hint->leader, board->hint.leader, board->problem->jobs);
    COPY(hint->weight, board->hint.weight, board->problem->jobs);
    hint->dived = board->hint.dived;
    board->hint.dived = false;
    *seen = board->hints;
    pthread_mutex_unlock(&board->lock);
    return true;
}

#endif
