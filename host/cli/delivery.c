#include "host/cli/delivery.h"

#include "host/cli/command.h"

#define AT(field) offsetof(struct delivery, field)

const struct setting delivery_settings[] = {
    {"output", SET_TEXTS, AT(outputs), "FILE",
     "write the plan as .json, .csv, .svg or .html; repeatable", .letter = 'o'},
    {"json", SET_FLAG, AT(json), .help = "print the result as JSON"},
    {"quiet", SET_FLAG, AT(quiet), .help = "show no progress", .letter = 'q'},
    {0}};

static const struct {
    const char *ending;
    double seconds_a_job;
} formats[AS_TABLE] = {{"json", 7e-7}, {"csv", 2.5e-6}, {"svg", 8e-6}, {"html", 1.2e-5}};

/* AS_TABLE if it has none of the endings. */
static int format_of(const char *path) {
    int format = 0;
    while (format < AS_TABLE && !has_ending(path, formats[format].ending))
        format++;
    return format;
}

kiln_code delivery_check(const struct delivery *delivery, const char *const *kept, int count) {
    for (int i = 0; i < delivery->outputs.count; i++) {
        const char *path = delivery->outputs.text[i];
        if (format_of(path) == AS_TABLE)
            return BAD_INPUT("%s: an output's name has to end in .json, .csv, .svg or .html", path);
        for (int k = 0; k < count; k++)
            if (kept[k] && same_file(path, kept[k]))
                return BAD_INPUT(
                    "%s: this output would replace the instance, or another of the run's files",
                    path);
        TRY(output_probe(path));
    }
    return KILN_OK;
}

double delivery_seconds_a_job(const struct delivery *delivery) {
    double seconds = delivery->json ? formats[AS_JSON].seconds_a_job : 0;
    for (int i = 0; i < delivery->outputs.count; i++) {
        int format = format_of(delivery->outputs.text[i]);
        seconds += format < AS_TABLE ? formats[format].seconds_a_job : 0;
    }
    return seconds;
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

int deliver(const struct delivery *delivery, report_writer *const writer[WRITERS],
            struct report report, struct output *proof) {
    const char *slash = strrchr(report.title, '/');
    kiln_code code = KILN_OK;
    char message[1024];
    report.title = slash ? slash + 1 : report.title;
    for (int i = 0; i < delivery->outputs.count; i++) {
        const char *path = delivery->outputs.text[i];
        code = keep_going(code, write_report(path, writer[format_of(path)], &report), message,
                          sizeof message);
    }
    if (proof)
        code = keep_going(code, output_commit(proof), message, sizeof message);
    writer[delivery->json ? AS_JSON : AS_TABLE](stdout, &report);
    if (code != KILN_OK) {
        error_set("%s", message);
        return code;
    }
    if (report.result->stop == STOP_FAILED)
        return SYSTEM_ERROR("the GPU failed; the result is the best that was found before");
    if (!has_schedule(report.result) && report.result->stop == STOP_MEMORY)
        return SYSTEM_ERROR("memory ran out before there was a schedule");
    return has_schedule(report.result) ? KILN_OK : EXIT_CHECK_FAILED;
}
