/* Exact numbers in the user's units. Inside, a value is a whole number of 1 / scale. */
#ifndef KILN_HOST_MODEL_NUMBER_H
#define KILN_HOST_MODEL_NUMBER_H

#include "core/base.h"
#include "host/model/error.h"

#define MAX_SCALE INT64_C(1000000000)

struct fraction {
    int64_t numerator, denominator;
};

#define NO_NUMBER ((struct fraction){0, 0})

/* Returned by value, so that several can go into one printf. */
struct shown {
    char text[48];
};

static inline struct fraction whole_number(int64_t value) {
    return (struct fraction){value, 1};
}

/* The least multiple of a scale in which the number is whole. A scale beyond MAX_SCALE stays. */
static inline wide finer_scale(wide scale, struct fraction number) {
    if (scale > MAX_SCALE || number.denominator == 1)
        return scale;
    return scale * (number.denominator / greatest_divisor((int64_t)scale, number.denominator));
}

static inline wide in_scale(struct fraction number, wide scale) {
    return (wide)number.numerator * ((int64_t)scale / number.denominator);
}

static inline double fraction_value(struct fraction number) {
    return (double)number.numerator / (double)number.denominator;
}

/* These two leave the number in its lowest terms, and are false if it overflows. */
bool fraction_times(struct fraction *number, int64_t numerator, int64_t denominator);
bool fraction_add(struct fraction *number, struct fraction more);

/* Reads "-12", "1.25" or "1e3". Over nine decimals have to stand for a simple fraction, as
 * 1.33333333333333 does. A failure's message calls the number `what`. */
kiln_code number_parse(const char *text, const char *what, struct fraction *number);
/* The same for a number that has been through a double, which keeps 15 digits. */
kiln_code number_from_double(double value, const char *what, struct fraction *number);
/* Exact if nine decimals hold it, else rounded to nine. */
struct shown number_show(int64_t value, int64_t scale);
/* Likewise, but with 15 digits where only those read back exactly. */
struct shown number_show_whole(int64_t value, int64_t scale);

static inline struct shown show_fraction(struct fraction number) {
    return number_show(number.numerator, number.denominator);
}

#endif
