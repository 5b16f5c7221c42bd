/* Dual feasible functions (DFFs). Each maps sizes to other sizes, in such a way that jobs which fit
 * in one batch still fit afterwards. So the mapped sizes of a set of jobs, divided by the mapped
 * capacity, are a lower bound on the batches that the set needs. */
#ifndef KILN_EXACT_PROPAGATORS_DUAL_FEASIBLE_H
#define KILN_EXACT_PROPAGATORS_DUAL_FEASIBLE_H

#include "core/problem.h"

enum { MAX_DFFS = 48 };

struct dffs {
    int count;
    int64_t capacity;
    struct dff {
        enum dff_family { DFF_TRIM, DFF_SLICES, DFF_UNITS } family;
        int64_t parameter;
    } dff[MAX_DFFS];
    int64_t full[MAX_DFFS]; /* the mapped capacity, never 0 */
};

/* Picks functions that suit the problem's sizes. The first is the size itself. */
void dffs_choose(struct dffs *dffs, const struct problem *problem);
int64_t dff_value(const struct dffs *dffs, int which, int64_t size);

#endif
