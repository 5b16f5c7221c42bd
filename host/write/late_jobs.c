/* The page's list of late jobs, worst first, with the reason where that is simple. */
#include "host/write/page.h"
#include "host/write/plain_times.h"

enum { LISTED_JOBS = 100, FIRST_JOBS = 10 };

struct late_job {
    int job;
    int64_t lateness;
};

/* Returns how many it has found, up to LISTED_JOBS. */
static int find_latest(const struct report *report, struct late_job *latest) {
    const struct instance *instance = &report->instance->core;
    int count = 0;
    for (int j = 0; j < instance->jobs; j = order_end(instance, j)) {
        struct late_job own = {j, plan_order_end(&report->result->plan, instance, j) -
                                      instance->job[j].due};
        if (own.lateness <= 0 ||
            (count == LISTED_JOBS && own.lateness <= latest[count - 1].lateness))
            continue;
        int at = MIN(count, LISTED_JOBS - 1);
        for (count = at + 1; at > 0 && latest[at - 1].lateness < own.lateness; at--)
            latest[at] = latest[at - 1];
        latest[at] = own;
    }
    return count;
}

static void write_reason(FILE *out, const struct report *report, int j) {
    const kiln_instance *instance = report->instance;
    const struct job *job = &instance->core.job[j];
    int64_t soonest = end_alone(&report->result->resolved.core, j);
    if (job->due < 0)
        fputs("overdue at the start", out);
    else if (job->duration > job->due)
        fprintf(out, "due too soon: it takes %s", say_length(instance, job->duration).text);
    else if (job->release + job->duration > job->due)
        fprintf(out, "released too late, at %s", say_moment(instance, job->release).text);
    else if (soonest > job->due)
        fprintf(out, "oven closed: it cannot be done before %s",
                say_moment(instance, soonest).text);
    else
        fputs(extras_of(&instance->core, j)->pieces > 1 ? "waits for room for its pieces"
                                                        : "waits for other jobs",
              out);
}

static void write_rows(FILE *out, const struct report *report, const struct late_job *late,
                       int count) {
    const kiln_instance *instance = report->instance;
    fputs("<table class=\"overdue\"><thead><tr><th>job<th>late by<th class=\"wide\">due<th "
          "class=\"wide\">done<th>why<tbody>\n",
          out);
    for (const struct late_job *end = late + count; late < end; late++) {
        int64_t due = instance->core.job[late->job].due;
        fputs("<tr><td>", out);
        write_markup(out, instance_id(instance, late->job));
        fprintf(out, "<td class=\"late\">%s<td class=\"wide\">%s<td class=\"wide\">%s<td>",
                say_about(instance, late->lateness).text, say_moment(instance, due).text,
                say_moment(instance, due + late->lateness).text);
        write_reason(out, report, late->job);
        fputc('\n', out);
    }
    fputs("</table>\n", out);
}

void write_late_jobs(FILE *out, const struct report *report) {
    struct late_job latest[LISTED_JOBS];
    int count = find_latest(report, latest), all = report->result->plan.late_jobs;
    if (count == 0)
        return;
    /* A long list would push the chart out of sight. */
    int first = count <= 2 * FIRST_JOBS ? count : FIRST_JOBS;
    fputs("<h2>Late jobs</h2>\n", out);
    write_rows(out, report, latest, first);
    if (first == count)
        return;
    fprintf(out, "<details><summary>%d more are late</summary>\n", all - first);
    write_rows(out, report, latest + first, count - first);
    if (all > count)
        fprintf(
            out,
            "<p>These are the worst %d. A plan in .xlsx or .csv has the lateness of every job.</p>",
            count);
    fputs("</details>\n", out);
}
