/* Dates, times of day and time units, as people write them. */
#ifndef KILN_HOST_READ_DATES_H
#define KILN_HOST_READ_DATES_H

#include "host/model/instance.h"

/* In the order of --date-order. */
enum date_order { ORDER_UNKNOWN, DAY_FIRST, MONTH_FIRST };

/* The seconds in "min", "hours" and so on, or 0. */
int64_t unit_seconds(const char *word);
/* Whether the text is shaped like a date, valid or not. */
bool is_date(const char *text);
/* The order that a date such as 25/03/2027 gives away. */
enum date_order date_evidence(const char *text);
/* Seconds since 1970. A date with no time of day is 00:00, and sets *bare if that is not NULL. */
kiln_code date_parse(const char *text, enum date_order order, int64_t *seconds, bool *bare);
/* "1:30" or "1:30:15", as hours, minutes and seconds. False if the text is no such thing. */
bool clock_span(const char *text, int64_t *seconds);
/* Seconds as a number of the instance's unit. */
kiln_code in_units(const kiln_instance *instance, struct fraction seconds, struct fraction *units);
/* A date as a time since the instance's start. */
kiln_code time_from_date(const kiln_instance *instance, const char *text, enum date_order order,
                         struct fraction *time, bool *bare);

#endif
