/* Brings a schedule of the rest as near to the old plan as it can: the more old batches it keeps,
 * the nearer it is. If memory runs out, these stop the budget's run. */
#ifndef KILN_HOST_REPLAN_NEAREST_H
#define KILN_HOST_REPLAN_NEAREST_H

#include "host/replan/remainder.h"
#include "host/tidy/trial.h"

/* It gets no worse in any goal; and with `keeps_lateness`, no order becomes late or later. */
void draw_near(struct budget *budget, const struct remainder *remainder, int *schedule,
               bool keeps_lateness);

/* Tidies its lateness, if that gains enough to be worth a change of plan. */
void tidy_near(struct budget *budget, const struct remainder *remainder, int *schedule,
               int64_t least_work);

#endif
