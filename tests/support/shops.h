/* Seeded small shops with every feature mixed, and brute force on them that shares no code with the
 * solver. Times are in hours from a Monday at 00:00. */
#ifndef KILN_TESTS_SUPPORT_SHOPS_H
#define KILN_TESTS_SUPPORT_SHOPS_H

#include "core/objective.h"
#include "kiln.h"

enum { TOY_JOBS = 8, TOY_OVENS = 3, TOY_FAMILIES = 3, TOY_GOALS = 3, TOY_SPANS = 3 };

struct toy {
    int jobs, ovens, goals;
    bool unattended;
    struct toy_job {
        int order;  /* its first piece */
        int family; /* or TOY_FAMILIES, for none */
        int64_t duration, size, second_size, weight, release;
        int64_t due, deadline, stay; /* each may be ENDLESS */
        unsigned ovens;
    } job[TOY_JOBS];
    struct toy_oven {
        int64_t capacity, second_capacity;
        int family; /* or TOY_FAMILIES, for a cold one */
        int openings;
        int64_t opening[TOY_SPANS][2], closed[2];
        int shift[2]; /* on Monday and Tuesday, unless the two are equal */
    } oven[TOY_OVENS];
    int64_t setup[TOY_FAMILIES + 1][TOY_FAMILIES], cost[TOY_FAMILIES + 1][TOY_FAMILIES];
    int64_t factor[TOY_GOALS][TERMS];
};

/* Seeds switch each feature on and off, and bring ties, negative due dates, empty jobs and jobs
 * that fill an oven. */
void toy_make(struct toy *toy, uint64_t seed, int fewest, int most);
/* Through the public API. */
kiln_instance *toy_instance(const struct toy *toy);

/* The best value of each goal in turn, and the least L_max of any plan. All are ENDLESS if there is
 * none. */
struct toy_best {
    int64_t value[TOY_GOALS], lmax;
};

/* For the jobs in a set, which has a bit for each. */
struct toy_best toy_optimum(const struct toy *toy, unsigned jobs);

#endif
