/* A plant's pictures. Each is a stack of rows over one time axis. */
#include "host/write/axis.h"
#include "host/write/plain_times.h"
#include "host/write/plant.h"

enum {
    LEFT = 150,
    WIDTH = PICTURE_WIDTH - LEFT - MARGIN,
    KEY_ROW = 20,
    KEY_WIDTH = 150,
    KEYS_A_ROW = WIDTH / KEY_WIDTH,
    MOST_KEYS = 60,
    GANTT_ROW = 32,
    CURVE_ROW = 50,
    LOAD_POINTS = 300
};

struct chart {
    FILE *out;
    const struct report *report;
    const struct plant *plant;
    int64_t span;
    int top;                        /* of the next row */
    short product[MAX_PLANT_ITEMS]; /* that each task leads to soonest, from 1; or 0 */
};

static double x_of(const struct chart *chart, int64_t time) {
    return LEFT + (double)MAX(MIN(time, chart->span), 0) / (double)chart->span * WIDTH;
}

/* Works back from the demands, a step at a time, so that a task gets the nearest. */
static void find_products(struct chart *chart) {
    const struct plant *plant = chart->plant;
    short of_state[MAX_PLANT_STATES] = {0}, products = 0;
    for (int d = 0; d < plant->demands; d++)
        if (!of_state[plant->demand[d].state])
            of_state[plant->demand[d].state] = ++products;
    for (bool more = true; more;) {
        more = false;
        for (int task = 0; task < plant->tasks; task++)
            FOR_PORTIONS (portion, plant, task)
                if (!chart->product[task] && portion->amount > 0 &&
                    (chart->product[task] = of_state[portion->state]))
                    more = true;
        for (int task = 0; task < plant->tasks; task++)
            FOR_PORTIONS (portion, plant, task)
                if (portion->amount < 0 && !of_state[portion->state])
                    of_state[portion->state] = chart->product[task];
    }
}

/* A far due date or window would squeeze the plan into a corner, so the axis stops at twice its
 * end. */
static void open_chart(struct chart *chart, FILE *out, const struct report *report,
                       const struct time_windows *windows, const char *description, int top,
                       int height) {
    const struct plant_problem *problem = report->instance->core.plant;
    int64_t end = 1, last = 1;
    for (int s = 0; s < report->result->timetable.slots; s++) {
        const struct slot *slot = &report->result->timetable.slot[s];
        end = MAX(end, slot->end);
        last = MAX(last, windows ? window_end(windows, activity_of(problem, slot)) : slot->end);
    }
    *chart = (struct chart){out, report, &problem->plant, MAX(end, MIN(last, 2 * end)), top, {0}};
    find_products(chart);
    open_picture(out, description, top + height + AXIS_HEIGHT);
    if (height > 0)
        draw_axis(out, report->instance,
                  (struct axis){0, chart->span, chart->span, LEFT, WIDTH, top + height, height});
}

static void open_row(const struct chart *chart, const char *name, int height) {
    label(chart->out, "", 4, chart->top + MIN(height, GANTT_ROW) / 2.0 + 4, LEFT - 34, name, true);
    fprintf(chart->out, "<path class=\"tick\" stroke-width=\".5\" d=\"M4 %dH%d\"/>\n",
            chart->top + height, LEFT + WIDTH);
}

static void open_colour(FILE *out, int product, bool dark) {
    fprintf(out, "<g fill=\"hsl(%d,%d%%,%d%%)\">", (product * 137 + 70) % 360, product ? 55 : 0,
            dark ? 55 : 76);
}

/* The states that are demanded, in the order of find_products. Returns how many, up to MOST_KEYS.
 */
static int list_products(const struct plant *plant, int *state) {
    int products = 0;
    for (int d = 0; d < plant->demands && products < MOST_KEYS; d++)
        if (d == 0 || plant->demand[d].state != plant->demand[d - 1].state)
            state[products++] = plant->demand[d].state;
    return products;
}

static void draw_key(FILE *out, const kiln_instance *instance, const int *state, int products,
                     int top) {
    label(out, "dim", 4, top + 10, LEFT, "leads to", false);
    for (int p = 0; p < products; p++) {
        int x = LEFT + p % KEYS_A_ROW * KEY_WIDTH, y = top + p / KEYS_A_ROW * KEY_ROW;
        open_colour(out, p + 1, false);
        open_box(out, "key", x, y, 14, 12);
        fputs("</rect></g>", out);
        label(out, "", x + 19, y + 10, KEY_WIDTH - 24, state_name(instance, state[p]), true);
    }
}

static void draw_slot(const struct chart *chart, const struct slot *slot, double y, double height) {
    const kiln_instance *instance = chart->report->instance;
    struct activity_name name = activity_name(instance, activity_of(instance->core.plant, slot));
    double x = x_of(chart, slot->start), width = x_of(chart, slot->end) - x;
    int product = chart->product[slot->task];
    open_colour(chart->out, product, height < 10);
    open_box(chart->out, height < 10 ? "" : "batch", x, y, width, height);
    fputs("<title>", chart->out);
    write_markup(chart->out, name.text);
    fprintf(chart->out, "\n%s to %s\nsize %s</title></rect>",
            say_moment(instance, slot->start).text, say_moment(instance, slot->end).text,
            show_millionths(chart->plant->task[slot->task].size).text);
    if (height >= 10)
        label(chart->out, "", x + 2, y + height / 2 + 4, width - 2, task_name(instance, slot->task),
              true);
    if (is_broken(chart->report->result, (int)(slot - chart->report->result->timetable.slot)))
        mark_fault(chart->out, x, y, width, height);
    fputs("</g>\n", chart->out);
}

void draw_gantt(FILE *out, const struct report *report, const struct time_windows *windows,
                bool with_heading) {
    const struct timetable *timetable = &report->result->timetable;
    int units = timetable->slots > 0 ? report->instance->core.plant->plant.units : 0;
    struct chart chart;
    int state[MOST_KEYS],
        products = units ? list_products(&report->instance->core.plant->plant, state) : 0,
        top = with_heading ? HEADING_HEIGHT : 4;
    open_chart(&chart, out, report, windows, "The batches by unit",
               top + (int)divide_up(products, KEYS_A_ROW) * KEY_ROW, units * GANTT_ROW);
    if (products > 0)
        draw_key(out, report->instance, state, products, top);
    if (with_heading) {
        struct summary summary;
        summarise_plant(&summary, report);
        draw_heading(out, report->title, &summary);
    }
    for (int unit = 0, s = 0; unit < units; unit++, chart.top += GANTT_ROW) {
        open_row(&chart, unit_name(report->instance, unit), GANTT_ROW);
        for (; s < timetable->slots && timetable->slot[s].unit == unit; s++)
            draw_slot(&chart, &timetable->slot[s], chart.top + 4, GANTT_ROW - 8);
    }
    fputs("</svg>\n", out);
}

void draw_windows(FILE *out, const struct report *report, const struct time_windows *windows) {
    const struct plant_problem *problem = report->instance->core.plant;
    const struct slot *slot = report->result->timetable.slot, *end = slot + problem->batches;
    int line = report->result->timetable.slots > 300 ? 3 : 6, gap = 16;
    struct chart chart;
    open_chart(&chart, out, report, windows, "The time windows", 4,
               report->result->timetable.slots * line + problem->plant.units * gap);
    for (int unit = 0; unit < problem->plant.units; unit++) {
        int batches = 0;
        while (slot + batches < end && slot[batches].unit == unit)
            batches++;
        int height = batches * line + gap;
        open_row(&chart, unit_name(report->instance, unit), height);
        for (int m = 0, y = chart.top + gap / 2; m < batches; m++, slot++, y += line) {
            int a = activity_of(problem, slot);
            int64_t from = window_start(windows, a), to = window_end(windows, a);
            fprintf(out,
                    "<path class=\"tick window\" d=\"M%s %sH%s\"><title>%s to %s</title></path>",
                    pixels(x_of(&chart, from)).text, pixels(y + (line - 1) / 2.0).text,
                    pixels(x_of(&chart, to)).text, say_moment(report->instance, from).text,
                    say_moment(report->instance, to).text);
            draw_slot(&chart, slot, y, line - 1);
        }
        chart.top += height;
    }
    fputs("</svg>\n", out);
}

static struct shown y_of(const struct chart *chart, double share) {
    return pixels(chart->top + CURVE_ROW - (CURVE_ROW - 8) * share);
}

static void mark_top(const struct chart *chart, const char *text) {
    fprintf(chart->out, "<text class=\"dim\" text-anchor=\"end\" x=\"%d\" y=\"%d\">%s</text>\n",
            LEFT - 4, chart->top + 12, text);
}

void draw_loads(FILE *out, const struct report *report, const struct time_windows *windows) {
    int units = report->instance->core.plant->plant.units;
    struct chart chart;
    open_chart(&chart, out, report, windows, "The load on each unit", 4, units * CURVE_ROW);
    int points = (int)MIN(chart.span, LOAD_POINTS);
    for (int unit = 0; unit < units; unit++, chart.top += CURVE_ROW) {
        double load[LOAD_POINTS], peak = 1;
        for (int p = 0; p < points; p++) {
            load[p] = windows_load(windows, BY_DEMAND, unit,
                                   (int64_t)((wide)chart.span * (2 * p + 1) / (2 * points)));
            peak = MAX(peak, load[p]);
        }
        open_row(&chart, unit_name(report->instance, unit), CURVE_ROW);
        mark_top(&chart, number_show(llround(10 * peak), 10).text);
        fprintf(out, "<path class=\"curve\" d=\"M%d %s", LEFT, y_of(&chart, 0).text);
        for (int p = 0; p < points; p++)
            fprintf(out, "V%sH%s", y_of(&chart, load[p] / peak).text,
                    pixels(LEFT + (double)WIDTH * (p + 1) / points).text);
        fprintf(out, "V%s\"/><path stroke=\"#b3261e\" stroke-dasharray=\"4 3\" d=\"M%d %sh%d\"/>\n",
                y_of(&chart, 0).text, LEFT, y_of(&chart, 1 / peak).text, WIDTH);
    }
    fputs("</svg>\n", out);
}

/* Goes through a state's levels, with its demands taken out, and returns the highest. With a `top`
 * to scale them by, it also draws them. */
static int64_t trace_stock(const struct chart *chart, const struct report *report, int state,
                           int64_t top) {
    const struct timetable *timetable = &report->result->timetable;
    const struct plant *plant = &report->instance->core.plant->plant;
    int64_t level = 0, highest = 0;
    int e = 0, d = 0;
    while (timetable->event[e].state < state)
        e++;
    while (d < plant->demands && plant->demand[d].state < state)
        d++;
    for (;;) {
        int64_t change = e < timetable->events && timetable->event[e].state == state
                             ? timetable->event[e].time
                             : ENDLESS;
        int64_t taken = d < plant->demands && plant->demand[d].state == state
                            ? MAX(timetable->met[d], plant->demand[d].time)
                            : ENDLESS;
        if (MIN(change, taken) == ENDLESS ||
            (top && MIN(change, taken) >= chart->span + (taken < change ? 0 : 1)))
            return highest;
        level += change <= taken ? timetable->event[e++].change : -plant->demand[d++].amount;
        highest = MAX(highest, level);
        if (top)
            fprintf(chart->out, "H%sV%s", pixels(x_of(chart, MIN(change, taken))).text,
                    y_of(chart, (double)MAX(level, 0) / (double)top).text);
    }
}

void draw_stocks(FILE *out, const struct report *report, const struct time_windows *windows) {
    const struct plant_problem *problem = report->instance->core.plant;
    int rows = 0;
    for (int state = 0; state < problem->plant.states; state++)
        rows += trace_stock(NULL, report, state, 0) > 0;
    struct chart chart;
    open_chart(&chart, out, report, windows, "The stock of each state", 4, rows * CURVE_ROW);
    for (int state = 0; state < chart.plant->states; state++) {
        int64_t top = trace_stock(NULL, report, state, 0);
        if (top == 0)
            continue;
        open_row(&chart, state_name(report->instance, state), CURVE_ROW);
        mark_top(&chart, show_millionths(top).text);
        fprintf(out, "<path class=\"curve\" d=\"M%d %s", LEFT, y_of(&chart, 0).text);
        trace_stock(&chart, report, state, top);
        fprintf(out, "H%dV%s\"/>\n", LEFT + WIDTH, y_of(&chart, 0).text);
        chart.top += CURVE_ROW;
    }
    fputs("</svg>\n", out);
}
