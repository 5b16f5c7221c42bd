/* Every batch that a small shop could have, and the cheapest way to pack any set of its jobs.
 *
 * Here the jobs are numbered family by family, and a set has a bit for each. The pieces of an order
 * are alike, so a set always holds the first few of them. */
#ifndef KILN_EXACT_SHOP_LOADS_H
#define KILN_EXACT_SHOP_LOADS_H

#include "exact/shop/floors.h"

enum { SET_JOBS = 64, SET_OVENS = 32 };

typedef uint64_t job_set;

struct possible_load {
    job_set jobs;
    uint32_t ovens; /* that can run it */
    int64_t duration, release, due, deadline;
};

/* What packing is priced by: batches alone, with their least setups; or also the lateness that each
 * has if it runs first. */
enum pricing { WITHOUT_LATENESS, WITH_LATENESS, PRICINGS };

struct family_loads {
    int64_t family;
    int first, jobs;
    job_set all;
    int64_t first_setup; /* what its first batch adds to the goal, beyond the least of any setup */
    /* At [set * ovens + k], the cheapest packing on ovens k and later, plus 1; or 0 if it is not
     * yet known. NULL if the family is too large. */
    int64_t *packing[PRICINGS];
};

struct loads {
    struct engine_context *context;
    struct floors floors;
    int jobs, ovens, families, count;
    int job[SET_JOBS];            /* the instance's number for each */
    job_set order[SET_JOBS];      /* the pieces of its order */
    job_set pieces;               /* of orders that have several */
    int first_load[SET_JOBS + 1]; /* loads go by their first job, the fullest first */
    struct family_loads family[SET_JOBS];
    struct possible_load *load;
    size_t room;
    int64_t *price[PRICINGS]; /* [load * ovens + k]: the least on ovens k and later */
    int64_t work;
};

enum loads_status { LOADS_LISTED, LOADS_TOO_MANY, LOADS_NO_MEMORY };

/* `load` is from malloc, and the rest lives in the arena. */
enum loads_status loads_init(struct loads *loads, struct engine_context *context,
                             struct arena *arena);

/* No packing of these jobs of a family on ovens k and later adds less to the goal. ENDLESS if there
 * is none. */
int64_t least_packing(struct loads *loads, const struct family_loads *family, job_set jobs, int k,
                      enum pricing pricing);

static inline int first_job(job_set jobs) {
    return __builtin_ctzll(jobs);
}

/* What is left of a set that holds the load. */
static inline job_set set_without(const struct loads *loads, job_set jobs, job_set load) {
    jobs &= ~(load & ~loads->pieces);
    for (load &= loads->pieces; load; load &= load - 1)
        jobs ^=
            (job_set)1 << (SET_JOBS - 1 - __builtin_clzll(jobs & loads->order[first_job(load)]));
    return jobs;
}

#endif
