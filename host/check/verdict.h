/* What a check has found. The evaluators in core/ do the checking, and this folder puts it into
 * words. */
#ifndef KILN_HOST_CHECK_VERDICT_H
#define KILN_HOST_CHECK_VERDICT_H

#include "host/model/result.h"

struct kiln_verdict {
    struct faults faults;
    const char *what; /* has due dates: "job" or "demand" */
    int count, late;  /* of those */
    int batches;
    int64_t lmax, time_scale; /* ENDLESS or -ENDLESS if there is no L_max */
    struct score score;       /* with no goals for a plant */
    bool has_stated_lmax;
    double stated_lmax; /* the file's own, in the user's unit */
};

PRINTF_LIKE(2) void fault(struct faults *faults, const char *format, ...);
/* Fails with the first, if there is one: for a schedule that is to be started from. */
kiln_code faults_refuse(const struct faults *faults, const char *file);

#endif
