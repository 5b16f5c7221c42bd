#include "host/model/hours.h"

#include "host/model/shifts.h"

enum { WEEK_SECONDS = 60 * WEEK_MINUTES, FIRST_MONDAY = 4 * 86400 /* of 1970 */ };

static kiln_code add_span(kiln_instance *instance, int oven, bool closed, struct fraction from,
                          struct fraction to) {
    struct hours *hours = &instance->hours;
    TRY(fit_date(instance, "time", from));
    TRY(fit_date(instance, "time", to));
    struct span span = {oven, closed, (int64_t)in_scale(from, instance->time_scale),
                        (int64_t)in_scale(to, instance->time_scale)};
    if (span.to < span.from)
        return BAD_INPUT("%s ends before it begins", closed ? "a closed time" : "an opening");
    if (hours->spans == MAX_OPENINGS)
        return BAD_INPUT("there are over %d openings and closed times, which is the limit",
                         MAX_OPENINGS);
    if (!RESERVE(hours->span, hours->span_room, hours->spans + 1))
        return OUT_OF_MEMORY();
    if (span.from < span.to)
        hours->span[hours->spans++] = span;
    return KILN_OK;
}

static kiln_code both_given(const kiln_instance *instance, int oven) {
    return BAD_INPUT("oven %.60s has both shifts and a list of openings: give one of them",
                     oven_name(instance, oven));
}

kiln_code hours_list_openings(kiln_instance *instance, int oven) {
    if (shifts_of(instance, oven))
        return both_given(instance, oven);
    instance->hours.listed[oven] = true;
    return KILN_OK;
}

kiln_code hours_add_opening(kiln_instance *instance, int oven, struct fraction from,
                            struct fraction to) {
    TRY(hours_list_openings(instance, oven));
    return add_span(instance, oven, false, from, to);
}

kiln_code hours_add_closure(kiln_instance *instance, int oven, struct fraction from,
                            struct fraction to) {
    return add_span(instance, oven, true, from, to);
}

/* From time 0 to a minute of the week that time 0 lies in. */
static int64_t seconds_until(const kiln_instance *instance, int minute) {
    return 60 * minute -
           ((instance->start - FIRST_MONDAY) % WEEK_SECONDS + WEEK_SECONDS) % WEEK_SECONDS;
}

static bool changes_at(const struct week *week, int minute) {
    return week->open[minute] != week->open[(minute + WEEK_MINUTES - 1) % WEEK_MINUTES];
}

kiln_code hours_set_shifts(kiln_instance *instance, int oven, const char *text) {
    struct week week;
    int pattern;
    TRY(week_parse(text, &week));
    if (!instance->on_clock)
        return BAD_INPUT("shifts are on the calendar: say when the plan starts with --start, and "
                         "the unit of the durations with --unit");
    if (oven != ALL_OVENS && instance->hours.listed[oven])
        return both_given(instance, oven);
    for (int minute = 0; minute < WEEK_MINUTES; minute++)
        if (changes_at(&week, minute)) {
            int64_t seconds = seconds_until(instance, minute),
                    common = greatest_divisor(seconds, instance->unit_seconds);
            TRY(fit_date(instance, "shift",
                         (struct fraction){seconds / common, instance->unit_seconds / common}));
        }
    TRY(names_intern(&instance->hours.patterns, "shift", text, &pattern));
    instance->hours.shifts[oven + 1] = pattern + 1;
    return KILN_OK;
}

bool has_hours(const kiln_instance *instance) {
    const struct hours *hours = &instance->hours;
    return hours->spans > 0 || hours->patterns.count > 0 || memchr(hours->listed, true, MAX_OVENS);
}

/* One oven's spans, each list in order of time, and what is made of them. */
struct making {
    const kiln_instance *instance;
    struct span *closed;
    int closures, passed; /* the latter end before the opening in hand */
    struct opening *opening;
    int openings;
    size_t room;
    int64_t openings_left;
};

static int by_time(const void *left, const void *right) {
    return COMPARE(((const struct span *)left)->from, ((const struct span *)right)->from);
}

/* Adds what the closed times leave of a span. Spans come in order. */
static kiln_code open_between(struct making *making, int64_t from, int64_t to) {
    for (from = MAX(from, 0); from < to;) {
        while (making->passed < making->closures && making->closed[making->passed].to <= from)
            making->passed++;
        const struct span *next =
            making->passed < making->closures ? &making->closed[making->passed] : NULL;
        int64_t closes = next ? next->from : ENDLESS, end = MIN(to, closes);
        if (from < end) {
            if (--making->openings_left < 0)
                return BAD_INPUT("up to their last closed time, the ovens open over %d times in "
                                 "all, which is the limit",
                                 MAX_OPENINGS);
            if (!RESERVE(making->opening, making->room, making->openings + 1))
                return OUT_OF_MEMORY();
            making->opening[making->openings++] = making->instance->hours.unattended && end < closes
                                                      ? (struct opening){from, end - 1, closes}
                                                      : (struct opening){from, end, end};
        }
        from = next ? next->to : ENDLESS;
    }
    return KILN_OK;
}

static int64_t in_ticks(const kiln_instance *instance, int64_t seconds) {
    return (int64_t)((wide)seconds * instance->time_scale / instance->unit_seconds);
}

/* Goes on for a week past the last closed time, and that week repeats. */
static kiln_code open_weekly(struct making *making, const struct week *week,
                             struct calendar *calendar) {
    const kiln_instance *instance = making->instance;
    int change[WEEK_MINUTES], changes = 0;
    for (int minute = 0; minute < WEEK_MINUTES; minute++)
        if (changes_at(week, minute))
            change[changes++] = minute;
    if (changes == 0)
        return open_between(making, 0, ENDLESS);
    int64_t settled = 0, period = calendar->period = in_ticks(instance, WEEK_SECONDS);
    for (int c = 0; c < making->closures; c++)
        settled = MAX(settled, making->closed[c].to);
    for (int c = !week->open[change[0]];; c += 2) {
        int64_t time[2];
        for (int side = 0; side < 2; side++)
            time[side] = in_ticks(instance, seconds_until(instance, change[(c + side) % changes])) +
                         ((c + side) / changes - 1) * period;
        if (time[0] >= settled + period)
            return KILN_OK;
        TRY(open_between(making, time[0], time[1]));
        calendar->repeat_from = time[0] < settled ? making->openings : calendar->repeat_from;
    }
}

static kiln_code open_as_listed(struct making *making, const struct span *sorted, int oven) {
    const kiln_instance *instance = making->instance;
    const struct span *before = NULL;
    for (const struct span *span = sorted; span < sorted + instance->hours.spans; span++) {
        if (span->closed || span->oven != oven)
            continue;
        if (before && span->from < before->to)
            return BAD_INPUT("two openings of oven %.60s overlap at %s", oven_name(instance, oven),
                             show_time(instance, span->from).text);
        TRY(open_between(making, span->from, span->to));
        before = span;
    }
    return KILN_OK;
}

static kiln_code make_calendar(struct making *making, const struct span *sorted, int oven,
                               struct calendar *calendar) {
    const kiln_instance *instance = making->instance;
    const char *shifts = shifts_of(instance, shifts_of(instance, oven) ? oven : ALL_OVENS);
    making->closures = making->passed = making->openings = 0;
    for (const struct span *span = sorted; span < sorted + instance->hours.spans; span++)
        if (span->closed && (span->oven == oven || span->oven == ALL_OVENS))
            making->closed[making->closures++] = *span;
    if (instance->hours.listed[oven])
        return open_as_listed(making, sorted, oven);
    if (!shifts)
        return open_between(making, 0, ENDLESS);
    struct week week;
    TRY(week_parse(shifts, &week));
    return open_weekly(making, &week, calendar);
}

static kiln_code make_all(struct making *making, const struct span *sorted, struct shop_oven *oven,
                          struct arena *arena) {
    for (int k = 0; k < oven_count(&making->instance->core); k++) {
        struct calendar *calendar;
        if (!TAKE(arena, calendar, 1))
            return OUT_OF_MEMORY();
        TRY(make_calendar(making, sorted, k, calendar));
        if (!TAKE(arena, calendar->opening, calendar->openings = making->openings))
            return OUT_OF_MEMORY();
        for (int o = 0; o < making->openings; o++)
            calendar->opening[o] = making->opening[o];
        bool always = making->openings == 1 && making->opening->from == 0 &&
                      making->opening->last_start == ENDLESS;
        oven[k].calendar = always ? NULL : calendar;
    }
    return KILN_OK;
}

kiln_code make_calendars(const kiln_instance *instance, struct shop_oven *oven,
                         struct arena *arena) {
    const struct hours *hours = &instance->hours;
    struct arena scratch = {0};
    struct making making = {instance, .openings_left = MAX_OPENINGS};
    struct span *sorted;
    TAKE(&scratch, sorted, hours->spans);
    TAKE(&scratch, making.closed, hours->spans);
    kiln_code code = scratch.failed ? OUT_OF_MEMORY() : KILN_OK;
    if (code == KILN_OK) {
        for (int s = 0; s < hours->spans; s++)
            sorted[s] = hours->span[s];
        qsort(sorted, (size_t)hours->spans, sizeof *sorted, by_time);
        code = make_all(&making, sorted, oven, arena);
    }
    free(making.opening);
    arena_free(&scratch);
    return code;
}
