/* The result on a terminal. The summary comes last, where it stays in sight. */
#include "host/model/text.h"
#include "host/write/summary.h"

enum { MOST_ROWS = 200, NAME_BYTES = 120 };

static void write_row(FILE *out, const struct report *report, int b, int width) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    const struct plan_batch *batch = &plan->batch[b];
    fprintf(out, "%5d  %*s  %*s  %8s  %9s  ", b + 1, width,
            show_moment(instance, batch->start).text, width, show_moment(instance, batch->end).text,
            show_size(instance, batch->load).text,
            show_time(instance, plan_batch_lateness(plan, instance, b)).text);
    for (int m = 0; m < batch->jobs; m++) {
        char name[NAME_BYTES];
        text_harmless(name, sizeof name, instance_id(instance, plan->member[batch->first + m]));
        fprintf(out, "%s%s", m ? ", " : "", name);
    }
    fputc('\n', out);
}

void write_table(FILE *out, const struct report *report) {
    const kiln_instance *instance = report->instance;
    const kiln_result *result = report->result;
    const struct plan *plan = &result->plan;
    int rows = MIN(plan->batches, MOST_ROWS), width = 7;
    for (int b = 0; b < rows; b++)
        width = MAX(width, (int)strlen(show_moment(instance, plan->batch[b].end).text));
    fprintf(out, "batch  %*s  %*s      load   lateness  jobs\n", width, "start", width, "end");
    for (int b = 0; b < rows; b++)
        write_row(out, report, b, width);
    if (rows < plan->batches)
        fprintf(out, "and %d more batches: --json or --output gives them all\n",
                plan->batches - rows);
    struct summary summary;
    summarise(&summary, report);
    fprintf(out, "\n%s\n%s\n%s\n%s\n\n", summary.quality, summary.lateness, summary.worst,
            summary.load);
    fprintf(out, "status       %s\nL_max        %s\nlower bound  %s\nseconds      %.3f\n",
            kiln_result_status(result), show_time(instance, plan->lmax).text,
            show_time(instance, result->lower_bound).text, result->seconds);
}
