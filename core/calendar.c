#include "core/calendar.h"

static int64_t later(int64_t time, int64_t shift) {
    return time < ENDLESS ? time + shift : ENDLESS;
}

struct opening opening_at(const struct calendar *calendar, int64_t number) {
    assert(number >= 0 && has_opening(calendar, number));
    if (!calendar)
        return (struct opening){0, ENDLESS, ENDLESS};
    if (number < calendar->openings)
        return calendar->opening[number];
    int64_t count = calendar->openings - calendar->repeat_from,
            past = number - calendar->repeat_from;
    int64_t shift = past / count * calendar->period;
    struct opening first = calendar->opening[calendar->repeat_from + past % count];
    return (struct opening){first.from + shift, first.last_start + shift,
                            later(first.until, shift)};
}

int64_t find_opening(const struct calendar *calendar, int64_t time) {
    if (!calendar)
        return 0;
    int64_t low = 0, high = calendar->openings, periods = 0;
    if (calendar->period > 0 && time > calendar->opening[high - 1].last_start) {
        periods = divide_up(time - calendar->opening[high - 1].last_start, calendar->period);
        time -= periods * calendar->period;
        low = calendar->repeat_from;
    }
    while (low < high) {
        int64_t middle = (low + high) / 2;
        if (calendar->opening[middle].last_start < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low + periods * (calendar->openings - calendar->repeat_from);
}

int64_t start_in_calendar(const struct calendar *calendar, int64_t ready, int64_t setup,
                          int64_t release, int64_t duration) {
    int64_t number = find_opening(calendar, MAX(ready + setup, release));
    /* What fits no opening of a whole period never will. */
    int64_t last =
        MAX(number + 1, calendar->repeat_from) + calendar->openings - calendar->repeat_from;
    for (; number <= last && has_opening(calendar, number); number++) {
        struct opening opening = opening_at(calendar, number);
        int64_t start = MAX(MAX(ready, opening.from) + setup, release);
        if (start <= opening.last_start && start + duration <= opening.until)
            return start;
    }
    return ENDLESS;
}
