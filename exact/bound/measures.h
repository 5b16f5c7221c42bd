/* Dual feasible functions: other ways to measure sizes, under which every batch still fits.
 * The measures of a set of jobs, over the measure of the capacity, bound the batches it needs. */
#ifndef KILN_EXACT_MEASURES_H
#define KILN_EXACT_MEASURES_H

#include "shared/problem.h"

enum { MAX_MEASURES = 48 };

struct measures {
    int count;
    int64_t capacity;
    struct measure {
        enum measure_family { MEASURE_TRIM, MEASURE_SLICES, MEASURE_UNITS } family;
        int64_t parameter;
    } measure[MAX_MEASURES];
    int64_t full[MAX_MEASURES]; /* the measure of the capacity, never 0 */
};

/* Picks measures that suit the problem's sizes. The first is the size itself. */
void measures_choose(struct measures *measures, const struct problem *problem);
int64_t measure_of(const struct measures *measures, int which, int64_t size);

#endif
