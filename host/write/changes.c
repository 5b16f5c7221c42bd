/* How a plan differs from the initial one: in a line, on the page, and in JSON. */
#include "host/write/page.h"
#include "host/write/plain_times.h"

enum { LISTED = 200, OPEN_UP_TO = 20 };

static char *add_count(char *end, bool is_first, int count, const char *one, const char *many) {
    return count == 0 ? end
                      : end + snprintf(end, 60, "%s%d %s", is_first ? " " : ", ", count,
                                       count == 1 ? one : many);
}

void summarise_changes(struct summary *summary, const struct report *report) {
    const struct changes *changes = &report->result->changes;
    char *end = summary->changes;
    if (changes->old_batches == 0)
        return;
    end += snprintf(end, 120, "%d of the initial plan's %d batch%s %s the same jobs", changes->kept,
                    changes->old_batches, changes->old_batches == 1 ? "" : "es",
                    changes->kept == 1 || changes->old_batches == 1 ? "has" : "have");
    if (changes->shifted > 0)
        end += snprintf(end, 60, ", %d of them at another time", changes->shifted);
    char *jobs = end = stpcpy(end, ".");
    end = add_count(end, true, changes->adds, "job is new", "jobs are new");
    end = add_count(end, end == jobs, changes->gones, "job is gone", "jobs are gone");
    end = add_count(end, end == jobs, changes->moves, "job has moved", "jobs have moved");
    stpcpy(end, end == jobs ? " No job has moved." : ".");
}

static void write_rows(FILE *out, const struct report *report, const struct job_change *change,
                       int count) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    for (const struct job_change *end = change + MIN(count, LISTED); change < end; change++) {
        const struct plan_batch *batch = &plan->batch[plan->batch_of[change->job]];
        write_element(out, "<tr><td>", instance_id(instance, change->job), "");
        fprintf(out, "<td>%s<td>%d<td>%s", *change->from.text ? change->from.text : "new",
                plan->batch_of[change->job] + 1, say_moment(instance, batch->start).text);
        write_element(out, ", oven ",
                      instance->core.ovens > 1 ? oven_name(instance, batch->oven) : "", "");
        fputc('\n', out);
    }
}

void write_changes_html(FILE *out, const struct report *report) {
    const struct changes *changes = &report->result->changes;
    struct summary summary = {0};
    int rows = changes->adds + changes->moves + changes->gones;
    summarise_changes(&summary, report);
    write_element(out, "<h2>What has changed</h2>\n<p>", summary.changes, "</p>\n");
    if (changes->old_batches > 0 && changes->now > -ENDLESS)
        fprintf(out, "<p>%d batch%s had started by %s.</p>\n", changes->started,
                changes->started == 1 ? "" : "es", say_moment(report->instance, changes->now).text);
    if (rows == 0)
        return;
    fputs(rows > OPEN_UP_TO ? "<details><summary>The jobs</summary>\n" : "", out);
    fputs(
        "<table class=\"changes\"><thead><tr><th>job<th>old batch<th>new batch<th>starts<tbody>\n",
        out);
    write_rows(out, report, changes->moved, changes->moves);
    write_rows(out, report, changes->added, changes->adds);
    for (int g = 0; g < MIN(changes->gones, LISTED); g++)
        write_element(out, "<tr><td>", changes->gone[g], "<td><td>gone<td>\n");
    fputs("</table>\n", out);
    if (MAX(MAX(changes->adds, changes->moves), changes->gones) > LISTED)
        fprintf(out, "<p>These are the first %d of each kind. A plan in .json has all.</p>\n",
                LISTED);
    fputs(rows > OPEN_UP_TO ? "</details>\n" : "", out);
}

static void write_job_changes(FILE *out, const struct report *report, const char *key,
                              const struct job_change *change, int count) {
    fprintf(out, ",\n  \"%s\": [", key);
    for (int c = 0; c < count; c++) {
        fputs(c ? ", {\"job\": " : "{\"job\": ", out);
        write_json_string(out, instance_id(report->instance, change[c].job));
        if (*change[c].from.text)
            fprintf(out, ", \"from\": %s", change[c].from.text);
        fprintf(out, ", \"to\": %d}", report->result->plan.batch_of[change[c].job] + 1);
    }
    fputc(']', out);
}

void write_changes_json(FILE *out, const struct report *report) {
    const struct changes *changes = &report->result->changes;
    if (changes->old_batches == 0)
        return;
    fprintf(out,
            "\n \"changes\": {\"old_batches\": %d, \"kept_batches\": %d, \"shifted_batches\": %d, "
            "\"started_batches\": %d",
            changes->old_batches, changes->kept, changes->shifted, changes->started);
    if (changes->now > -ENDLESS)
        fprintf(out, ", \"now\": %s", show_time(report->instance, changes->now).text);
    write_job_changes(out, report, "moved", changes->moved, changes->moves);
    write_job_changes(out, report, "new", changes->added, changes->adds);
    fputs(",\n  \"gone\": [", out);
    for (int g = 0; g < changes->gones; g++) {
        fputs(g ? ", " : "", out);
        write_json_string(out, changes->gone[g]);
    }
    fputs("]},", out);
}
