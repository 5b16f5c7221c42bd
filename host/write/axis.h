/* The time axis under a chart. On the clock it has times of day, with their weekdays and dates
 * below. */
#ifndef KILN_HOST_WRITE_AXIS_H
#define KILN_HOST_WRITE_AXIS_H

#include "host/write/write.h"

enum { AXIS_HEIGHT = 34 };

struct axis {
    int64_t from, span; /* the times that its width stands for */
    int64_t last;       /* that gets a tick */
    double left, width;
    int y;
    int rise; /* of the grid lines above it */
};

void draw_axis(FILE *out, const kiln_instance *instance, struct axis axis);

#endif
