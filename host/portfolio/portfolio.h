/* Runs the engines of one stage, and shares the workers among them. */
#ifndef KILN_HOST_PORTFOLIO_PORTFOLIO_H
#define KILN_HOST_PORTFOLIO_PORTFOLIO_H

#include "core/engine.h"

enum { MOST_THREADS = 1024 };

/* Each engine gets a copy of the context, whose `threads` says how many workers there may be. The
 * calling thread is the first of them. The main stage returns once the incumbent has stopped, which
 * it does at the latest after `work_limit`, unless that is 0. `table` ends with NULL. Returns the
 * work of the main stage. */
int64_t portfolio_run(const struct engine *const *table, enum stage stage,
                      const struct engine_context *context, int64_t work_limit,
                      struct engine_report *report);

#endif
