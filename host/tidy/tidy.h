/* What is done to a schedule once its L_max is settled. If memory runs out, these stop the budget's
 * run, and leave a schedule that is no worse. */
#ifndef KILN_HOST_TIDY_TIDY_H
#define KILN_HOST_TIDY_TIDY_H

#include "host/tidy/trial.h"

/* Goes on with the orders that do not set L_max, so that none is late without need. It spends at
 * least `least_work` while it can gain, and more the more it stands to. */
void tidy_lateness(struct budget *budget, const struct instance *instance, void *schedule,
                   int64_t least_work);

/* Saves batches. No order becomes late or later, and L_max does not rise. */
void tidy_batches(struct budget *budget, const struct instance *instance, int *schedule);

#endif
