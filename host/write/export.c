#include "host/write/export.h"

#include "host/write/mip.h"
#include "host/write/output.h"
#include "host/write/write.h"

/* In the order of --format's choices, after "auto". With no ending, the first that can hold an
 * instance is taken. */
static const struct format {
    const char *ending, *title;
    unsigned holds; /* features */
    bool by_default;
    instance_writer *write;
    void (*write_model)(FILE *out, struct mip *mip); /* in its place */
} formats[] = {{"txt", "benchmark text", 0, true, write_benchmark, NULL},
               {"csv", "a table of jobs", ORDER_FEATURES, false, write_instance_csv, NULL},
               {"json", "kiln-instance/1", ORDER_FEATURES, true, write_instance_json, NULL},
               {"lp", "a MIP model", ORDER_FEATURES, false, NULL, mip_write_lp},
               {"mps", "a MIP model", ORDER_FEATURES, false, NULL, mip_write_mps}};

#define AT(field) offsetof(struct export, field)

const struct setting export_settings[] = {
    {"format", SET_CHOICE, AT(format), "auto|txt|csv|json|lp|mps",
     "auto goes by the output's ending, and without one is txt, or json if need be",
     .initial = "auto"},
    {"setups-output", SET_TEXT, AT(setups_path), "FILE",
     .help = "write the setups as a matrix in CSV, for --setups"},
    {"model", SET_CHOICE, AT(model), "auto|leader|levels|malapert|kosch|sequence",
     "the MIP model, for lp and mps; auto is leader, or sequence if need be", .initial = "auto"},
    {0}};

static kiln_code choose_format(const struct export *export, const char *path, unsigned features,
                               const struct format **chosen) {
    const char *name = path && strrchr(path, '/') ? strrchr(path, '/') : path;
    bool by_ending = name && strchr(name, '.');
    *chosen = export->format ? &formats[export->format - 1] : NULL;
    for (const struct format *format = formats; !*chosen && format < formats + COUNT_OF(formats);
         format++)
        if (by_ending ? has_ending(name, format->ending)
                      : format->by_default && !(features & ~format->holds))
            *chosen = format;
    if (!*chosen && by_ending)
        return BAD_INPUT(
            "%s: the ending is not .txt, .csv, .json, .lp or .mps; name one with --format", path);
    unsigned lacking = features & ~(*chosen ? (*chosen)->holds : 0);
    if (*chosen && !lacking)
        return KILN_OK;
    return BAD_INPUT("%s has no place for %s%s", *chosen ? (*chosen)->title : "what kiln writes",
                     list_features(lacking).text,
                     lacking & ~(unsigned)ORDER_FEATURES ? "" : ": write .json or .csv");
}

static kiln_code write_out(const kiln_instance *instance, const char *path, FILE *stream,
                           const struct format *format, struct mip *mip) {
    struct output output = {.stream = stream};
    if (path)
        TRY(output_open(&output, path));
    if (format->write)
        format->write(output.stream, instance);
    else
        format->write_model(output.stream, mip);
    return path ? output_commit(&output) : KILN_OK;
}

static kiln_code write_setups(const kiln_instance *instance, const char *path,
                              const char *jobs_path) {
    struct output output;
    if (jobs_path && same_file(jobs_path, path))
        return BAD_INPUT("%s: the jobs and the setups need a file each", path);
    TRY(output_open(&output, path));
    write_setups_csv(output.stream, instance);
    return output_commit(&output);
}

kiln_code export_instance(const kiln_instance *instance, const char *path, FILE *stream,
                          const struct export *export) {
    const struct format *format;
    TRY(choose_format(export, path, instance_features(&instance->core), &format));
    if (instance->core.jobs == 0)
        return BAD_INPUT("there are no jobs");
    if (format->write == write_instance_csv && instance->longest_setup > 0 && !export->setups_path)
        return BAD_INPUT("a table of jobs has no place for the setups: name a file for them with "
                         "--setups-output, or write .json");
    if (export->setups_path)
        TRY(write_setups(instance, export->setups_path, path));
    struct mip mip = {0};
    kiln_code code =
        format->write_model ? mip_build(&mip, instance, (enum mip_model) export->model) : KILN_OK;
    if (code == KILN_OK)
        code = write_out(instance, path, stream, format, &mip);
    mip_free(&mip);
    return code;
}
