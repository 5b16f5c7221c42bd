#include "host/write/output.h"
#include "host/write/write.h"

static const struct {
    const char *name;
    double seconds_a_job;
} formats[RESULT_FORMATS] = {[AS_JSON] = {"json", 7e-7},
                             [AS_CSV] = {"csv", 2.5e-6},
                             [AS_SVG] = {"svg", 8e-6},
                             [AS_HTML] = {"html", 1.2e-5},
                             [AS_TEXT] = {"text", 0}};

kiln_code result_format_of(const char *path, enum result_format *format) {
    for (*format = 0; *format < AS_TEXT; ++*format)
        if (has_ending(path, formats[*format].name))
            return KILN_OK;
    return BAD_INPUT("%s: an output's name has to end in .json, .csv, .svg or .html", path);
}

kiln_code result_format_named(const char *name, enum result_format *format) {
    for (*format = 0; *format < RESULT_FORMATS; ++*format)
        if (strcmp(name, formats[*format].name) == 0)
            return KILN_OK;
    return BAD_INPUT("a result's format is json, csv, svg, html or text, not \"%.40s\"", name);
}

double writing_seconds_a_job(enum result_format format) {
    return formats[format].seconds_a_job;
}

struct report report_of(const kiln_instance *instance, const kiln_result *result) {
    const char *path = instance->file ? instance->file : "jobs", *slash = strrchr(path, '/');
    return (struct report){slash ? slash + 1 : path, instance, result, NULL};
}

kiln_code write_report(const char *path, report_writer *write, const struct report *report) {
    struct output output;
    TRY(output_open(&output, path));
    write(output.stream, report);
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
