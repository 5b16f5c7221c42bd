#include "host/read/job_dates.h"

#include "host/read/formats.h"
#include "host/read/words.h"

#include <stdio.h>

/* The years in which the calendars of databases, spreadsheets and systems begin. */
static bool is_first_day(const char *text) {
    int64_t seconds;
    int year = long_year(text);
    if (year == 1969 || year == 1970)
        return date_parse(text, ORDER_UNKNOWN, &seconds, NULL) == KILN_OK && llabs(seconds) < DAY;
    return year == 0 || year == 1 || year == 1601 || year == 1753 ||
           (year >= 1899 && year <= 1904) || (!strpbrk(text, "123456789") && is_date(text));
}

bool is_placeholder(const kiln_instance *instance, const char *text) {
    if (strpbrk(text, "0123456789"))
        return instance->start > TEN_YEARS && is_first_day(text);
    return !strcmp(text, "-") || !strcmp(text, "\u2013") || !strcmp(text, "\u2014") ||
           text_among(text, " null none na nat nil ");
}

void note_placeholder(struct dating *dating, const char *text) {
    if (dating->placeholders++ == 0)
        snprintf(dating->placeholder, sizeof dating->placeholder, "%.40s", text);
}

kiln_code job_date(struct dating *dating, const kiln_instance *instance, const char *text,
                   enum date_order order, bool is_end, int time_of_day, struct fraction *date) {
    bool bare = false;
    TRY(time_from_date(instance, text, order, date, &bare));
    if (!bare)
        return KILN_OK;
    *(is_end ? &dating->bare_end : &dating->bare_start) |= time_of_day < 0;
    int seconds = time_of_day >= 0 ? time_of_day : is_end && dating->end_of_day ? DAY : 0;
    fraction_add(date, (struct fraction){seconds, instance->unit_seconds});
    return KILN_OK;
}

void tell_of_dates(const struct dating *dating, const char *file, const struct reading *reading) {
    if (dating->placeholders)
        reading_notice(reading, "%s: %s is taken to mean no date%s", file, dating->placeholder,
                       dating->placeholders == 1 ? "" : ", as are others like it");
    if (dating->bare_end && dating->end_of_day)
        reading_understood(reading, "  a due date with no time of day is the end of its day");
    if (dating->bare_end && !dating->end_of_day)
        reading_notice(reading,
                       "%s: a date with no time of day is taken as 00:00; with --end-of-day, a due "
                       "date is 24:00",
                       file);
    else if (dating->bare_start)
        reading_notice(reading, "%s: a release date with no time of day is taken as 00:00", file);
}
