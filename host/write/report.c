#include "host/write/output.h"
#include "host/write/write.h"

/* The seconds for each job, and for each that a picture shows. */
static const struct {
    const char *name;
    double a_job, a_shown_job;
} formats[RESULT_FORMATS] = {[AS_JSON] = {"json", 7e-7, 0},  [AS_CSV] = {"csv", 2.5e-6, 0},
                             [AS_SVG] = {"svg", 1e-7, 8e-6}, [AS_HTML] = {"html", 1.5e-7, 1.4e-5},
                             [AS_XLSX] = {"xlsx", 3e-5, 0},  [AS_TEXT] = {"text", 0, 0}};

kiln_code result_format_of(const char *path, enum result_format *format) {
    for (*format = 0; *format < AS_TEXT; ++*format)
        if (has_ending(path, formats[*format].name))
            return KILN_OK;
    return BAD_INPUT("%s: an output's name has to end in .json, .csv, .xlsx, .svg or .html", path);
}

kiln_code result_format_named(const char *name, enum result_format *format) {
    for (*format = 0; *format < RESULT_FORMATS; ++*format)
        if (*format != AS_XLSX && strcmp(name, formats[*format].name) == 0)
            return KILN_OK;
    return BAD_INPUT("a result's format is json, csv, svg, html or text, not \"%.40s\"", name);
}

double writing_seconds(enum result_format format, int jobs) {
    return formats[format].a_job * jobs + formats[format].a_shown_job * MIN(jobs, MOST_SHOWN_JOBS);
}

struct report report_of(const kiln_instance *instance, const kiln_result *result) {
    const char *path = instance->file ? instance->file : "jobs", *slash = strrchr(path, '/');
    return (struct report){slash ? slash + 1 : path, instance, result, NULL, NULL};
}

kiln_code write_report(const char *path, report_writer *write, const struct report *report) {
    struct output output;
    TRY(output_open(&output, path));
    struct report own = *report;
    own.error = &output.error;
    write(output.stream, &own);
    return output_commit(&output);
}

int pieces_from(const struct report *report, int member) {
    const struct plan *plan = &report->result->plan;
    const struct plan_batch *batch = &plan->batch[plan->batch_of[plan->member[member]]];
    int end = member + 1, after = order_end(&report->instance->core, plan->member[member]);
    while (end < batch->first + batch->jobs && plan->member[end] < after)
        end++;
    return end - member;
}

/* The pieces of an order that share a batch count as one job. */
struct extent shown_extent(const struct report *report) {
    const struct plan *plan = &report->result->plan;
    int jobs = plan->placed, members = 0;
    for (int m = 0, rows = 0; m < jobs; m += pieces_from(report, m), rows++) {
        members = rows == SHOWN_OF_MANY ? m : members;
        if (rows < MOST_SHOWN_JOBS)
            continue;
        /* A batch is cut only if it is the first. */
        int last = plan->batch_of[plan->member[members]];
        return last > 0 ? (struct extent){last, plan->batch[last].first}
                        : (struct extent){1, members};
    }
    return (struct extent){plan->batches, jobs};
}
