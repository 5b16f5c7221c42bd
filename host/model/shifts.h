/* Weekly shifts as people write them: "Mon-Fri 06:00-14:00, 14:00-22:00; Sat 08:00-12:00". */
#ifndef KILN_HOST_MODEL_SHIFTS_H
#define KILN_HOST_MODEL_SHIFTS_H

#include "core/base.h"
#include "host/model/error.h"

enum { DAY_MINUTES = 24 * 60, WEEK_MINUTES = 7 * DAY_MINUTES };

/* From Monday 00:00. */
struct week {
    bool open[WEEK_MINUTES];
};

/* Hours with no days before them are for every day. Those that end no later than they begin run
 * into the next day. */
kiln_code week_parse(const char *text, struct week *week);

#endif
