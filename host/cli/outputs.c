#include "host/cli/outputs.h"

#include "host/cli/command.h"
#include "host/cli/progress.h"
#include "host/write/summary.h"

#define AT(field) offsetof(struct output_options, field)

const struct setting output_settings[] = {
    {"output", SET_TEXTS, AT(files), "FILE",
     "write the plan as .json, .csv, .xlsx, .svg or .html; repeatable", .letter = 'o'},
    {"json", SET_FLAG, AT(json), .help = "print the result as JSON"},
    {"quiet", SET_FLAG, AT(quiet), .help = "show no progress", .letter = 'q'},
    {0}};

kiln_code outputs_check(const struct output_options *outputs, const char *const *kept, int count) {
    for (int i = 0; i < outputs->files.count; i++) {
        const char *path = outputs->files.text[i];
        enum result_format format;
        TRY(result_format_of(path, &format));
        for (int k = 0; k < count; k++)
            if (kept[k] && same_file(path, kept[k]))
                return BAD_INPUT(
                    "%s: this output would replace the instance, or another of the run's files",
                    path);
        TRY(output_probe(path));
    }
    return KILN_OK;
}

static double seconds_to_write(const struct output_options *outputs, int jobs) {
    double seconds = writing_seconds(outputs->json ? AS_JSON : AS_TEXT, jobs);
    enum result_format format;
    for (int i = 0; i < outputs->files.count; i++)
        if (result_format_of(outputs->files.text[i], &format) == KILN_OK)
            seconds += writing_seconds(format, jobs);
    return seconds;
}

kiln_code solve_with_log(const kiln_instance *instance, kiln_options *options,
                         const struct output_options *outputs, double began, kiln_result **result) {
    struct progress_log log = {.quiet = outputs->quiet};
    catch_signals();
    kiln_options_set_callback(options, progress_log, &log);
    options->kept = seconds_to_write(outputs, kiln_instance_jobs(instance));
    options->spent = clock_now() - began;
    kiln_code code = kiln_solve(instance, options, result);
    progress_flush(&log);
    kiln_options_set_callback(options, NULL, NULL);
    return code == KILN_BAD_INPUT ? error_at(code, instance->file, 0) : code;
}

/* The last failure is left for main to print. */
static kiln_code keep_going(kiln_code before, kiln_code now, char *message, size_t room) {
    if (now == KILN_OK)
        return before;
    if (before != KILN_OK)
        print_notice(message);
    snprintf(message, room, "%s", kiln_error());
    return now;
}

int outputs_write(const struct output_options *outputs, const kiln_instance *instance,
                  const kiln_result *result, struct output *proof) {
    kiln_code code = KILN_OK;
    char message[1024];
    for (int i = 0; i < outputs->files.count; i++)
        code = keep_going(code, kiln_result_write(result, instance, outputs->files.text[i]),
                          message, sizeof message);
    if (proof)
        code = keep_going(code, output_commit(proof), message, sizeof message);
    code = keep_going(
        code, kiln_result_text(result, instance, outputs->json ? "json" : "text", print_text, NULL),
        message, sizeof message);
    if (code != KILN_OK) {
        error_set("%s", message);
        return code;
    }
    if (result->stop == STOP_FAILED)
        return SYSTEM_ERROR("the GPU failed; the result is the best that was found before");
    if (!has_schedule(result) && result->stop == STOP_MEMORY)
        return SYSTEM_ERROR("memory ran out before there was a schedule");
    if (outputs->json && result->report.conflicts > 0) {
        struct summary summary;
        struct report report = report_of(instance, result);
        summarise(&summary, &report);
        print_notice(summary.worst);
    }
    return has_schedule(result) ? KILN_OK : EXIT_CHECK_FAILED;
}
