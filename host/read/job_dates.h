/* A job's dates on the calendar, in a table or in JSON. */
#ifndef KILN_HOST_READ_JOB_DATES_H
#define KILN_HOST_READ_JOB_DATES_H

#include "host/read/dates.h"
#include "host/read/read.h"

#define TEN_YEARS (INT64_C(3653) * DAY)

/* What has been assumed of a file's dates so far. */
struct dating {
    bool end_of_day; /* a due date or a deadline with no time of day is 24:00 */
    bool bare_start, bare_end;
    int placeholders;
    char placeholder[44]; /* the first */
};

/* Whether the text is an export's way to write no date, such as NULL or 01.01.1753. */
bool is_placeholder(const kiln_instance *instance, const char *text);
void note_placeholder(struct dating *dating, const char *text);
/* The time since the start. A date with no time of day gets `time_of_day`, unless that is -1. */
kiln_code job_date(struct dating *dating, const kiln_instance *instance, const char *text,
                   enum date_order order, bool is_end, int time_of_day, struct fraction *date);
void tell_of_dates(const struct dating *dating, const char *file, const struct reading *reading);

#endif
