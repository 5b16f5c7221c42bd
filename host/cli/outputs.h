/* The second half of `solve` and `plant`: the solve with its progress log, and where the result
 * goes. */
#ifndef KILN_HOST_CLI_OUTPUTS_H
#define KILN_HOST_CLI_OUTPUTS_H

#include "host/api/options.h"
#include "host/write/output.h"

struct output_options {
    struct texts files;
    bool json, quiet;
};

extern const struct setting output_settings[];

/* Whatever would lose the run's work at its end is found before it starts. No output may replace
 * one of the `kept` files, which may be NULL. */
kiln_code outputs_check(const struct output_options *outputs, const char *const *kept, int count);

/* The time limit counts from `began`, on clock_now, and covers writing the outputs. A signal ends
 * the solve. */
kiln_code solve_with_log(const kiln_instance *instance, kiln_options *options,
                         const struct output_options *outputs, double began, kiln_result **result);

/* One file that fails does not cost the others. Puts the proof in place too, if it is not NULL.
 * Returns the exit code. */
int outputs_write(const struct output_options *outputs, const kiln_instance *instance,
                  const kiln_result *result, struct output *proof);

#endif
