#include "host/write/chart.h"

void close_title(const struct canvas *canvas, int64_t family) {
    fputs(family == NO_FAMILY ? "" : "\nfamily ", canvas->out);
    write_markup(canvas->out, family_name(canvas->report->instance, family));
    fputs("</title></rect>", canvas->out);
}

static void write_job_title(const struct canvas *canvas, int j, int pieces) {
    const kiln_instance *instance = canvas->report->instance;
    const struct plan *plan = &canvas->report->result->plan;
    const struct job *job = &instance->core.job[j];
    int64_t lateness = plan_lateness(plan, &instance->core, j);
    fputs("<title>", canvas->out);
    write_markup(canvas->out, instance_id(instance, j));
    if (extras_of(&instance->core, j)->pieces > 1)
        fprintf(canvas->out, ", %d of %d pieces", pieces, extras_of(&instance->core, j)->pieces);
    fprintf(canvas->out, "\nbatch %d, ends %s", plan->batch_of[j] + 1,
            show_moment(instance, plan->batch[plan->batch_of[j]].end).text);
    if (job->due < ENDLESS)
        fprintf(canvas->out, "\ndue %s: %s %s", show_moment(instance, job->due).text,
                show_span(instance, llabs(lateness)).text, lateness > 0 ? "late" : "to spare");
    fprintf(canvas->out, "\nduration %s, size %s", show_span(instance, job->duration).text,
            show_size(instance, pieces * job->size).text);
    if (instance->has_releases)
        fprintf(canvas->out, "\nreleased %s", show_moment(instance, job->release).text);
    if (job->deadline < ENDLESS)
        fprintf(canvas->out, "\ndeadline %s", show_moment(instance, job->deadline).text);
    close_title(canvas, job->family);
}

static void draw_job(const struct canvas *canvas, int j, int pieces, double bottom, double height) {
    const kiln_instance *instance = canvas->report->instance;
    const struct plan *plan = &canvas->report->result->plan;
    int64_t lateness = plan_lateness(plan, &instance->core, j),
            start = plan->batch[plan->batch_of[j]].start;
    int64_t end = start + instance->core.job[j].duration;
    double x = x_at(canvas, start), width = x_at(canvas, end) - x;
    bool worst = lateness == plan->lmax && lateness > 0;
    if (end <= canvas->row_start && start < canvas->row_start)
        return;
    fputs("<g>", canvas->out);
    open_box(canvas->out,
             worst          ? "worst"
             : lateness > 0 ? "late"
                            : "ok",
             x, bottom - height, width, height);
    write_job_title(canvas, j, pieces);
    if (height >= 10)
        label(canvas->out, worst ? "on" : "", x + 2, bottom - height / 2 + 4, width - 2,
              instance_id(instance, j), true);
    fputs("</g>\n", canvas->out);
}

static void draw_setup(const struct canvas *canvas, const struct plan_batch *batch) {
    double x = x_at(canvas, batch->start - batch->setup), width = x_at(canvas, batch->start) - x;
    if (width <= 0)
        return;
    open_box(canvas->out, "setup", x, canvas->top + canvas->height - 14, width, 14);
    fprintf(canvas->out, "<title>setup of %s",
            show_span(canvas->report->instance, batch->setup).text);
    close_title(canvas, batch->family);
}

void draw_batch(const struct canvas *canvas, int b) {
    const kiln_instance *instance = canvas->report->instance;
    const struct plan *plan = &canvas->report->result->plan;
    const struct plan_batch *batch = &plan->batch[b];
    int64_t capacity = oven_at(&instance->core, batch->oven).capacity;
    double x = x_at(canvas, batch->start), width = x_at(canvas, batch->end) - x,
           bottom = canvas->top + canvas->height;
    draw_setup(canvas, batch);
    if (width <= 0 && batch->end > batch->start)
        return;
    open_box(canvas->out, "oven", x, canvas->top, width, canvas->height);
    fprintf(canvas->out, "<title>batch %d\n%s to %s\nload %s of %s", b + 1,
            show_moment(instance, batch->start).text, show_moment(instance, batch->end).text,
            show_size(instance, batch->load).text, show_size(instance, capacity).text);
    close_title(canvas, batch->family);
    label(canvas->out, "dim", x + 3, canvas->top - 4, width - 4, number_show(b + 1, 1).text, false);
    int64_t lateness = plan_batch_lateness(plan, &instance->core, b);
    char over[sizeof(struct shown) + 1];
    snprintf(over, sizeof over, "+%s", show_time(instance, lateness).text);
    if (lateness > 0 && canvas->above >= 30)
        label(canvas->out, "over", x + 1, canvas->top - 17, width - 2, over, false);
    for (int m = batch->first, pieces; m < batch->first + batch->jobs; m += pieces) {
        pieces = pieces_from(canvas->report, m);
        double height = (double)(pieces * instance->core.job[plan->member[m]].size) /
                        (double)capacity * canvas->height;
        draw_job(canvas, plan->member[m], pieces, bottom, height);
        bottom -= height;
    }
    if (batch->start >= canvas->row_start)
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

void draw_ticks(const struct canvas *canvas, int y, int64_t end) {
    const kiln_instance *instance = canvas->report->instance;
    double scale = (double)instance->time_scale, unit = (double)instance->unit_seconds;
    double step = tick_step(instance, (double)canvas->row_time / scale);
    double origin = instance->on_clock ? (double)instance->start / unit : 0;
    double first = ceil((origin + (double)canvas->row_start / scale) / step - 1e-9);
    for (int t = 0; t <= 12; t++) {
        double tick = (first + t) * step, time = (tick - origin) * scale;
        if (time > (double)end + 1e-3)
            break;
        struct shown x =
            pixels(canvas->left + (time - (double)canvas->row_start) / (double)canvas->row_time *
                                      (PICTURE_WIDTH - MARGIN - canvas->left));
        fprintf(canvas->out,
                "<path class=\"tick\" d=\"M%s %dv5\"/><text class=\"dim\" text-anchor=\"middle\" "
                "x=\"%s\" y=\"%d\">%s</text>\n",
                x.text, y, x.text, y + 17,
                (instance->on_clock ? calendar_show(llround(tick * unit))
                                    : show_span(instance, llround(time)))
                    .text);
    }
}

static void draw_legend(const struct canvas *canvas, int top, bool closed_hours) {
    const struct {
        const char *class, *text;
        bool shown;
    } entries[] = {{"ok", "on time", true},
                   {"late", "late", true},
                   {"worst", "latest of all", true},
                   {"oven", "unused", true},
                   {"setup", "setup", canvas->report->instance->longest_setup > 0},
                   {"closed", "closed", closed_hours}};
    int x = MARGIN;
    for (int e = 0; e < COUNT_OF(entries); e++) {
        if (!entries[e].shown)
            continue;
        fprintf(canvas->out,
                "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"14\" height=\"12\"/><text x=\"%d\" "
                "y=\"%d\">%s</text>",
                entries[e].class, x, top, x + 19, top + 10, entries[e].text);
        x += e < 4 ? 100 : 80;
    }
    fprintf(canvas->out,
            "<text class=\"dim\" x=\"%d\" y=\"%d\">Width is time and height is size. Above a "
            "batch: its number%s.</text>\n",
            x, top + 10, canvas->above >= 30 ? ", and how late its latest job is" : "");
}

int open_chart(const struct canvas *canvas, bool with_heading, int height, bool closed_hours) {
    int legend = with_heading ? HEADING_HEIGHT : 6;
    open_picture(canvas->out, "The batches along time", legend + 22 + height);
    if (with_heading) {
        struct summary summary;
        summarise(&summary, canvas->report);
        draw_heading(canvas->out, canvas->report->title, &summary);
    }
    if (height > 0)
        draw_legend(canvas, legend, closed_hours);
    return legend + 22;
}
