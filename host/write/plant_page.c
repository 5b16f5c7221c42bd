/* A plant's page, and its Gantt chart as a file. */
#include "host/write/page.h"
#include "host/write/plain_times.h"
#include "host/write/plant.h"

struct met_demand {
    int demand;
    int64_t lateness;
};

static int latest_first(const void *left, const void *right) {
    const struct met_demand *a = left, *b = right;
    return a->lateness != b->lateness ? COMPARE(b->lateness, a->lateness) : a->demand - b->demand;
}

/* The late ones, worst first; or the others. */
static void write_demands(FILE *out, const struct report *report, bool late) {
    const kiln_instance *instance = report->instance;
    const struct plant *plant = &instance->core.plant->plant;
    struct met_demand row[MAX_PLANT_ITEMS];
    int rows = 0;
    for (int d = 0; d < plant->demands; d++) {
        row[rows] =
            (struct met_demand){d, report->result->timetable.met[d] - plant->demand[d].time};
        rows += (row[rows].lateness > 0) == late;
    }
    if (rows == 0)
        return;
    qsort(row, (size_t)rows, sizeof *row, latest_first);
    fprintf(out,
            "<h2>%s</h2>\n<div "
            "class=\"loads\"><table><thead><tr><th>product<th>amount<th>due<th>met<th>%s<tbody>\n",
            late ? "Late demands" : "Demands that are on time", late ? "late by" : "to spare");
    for (int r = 0; r < rows; r++) {
        const struct order *demand = &plant->demand[row[r].demand];
        bool is_met = report->result->timetable.met[row[r].demand] < ENDLESS;
        fputs("<tr><td>", out);
        write_markup(out, state_name(instance, demand->state));
        fprintf(out, "<td>%s<td>%s<td>%s<td class=\"%s\">%s\n",
                show_millionths(demand->amount).text, say_moment(instance, demand->time).text,
                is_met ? say_moment(instance, demand->time + row[r].lateness).text : "never",
                late ? "late" : "", is_met ? say_about(instance, llabs(row[r].lateness)).text : "");
    }
    fputs("</table></div>\n", out);
}

void write_plant_html(FILE *out, const struct report *report) {
    struct summary summary;
    struct time_windows *windows = plan_windows(report);
    summarise_plant(&summary, report);
    open_page(out, "Plant schedule", report, &summary);
    if (has_schedule(report->result)) {
        write_demands(out, report, true);
        fputs("<h2>Batches by unit</h2>\n<p class=\"screen aside\">Point at a batch for its "
              "details.</p>\n" OPEN_FIGURE,
              out);
        draw_gantt(out, report, windows, false);
        fputs(CLOSE_FIGURE, out);
        write_demands(out, report, false);
    }
    if (windows) {
        fprintf(out,
                "<h2>Time windows</h2>\n<p>Each batch has to run within its line for L_max to be "
                "%s or less. The bar is where it runs.</p>\n" OPEN_FIGURE,
                say_length(report->instance, MAX(report->result->lmax, 0)).text);
        draw_windows(out, report, windows);
        fputs(
            CLOSE_FIGURE
            "<h2>Load on each unit</h2>\n<p>The batches to be expected at once if each started "
            "anywhere in its window. Above the dashed line, at 1, they compete.</p>\n" OPEN_FIGURE,
            out);
        draw_loads(out, report, windows);
        fputs(CLOSE_FIGURE, out);
    }
    if (has_schedule(report->result)) {
        fputs("<h2>Stock levels</h2>\n<p>Demands are taken out when they are due, or when they are "
              "met if that is later. States that never hold stock are left out.</p>\n" OPEN_FIGURE,
              out);
        draw_stocks(out, report, windows);
        fputs(CLOSE_FIGURE, out);
    }
    close_page(out, report);
    time_windows_free(windows);
}

void write_plant_svg(FILE *out, const struct report *report) {
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
    draw_gantt(out, report, NULL, true);
}
