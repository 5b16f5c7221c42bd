#include "host/model/shifts.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { EVERY_DAY = 127 };

static bool skip(const char **at, const char *word) {
    *at += strspn(*at, " ");
    bool found = strncasecmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    *at += strspn(*at, " ");
    return found;
}

static bool skip_dash(const char **at) {
    return skip(at, "-") || skip(at, "\u2013") || skip(at, "to ");
}

/* From 0 for Monday, or -1. Two letters are enough. */
static int read_day(const char **at) {
    static const char *const names[] = {"monday", "tuesday",  "wednesday", "thursday",
                                        "friday", "saturday", "sunday"};
    size_t length = 0;
    while (isalpha((unsigned char)(*at)[length]))
        length++;
    for (int day = 0; day < COUNT_OF(names) && length >= 2; day++)
        if (strncasecmp(*at, names[day], length) == 0) {
            *at += length;
            return day;
        }
    return -1;
}

/* A bit for each day, or 0. */
static unsigned read_days(const char **at) {
    if (skip(at, "daily"))
        return EVERY_DAY;
    int first = read_day(at), last = first >= 0 && skip_dash(at) ? read_day(at) : first;
    unsigned days = 0;
    for (int day = first; last >= 0 && !(days >> last & 1); day = (day + 1) % 7)
        days |= 1U << day;
    return days;
}

/* The minutes in "6", "06:00" or "24:00"; or -1. */
static int read_minute(const char **at) {
    size_t digits = strspn(*at, "0123456789");
    if (digits < 1 || digits > 2)
        return -1;
    int hour = 0, minute = 0;
    for (; digits > 0; digits--)
        hour = 10 * hour + *(*at)++ - '0';
    if (**at == ':' && strspn(*at + 1, "0123456789") == 2) {
        minute = 10 * ((*at)[1] - '0') + (*at)[2] - '0';
        *at += 3;
    }
    return minute < 60 && 60 * hour + minute <= DAY_MINUTES ? 60 * hour + minute : -1;
}

static bool read_hours(const char **at, unsigned days, struct week *week) {
    int from = 0, to = DAY_MINUTES;
    if (!skip(at, "24/7") &&
        ((from = read_minute(at)) < 0 || !skip_dash(at) || (to = read_minute(at)) < 0))
        return false;
    to += to <= from ? DAY_MINUTES : 0;
    for (int day = 0; day < 7; day++)
        for (int minute = from; days >> day & 1 && minute < to; minute++)
            week->open[(day * DAY_MINUTES + minute) % WEEK_MINUTES] = true;
    return true;
}

kiln_code week_parse(const char *text, struct week *week) {
    *week = (struct week){0};
    unsigned days = EVERY_DAY;
    bool has_hours = true, ok = true;
    const char *at = text, *part = text;
    while (ok && *(at += strspn(at, " ,;:\n"))) {
        part = at;
        bool hours = isdigit((unsigned char)*at);
        unsigned more = hours ? days : read_days(&at);
        days = has_hours ? more : days | more;
        ok = hours ? read_hours(&at, days, week) : more != 0;
        has_hours = hours;
    }
    if (ok && has_hours && memchr(week->open, true, WEEK_MINUTES))
        return KILN_OK;
    return BAD_INPUT("the shifts cannot be read at \"%.30s\": write them like Mon-Fri 06:00-22:00; "
                     "Sat 08:00-12:00",
                     part);
}
