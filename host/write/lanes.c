/* A shop: every row has a lane for each oven, with its closed hours shaded. Rows span equal times,
 * so a batch may go on in the next. A row in which nothing runs is left out. */
#include "host/write/chart.h"

enum { LEFT = 110, ABOVE = 16, BAND = 14, BELOW = 40, MOST_SHADES = 200, DAY_SECONDS = 86400 };

static int64_t set_up_from(const struct plan_batch *batch) {
    return batch->start - batch->setup;
}

/* The stretch that suits batches of the mean length; on the clock, in whole days from midnight. */
static void choose_rows(struct canvas *canvas) {
    const kiln_instance *instance = canvas->report->instance;
    const struct plan *plan = &canvas->report->result->plan;
    int64_t first = ENDLESS, last = 0, longest = 1;
    double total = 0;
    for (const struct plan_batch *batch = plan->batch; batch < plan->batch + canvas->shown.batches;
         batch++) {
        first = MIN(first, set_up_from(batch));
        last = MAX(last, batch->end);
        longest = MAX(longest, batch->end - set_up_from(batch));
        total += (double)(batch->end - set_up_from(batch));
    }
    int64_t suited =
                MAX(llround(MIN(BATCHES_A_ROW * total / canvas->shown.batches, 1e17)), longest),
            span = MAX(last - first, 1);
    canvas->row_start = first;
    canvas->row_time = divide_up(span, divide_up(span, suited));
    int64_t day =
        instance->on_clock ? DAY_SECONDS / instance->unit_seconds * instance->time_scale : ENDLESS;
    if (2 * canvas->row_time < day)
        return;
    int64_t midnight =
        -(instance->start % DAY_SECONDS) * instance->time_scale / instance->unit_seconds;
    canvas->row_start -= (first - midnight) % day;
    canvas->row_time =
        day * MIN(MAX(suited / day, 1), divide_up(MAX(last - canvas->row_start, 1), day));
}

static bool is_in_row(const struct canvas *canvas, const struct plan_batch *batch) {
    int64_t end = canvas->row_start + canvas->row_time;
    return set_up_from(batch) < end &&
           (batch->end > canvas->row_start || batch->start == canvas->row_start);
}

/* Moves on to the first row from here that has a batch. Those before *first are over. */
static bool find_row(struct canvas *canvas, int *first) {
    const struct plan *plan = &canvas->report->result->plan;
    while (*first < canvas->shown.batches && plan->batch[*first].end <= canvas->row_start &&
           plan->batch[*first].start < canvas->row_start)
        ++*first;
    if (*first == canvas->shown.batches)
        return false;
    int64_t idle =
        plan->batch[*first].start - canvas->report->instance->longest_setup - canvas->row_start;
    canvas->row_start += MAX(idle, 0) / canvas->row_time * canvas->row_time;
    return true;
}

static void draw_closed(const struct canvas *canvas, const struct calendar *calendar) {
    int64_t time = MAX(canvas->row_start, 0), end = canvas->row_start + canvas->row_time;
    int64_t number = find_opening(calendar, time);
    for (int shades = 0; time < end && shades < MOST_SHADES; shades++, number++) {
        struct opening opening = has_opening(calendar, number)
                                     ? opening_at(calendar, number)
                                     : (struct opening){ENDLESS, ENDLESS, ENDLESS};
        double x = x_at(canvas, shades ? time : canvas->row_start),
               width = x_at(canvas, opening.from) - x;
        if (width > 0) {
            open_box(canvas->out, "closed", x, canvas->top, width, canvas->height);
            fputs("<title>closed", canvas->out);
            close_title(canvas, NO_FAMILY);
        }
        time = opening.last_start + (opening.last_start < opening.until);
    }
}

static void draw_family(const struct canvas *canvas, const struct plan_batch *batch) {
    double x = x_at(canvas, batch->start), width = x_at(canvas, batch->end) - x;
    int top = canvas->top + canvas->height + 1;
    if (batch->family == NO_FAMILY || width <= 0)
        return;
    fprintf(canvas->out,
            "<rect fill=\"hsl(%d,45%%,85%%)\" x=\"%s\" y=\"%d\" width=\"%s\" height=\"%d\"/>",
            family_hue(batch->family), pixels(x).text, top, pixels(width).text, BAND - 1);
    label(canvas->out, "", x + 2, top + BAND - 4, width - 2,
          family_name(canvas->report->instance, batch->family), true);
}

static void draw_lane(const struct canvas *canvas, int oven, int first) {
    const kiln_instance *instance = canvas->report->instance;
    const struct plan *plan = &canvas->report->result->plan;
    struct shop_oven own = oven_at(&canvas->report->result->resolved.core, oven);
    char capacity[sizeof(struct shown) + 8];
    snprintf(capacity, sizeof capacity, "holds %s", show_size(instance, own.capacity).text);
    label(canvas->out, "line", 4, canvas->top + 14, LEFT - 16, oven_name(instance, oven), true);
    label(canvas->out, "dim", 4, canvas->top + 29, LEFT - 8, capacity, false);
    open_box(canvas->out, "lane", LEFT, canvas->top, PICTURE_WIDTH - MARGIN - LEFT, canvas->height);
    fputs("</rect>", canvas->out);
    if (own.calendar)
        draw_closed(canvas, own.calendar);
    int64_t last_start = canvas->row_start + canvas->row_time + instance->longest_setup;
    for (int b = first; b < canvas->shown.batches && plan->batch[b].start <= last_start; b++)
        if (plan->batch[b].oven == oven && is_in_row(canvas, &plan->batch[b])) {
            draw_family(canvas, &plan->batch[b]);
            draw_batch(canvas, b);
        }
}

void draw_lanes(FILE *out, const struct report *report, bool with_heading) {
    const struct instance *shop = &report->result->resolved.core;
    struct canvas canvas = {.out = out,
                            .report = report,
                            .shown = shown_extent(report),
                            .left = LEFT,
                            .above = ABOVE,
                            .height = shop->ovens <= 6 ? 72 : 36};
    int rows = 0, first = 0,
        lane = ABOVE + canvas.height + (report->instance->families.count > 0 ? BAND : 0);
    bool closes = false;
    for (int k = 0; k < shop->ovens; k++)
        closes |= shop->oven[k].calendar != NULL;
    if (report->result->plan.batches > 0)
        choose_rows(&canvas);
    for (struct canvas counting = canvas; find_row(&counting, &first);
         counting.row_start += counting.row_time)
        rows++;
    canvas.top =
        open_chart(&canvas, with_heading, rows * (shop->ovens * lane + BELOW), closes) + ABOVE;
    for (first = 0; find_row(&canvas, &first); canvas.row_start += canvas.row_time) {
        for (int k = 0; k < shop->ovens; k++, canvas.top += lane)
            draw_lane(&canvas, k, first);
        draw_ticks(&canvas, canvas.top - ABOVE, canvas.row_start + canvas.row_time);
        canvas.top += BELOW;
    }
    fputs("</svg>\n", out);
}
