#include "host/read/xlsx/cell_formats.h"

#include "host/model/calendar.h"
#include "host/read/dates.h"

#include <math.h>
#include <stdio.h>

/* Beyond LONGEST_SPAN days, a value that shows days and hours but no year is a date. */
enum { LAST_DAY = 2958466, LONGEST_SPAN = 1000 };

static bool within(unsigned long number, unsigned long low, unsigned long high) {
    return number >= low && number <= high;
}

/* 34, 35, 55 and 56 are times in one language and dates in another: the value tells. */
struct cell_format built_in_format(unsigned long number) {
    struct cell_format format = {.is_elapsed = number == 46 || number == 79};
    if (number == 18 || number == 20 || number == 32 || number == 75)
        format.showing = AS_CLOCK;
    else if (number == 19 || number == 21 || within(number, 33, 35) || within(number, 45, 47) ||
             within(number, 55, 56) || number == 76 || within(number, 78, 80))
        format.showing = AS_TIME;
    else if (number == 22 || number == 77)
        format.showing = AS_DATE_AND_TIME;
    else if (within(number, 14, 17) || within(number, 27, 36) || within(number, 50, 58) ||
             within(number, 71, 74) || number == 81)
        format.showing = AS_DATE;
    return format;
}

/* Of what is in brackets, only [h], [mm] and their like say anything. */
static bool is_elapsed(const char *inside, size_t length) {
    char letter[] = {(char)(*inside | 0x20), (char)(*inside & ~0x20), '\0'};
    return length > 0 && strchr("hms", *letter) && strspn(inside, letter) == length;
}

struct cell_format format_of_code(const char *code) {
    struct cell_format format = {0};
    char literal[40] = "";
    bool has[26] = {false};
    for (const char *at = code; *at && *at != ';'; at += *at != '\0') {
        size_t used = strlen(literal);
        if (*at == '"' || *at == '[') {
            size_t length = strcspn(at + 1, *at == '"' ? "\"" : "]");
            if (*at == '"')
                snprintf(literal + used, sizeof literal - used, "%.*s", (int)MIN(length, 40),
                         at + 1);
            else if (is_elapsed(at + 1, length))
                format.is_elapsed = has[(at[1] | 0x20) - 'a'] = true;
            at += 1 + length;
        } else if (strchr("\\_*", *at)) {
            snprintf(literal + used, sizeof literal - used, "%.*s", *at == '\\', at + 1);
            at++;
        } else if ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z') {
            has[(*at | 0x20) - 'a'] = true;
        }
    }
    bool hours = has['h' - 'a'], seconds = has['s' - 'a'],
         time = hours || seconds || format.is_elapsed;
    if (has['d' - 'a'] || has['y' - 'a'] || (has['m' - 'a'] && !time))
        format.showing = time ? AS_DATE_AND_TIME : AS_DATE;
    else if (time)
        format.showing = hours && !seconds ? AS_CLOCK : AS_TIME;
    format.is_elapsed |= format.showing == AS_DATE_AND_TIME && !has['y' - 'a'];
    const char *unit = literal + strspn(literal, " ");
    if (!format.showing && strlen(unit) < sizeof format.unit &&
        (unit_named(unit, true).measure || unit_named(unit, false).measure))
        memcpy(format.unit, unit, strlen(unit) + 1);
    return format;
}

/* A workbook stores 17 digits, of which it shows 15: 0.1 + 0.2 is 0.3 to its user. */
struct shown show_cell(const struct cell_format *format, double value, bool from_1904,
                       bool *is_number) {
    struct shown shown;
    if ((*is_number = format->showing == AS_NUMBER || !(fabs(value) < LAST_DAY))) {
        snprintf(shown.text, sizeof shown.text, "%.15g%s%s", value, *format->unit ? " " : "",
                 format->unit);
        return shown;
    }
    long long seconds = llround(value * DAY), size = llabs(seconds);
    if (format->showing >= AS_CLOCK ? value < DAYS_FROM_1904
                                    : format->is_elapsed && value < LONGEST_SPAN) {
        snprintf(shown.text, sizeof shown.text, "%s%lld:%02lld:%02lld", seconds < 0 ? "-" : "",
                 size / HOUR, size / MINUTE % 60, size % 60);
        if (format->showing == AS_CLOCK && size % 60 == 0)
            *strrchr(shown.text, ':') = '\0';
        return shown;
    }
    shown = calendar_show(seconds - (long long)DAY * days_to_1970(from_1904));
    if (format->showing < AS_CLOCK && seconds % DAY == 0)
        shown.text[strcspn(shown.text, " ")] = '\0';
    return shown;
}

/* Writers differ by a day or two on day zero, which a format that is not elapsed does not show. */
double iso_value(const char *text, const struct cell_format *format, bool from_1904) {
    char plain[48];
    int64_t seconds;
    int time;
    snprintf(plain, sizeof plain, "%.*s", (int)MIN(strcspn(text, ".Z"), 40), text + (*text == 'T'));
    double part = strchr(text, '.') ? strtod(strchr(text, '.'), NULL) : 0;
    if (time_of_day(plain, &time))
        return (time + part) / DAY;
    if (date_parse(plain, YEAR_FIRST, &seconds, NULL) != KILN_OK)
        return NAN;
    double value = ((double)seconds + part) / DAY + days_to_1970(from_1904);
    return format->showing >= AS_CLOCK && !format->is_elapsed && value < 2 ? value - floor(value)
                                                                           : value;
}
