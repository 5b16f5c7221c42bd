#include "host/model/calendar.h"

#include <stdio.h>

struct shown calendar_show(int64_t seconds) {
    struct shown shown = {"?"};
    time_t time = seconds;
    struct tm parts;
    if (gmtime_r(&time, &parts))
        strftime(shown.text, sizeof shown.text, parts.tm_sec ? "%F %T" : "%F %R", &parts);
    return shown;
}

const char *unit_symbol(int64_t seconds) {
    return seconds == 1 ? "s" : seconds == 60 ? "min" : seconds == 3600 ? "h" : "d";
}

struct shown show_moment(const kiln_instance *instance, int64_t time) {
    wide scaled = (wide)time * instance->unit_seconds, scale = instance->time_scale;
    wide seconds = (2 * scaled + (time < 0 ? -scale : scale)) / (2 * scale);
    if (!instance->on_clock || seconds > MAX_TIME || seconds < -MAX_TIME)
        return show_time(instance, time);
    return calendar_show(instance->start + (int64_t)seconds);
}

struct shown show_span(const kiln_instance *instance, int64_t time) {
    struct shown shown = show_time(instance, time);
    size_t used = strlen(shown.text);
    if (instance->unit_seconds)
        snprintf(shown.text + used, sizeof shown.text - used, " %s",
                 unit_symbol(instance->unit_seconds));
    return shown;
}
