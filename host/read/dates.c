#include "host/read/dates.h"

#include <strings.h>

enum { MOST_PARTS = 12 };

/* A run of digits or of letters, and the mark that follows it. */
struct part {
    int value, digits; /* no digits: a word */
    char word[12], after;
};

struct parts {
    struct part part[MOST_PARTS + 4];
    int count, first; /* first: after the name of a weekday */
};

static bool is_letter(char c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

/* The place, from 1, of the name that a word of three letters or more begins, or 0. */
static int name_number(const char *word, const char *const *names, int count) {
    for (int i = 0; i < count && strlen(word) >= 3; i++)
        if (strncasecmp(word, names[i], strlen(word)) == 0)
            return i + 1;
    return 0;
}

static int month_of(const struct part *part) {
    static const char *const names[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};
    return name_number(part->word, names, COUNT_OF(names));
}

static bool split(const char *text, struct parts *parts) {
    static const char *const days[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday"};
    *parts = (struct parts){0};
    while (*text && parts->count < MOST_PARTS) {
        struct part *part = &parts->part[parts->count++];
        for (; *text >= '0' && *text <= '9' && part->digits < 9; text++, part->digits++)
            part->value = 10 * part->value + (*text - '0');
        for (size_t i = 0; !part->digits && is_letter(*text) && i + 1 < sizeof part->word;)
            part->word[i++] = *text++;
        if (!part->digits && !part->word[0])
            return false;
        part->after = *text;
        text += *text && strchr("-/.:+,", *text);
        for (; *text == ' ' || strncmp(text, "\u202F", 3) == 0 || strncmp(text, "\u00A0", 2) == 0;)
            text += *text == ' ' ? 1 : *text == '\xC2' ? 2 : 3;
    }
    parts->first = name_number(parts->part[0].word, days, COUNT_OF(days)) > 0;
    return !*text;
}

static bool shaped_like_date(const struct parts *parts) {
    const struct part *p = parts->part + parts->first;
    if (parts->count < parts->first + 3 || !p[2].digits)
        return false;
    if (month_of(&p[0]) ? p[1].digits : p[0].digits && month_of(&p[1]))
        return true;
    /* 1.250.000 is a number. */
    return p[0].digits && p[1].digits && p[1].digits <= 2 && p[0].after == p[1].after &&
           strchr("-/.", p[0].after);
}

static bool split_date(const char *text, struct parts *parts) {
    return text[strspn(text, "0123456789")] && split(text, parts) && shaped_like_date(parts);
}

bool is_date(const char *text) {
    struct parts parts;
    return split_date(text, &parts);
}

int long_year(const char *text) {
    struct parts parts;
    if (!split_date(text, &parts))
        return -1;
    const struct part *p = parts.part + parts.first;
    return p[0].digits == 4 ? p[0].value : p[2].digits == 4 ? p[2].value : -1;
}

bool has_short_year(const char *text) {
    struct parts parts;
    return split_date(text, &parts) && parts.part[parts.first].digits == 2 &&
           parts.part[parts.first + 2].digits <= 2;
}

enum date_order date_evidence(const char *text) {
    struct parts parts;
    if (!split_date(text, &parts))
        return ORDER_UNKNOWN;
    const struct part *p = parts.part + parts.first;
    if (p[0].digits > 2 || !p[0].digits || !p[1].digits)
        return ORDER_UNKNOWN;
    /* No one writes the month first with dots. */
    return p[0].value > 12 || p[0].after == '.' ? DAY_FIRST
           : p[1].value > 12                    ? MONTH_FIRST
                                                : ORDER_UNKNOWN;
}

static kiln_code read_day(const char *text, const struct part *p, enum date_order order,
                          struct tm *date) {
    const struct part *year = &p[2], *month = &p[1], *day = &p[0];
    if (order == ORDER_UNKNOWN || (order == YEAR_FIRST && !has_short_year(text)))
        order = date_evidence(text);
    if (p[0].digits == 4 || order == YEAR_FIRST) {
        year = &p[0];
        day = &p[2];
    } else if (month_of(&p[0]) || (p[1].digits && order == MONTH_FIRST)) {
        month = &p[0];
        day = &p[1];
    } else if (p[1].digits && order == ORDER_UNKNOWN && p[0].value != p[1].value) {
        return BAD_INPUT("the date %.40s could have the day or the month first: say which with "
                         "--date-order dmy or --date-order mdy",
                         text);
    }
    if (year->digits != 4 && year->digits != 2)
        return BAD_INPUT("the date %.40s has no year that kiln can read", text);
    date->tm_year = year->digits == 2 ? 100 + year->value : year->value - 1900;
    date->tm_mon = (month->digits ? month->value : month_of(month)) - 1;
    date->tm_mday = day->value;
    return KILN_OK;
}

/* Reads up to `end`. False if anything is left over, or out of range. */
static bool read_time(const struct part *p, const struct part *end, int *seconds) {
    p += strcasecmp(p->word, "T") == 0;
    if (p >= end || !p->digits || p->digits > 2)
        return false;
    int hour = p->value, minute = 0, second = 0;
    bool minutes = p++->after == ':' && p->digits == 2;
    if (minutes)
        minute = p++->value;
    if (minutes && p[-1].after == ':' && p->digits == 2) {
        second = p++->value;
        p += p[-1].after == '.' && p->digits && p->value == 0;
    }
    bool pm = strcasecmp(p->word, "pm") == 0, twelve = pm || strcasecmp(p->word, "am") == 0;
    if (twelve && (hour < 1 || hour > 12))
        return false;
    hour = twelve ? hour % 12 + 12 * pm : hour;
    p += twelve || strcmp(p->word, "Z") == 0;
    *seconds = 3600 * hour + 60 * minute + second;
    return p == end && (minutes || twelve) && minute < 60 && second < 60 && *seconds <= DAY;
}

kiln_code date_parse(const char *text, enum date_order order, int64_t *seconds, bool *bare) {
    struct parts parts;
    if (!split(text, &parts) || !shaped_like_date(&parts))
        return BAD_INPUT("\"%.40s\" is not a date: write it as 2027-03-04 08:30", text);
    const struct part *p = parts.part + parts.first, *end = parts.part + parts.count;
    struct tm date = {0};
    TRY(read_day(text, p, order, &date));
    int time = 0, month = date.tm_mon, day = date.tm_mday;
    if (p + 3 < end && !read_time(p + 3, end, &time))
        return BAD_INPUT(
            "\"%.40s\" has no time of day that kiln can read: write it as 08:30, with no time zone",
            text);
    *seconds = timegm(&date) + time;
    if (date.tm_mon != month || date.tm_mday != day)
        return BAD_INPUT("there is no such date as %.40s%s", text,
                         order == ORDER_UNKNOWN ? ""
                         : order == YEAR_FIRST  ? ", with the year first"
                         : order == DAY_FIRST   ? ", with the day first"
                                                : ", with the month first");
    if (bare)
        *bare |= p + 3 == end;
    return KILN_OK;
}

bool time_of_day(const char *text, int *seconds) {
    struct parts parts;
    return split(text, &parts) && read_time(parts.part, parts.part + parts.count, seconds);
}

kiln_code in_units(const kiln_instance *instance, struct fraction seconds, struct fraction *units) {
    if (!instance->unit_seconds)
        return BAD_INPUT("this needs the unit of the times: give --unit s, min, h or d");
    *units = seconds;
    return fraction_times(units, 1, instance->unit_seconds)
               ? KILN_OK
               : BAD_INPUT("this time has too many decimals: round it");
}

kiln_code time_from_date(const kiln_instance *instance, const char *text, enum date_order order,
                         struct fraction *time, bool *bare) {
    int64_t seconds;
    if (!instance->on_clock)
        return BAD_INPUT(
            "the date %.40s is on the calendar: say when the oven starts with --start, "
            "and the unit of the durations with --unit",
            text);
    TRY(date_parse(text, order, &seconds, bare));
    return in_units(instance, whole_number(seconds - instance->start), time);
}
