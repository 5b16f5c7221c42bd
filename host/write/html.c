/* An oven's page. What a planner acts on comes first. */
#include "host/write/page.h"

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
        struct extent shown = shown_extent(report);
        write_goals(out, &report->result->score);
        write_late_jobs(out, report);
        write_changes_html(out, report);
        fputs("<h2>Batches</h2>\n<p class=\"screen aside\">Point at a job for its "
              "details.</p>\n" OPEN_FIGURE,
              out);
        draw_plan(out, report, false);
        fputs(CLOSE_FIGURE, out);
        write_load_sheets(out, report, shown);
        if (shown.members < report->result->plan.placed)
            fprintf(out,
                    "<p><b>The load sheets end here, at batch %d of %d. A plan in .xlsx or .csv "
                    "has all.</b></p>\n",
                    shown.batches, report->result->plan.batches);
    }
    close_page(out, report);
}
