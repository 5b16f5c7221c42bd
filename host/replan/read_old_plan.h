/* Reads an earlier plan for today's jobs, and says how they have changed. */
#ifndef KILN_HOST_REPLAN_READ_OLD_PLAN_H
#define KILN_HOST_REPLAN_READ_OLD_PLAN_H

#include "host/read/read.h"
#include "host/replan/old_plan.h"

/* Where its times are needed, the instance's scale becomes fine enough for them. */
kiln_code read_old_plan(kiln_instance *instance, struct source *source,
                        const struct reading *reading, bool has_now, struct old_plan **old);

#endif
