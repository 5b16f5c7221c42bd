/* Seeded small ordered instances, and brute force on them that shares no code with the solver. */
#ifndef KILN_TESTS_SUPPORT_ORDERED_H
#define KILN_TESTS_SUPPORT_ORDERED_H

#include "host/model/instance.h"

enum { TIMED_JOBS = 16, TIMED_FAMILIES = 16 };

struct timed {
    int jobs, families;
    int64_t capacity;
    struct job job[TIMED_JOBS];
    int64_t setup[TIMED_FAMILIES + 1][TIMED_FAMILIES]; /* the last row is the cold oven's */
};

/* Seeds switch releases, deadlines, families and each sort of setups on and off, and bring ties,
 * negative due dates, empty jobs, jobs that fill the oven, and huge times. */
void timed_make(struct timed *timed, uint64_t seed, int fewest, int most);
kiln_instance *timed_instance(const struct timed *timed);

/* The least L_max, or ENDLESS if the deadlines cannot be met, over every sequence of batches. */
int64_t timed_optimum(const struct timed *timed);
/* Over all schedules with L_max at most the target, however idle: the first time at which each
 * job's batch starts, and the last at which it ends. False if there is none. */
bool timed_extremes(const struct timed *timed, int64_t target, int64_t *first_start,
                    int64_t *last_end);

#endif
