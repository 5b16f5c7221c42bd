/* The result on a terminal. The summary comes last, where it stays in sight. */
#include "host/model/text.h"
#include "host/write/summary.h"

enum { MOST_ROWS = 200, NAME_BYTES = 120 };

static int oven_width(const kiln_instance *instance) {
    int width = 4;
    for (int k = 0; k < instance->core.ovens; k++)
        width = MAX(width, (int)MIN(strlen(oven_name(instance, k)), 20));
    return width;
}

static void write_row(FILE *out, const struct report *report, int b, int width) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    const struct plan_batch *batch = &plan->batch[b];
    int64_t lateness = plan_batch_lateness(plan, &instance->core, b);
    char name[NAME_BYTES];
    text_harmless(name, sizeof name, oven_name(instance, batch->oven));
    fprintf(out, "%5d  ", b + 1);
    if (instance->core.ovens > 1)
        fprintf(out, "%-*s  ", oven_width(instance), name);
    fprintf(out, "%*s  %*s  %8s  %9s  ", width, show_moment(instance, batch->start).text, width,
            show_moment(instance, batch->end).text, show_size(instance, batch->load).text,
            lateness > -ENDLESS ? show_time(instance, lateness).text : "");
    text_harmless(name, sizeof name, family_name(instance, batch->family));
    if (instance->core.setup)
        fprintf(out, "%7s  ", batch->setup ? show_time(instance, batch->setup).text : "");
    if (instance->families.count > 0)
        fprintf(out, "%-12s  ", name);
    for (int m = batch->first; m < batch->first + batch->jobs; m += pieces_from(report, m)) {
        text_harmless(name, sizeof name, instance_id(instance, plan->member[m]));
        fprintf(out, "%s%s", m > batch->first ? ", " : "", name);
        if (extras_of(&instance->core, plan->member[m])->pieces > 1)
            fprintf(out, " (%d of %d)", pieces_from(report, m),
                    extras_of(&instance->core, plan->member[m])->pieces);
    }
    fputc('\n', out);
}

static void write_batches(FILE *out, const struct report *report) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    int rows = MIN(plan->batches, MOST_ROWS), width = 7;
    for (int b = 0; b < rows; b++)
        width = MAX(width, (int)strlen(show_moment(instance, plan->batch[b].end).text));
    fputs("batch  ", out);
    if (instance->core.ovens > 1)
        fprintf(out, "%-*s  ", oven_width(instance), "oven");
    fprintf(out, "%*s  %*s      load   lateness  %s%sjobs\n", width, "start", width, "end",
            instance->core.setup ? "  setup  " : "",
            instance->families.count > 0 ? "family        " : "");
    for (int b = 0; b < rows; b++)
        write_row(out, report, b, width);
    if (rows < plan->batches)
        fprintf(out, "and %d more batches: --json or --output gives them all\n",
                plan->batches - rows);
    fputc('\n', out);
}

static void write_conflict(FILE *out, const struct report *report) {
    const kiln_instance *instance = report->instance;
    fprintf(out, "%16s  %16s  %9s  %8s  job\n", "release", "deadline", "duration", "size");
    for (int c = 0; c < MIN(report->result->report.conflicts, MOST_ROWS); c++) {
        const struct job *job = &instance->core.job[report->result->report.conflict[c]];
        char name[NAME_BYTES], family[NAME_BYTES];
        text_harmless(name, sizeof name, instance_id(instance, report->result->report.conflict[c]));
        text_harmless(family, sizeof family, family_name(instance, job->family));
        fprintf(out, "%16s  %16s  %9s  %8s  %s%s%s\n", show_moment(instance, job->release).text,
                show_date(instance, job->deadline).text, show_time(instance, job->duration).text,
                show_size(instance, job->size).text, name, *family ? ", of " : "", family);
    }
    fputc('\n', out);
}

void write_summary(FILE *out, const struct report *report, const struct summary *summary) {
    const kiln_result *result = report->result;
    const char *lines[] = {summary->quality, summary->lateness, summary->worst, summary->load,
                           summary->changes};
    for (int l = 0; l < COUNT_OF(lines); l++)
        fprintf(out, "%s%s", lines[l], *lines[l] ? "\n" : "");
    fprintf(out, "\nstatus       %s\n", result_status(result));
    bool lmax_first = aims_at_lmax(&result->resolved);
    for (int g = lmax_first; g < result->score.objective.goals; g++) {
        fprintf(out, "%-12s %s", objective_show(&result->score.objective, g, g + 1).text,
                show_goal(&result->score, g).text);
        if (result->goal_bound[g] > -ENDLESS)
            fprintf(out, ", with a bound of %s",
                    show_value(result->score.unit[g], result->goal_bound[g]).text);
        fputc('\n', out);
    }
    if (llabs(result->lmax) < ENDLESS)
        fprintf(out, "L_max        %s\n", show_time(report->instance, result->lmax).text);
    if (lmax_first && llabs(result->lower_bound) < ENDLESS)
        fprintf(out, "lower bound  %s\n", show_time(report->instance, result->lower_bound).text);
    fprintf(out, "seconds      %.3f\n", result->seconds);
}

void write_table(FILE *out, const struct report *report) {
    struct summary summary;
    summarise(&summary, report);
    if (has_schedule(report->result))
        write_batches(out, report);
    else if (report->result->report.conflicts > 0)
        write_conflict(out, report);
    write_summary(out, report, &summary);
}
