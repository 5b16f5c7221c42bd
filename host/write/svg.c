/* Batches along time, with their jobs stacked by size up to the capacity. */
#include "host/write/markup.h"

enum {
    LEFT = MARGIN,
    WIDTH = PICTURE_WIDTH - 2 * LEFT,
    BATCHES_A_ROW = 22,
    ABOVE = 32, /* a row's oven, for the batches' numbers and lateness */
    BAND = 16,  /* below it, for the families */
    BELOW = 34
};

struct canvas {
    FILE *out;
    const struct report *report;
    int64_t row_time; /* that each row spans */
    int height;       /* of the oven */
    int band;
    int top; /* of this row's oven */
    int64_t row_start;
};

/* A setup is drawn just before its batch. */
static int64_t set_up_from(const struct plan *plan, int batch) {
    return plan->batch[batch].start - plan->batch[batch].setup;
}

/* The least time that holds the longest batch, and as many average ones as suit a row. */
static int64_t row_time(const struct plan *plan) {
    if (plan->batches == 0)
        return 1;
    int64_t makespan = plan->batch[plan->batches - 1].end - set_up_from(plan, 0), longest = 1;
    for (int b = 0; b < plan->batches; b++)
        longest = MAX(longest, plan->batch[b].end - set_up_from(plan, b));
    int rows = (plan->batches + BATCHES_A_ROW - 1) / BATCHES_A_ROW;
    return rows == 1 ? MAX(makespan, 1) : MAX(longest, makespan / rows + longest / 2);
}

/* One past the last batch of the row that starts with this one. */
static int row_end(const struct canvas *canvas, int first) {
    const struct plan *plan = &canvas->report->result->plan;
    int end = first + 1;
    while (end < plan->batches &&
           plan->batch[end].end - set_up_from(plan, first) <= canvas->row_time)
        end++;
    return end;
}

static double width_of(const struct canvas *canvas, int64_t time) {
    return (double)time / (double)canvas->row_time * WIDTH;
}

static void close_title(const struct canvas *canvas, int64_t family) {
    fputs(family == NO_FAMILY ? "" : "\nfamily ", canvas->out);
    write_markup(canvas->out, family_name(canvas->report->instance, family));
    fputs("</title></rect>", canvas->out);
}

/* A family's name stands under the first of its batches in a row, as far as they reach. */
static void draw_family(const struct canvas *canvas, int b, int row_first, int row_last) {
    const kiln_instance *instance = canvas->report->instance;
    const struct plan *plan = &canvas->report->result->plan;
    const struct plan_batch *batch = &plan->batch[b], *last = batch;
    double x = LEFT + width_of(canvas, batch->start - canvas->row_start),
           setup = width_of(canvas, batch->setup);
    if (batch->setup > 0) {
        open_box(canvas->out, "setup", x - setup, canvas->top + canvas->height - 14, setup, 14);
        fprintf(canvas->out, "<title>setup of %s", show_span(instance, batch->setup).text);
        close_title(canvas, batch->family);
    }
    if (batch->family == NO_FAMILY || (b > row_first && batch[-1].family == batch->family))
        return;
    while (last < &plan->batch[row_last] && last[1].family == batch->family)
        last++;
    double width = width_of(canvas, last->end - batch->start);
    fprintf(canvas->out,
            "<rect fill=\"hsl(%d,45%%,85%%)\" x=\"%s\" y=\"%d\" width=\"%s\" "
            "height=\"%d\"><title>from batch %d",
            (int)((batch->family * 137 + 100) % 360), pixels(x).text,
            canvas->top + canvas->height + 1, pixels(width).text, BAND - 1, b + 1);
    close_title(canvas, batch->family);
    label(canvas->out, "", x + 2, canvas->top + canvas->height + BAND - 4, width - 2,
          family_name(instance, batch->family), true);
}

static void draw_job(const struct canvas *canvas, int j, double x, double bottom, double height) {
    const kiln_instance *instance = canvas->report->instance;
    const struct plan *plan = &canvas->report->result->plan;
    const struct job *job = &instance->core.job[j];
    int64_t lateness = plan_lateness(plan, &instance->core, j);
    double width = width_of(canvas, job->duration);
    bool worst = lateness == plan->lmax && lateness > 0;
    fputs("<g>", canvas->out);
    open_box(canvas->out,
             worst          ? "worst"
             : lateness > 0 ? "late"
                            : "ok",
             x, bottom - height, width, height);
    fputs("<title>", canvas->out);
    write_markup(canvas->out, instance_id(instance, j));
    fprintf(canvas->out, "\nbatch %d, ends %s\ndue %s: %s %s\nduration %s, size %s",
            plan->batch_of[j] + 1, show_moment(instance, job->due + lateness).text,
            show_moment(instance, job->due).text, show_span(instance, llabs(lateness)).text,
            lateness > 0 ? "late" : "to spare", show_span(instance, job->duration).text,
            show_size(instance, job->size).text);
    if (instance->has_releases)
        fprintf(canvas->out, "\nreleased %s", show_moment(instance, job->release).text);
    if (job->deadline < ENDLESS)
        fprintf(canvas->out, "\ndeadline %s", show_moment(instance, job->deadline).text);
    close_title(canvas, job->family);
    if (height >= 10)
        label(canvas->out, worst ? "on" : "", x + 2, bottom - height / 2 + 4, width - 2,
              instance_id(instance, j), true);
    fputs("</g>\n", canvas->out);
}

static void draw_batch(const struct canvas *canvas, int b) {
    const kiln_instance *instance = canvas->report->instance;
    const struct plan *plan = &canvas->report->result->plan;
    const struct plan_batch *batch = &plan->batch[b];
    double x = LEFT + width_of(canvas, batch->start - canvas->row_start);
    double width = width_of(canvas, batch->end - batch->start),
           bottom = canvas->top + canvas->height;
    open_box(canvas->out, "oven", x, canvas->top, width, canvas->height);
    fprintf(canvas->out, "<title>batch %d\n%s to %s\nload %s of %s", b + 1,
            show_moment(instance, batch->start).text, show_moment(instance, batch->end).text,
            show_size(instance, batch->load).text,
            show_size(instance, instance->core.capacity).text);
    close_title(canvas, batch->family);
    label(canvas->out, "dim", x + 3, canvas->top - 4, width - 4, number_show(b + 1, 1).text, false);
    int64_t lateness = plan_batch_lateness(plan, &instance->core, b);
    char over[sizeof(struct shown) + 1];
    snprintf(over, sizeof over, "+%s", show_time(instance, lateness).text);
    if (lateness > 0)
        label(canvas->out, "over", x + 1, canvas->top - 17, width - 2, over, false);
    for (int m = 0; m < batch->jobs; m++) {
        int j = plan->member[batch->first + m];
        double height =
            (double)instance->core.job[j].size / (double)instance->core.capacity * canvas->height;
        draw_job(canvas, j, x, bottom, height);
        bottom -= height;
    }
    fprintf(canvas->out, "<path class=\"door\" d=\"M%s %dv%d\"/>\n", pixels(x).text,
            canvas->top - 12, canvas->height + 12);
}

/* In the user's unit: a round number, or on the clock a round number of minutes, hours or days. */
static double tick_step(const kiln_instance *instance, double span) {
    static const int steps[] = {1,    5,    15,    60,    300,   900,  1800,
                                3600, 7200, 10800, 21600, 43200, 86400};
    double unit = (double)instance->unit_seconds;
    if (!instance->on_clock)
        return MAX(round_step(span, 12), round_step(1 / (double)instance->time_scale, 1));
    for (int s = 0; s < COUNT_OF(steps); s++)
        if (steps[s] * 8 >= span * unit)
            return steps[s] / unit;
    return round_step(span * unit / 86400, 8) * 86400 / unit;
}

static void draw_axes(const struct canvas *canvas, int64_t end) {
    const kiln_instance *instance = canvas->report->instance;
    int bottom = canvas->top + canvas->height;
    fprintf(canvas->out,
            "<text class=\"dim\" text-anchor=\"end\" x=\"%d\" y=\"%d\">%s</text>"
            "<text class=\"dim\" text-anchor=\"end\" x=\"%d\" y=\"%d\">0</text>\n",
            LEFT - 6, canvas->top + 8, show_size(instance, instance->core.capacity).text, LEFT - 6,
            bottom);
    double scale = (double)instance->time_scale, unit = (double)instance->unit_seconds;
    double step = tick_step(instance, (double)canvas->row_time / scale);
    double origin = instance->on_clock ? (double)instance->start / unit : 0;
    double first = ceil((origin + (double)canvas->row_start / scale) / step - 1e-9);
    for (int t = 0; t <= 12; t++) {
        double tick = (first + t) * step, time = (tick - origin) * scale;
        if (time > (double)end + 1e-3)
            break;
        struct shown x =
            pixels(LEFT + (time - (double)canvas->row_start) / (double)canvas->row_time * WIDTH);
        fprintf(canvas->out,
                "<path class=\"tick\" d=\"M%s %dv5\"/><text class=\"dim\" text-anchor=\"middle\" "
                "x=\"%s\" y=\"%d\">%s</text>\n",
                x.text, bottom + canvas->band, x.text, bottom + canvas->band + 17,
                (instance->on_clock ? calendar_show(llround(tick * unit))
                                    : show_span(instance, llround(time)))
                    .text);
    }
}

static void draw_legend(FILE *out, int top, bool setups) {
    static const char *const entries[][2] = {{"ok", "on time"},
                                             {"late", "late"},
                                             {"worst", "latest of all"},
                                             {"oven", "unused"},
                                             {"setup", "setup"}};
    for (int e = 0; e < COUNT_OF(entries) - !setups; e++)
        fprintf(out,
                "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"14\" height=\"12\"/><text x=\"%d\" "
                "y=\"%d\">%s</text>",
                entries[e][0], LEFT + 100 * e, top, LEFT + 100 * e + 19, top + 10, entries[e][1]);
    fprintf(out,
            "<text class=\"dim\" x=\"%d\" y=\"%d\">Width is time and height is size. Above a "
            "batch: its number, "
            "and how late its latest job is.</text>\n",
            LEFT + 400 + 80 * setups, top + 10);
}

void draw_plan(FILE *out, const struct report *report, bool with_heading) {
    const struct plan *plan = &report->result->plan;
    struct canvas canvas = {.out = out, .report = report, .row_time = row_time(plan)};
    int rows = 0, legend = with_heading ? HEADING_HEIGHT : 6;
    for (int first = 0; first < plan->batches; first = row_end(&canvas, first))
        rows++;
    canvas.height = rows == 1 ? 240 : rows <= 4 ? 150 : 110;
    canvas.band = report->instance->families.count > 0 ? BAND : 0;
    canvas.top = legend + 22 + ABOVE;
    int height = canvas.top - ABOVE + rows * (ABOVE + canvas.height + canvas.band + BELOW);
    open_picture(out, "The batches along time", height);
    if (with_heading) {
        struct summary summary;
        summarise(&summary, report);
        draw_heading(out, report->title, &summary);
    }
    if (rows > 0)
        draw_legend(out, legend, report->instance->longest_setup > 0);
    for (int first = 0, end; first < plan->batches; first = end) {
        end = row_end(&canvas, first);
        canvas.row_start = set_up_from(plan, first);
        draw_axes(&canvas, plan->batch[end - 1].end);
        for (int b = first; b < end; b++) {
            draw_family(&canvas, b, first, end - 1);
            draw_batch(&canvas, b);
        }
        canvas.top += ABOVE + canvas.height + canvas.band + BELOW;
    }
    fputs("</svg>\n", out);
}

void write_result_svg(FILE *out, const struct report *report) {
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
    draw_plan(out, report, true);
}
