/* Dates and times of day, as people write them. */
#ifndef KILN_HOST_READ_DATES_H
#define KILN_HOST_READ_DATES_H

#include "host/model/instance.h"
#include "host/read/units.h"

/* In the order of --date-order. */
enum date_order { ORDER_UNKNOWN, DAY_FIRST, MONTH_FIRST, YEAR_FIRST };

/* From a workbook's day 0 to 1970. */
enum { DAYS_FROM_1900 = 25569, DAYS_FROM_1904 = 24107 };

static inline int days_to_1970(bool from_1904) {
    return from_1904 ? DAYS_FROM_1904 : DAYS_FROM_1900;
}

/* Whether the text is shaped like a date, valid or not. */
bool is_date(const char *text);
/* A date's year if that has four digits, or else -1. */
int long_year(const char *text);
/* Whether it is a date that may have a year of two digits at either end. */
bool has_short_year(const char *text);
/* The order that a date such as 25/03/2027 gives away. */
enum date_order date_evidence(const char *text);
/* Seconds since 1970. A date with no time of day is 00:00, and sets *bare if that is not NULL. */
kiln_code date_parse(const char *text, enum date_order order, int64_t *seconds, bool *bare);
/* Seconds since midnight, from 8:30 or 8:30 PM. */
bool time_of_day(const char *text, int *seconds);
/* Seconds as a number of the instance's unit. */
kiln_code in_units(const kiln_instance *instance, struct fraction seconds, struct fraction *units);
/* A date as a time since the instance's start. */
kiln_code time_from_date(const kiln_instance *instance, const char *text, enum date_order order,
                         struct fraction *time, bool *bare);

#endif
