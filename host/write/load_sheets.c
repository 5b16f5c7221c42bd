/* The page's load lists. Each oven's day is a sheet of its own in print. */
#include "host/write/page.h"
#include "host/write/plain_times.h"

enum { DAY = 86400 };

static void write_caption(FILE *out, const struct report *report, int b) {
    const kiln_instance *instance = report->instance;
    const struct plan_batch *batch = &report->result->plan.batch[b];
    fprintf(out, "<caption><b>Batch %s</b>%s, %s", name_of_batch(report->result, b).text,
            is_broken(report->result, b) ? " <b class=\"fault\">breaks a rule</b>" : "",
            batch->family == NO_FAMILY ? "" : "<b>");
    write_markup(out, family_name(instance, batch->family));
    fprintf(out, "%sload %s of %s", batch->family == NO_FAMILY ? "" : "</b>, ",
            show_size(instance, batch->load).text,
            show_size(instance, oven_at(&instance->core, batch->oven).capacity).text);
    write_element(out, " ", instance->size_unit.name, "");
    /* Within a day, the end needs no date. */
    struct shown end = say_moment(instance, batch->end);
    const char *clock = strrchr(end.text, ' ');
    bool is_same_day = instance->on_clock && clock && strchr(clock, ':') &&
                       day_at(instance, batch->start) == day_at(instance, batch->end);
    fprintf(out, "<br>%s to %s", say_moment(instance, batch->start).text,
            is_same_day ? clock + 1 : end.text);
    if (batch->setup > 0)
        fprintf(out, ", after a setup of %s", say_length(instance, batch->setup).text);
    if (b < report->result->changes.started)
        fputs("; has started", out);
    fputs("</caption>\n", out);
}

static void write_load_list(FILE *out, const struct report *report, int b, struct extent shown) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    const struct plan_batch *batch = &plan->batch[b];
    fputs("<table>", out);
    write_caption(out, report, b);
    fputs("<thead><tr><th>job<th>size<th>duration<th>due<th>late by<tbody>\n", out);
    for (int m = batch->first; m < MIN(batch->first + batch->jobs, shown.members);
         m += pieces_from(report, m)) {
        int j = plan->member[m], pieces = pieces_from(report, m);
        int64_t lateness = plan_lateness(plan, &instance->core, j);
        fputs("<tr><td>", out);
        write_markup(out, instance_id(instance, j));
        if (extras_of(&instance->core, j)->pieces > 1)
            fprintf(out, ", %d of %d", pieces, extras_of(&instance->core, j)->pieces);
        fputs(is_pinned(report->result, j) ? " (pinned)" : "", out);
        fprintf(out, "<td>%s<td>%s<td>%s<td class=\"late\">%s\n",
                show_size(instance, pieces * instance->core.job[j].size).text,
                say_length(instance, instance->core.job[j].duration).text,
                say_moment(instance, instance->core.job[j].due).text,
                lateness > 0 ? say_about(instance, lateness).text : "");
    }
    fputs("</table>\n", out);
}

static void open_sheet(FILE *out, const kiln_instance *instance, int oven, int64_t day) {
    bool is_named = instance->core.ovens > 1;
    fputs("<section class=\"sheet\">", out);
    if (is_named || instance->on_clock) {
        fputs(is_named ? "<h3>Oven " : "<h3>", out);
        write_markup(out, is_named ? oven_name(instance, oven) : "");
        fprintf(out, "%s%s</h3>\n", is_named && instance->on_clock ? ", " : "",
                instance->on_clock ? say_day(day * DAY, true).text : "");
    }
    fputs("<div class=\"loads\">\n", out);
}

/* The batches are in the order of their starts. */
void write_load_sheets(FILE *out, const struct report *report, struct extent shown) {
    const kiln_instance *instance = report->instance;
    const struct plan_batch *batch = report->result->plan.batch;
    fputs("<h2 class=\"screen\">Load sheets</h2>\n", out);
    for (int first = 0, end = 0; first < shown.batches; first = end) {
        int64_t day = day_at(instance, batch[first].start);
        while (end < shown.batches && day_at(instance, batch[end].start) == day)
            end++;
        for (int k = 0; k < oven_count(&instance->core); k++) {
            int lists = 0;
            for (int b = first; b < end; b++) {
                if (batch[b].oven == k && lists++ == 0)
                    open_sheet(out, instance, k, day);
                if (batch[b].oven == k)
                    write_load_list(out, report, b, shown);
            }
            fputs(lists ? "</div></section>\n" : "", out);
        }
    }
}
