#include "host/model/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_DIGITS INT64_C(1000000000000000000)

/* The seconds in a day. */
enum { LARGEST_DENOMINATOR = 86400 };

static bool set_fraction(struct fraction *number, wide numerator, wide denominator) {
    wide common = numerator < 0 ? -numerator : numerator;
    for (wide other = denominator; other != 0;) {
        wide rest = common % other;
        common = other;
        other = rest;
    }
    numerator /= common;
    denominator /= common;
    if (numerator > MAX_DIGITS || numerator < -MAX_DIGITS || denominator > MAX_DIGITS)
        return false;
    *number = (struct fraction){(int64_t)numerator, (int64_t)denominator};
    return true;
}

bool fraction_times(struct fraction *number, int64_t numerator, int64_t denominator) {
    return denominator > 0 && set_fraction(number, (wide)number->numerator * numerator,
                                           (wide)number->denominator * denominator);
}

bool fraction_add(struct fraction *number, struct fraction more) {
    return set_fraction(number,
                        (wide)number->numerator * more.denominator +
                            (wide)more.numerator * number->denominator,
                        (wide)number->denominator * more.denominator);
}

/* By continued fractions. The denominator is kept so small that a match is no accident. */
static bool find_simple_fraction(double value, double last_place, struct fraction *number) {
    double size = fabs(value), tolerance = MAX(0.7 * last_place, 6e-15 * size), rest = size;
    double most = MIN(sqrt(1e-3 / tolerance), LARGEST_DENOMINATOR), above[] = {0, 1},
           below[] = {1, 0};
    while (size < 1e9) {
        double whole = floor(rest), top = whole * above[1] + above[0],
               bottom = whole * below[1] + below[0];
        if (!(bottom <= most))
            break;
        if (top > 0 && fabs(size - top / bottom) <= tolerance) {
            *number = (struct fraction){(int64_t)copysign(top, value), (int64_t)bottom};
            return true;
        }
        if (rest == whole)
            break;
        above[0] = above[1], above[1] = top;
        below[0] = below[1], below[1] = bottom;
        rest = 1 / (rest - whole);
    }
    return false;
}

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
    if (read.digits && read.exponent < -9)
        return find_simple_fraction(strtod(text, NULL), pow(10, (double)read.exponent), number)
                   ? KILN_OK
                   : BAD_INPUT("the %s %.40s has more than 9 decimals: round it", what, text);
    for (; read.digits && read.exponent < 0; read.exponent++)
        number->denominator *= 10;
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

struct shown number_show_whole(int64_t value, int64_t scale) {
    struct shown shown;
    struct fraction again;
    if (MAX_SCALE % (scale / greatest_divisor(value, scale)) == 0)
        return number_show(value, scale);
    snprintf(shown.text, sizeof shown.text, "%.15g", (double)value / (double)scale);
    bool exact = number_parse(shown.text, "", &again) == KILN_OK &&
                 (wide)again.numerator * scale == (wide)value * again.denominator;
    return exact ? shown : number_show(value, scale);
}
