/* One oven that never closes: its batches run on from row to row, and no row cuts one. */
#include "host/write/chart.h"

enum {
    LEFT = MARGIN,
    ABOVE = 32, /* a row's oven, for the batches' numbers and lateness */
    BAND = 16,  /* below it, for the families */
    BELOW = 36
};

/* A setup is drawn just before its batch. */
static int64_t set_up_from(const struct plan *plan, int batch) {
    return plan->batch[batch].start - plan->batch[batch].setup;
}

/* The least time that holds the longest batch, and as many average ones as suit a row. */
static int64_t row_time(const struct plan *plan, int batches) {
    if (batches == 0)
        return 1;
    int64_t makespan = plan->batch[batches - 1].end - set_up_from(plan, 0), longest = 1;
    for (int b = 0; b < batches; b++)
        longest = MAX(longest, plan->batch[b].end - set_up_from(plan, b));
    int rows = (batches + BATCHES_A_ROW - 1) / BATCHES_A_ROW;
    return rows == 1 ? MAX(makespan, 1) : MAX(longest, makespan / rows + longest / 2);
}

/* One past the last batch of the row that starts with this one. */
static int row_end(const struct canvas *canvas, int first) {
    const struct plan *plan = &canvas->report->result->plan;
    int end = first + 1;
    while (end < canvas->shown.batches &&
           plan->batch[end].end - set_up_from(plan, first) <= canvas->row_time)
        end++;
    return end;
}

/* A family's name stands under the first of its batches in a row, as far as they reach. */
static void draw_family(const struct canvas *canvas, int b, int row_first, int row_last) {
    const kiln_instance *instance = canvas->report->instance;
    const struct plan *plan = &canvas->report->result->plan;
    const struct plan_batch *batch = &plan->batch[b], *last = batch;
    double x = x_at(canvas, batch->start);
    if (batch->family == NO_FAMILY || (b > row_first && batch[-1].family == batch->family))
        return;
    while (last < &plan->batch[row_last] && last[1].family == batch->family)
        last++;
    double width = x_at(canvas, last->end) - x;
    fprintf(canvas->out,
            "<rect fill=\"hsl(%d,45%%,85%%)\" x=\"%s\" y=\"%d\" width=\"%s\" "
            "height=\"%d\"><title>from batch %s",
            family_hue(batch->family), pixels(x).text, canvas->top + canvas->height + 1,
            pixels(width).text, BAND - 1, name_of_batch(canvas->report->result, b).text);
    close_title(canvas, batch->family);
    label(canvas->out, "", x + 2, canvas->top + canvas->height + BAND - 4, width - 2,
          family_name(instance, batch->family), true);
}

static void draw_one_oven(FILE *out, const struct report *report, bool with_heading) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    struct canvas canvas = {
        .out = out, .report = report, .shown = shown_extent(report), .left = LEFT, .above = ABOVE};
    canvas.row_time = row_time(plan, canvas.shown.batches);
    int rows = 0, band = instance->families.count > 0 ? BAND : 0;
    for (int first = 0; first < canvas.shown.batches; first = row_end(&canvas, first))
        rows++;
    canvas.height = rows == 1 ? 240 : rows <= 4 ? 150 : 110;
    canvas.top =
        open_chart(&canvas, with_heading, rows * (ABOVE + canvas.height + band + BELOW), false) +
        ABOVE;
    for (int first = 0, end; first < canvas.shown.batches; first = end) {
        int bottom = canvas.top + canvas.height;
        end = row_end(&canvas, first);
        canvas.row_start = set_up_from(plan, first);
        fprintf(out,
                "<text class=\"dim\" text-anchor=\"end\" x=\"%d\" y=\"%d\">%s</text>"
                "<text class=\"dim\" text-anchor=\"end\" x=\"%d\" y=\"%d\">0</text>\n",
                LEFT - 6, canvas.top + 8, show_size(instance, instance->core.capacity).text,
                LEFT - 6, bottom);
        draw_ticks(&canvas, bottom + band, plan->batch[end - 1].end);
        for (int b = first; b < end; b++) {
            draw_family(&canvas, b, first, end - 1);
            draw_batch(&canvas, b);
        }
        canvas.top += ABOVE + canvas.height + band + BELOW;
    }
    fputs("</svg>\n", out);
}

void draw_plan(FILE *out, const struct report *report, bool with_heading) {
    const struct instance *shop = &report->result->resolved.core;
    (shop->ovens > 1 || oven_at(shop, 0).calendar ? draw_lanes : draw_one_oven)(out, report,
                                                                                with_heading);
}

void write_result_svg(FILE *out, const struct report *report) {
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
    draw_plan(out, report, true);
}
