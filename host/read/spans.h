/* Lengths of time as people write them: 1:30, 2h 30m, 1,5 Std., PT90M, or 1 day, 2:30:00. */
#ifndef KILN_HOST_READ_SPANS_H
#define KILN_HOST_READ_SPANS_H

#include "host/read/units.h"

struct span_text {
    struct fraction seconds;
    int64_t sole_unit; /* in seconds, if it is one number and its unit; else 0 */
    bool is_clock;     /* colons alone, so that it could be a time of day */
};

/* False if the text is no such thing. In 1:30, `colon` is the seconds in the 1, or 0 for an hour.
 */
bool span_parse(const char *text, enum decimal_mark mark, int64_t colon, struct span_text *span);

#endif
