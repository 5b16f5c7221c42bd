/* Solving through the API with the proof kept in memory, and the real verifier on such text. */
#ifndef KILN_TESTS_SUPPORT_PROOFS_H
#define KILN_TESTS_SUPPORT_PROOFS_H

#include "kiln.h"

struct verdict {
    int status;
    int optimal;
    int64_t bound;
    char log[400];
};

/* `settings` reads "name=value name=value". Unless it says so, there is one thread and no time
 * limit. */
kiln_options *options_from(const char *settings);
/* With `proof`, it is written there, for the caller to free. */
kiln_result *solve_with(const kiln_instance *instance, const char *settings, char **proof);
char *instance_text(const kiln_instance *instance);
struct verdict verify_text(const char *instance, const char *proof);

#endif
