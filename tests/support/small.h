/* Seeded small problems, and brute force on them that shares no code with the solver. */
#ifndef KILN_TESTS_SUPPORT_SMALL_H
#define KILN_TESTS_SUPPORT_SMALL_H

#include "host/model/instance.h"
#include "tests/support/rig.h"

enum { SMALL_JOBS = 24 };

struct small {
    struct problem problem;
    int64_t duration[SMALL_JOBS], size[SMALL_JOBS], due[SMALL_JOBS];
};

/* In the engines' order. Seeds vary the capacity from 1 to 10^9, and bring ties, negative due
 * dates, jobs that fill the oven, empty and identical jobs, and huge times. */
void small_make(struct small *small, uint64_t seed, int fewest, int most);
/* Sizes of 1 to `largest`, and due dates that are spread widely enough for batches to wait. */
void small_crowded(struct small *small, uint64_t seed, int jobs, int64_t largest);
/* Jobs as small_make has them, with two copies of each or more on average. */
void small_copies(struct small *small, uint64_t seed, int jobs);
/* The same jobs, shuffled. */
kiln_instance *small_instance(const struct small *small, uint64_t seed);

typedef void schedule_visitor(const int *leader, int64_t lmax, void *context);
/* Visits every way to batch the jobs. Returns the least L_max. */
int64_t brute_force(const struct problem *problem, schedule_visitor *visit, void *context);

/* A rig whose incumbent holds each job alone. Its problems have all the jobs, in the same order. */
void small_rig(struct rig *rig, const struct small *small, uint64_t rules);

/* Whether leaders are a schedule within the capacity. */
bool leaders_fit(const struct problem *problem, const int *leader);

#endif
