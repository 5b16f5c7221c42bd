#include "host/write/axis.h"

#include "host/write/markup.h"
#include "host/write/plain_times.h"

enum { DAY = 86400, MOST_TICKS = 12 };

/* In the user's unit: a round number, or a round number of minutes, hours or days. */
static double tick_step(const kiln_instance *instance, double span) {
    static const int steps[] = {1,    5,     15,    60,    300, 900,     1800,   3600,
                                7200, 10800, 21600, 43200, DAY, 2 * DAY, 7 * DAY};
    double unit = (double)instance->unit_seconds;
    if (!instance->on_clock && span * unit < MOST_TICKS)
        return MAX(round_step(span, MOST_TICKS), round_step(1 / (double)instance->time_scale, 1));
    for (int s = 0; s < COUNT_OF(steps); s++)
        if (steps[s] * MOST_TICKS >= span * unit)
            return steps[s] / unit;
    return round_step(span * unit / DAY, 8) * DAY / unit;
}

static void write_tick_text(FILE *out, const char *class, struct shown x, int y,
                            struct shown text) {
    fprintf(out, "<text class=\"%s\" text-anchor=\"middle\" x=\"%s\" y=\"%d\">%s</text>", class,
            x.text, y, text.text);
}

void draw_axis(FILE *out, const kiln_instance *instance, struct axis axis) {
    double scale = (double)instance->time_scale, unit = (double)instance->unit_seconds;
    double step = tick_step(instance, (double)axis.span / scale);
    /* Weeks begin on Monday, which 1970 did not. */
    double monday = instance->on_clock && step * unit > 6 * DAY ? 4 * DAY : 0;
    double origin = instance->on_clock ? ((double)instance->start - monday) / unit : 0;
    double first = ceil((origin + (double)axis.from / scale) / step - 1e-9);
    for (int t = 0; t <= MOST_TICKS; t++) {
        double tick = (first + t) * step, time = (tick - origin) * scale;
        if (time > (double)axis.last + 1e-3)
            break;
        struct shown x =
            pixels(axis.left + (time - (double)axis.from) / (double)axis.span * axis.width);
        int64_t seconds = llround(MIN(tick * unit + monday, (double)MAX_TIME));
        bool has_clock = instance->on_clock && step * unit < DAY;
        fprintf(out, "<path class=\"%s\" d=\"M%s %dv%d\"/>", axis.rise ? "grid" : "tick", x.text,
                axis.y - axis.rise, axis.rise + 5);
        if (!instance->on_clock || has_clock)
            write_tick_text(out, "dim", x, axis.y + 16,
                            has_clock                     ? say_clock(seconds)
                            : step * unit >= 1 && seconds ? say_seconds(seconds)
                                                          : show_span(instance, llround(time)));
        if (instance->on_clock && (t == 0 || seconds % DAY == 0))
            write_tick_text(out, "day", x, axis.y + (has_clock ? 29 : 16),
                            say_day(seconds, step * unit > 7 * DAY));
        fputc('\n', out);
    }
}
