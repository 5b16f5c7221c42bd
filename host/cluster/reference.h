/* Known bounds: a table with a column `instance`, and any of `optimum`, `lb`, `ub`, `published_lb`
 * and `published_ub`. */
#ifndef KILN_HOST_CLUSTER_REFERENCE_H
#define KILN_HOST_CLUSTER_REFERENCE_H

#include "host/read/table/grid.h"

struct reference {
    struct grid grid;
    struct known {
        const char *name;
        double low, high; /* infinite where nothing is known */
    } * known;
    int count;
};

/* It needs freeing even if this fails. With no path it is empty. */
kiln_code reference_load(struct reference *reference, const char *path);
void reference_free(struct reference *reference);
/* NULL if the instance is not listed. */
const struct known *reference_find(const struct reference *reference, const char *name);

#endif
