#include "core/incumbent.h"

void incumbent_init(struct incumbent *incumbent, struct evaluator *evaluator, struct arena *arena) {
    *incumbent = (struct incumbent){.best = ENDLESS,
                                    .lmax = ENDLESS,
                                    .bound = -ENDLESS,
                                    .deadline = INFINITY,
                                    .enough = -ENDLESS,
                                    .lock = PTHREAD_MUTEX_INITIALIZER,
                                    .evaluator = evaluator};
    if (evaluator)
        incumbent->schedule = arena_take(arena, evaluator->schedule_bytes, 1);
}

static void announce(struct incumbent *incumbent, struct contributor *from) {
    /* A bound above a schedule is false, and would end as a wrong "optimal". */
    assert(incumbent->bound <= incumbent->best);
    from->gains++;
    if (incumbent->listener)
        incumbent->listener(incumbent->context, from->name, incumbent->best, incumbent->bound);
    if (incumbent->bound >= incumbent->best)
        incumbent_stop(incumbent, STOP_PROVED);
    else if (incumbent->best <= incumbent->enough)
        incumbent_stop(incumbent, STOP_EXHAUSTED);
}

static int64_t consider(struct incumbent *incumbent, const void *schedule, struct contributor *from,
                        bool wins_tie) {
    pthread_mutex_lock(&incumbent->lock);
    int64_t value = incumbent->evaluator->value_of(incumbent->evaluator, schedule);
    if (value < ENDLESS && value < incumbent->best + wins_tie) {
        memcpy(incumbent->schedule, schedule, incumbent->evaluator->schedule_bytes);
        incumbent->lmax = incumbent->evaluator->lmax;
    }
    if (value < incumbent->best) {
        incumbent->best = value;
        announce(incumbent, from);
    }
    pthread_mutex_unlock(&incumbent->lock);
    return value;
}

int64_t incumbent_offer(struct incumbent *incumbent, const void *schedule,
                        struct contributor *from) {
    return consider(incumbent, schedule, from, false);
}

int64_t incumbent_replace(struct incumbent *incumbent, const void *schedule,
                          struct contributor *from) {
    return consider(incumbent, schedule, from, true);
}

void incumbent_raise(struct incumbent *incumbent, int64_t bound, struct contributor *from) {
    assert(bound <= ENDLESS);
    if (bound <= incumbent->bound)
        return;
    pthread_mutex_lock(&incumbent->lock);
    if (bound > incumbent->bound) {
        incumbent->bound = bound;
        announce(incumbent, from);
    }
    pthread_mutex_unlock(&incumbent->lock);
}

int64_t incumbent_copy(struct incumbent *incumbent, void *schedule) {
    pthread_mutex_lock(&incumbent->lock);
    int64_t value = incumbent->best;
    if (value < ENDLESS)
        memcpy(schedule, incumbent->schedule, incumbent->evaluator->schedule_bytes);
    pthread_mutex_unlock(&incumbent->lock);
    return value;
}
