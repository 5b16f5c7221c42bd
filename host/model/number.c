#include "host/model/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_DIGITS INT64_C(1000000000000000000)

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* The value is digits * 10^exponent, with no zero at the end of digits. */
struct scientific {
    int64_t digits;
    long exponent;
    bool overflowed;
};

/* Returns where the number ends, or NULL if it has no digit. */
static const char *scan_digits(const char *text, struct scientific *number) {
    bool any = false, point = false;
    long zeros = 0;
    for (; is_digit(*text) || (*text == '.' && !point); text++) {
        if (*text == '.') {
            point = true;
            continue;
        }
        any = true;
        number->exponent -= point;
        if (*text == '0') {
            zeros++;
            continue;
        }
        for (zeros++; zeros > 0; zeros--) {
            number->overflowed |= number->digits >= MAX_DIGITS / 10;
            number->digits *= number->overflowed ? 1 : 10;
        }
        number->digits += number->overflowed ? 0 : *text - '0';
    }
    number->exponent += zeros;
    return any ? text : NULL;
}

kiln_code number_parse(const char *text, const char *what, struct fraction *number) {
    struct scientific read = {0};
    const char *end = scan_digits(text + (*text == '-' || *text == '+'), &read);
    if (end && (*end == 'e' || *end == 'E') &&
        is_digit(end[1 + (end[1] == '-' || end[1] == '+')])) {
        char *after;
        long exponent = strtol(end + 1, &after, 10);
        read.exponent += MAX(MIN(exponent, 999), -999);
        end = after;
    }
    if (!end || *end)
        return *text ? BAD_INPUT("the %s \"%.40s\" is not a number", what, text)
                     : BAD_INPUT("the %s is missing", what);
    *number = whole_number(read.digits);
    for (; read.digits && read.exponent > 0 && !read.overflowed; read.exponent--) {
        read.overflowed = number->numerator > MAX_DIGITS / 10;
        number->numerator *= read.overflowed ? 1 : 10;
    }
    for (; read.digits && read.exponent < 0; read.exponent++)
        if ((number->denominator *= 10) > MAX_SCALE)
            return BAD_INPUT("the %s %.40s has more than 9 decimals: round it", what, text);
    if (read.overflowed)
        return BAD_INPUT("the %s %.40s is too large", what, text);
    number->numerator *= *text == '-' ? -1 : 1;
    return KILN_OK;
}

kiln_code number_from_double(double value, const char *what, struct fraction *number) {
    char text[40];
    snprintf(text, sizeof text, "%.15g", value);
    char *comma = strchr(text, ','); /* of the locale that a host program may have set */
    if (comma)
        *comma = '.';
    return number_parse(text, what, number);
}

/* Writes at least `width` digits that end at `end`, and returns the first. */
static char *put_digits(char *end, int64_t value, int width) {
    for (; value > 0 || width > 0; value /= 10, width--)
        *--end = (char)('0' + value % 10);
    return end;
}

struct shown number_show(int64_t value, int64_t scale) {
    int64_t units = llabs(value) / scale, rest = llabs(value) % scale;
    int64_t decimals = (rest * MAX_SCALE + scale / 2) / scale;
    struct shown shown;
    char *end = shown.text + sizeof shown.text - 1, *first = end;
    *end = '\0';
    if (decimals > 0) {
        int places = 9;
        for (; decimals % 10 == 0; decimals /= 10)
            places--;
        first = put_digits(first, decimals, places);
        *--first = '.';
    }
    first = put_digits(first, units, 1);
    if (value < 0)
        *--first = '-';
    memmove(shown.text, first, (size_t)(end - first) + 1);
    return shown;
}
