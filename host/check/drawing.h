/* Turns a plan that has been checked into a result, so that the writers can draw it, faults and
 * all. */
#ifndef KILN_HOST_CHECK_DRAWING_H
#define KILN_HOST_CHECK_DRAWING_H

#include "host/check/stated_plan.h"
#include "host/check/stated_timetable.h"

struct drawing {
    kiln_instance
        instance;       /* a view of the one that was checked against, which has to outlive it */
    kiln_result result; /* its arena holds all the rest */
};

kiln_code draw_stated_plan(const struct stated_plan *stated, struct drawing *drawing);
kiln_code draw_stated_timetable(const struct stated_timetable *stated, struct drawing *drawing);

#endif
