/* The manual mode: a planner orders pairs at a prompt. It talks on standard error. */
#ifndef KILN_HOST_PLANT_MANUAL_H
#define KILN_HOST_PLANT_MANUAL_H

#include "host/plant/campaign.h"

/* The windows are those in which no demand is more than `target` late. It starts from the
 * campaign's decisions, and leaves the planner's there. *hands_over is false if the planner quits.
 * A save may not replace `plant_path`. */
kiln_code manual_run(struct campaign *campaign, int64_t target, const char *plant_path,
                     bool *hands_over);

#endif
