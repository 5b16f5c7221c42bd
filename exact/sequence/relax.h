/* Relaxations of an ordered problem that need no search. */
#ifndef KILN_EXACT_SEQUENCE_RELAX_H
#define KILN_EXACT_SEQUENCE_RELAX_H

#include "core/heap.h"
#include "exact/propagators/filter.h"

/* Work that may be interrupted. A job in a batch takes its share of the oven alone, so lengths are
 * in time times capacity: Kosch's cumulative relaxation. */
struct piece {
    int64_t release, deadline;
    wide length;
    int family; /* or -1 */
};

struct relaxation {
    const struct problem *problem;
    const struct machine *machine;
    struct filter *filter;
    uint64_t rules;
    struct piece *piece, *trial;
    int pieces;
    struct keyed *order;
    struct heap heap;
    wide *left;
    struct window *window; /* room for all jobs */
    struct cut *cut;
};

/* The filters see this many jobs at a time, at most. */
enum { FILTERED_JOBS = 200 };

void relaxation_take(struct relaxation *relaxation, const struct problem *problem,
                     struct filter *filter, struct arena *arena);
/* Filters some jobs' windows, and tries the preemptive bound on them. False if they cannot be kept.
 */
bool relaxation_narrow(struct relaxation *relaxation, struct window *window, int jobs);
/* Horn's rule: whether the pieces can keep to their windows. */
bool pieces_fit(struct relaxation *relaxation, const struct piece *piece, int count);

/* Schutten's setup jobs, in setup_jobs.c. Adds at most one piece for each job. */
void setup_jobs_take(struct relaxation *relaxation, struct arena *arena);
void add_setup_jobs(struct relaxation *relaxation, const struct window *window, int jobs);

#endif
