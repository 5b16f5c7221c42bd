/* Batches along time, with their jobs stacked by size up to the capacity. */
#include "host/model/text.h"
#include "host/write/markup.h"
#include "host/write/summary.h"

enum {
    LEFT = 56,
    WIDTH = PICTURE_WIDTH - 2 * LEFT,
    BATCHES_A_ROW = 22,
    ABOVE = 32, /* a row's oven, for the batches' numbers and lateness */
    BELOW = 34,
    LETTER = 7 /* about, in pixels */
};

static const char style[] =
    "<style>.plan text{font:11px system-ui,sans-serif;fill:#1d2430;pointer-events:none}"
    ".plan .title{font-size:17px;font-weight:600}.plan .line{font-size:13px}.plan "
    ".dim{fill:#5a6472}"
    ".plan .oven{fill:#f1f3f6;stroke:#8a93a0;stroke-width:.6}.plan .tick{stroke:#8a93a0}.plan "
    ".door{stroke:#39424e;pointer-events:none}"
    ".plan .ok,.plan .late,.plan .worst{stroke:#fff;stroke-width:.7}"
    ".plan .ok{fill:#9cc7ea}.plan .late{fill:#f6bf6b}.plan .worst{fill:#b3261e}"
    ".plan text.on{fill:#fff}.plan text.over{fill:#b3261e}.plan "
    "g:hover>rect{stroke:#000}</style>\n";

struct canvas {
    FILE *out;
    const struct report *report;
    int64_t row_time; /* that each row spans */
    int height;       /* of the oven */
    int top;          /* of this row's oven */
    int64_t row_start;
};

/* The least time that holds the longest batch, and as many average ones as suit a row. */
static int64_t row_time(const struct plan *plan) {
    int64_t makespan = plan->batch[plan->batches - 1].end, longest = 1;
    for (int b = 0; b < plan->batches; b++)
        longest = MAX(longest, plan->batch[b].end - plan->batch[b].start);
    int rows = (plan->batches + BATCHES_A_ROW - 1) / BATCHES_A_ROW;
    return rows == 1 ? MAX(makespan, 1) : MAX(longest, makespan / rows + longest / 2);
}

/* One past the last batch of the row that starts with this one. */
static int row_end(const struct canvas *canvas, int first) {
    const struct plan *plan = &canvas->report->result->plan;
    int end = first + 1;
    while (end < plan->batches &&
           plan->batch[end].end - plan->batch[first].start <= canvas->row_time)
        end++;
    return end;
}

static double width_of(const struct canvas *canvas, int64_t time) {
    return (double)time / (double)canvas->row_time * WIDTH;
}

/* To a tenth of a pixel. Much quicker than printf's %f, and the same in any locale. */
static struct shown pixels(double value) {
    return number_show(llround(10 * value), 10);
}

static void open_box(FILE *out, const char *class, double x, double y, double width,
                     double height) {
    fprintf(out, "<rect class=\"%s\" x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\">", class,
            pixels(x).text, pixels(y).text, pixels(MAX(width, 1.5)).text,
            pixels(MAX(height, 1.5)).text);
}

/* As much of the text as fits a width, or nothing if that is too little to tell it by. */
static void label(FILE *out, const char *class, double x, double y, double width, const char *text,
                  bool may_cut) {
    char shown[160];
    text_harmless(shown, sizeof shown, text);
    size_t length = strlen(shown), cut = 0;
    int room = (int)(width / LETTER), letters = 0;
    uint32_t character;
    for (size_t at = 0; at < length; letters += character >= 0x2E80 ? 2 : 1) {
        cut = letters < room ? at : cut;
        at += (size_t)text_decode(shown + at, length - at, &character);
    }
    if (letters > room && (!may_cut || room < 4))
        return;
    shown[letters > room ? cut : length] = '\0';
    fprintf(out, "<text class=\"%s\" x=\"%s\" y=\"%s\">", class, pixels(x).text, pixels(y).text);
    write_markup(out, shown);
    fputs(letters > room ? "\u2026</text>" : "</text>", out);
}

static void draw_job(const struct canvas *canvas, int j, double x, double bottom, double height) {
    const kiln_instance *instance = canvas->report->instance;
    const struct plan *plan = &canvas->report->result->plan;
    const struct job *job = &instance->job[j];
    int64_t lateness = plan_lateness(plan, instance, j);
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
    fprintf(canvas->out, "\nbatch %d, ends %s\ndue %s: %s %s\nduration %s, size %s</title></rect>",
            plan->batch_of[j] + 1, show_moment(instance, job->due + lateness).text,
            show_moment(instance, job->due).text, show_span(instance, llabs(lateness)).text,
            lateness > 0 ? "late" : "to spare", show_span(instance, job->duration).text,
            show_size(instance, job->size).text);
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
    fprintf(canvas->out, "<title>batch %d\n%s to %s\nload %s of %s</title></rect>", b + 1,
            show_moment(instance, batch->start).text, show_moment(instance, batch->end).text,
            show_size(instance, batch->load).text, show_size(instance, instance->capacity).text);
    label(canvas->out, "dim", x + 3, canvas->top - 4, width - 4, number_show(b + 1, 1).text, false);
    int64_t lateness = plan_batch_lateness(plan, instance, b);
    char over[sizeof(struct shown) + 1];
    snprintf(over, sizeof over, "+%s", show_time(instance, lateness).text);
    if (lateness > 0)
        label(canvas->out, "over", x + 1, canvas->top - 17, width - 2, over, false);
    for (int m = 0; m < batch->jobs; m++) {
        int j = plan->member[batch->first + m];
        double height = (double)instance->job[j].size / (double)instance->capacity * canvas->height;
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
            LEFT - 6, canvas->top + 8, show_size(instance, instance->capacity).text, LEFT - 6,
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
                x.text, bottom, x.text, bottom + 17,
                (instance->on_clock ? calendar_show(llround(tick * unit))
                                    : show_span(instance, llround(time)))
                    .text);
    }
}

static void draw_legend(FILE *out, int top) {
    static const char *const entries[][2] = {
        {"ok", "on time"}, {"late", "late"}, {"worst", "latest of all"}, {"oven", "unused"}};
    for (int e = 0; e < COUNT_OF(entries); e++)
        fprintf(out,
                "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"14\" height=\"12\"/><text x=\"%d\" "
                "y=\"%d\">%s</text>",
                entries[e][0], LEFT + 100 * e, top, LEFT + 100 * e + 19, top + 10, entries[e][1]);
    fprintf(out,
            "<text class=\"dim\" x=\"%d\" y=\"%d\">Width is time and height is size. Above a "
            "batch: its number, "
            "and how late its latest job is.</text>\n",
            LEFT + 420, top + 10);
}

static void draw_heading(FILE *out, const struct report *report) {
    struct summary summary;
    summarise(&summary, report);
    label(out, "title", LEFT, 28, WIDTH * 0.6, report->title, true);
    label(out, "line", LEFT, 50, WIDTH * 1.1, summary.quality, true);
    label(out, "line", LEFT, 68, WIDTH * 1.1, summary.lateness, true);
}

void draw_plan(FILE *out, const struct report *report, bool with_heading) {
    const struct plan *plan = &report->result->plan;
    struct canvas canvas = {.out = out, .report = report, .row_time = row_time(plan)};
    int rows = 0, legend = with_heading ? 84 : 6;
    for (int first = 0; first < plan->batches; first = row_end(&canvas, first))
        rows++;
    canvas.height = rows == 1 ? 240 : rows <= 4 ? 150 : 110;
    canvas.top = legend + 22 + ABOVE;
    int height = canvas.top - ABOVE + rows * (ABOVE + canvas.height + BELOW);
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"plan\" data-format=\"kiln-chart/1\" "
            "role=\"img\" "
            "aria-label=\"The batches along time\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d "
            "%d\">\n%s"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            PICTURE_WIDTH, height, PICTURE_WIDTH, height, style);
    if (with_heading)
        draw_heading(out, report);
    draw_legend(out, legend);
    for (int first = 0, end; first < plan->batches; first = end) {
        end = row_end(&canvas, first);
        canvas.row_start = plan->batch[first].start;
        draw_axes(&canvas, plan->batch[end - 1].end);
        for (int b = first; b < end; b++)
            draw_batch(&canvas, b);
        canvas.top += ABOVE + canvas.height + BELOW;
    }
    fputs("</svg>\n", out);
}

void write_result_svg(FILE *out, const struct report *report) {
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
    draw_plan(out, report, true);
}
