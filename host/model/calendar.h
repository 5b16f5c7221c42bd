/* Time units and wall-clock times. There are no time zones: every day has 24 hours. */
#ifndef KILN_HOST_MODEL_CALENDAR_H
#define KILN_HOST_MODEL_CALENDAR_H

#include "host/model/instance.h"

/* Seconds since 1970 as "2027-03-04 08:30", with seconds only if they are not 0. */
struct shown calendar_show(int64_t seconds);
/* "h" for 3600, and so on. */
const char *unit_symbol(int64_t seconds);
/* A point in time: on the clock if the instance has a start, else as a number. */
struct shown show_moment(const kiln_instance *instance, int64_t time);
/* A length of time, with its unit if that is known. */
struct shown show_span(const kiln_instance *instance, int64_t time);

#endif
