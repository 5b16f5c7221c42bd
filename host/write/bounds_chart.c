#include "host/write/markup.h"

enum { LEFT = 90, TOP = 30, WIDTH = PICTURE_WIDTH - LEFT - 44, HEIGHT = 170 };

/* Time runs on a log scale. Values beyond low..high lie on the edge. */
struct frame {
    double first, last, low, high;
};

static long x_of(const struct frame *frame, double seconds) {
    return LEFT + lround(WIDTH * log(MAX(seconds, frame->first) / frame->first) /
                         log(frame->last / frame->first));
}

static long y_of(const struct frame *frame, double value) {
    double share = (frame->high - value) / (frame->high - frame->low);
    return TOP + lround(HEIGHT * MAX(0, MIN(share, 1)));
}

/* The first events, each job alone and the longest job, would flatten all that follows. */
static struct frame frame_of(const struct report *report) {
    const kiln_result *result = report->result;
    int start = 0;
    while (start + 1 < result->events && strcmp(result->history[start + 1].engine, "start") == 0)
        start++;
    double low = (double)result->history[start].value_bound,
           high = (double)result->history[start].value;
    double margin = MAX(0.15 * (high - low), 1),
           first = MAX(result->history[start].seconds / 2, 1e-6);
    return (struct frame){first, MAX(result->seconds, 4 * first), low - margin, high + margin};
}

static void draw_grid(FILE *out, const struct report *report, const struct frame *frame) {
    struct value_unit unit = report->result->resolved.unit[0];
    bool lmax = aims_at_lmax(&report->result->resolved);
    double scale = 1 / real_value(unit, 1);
    double step =
        MAX(round_step((frame->high - frame->low) / scale, 5), round_step(1 / scale, 1)) * scale;
    for (int i = 0; i <= 5 && (ceil(frame->low / step) + i) * step <= frame->high; i++) {
        double value = (ceil(frame->low / step) + i) * step;
        fprintf(out,
                "<path stroke=\"#dde1e7\" d=\"M%d %ldh%d\"/><text text-anchor=\"end\" x=\"%d\" "
                "y=\"%ld\">%s</text>\n",
                LEFT, y_of(frame, value), WIDTH, LEFT - 6, y_of(frame, value) + 4,
                (lmax ? show_span(report->instance, llround(value))
                      : show_value((struct value_unit){1, unit.scale},
                                   llround(value * (double)unit.multiplier)))
                    .text);
    }
    for (int64_t micro = 1; (double)micro <= 1e6 * frame->last;
         micro = micro % 3 ? 3 * micro : micro / 3 * 10)
        if ((double)micro >= 1e6 * frame->first) {
            long x = x_of(frame, 1e-6 * (double)micro);
            fprintf(out,
                    "<path stroke=\"#dde1e7\" d=\"M%ld %dv%d\"/><text text-anchor=\"middle\" "
                    "x=\"%ld\" y=\"%d\">%s s</text>\n",
                    x, TOP, HEIGHT, x, TOP + HEIGHT + 16, number_show(micro, 1000000).text);
        }
}

static void draw_line(FILE *out, const struct report *report, const struct frame *frame,
                      bool bound) {
    const kiln_result *result = report->result;
    const char *colour = bound ? "#1b6ca8" : "#b3261e";
    fprintf(out, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"2\"%s d=\"M", colour,
            bound ? " stroke-dasharray=\"6 3\"" : "");
    for (int e = 0; e < result->events; e++) {
        const kiln_progress *event = &result->history[e];
        fprintf(out, e ? "H%ldV%ld" : "%ld %ld", x_of(frame, event->seconds),
                y_of(frame, (double)(bound ? event->value_bound : event->value)));
    }
    fprintf(out, "H%d\"/><text style=\"fill:%s\" x=\"%d\" y=\"16\">%s</text>\n", LEFT + WIDTH,
            colour, LEFT + (bound ? 220 : 0),
            bound                             ? "- - no plan can be below this"
            : aims_at_lmax(&result->resolved) ? "\u2014 L_max of the best plan found"
                                              : "\u2014 the best plan found");
}

void draw_bounds(FILE *out, const struct report *report) {
    struct frame frame = frame_of(report);
    fprintf(out,
            "<svg class=\"bounds\" role=\"img\" aria-label=\"The bounds over time\" viewBox=\"0 0 "
            "%d %d\">\n",
            PICTURE_WIDTH, TOP + HEIGHT + 26);
    draw_grid(out, report, &frame);
    draw_line(out, report, &frame, false);
    draw_line(out, report, &frame, true);
    fputs("</svg>\n", out);
}
