/* What the beam hands a back end to have its children scored. Plain data, for C and CUDA alike. */
#ifndef KILN_KERNELS_BEAM_TYPES_H
#define KILN_KERNELS_BEAM_TYPES_H

#include <stdint.h>

enum {
    FILL_JOB_BITS = 11,    /* of a job's place in its list */
    FILL_SCALE = 1 << 18,  /* the longest duration, in the units of values and losses */
    FILL_MOST_LOAD = 1023, /* larger capacities are scaled down */
    FILL_FORCED = 3
};

/* A job that waits at some start. */
struct fill_job {
    int32_t load;  /* its size, rounded up */
    int32_t share; /* its size in the split problem */
    int32_t value, level;
};

/* A child: a batch of a few given jobs, filled as well as can be with jobs below the last of them.
 */
struct fill_request {
    int32_t needed;              /* the value that it has to exceed to be of interest */
    int16_t forced[FILL_FORCED]; /* places in the list, falling */
    int16_t count;               /* of those */
};

struct fill_result {
    int32_t value;
    int32_t loss;    /* how much less the level bound falls than the batch lasts */
    int32_t members; /* 0 if it is of no interest */
};

/* One state at one start, which is the work of one thread block. Each of its `first_` fields is a
 * place in the launch's list of that name. */
struct fill_start {
    int32_t first_job, jobs; /* shortest first */
    int32_t rows;            /* how many of them any request may choose from */
    int32_t first_request, requests;
    int32_t first_level;
    int32_t first_member, most_members; /* each request has room for that many */
    int32_t first_entry;                /* of its table, where each start has one of its own */
};

struct fill_launch {
    int32_t capacity, split_capacity;
    int32_t starts, jobs, requests, levels, members, entries; /* the lengths of the lists */
    int32_t largest_table;
    const struct fill_start *start;
    const struct fill_job *job;
    const struct fill_request *request;
    /* First each level's step, as a value. Then for each state, what the last batch at each level
     * holds. Eight spare entries follow. */
    const int32_t *level;
    struct fill_result *result;
    int16_t *member; /* places in a start's list, falling */
};

/* The entries of a row of a start's table. */
#define FILL_ROW(capacity) (((capacity) + 8) & ~7)
/* Two empty rows come first. */
#define FILL_TABLE(capacity, rows) (((rows) + 2) * FILL_ROW(capacity))

#endif
