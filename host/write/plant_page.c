/* A plant's page, and its Gantt chart as a file. */
#include "host/write/plant.h"

static void write_demands(FILE *out, const struct report *report) {
    const struct plant *plant = &report->instance->core.plant->plant;
    fputs(
        "<h2>Demands</h2>\n<div "
        "class=\"loads\"><table><thead><tr><th>product<th>amount<th>due<th>met<th>late by<tbody>\n",
        out);
    for (int d = 0; d < plant->demands; d++) {
        const struct order *demand = &plant->demand[d];
        int64_t met = report->result->timetable.met[d];
        fputs("<tr><td>", out);
        write_markup(out, state_name(report->instance, demand->state));
        fprintf(
            out, "<td>%s<td>%s<td>%s<td class=\"late\">%s\n", show_millionths(demand->amount).text,
            show_span(report->instance, demand->time).text, show_span(report->instance, met).text,
            met > demand->time ? show_span(report->instance, met - demand->time).text : "");
    }
    fputs("</table></div>\n", out);
}

void write_plant_html(FILE *out, const struct report *report) {
    struct summary summary;
    struct time_windows *windows = plan_windows(report);
    summarise_plant(&summary, report);
    open_page(out, "Plant schedule", report, &summary);
    if (has_schedule(report->result)) {
        fputs("<h2>Batches by unit</h2>\n<p class=\"screen\">Point at a batch for its details. Its "
              "colour is that of the product that it leads to.</p>\n",
              out);
        draw_gantt(out, report, windows, false);
        write_demands(out, report);
    }
    if (windows) {
        fprintf(out,
                "<h2>Time windows</h2>\n<p>Each batch has to run within its line for L_max to be "
                "%s or less. The bar is where it runs.</p>\n",
                show_span(report->instance, MAX(report->result->lmax, 0)).text);
        draw_windows(out, report, windows);
        fputs("<h2>Load on each unit</h2>\n<p>The batches to be expected at once if each started "
              "anywhere in its window. Above the dashed line, at 1, they compete.</p>\n",
              out);
        draw_loads(out, report, windows);
    }
    if (has_schedule(report->result)) {
        fputs("<h2>Stock levels</h2>\n<p>Demands are taken out when they are due, or when they are "
              "met if that is later. States that never hold stock are left out.</p>\n",
              out);
        draw_stocks(out, report, windows);
        write_bounds_section(out, report);
    }
    write_account_section(out, report->instance);
    fputs("</body></html>\n", out);
    time_windows_free(windows);
}

void write_plant_svg(FILE *out, const struct report *report) {
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
    draw_gantt(out, report, NULL, true);
}
