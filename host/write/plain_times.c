#include "host/write/plain_times.h"

#include <stdio.h>

enum { DAY = 86400 };

static const int64_t unit_lengths[] = {DAY, 3600, 60, 1};

/* To the nearest second, within the range of a calendar. */
static int64_t seconds_of(const kiln_instance *instance, int64_t time) {
    wide scaled = (wide)time * instance->unit_seconds, scale = instance->time_scale;
    wide seconds = (2 * scaled + (time < 0 ? -scale : scale)) / (2 * scale);
    return (int64_t)MAX(MIN(seconds, MAX_TIME), -MAX_TIME);
}

struct shown say_seconds(int64_t seconds) {
    struct shown shown = {"-"};
    size_t sign = seconds < 0, used = sign;
    seconds = llabs(seconds);
    for (int u = 0; u < COUNT_OF(unit_lengths); seconds %= unit_lengths[u++])
        if (seconds >= unit_lengths[u])
            used += (size_t)snprintf(shown.text + used, sizeof shown.text - used, "%s%lld %s",
                                     used > sign ? " " : "", (long long)(seconds / unit_lengths[u]),
                                     unit_symbol(unit_lengths[u]));
    return shown;
}

struct shown say_length(const kiln_instance *instance, int64_t time) {
    int64_t seconds = seconds_of(instance, time);
    bool is_exact = (wide)seconds * instance->time_scale == (wide)time * instance->unit_seconds;
    return seconds != 0 && is_exact ? say_seconds(seconds) : show_span(instance, time);
}

struct shown say_about(const kiln_instance *instance, int64_t time) {
    int64_t seconds = llabs(seconds_of(instance, time));
    int64_t grain = seconds >= DAY ? 3600 : seconds >= 3600 ? 60 : 1;
    if (seconds < 60 || seconds == MAX_TIME)
        return say_length(instance, time);
    return say_seconds((seconds + grain / 2) / grain * grain * (time < 0 ? -1 : 1));
}

static struct tm parts_of(int64_t seconds) {
    time_t time = seconds;
    struct tm parts = {0};
    gmtime_r(&time, &parts);
    return parts;
}

struct shown say_day(int64_t seconds, bool with_year) {
    struct shown shown;
    struct tm parts = parts_of(seconds);
    snprintf(shown.text, sizeof shown.text, with_year ? "%.3s %d %.3s %d" : "%.3s %d %.3s",
             &"SunMonTueWedThuFriSat"[3 * parts.tm_wday], parts.tm_mday,
             &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * parts.tm_mon], 1900 + parts.tm_year);
    return shown;
}

struct shown say_clock(int64_t seconds) {
    struct shown shown;
    struct tm parts = parts_of(seconds);
    strftime(shown.text, sizeof shown.text, parts.tm_sec ? "%T" : "%R", &parts);
    return shown;
}

struct shown say_moment(const kiln_instance *instance, int64_t time) {
    struct shown shown = {""};
    if (time == ENDLESS)
        return shown;
    if (!instance->on_clock || llabs(seconds_of(instance, time)) == MAX_TIME)
        return say_length(instance, time);
    int64_t seconds = instance->start + seconds_of(instance, time);
    snprintf(shown.text, sizeof shown.text, "%.30s %.10s",
             say_day(seconds, parts_of(seconds).tm_year != parts_of(instance->start).tm_year).text,
             say_clock(seconds).text);
    return shown;
}

int64_t day_at(const kiln_instance *instance, int64_t time) {
    int64_t seconds = instance->on_clock ? instance->start + seconds_of(instance, time) : 0;
    return seconds / DAY - (seconds % DAY < 0);
}
