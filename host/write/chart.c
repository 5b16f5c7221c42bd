#include "host/write/chart.h"

#include "host/write/axis.h"
#include "host/write/plain_times.h"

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
    fprintf(canvas->out, "\nbatch %s, ends %s",
            name_of_batch(canvas->report->result, plan->batch_of[j]).text,
            say_moment(instance, plan->batch[plan->batch_of[j]].end).text);
    if (job->due < ENDLESS)
        fprintf(canvas->out, "\ndue %s: %s %s", say_moment(instance, job->due).text,
                say_about(instance, llabs(lateness)).text, lateness > 0 ? "late" : "to spare");
    fprintf(canvas->out, "\nduration %s, size %s", say_length(instance, job->duration).text,
            show_size(instance, pieces * job->size).text);
    if (instance->has_releases)
        fprintf(canvas->out, "\nreleased %s", say_moment(instance, job->release).text);
    if (job->deadline < ENDLESS)
        fprintf(canvas->out, "\ndeadline %s", say_moment(instance, job->deadline).text);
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
            say_length(canvas->report->instance, batch->setup).text);
    close_title(canvas, batch->family);
}

void draw_batch(const struct canvas *canvas, int b) {
    const kiln_instance *instance = canvas->report->instance;
    const struct plan *plan = &canvas->report->result->plan;
    const struct plan_batch *batch = &plan->batch[b];
    int64_t capacity = oven_at(&instance->core, batch->oven).capacity;
    double x = x_at(canvas, batch->start), width = x_at(canvas, batch->end) - x,
           bottom = canvas->top + canvas->height;
    struct shown name = name_of_batch(canvas->report->result, b);
    draw_setup(canvas, batch);
    if (width <= 0 && batch->end > batch->start)
        return;
    open_box(canvas->out, "oven", x, canvas->top, width, canvas->height);
    fprintf(canvas->out, "<title>batch %s\n%s to %s\nload %s of %s", name.text,
            say_moment(instance, batch->start).text, say_moment(instance, batch->end).text,
            show_size(instance, batch->load).text, show_size(instance, capacity).text);
    close_title(canvas, batch->family);
    label(canvas->out, "dim", x + 3, canvas->top - 4, width - 4, name.text, false);
    int64_t lateness = plan_batch_lateness(plan, &instance->core, b);
    char over[sizeof(struct shown) + 1];
    snprintf(over, sizeof over, "+%s", say_about(instance, MAX(lateness, 0)).text);
    if (lateness > 0 && canvas->above >= 30)
        label(canvas->out, "over", x + 1, canvas->top - 17, width - 2, over, false);
    for (int m = batch->first, pieces; m < MIN(batch->first + batch->jobs, canvas->shown.members);
         m += pieces) {
        pieces = pieces_from(canvas->report, m);
        double height = (double)(pieces * instance->core.job[plan->member[m]].size) /
                        (double)MAX(capacity, batch->load) * canvas->height;
        draw_job(canvas, plan->member[m], pieces, bottom, height);
        bottom -= height;
    }
    if (is_broken(canvas->report->result, b))
        mark_fault(canvas->out, x, canvas->top, width, canvas->height);
    if (batch->start >= canvas->row_start)
        fprintf(canvas->out, "<path class=\"door\" d=\"M%s %dv%d\"/>\n", pixels(x).text,
                canvas->top - 12, canvas->height + 12);
}

void draw_ticks(const struct canvas *canvas, int y, int64_t end) {
    draw_axis(canvas->out, canvas->report->instance,
              (struct axis){canvas->row_start, canvas->row_time, end, canvas->left,
                            PICTURE_WIDTH - MARGIN - canvas->left, y, 0});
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
                   {"closed", "closed", closed_hours},
                   {"fault", "fault", canvas->report->result->review != NULL}};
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
            x, top + 10, canvas->above >= 30 ? ", and its lateness" : "");
}

int open_chart(const struct canvas *canvas, bool with_heading, int height, bool closed_hours) {
    int legend = with_heading ? HEADING_HEIGHT : 6;
    bool is_cut = height > 0 && canvas->shown.members < canvas->report->result->plan.placed;
    int top = legend + (is_cut ? 42 : 22);
    open_picture(canvas->out, "The batches along time", top + height);
    if (is_cut)
        fprintf(canvas->out,
                "<text class=\"line day\" x=\"%d\" y=\"%d\">A plan of over %d jobs is too large to "
                "draw. Here are the first %d jobs, in %d of its %d batches.</text>\n",
                MARGIN, top - 10, MOST_SHOWN_JOBS, canvas->shown.members, canvas->shown.batches,
                canvas->report->result->plan.batches);
    if (with_heading) {
        struct summary summary;
        summarise(&summary, canvas->report);
        draw_heading(canvas->out, canvas->report->title, &summary);
    }
    if (height > 0)
        draw_legend(canvas, legend, closed_hours);
    return top;
}
