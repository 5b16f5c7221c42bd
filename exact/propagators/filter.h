/* Vilim and Bartak's filters, which narrow the time windows of jobs on a batch machine in O(kn^2)
 * for k families, times the levels of a family. They remove no time at which a batch could run, and
 * may be given any subset of the jobs. */
#ifndef KILN_EXACT_PROPAGATORS_FILTER_H
#define KILN_EXACT_PROPAGATORS_FILTER_H

#include "core/incumbent.h"
#include "exact/propagators/machine.h"

struct filter {
    const struct machine *machine;
    struct incumbent *incumbent; /* once it stops, the filter ends early with what it has */
    uint64_t rules;
    struct job_set job_set; /* its effort counts the filter's */

    /* One pass sees the jobs from one side, and raises their releases in `raised`. */
    enum side side;
    int jobs;
    struct window *job;
    int64_t *raised;
    int *by_release, *by_deadline;
    int *by_family; /* and within a family by what a job adds to a set, most first */
    struct interval {
        int64_t release, work, ready; /* ready: when a job of the family in hand could follow it */
        struct family_set families, with; /* with: and the family in hand */
        struct level lowest, own;         /* of the family in hand, and of its newest job's */
        int family;                       /* of its newest job */
    } * interval;
    int64_t *room[3];
    bool overloaded;
};

/* For up to `most` jobs. The arena's failure flag says whether it can be used. */
void filter_take(struct filter *filter, const struct machine *machine, struct incumbent *incumbent,
                 uint64_t rules, int most, struct arena *arena);
/* Applies the rules until nothing changes, the cheapest most often, as the paper does. False if the
 * jobs cannot all keep to their windows. */
bool filter_run(struct filter *filter, struct window *window, int jobs);

/* The passes. */
void filter_edges(struct filter *filter);
void filter_not_before(struct filter *filter);
void filter_not_first(struct filter *filter);

/* The place in by_family after the last job of the family that starts here. */
static inline int family_end(const struct filter *filter, int first) {
    int family = filter->job[filter->by_family[first]].family, end = first + 1;
    while (end < filter->jobs && filter->job[filter->by_family[end]].family == family)
        end++;
    return end;
}

/* The families of the filter's job set, and one more. */
static inline struct family_set family_set_with(const struct job_set *job_set, int family) {
    struct family_set families = job_set->families;
    if (!job_set->has[family])
        family_set_add(&families, job_set->machine, family);
    return families;
}

#endif
