/* One page that needs nothing else: no script, no font, no request. */
#include "host/write/markup.h"

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
    "<meta name=\"format\" content=\"kiln-page/1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'\">\n"
    "<style>body{font:15px/1.45 system-ui,sans-serif;color:#1d2430;max-width:1100px;margin:24px "
    "auto;padding:0 16px}"
    "h3{font-size:16px;break-after:avoid;overflow-wrap:anywhere}h1{font-size:24px;overflow-wrap:"
    "anywhere}h2{font-size:18px;margin:28px 0 "
    "8px;break-after:avoid}"
    "p{margin:4px 0;overflow-wrap:anywhere}svg{display:block;width:100%;height:auto}"
    ".bounds text{font:11px system-ui,sans-serif;fill:#5a6472}"
    ".loads{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(400px,100%),1fr));gap:"
    "14px "
    "24px;align-items:start}"
    "table{border-collapse:collapse;width:100%;font-size:13px;break-inside:avoid}"
    "caption{text-align:left;padding:3px 0;border-bottom:2px solid #1d2430}"
    "th,td{text-align:right;padding:2px 4px;border-bottom:1px solid #dde1e7;white-space:nowrap}"
    "th{font-weight:400;color:#5a6472}"
    "th:first-child,td:first-child{text-align:left;white-space:normal;overflow-wrap:anywhere}"
    ".account p{font-size:13px;margin:0;white-space:pre-wrap}"
    ".account .notice{margin-top:4px;padding-left:8px;border-left:3px solid #e0a030}"
    "td.late{color:#b3261e;font-weight:600}"
    "@media "
    "print{body{margin:0;print-color-adjust:exact}.screen{display:none}.list{break-before:page}"
    "td:first-child::before{content:\"\\2610  \"}}</style>\n";

static void write_load_list(FILE *out, const struct report *report, int b) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    const struct plan_batch *batch = &plan->batch[b];
    fprintf(out, "<table><caption><b>Batch %d</b>, %s", b + 1,
            batch->family == NO_FAMILY ? "" : "<b>");
    write_markup(out, family_name(instance, batch->family));
    fprintf(out, "%sload %s of %s<br>%s to %s", batch->family == NO_FAMILY ? "" : "</b>, ",
            show_size(instance, batch->load).text,
            show_size(instance, oven_at(&instance->core, batch->oven).capacity).text,
            show_moment(instance, batch->start).text, show_moment(instance, batch->end).text);
    if (batch->setup > 0)
        fprintf(out, ", after a setup of %s", show_span(instance, batch->setup).text);
    fputs("</caption>\n<thead><tr><th>job<th>size<th>duration<th>due<th>late by<tbody>\n", out);
    for (int m = batch->first; m < batch->first + batch->jobs; m += pieces_from(report, m)) {
        int j = plan->member[m], pieces = pieces_from(report, m);
        int64_t lateness = plan_lateness(plan, &instance->core, j);
        fputs("<tr><td>", out);
        write_markup(out, instance_id(instance, j));
        if (extras_of(&instance->core, j)->pieces > 1)
            fprintf(out, ", %d of %d", pieces, extras_of(&instance->core, j)->pieces);
        fprintf(out, "<td>%s<td>%s<td>%s<td class=\"late\">%s\n",
                show_size(instance, pieces * instance->core.job[j].size).text,
                show_span(instance, instance->core.job[j].duration).text,
                show_date(instance, instance->core.job[j].due).text,
                lateness > 0 ? show_span(instance, lateness).text : "");
    }
    fputs("</table>\n", out);
}

static void write_element(FILE *out, const char *open, const char *text, const char *close) {
    if (!*text)
        return;
    fputs(open, out);
    write_markup(out, text);
    fputs(close, out);
}

void open_page(FILE *out, const char *kind, const struct report *report,
               const struct summary *summary) {
    fprintf(out, "%s<title>%s: ", head, kind);
    write_markup(out, report->title);
    fprintf(out, "</title></head>\n<body><h1>%s: ", kind);
    write_markup(out, report->title);
    fputs("</h1>\n", out);
    write_element(out, "<p><b>", summary->quality, "</b></p>\n");
    write_element(out, "<p>", summary->lateness, "</p>\n");
    write_element(out, "<p>", summary->worst, "</p>\n");
    write_element(out, "<p>", summary->load, "</p>\n");
}

void write_bounds_section(FILE *out, const struct report *report) {
    if (report->result->events == 0)
        return;
    fputs("<section class=\"screen\"><h2>How the solver closed in</h2>\n", out);
    draw_bounds(out, report);
    fputs("</section>\n", out);
}

void write_account_section(FILE *out, const kiln_instance *instance) {
    const struct account *account = &instance->account;
    if (account->lines == 0)
        return;
    fputs("<section class=\"account\"><h2>What was read</h2>\n", out);
    for (int i = 0; i < account->lines; i++) {
        const char *text = account->line[i].text, *path = instance->file;
        size_t folder = strrchr(path, '/') ? (size_t)(strrchr(path, '/') + 1 - path) : 0;
        write_element(out, account->line[i].is_notice ? "<p class=\"notice\">" : "<p>",
                      text + (strncmp(text, path, strlen(path)) == 0 ? folder : 0), "</p>\n");
    }
    fputs("</section>\n", out);
}

static void write_load_lists(FILE *out, const struct report *report) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    fputs("<h2 class=\"list\">Load lists</h2>\n", out);
    for (int k = 0; k < oven_count(&instance->core); k++) {
        int lists = 0;
        write_element(out, "<h3>", instance->core.ovens > 1 ? oven_name(instance, k) : "",
                      "</h3>\n");
        fputs("<div class=\"loads\">\n", out);
        for (int b = 0; b < plan->batches; b++)
            if (plan->batch[b].oven == k) {
                write_load_list(out, report, b);
                lists++;
            }
        fputs(lists ? "</div>" : "<p>No batches.</p></div>", out);
    }
}

static void write_goals(FILE *out, const struct score *score) {
    if (score->objective.goals == 1 && is_lmax(&score->objective, 0))
        return;
    for (int g = 0; g < score->objective.goals; g++)
        fprintf(out, "%s%s = %s", g ? "; then " : "<p>The objective: ",
                objective_show(&score->objective, g, g + 1).text, show_goal(score, g).text);
    fputs(".</p>\n", out);
}

void write_result_html(FILE *out, const struct report *report) {
    struct summary summary;
    summarise(&summary, report);
    open_page(out, "Oven plan", report, &summary);
    if (has_schedule(report->result)) {
        write_goals(out, &report->result->score);
        fputs("<h2>Batches</h2>\n<p class=\"screen\">Point at a job for its details.</p>\n", out);
        draw_plan(out, report, false);
        write_account_section(out, report->instance);
        write_bounds_section(out, report);
        write_load_lists(out, report);
    } else {
        write_account_section(out, report->instance);
    }
    fputs("</body></html>\n", out);
}
