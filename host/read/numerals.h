/* Numbers in a table, where a comma or a point may mark decimals or thousands. */
#ifndef KILN_HOST_READ_NUMERALS_H
#define KILN_HOST_READ_NUMERALS_H

#include "host/model/number.h"

/* In the order of --decimal. */
enum decimal_mark { MARK_UNKNOWN, MARK_POINT, MARK_COMMA };

/* Most cells are, and skip all that is slow. */
static inline bool is_digits(const char *text) {
    while (*text >= '0' && *text <= '9')
        text++;
    return !*text;
}

/* The decimal mark that a number such as 1,5 or 1.250.000 gives away. */
enum decimal_mark numeral_evidence(const char *text);
/* The bytes of the number that the text begins with, before a unit. */
size_t numeral_length(const char *text);
/* It also reads 135- and (135) as negative, and works out =80/60. With the mark unknown, 1,250 is
 * refused, and so is 1.250 if `doubt_points`. */
kiln_code numeral_parse(const char *text, const char *what, enum decimal_mark mark,
                        bool doubt_points, struct fraction *number);

#endif
