/* Compares a plan with the old one. */
#ifndef KILN_HOST_REPLAN_CHANGES_H
#define KILN_HOST_REPLAN_CHANGES_H

#include "host/replan/remainder.h"

/* For each of the plan's batches, the old one with the same oven and jobs, or -1. `old_batch_of`
 * has the old batch of each of the instance's jobs, and an order's pieces stand for each other.
 * Returns how many have one, or -1 if memory ran out. */
int match_batches(const struct old_plan *old, const int *old_batch_of,
                  const struct instance *instance, const struct plan *plan, int *match);

/* Fills in the changes of a result of the whole. */
kiln_code list_changes(kiln_result *result, const struct remainder *remainder, int64_t now);

#endif
