/* Times as a planner would say them. Where the unit is unknown, they stay plain numbers. */
#ifndef KILN_HOST_WRITE_PLAIN_TIMES_H
#define KILN_HOST_WRITE_PLAIN_TIMES_H

#include "host/model/calendar.h"

/* Such as "3 d 15 h 58 min". */
struct shown say_length(const kiln_instance *instance, int64_t time);
/* The same for seconds, which are not 0. */
struct shown say_seconds(int64_t seconds);
/* Rounded to its two largest units, such as "3 d 16 h". */
struct shown say_about(const kiln_instance *instance, int64_t time);
/* "Thu 4 Mar 06:10", with the year unless it is that of the start; off the clock, the time since
 * the start. Empty for ENDLESS. */
struct shown say_moment(const kiln_instance *instance, int64_t time);

/* From seconds since 1970: "Thu 4 Mar", and "06:10". */
struct shown say_day(int64_t seconds, bool with_year);
struct shown say_clock(int64_t seconds);
/* The days since 1970 at a time of an instance on the clock, and else 0. */
int64_t day_at(const kiln_instance *instance, int64_t time);

#endif
