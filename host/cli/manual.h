/* The manual mode: a planner orders pairs at a prompt. It talks on standard error. */
#ifndef KILN_HOST_CLI_MANUAL_H
#define KILN_HOST_CLI_MANUAL_H

#include "host/api/options.h"

/* The windows are those in which no demand is more than `target` late, or with ENDLESS the widest.
 * It starts from the plant's decisions, and leaves the planner's there. *hands_over is false if the
 * planner quits. */
kiln_code manual_run(kiln_instance *instance, const kiln_options *options, int64_t target,
                     bool *hands_over);

#endif
