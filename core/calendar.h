/* When an oven is open. */
#ifndef KILN_CORE_CALENDAR_H
#define KILN_CORE_CALENDAR_H

#include "core/base.h"

/* A setup begins at `from` or later. Its batch starts by `last_start`, and ends by `until`. The two
 * differ where a batch may run on unattended. Either may be ENDLESS. */
struct opening {
    int64_t from, last_start, until;
};

/* The openings are in order, and each begins no sooner than the last start of the one before. With
 * a period, those from `repeat_from` on come again and again. */
struct calendar {
    int openings, repeat_from;
    struct opening *opening;
    int64_t period;
};

/* In all of these, a NULL calendar has one opening, from 0 on. */

static inline bool has_opening(const struct calendar *calendar, int64_t number) {
    return calendar ? calendar->period > 0 || number < calendar->openings : number == 0;
}

struct opening opening_at(const struct calendar *calendar, int64_t number);
/* The number of the first opening in which a batch could start at this time or later. There may be
 * no such opening. */
int64_t find_opening(const struct calendar *calendar, int64_t time);

int64_t start_in_calendar(const struct calendar *calendar, int64_t ready, int64_t setup,
                          int64_t release, int64_t duration);

/* The earliest start of a batch on an oven that is free from `ready` on, or ENDLESS if no opening
 * takes it. */
static inline int64_t open_start(const struct calendar *calendar, int64_t ready, int64_t setup,
                                 int64_t release, int64_t duration) {
    return calendar ? start_in_calendar(calendar, ready, setup, release, duration)
                    : MAX(ready + setup, release);
}

#endif
