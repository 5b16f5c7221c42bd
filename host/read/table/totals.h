/* Tells the rows of totals and subtotals from those of jobs. A word alone does not, as a customer
 * may be called Total, and nor does a sum, as 10, 20 and 30 may be three jobs. */
#ifndef KILN_HOST_READ_TABLE_TOTALS_H
#define KILN_HOST_READ_TABLE_TOTALS_H

#include "host/read/table/table.h"

enum { KEPT_SUBTOTALS = 64 };

struct sums {
    double duration, size; /* NaN in a row that has none */
    int rows;
};

/* All zeros before the first row. */
struct totals {
    struct sums jobs;                   /* so far */
    struct sums before[KEPT_SUBTOTALS]; /* what those were at the latest subtotals */
    int subtotals;
    int doubted_row; /* a job that looks like a total, or 0 */
};

/* For each row in turn, with its duration and its size. */
bool is_total(struct totals *totals, struct table *table, kiln_instance *instance, struct sums row);

#endif
