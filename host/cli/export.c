#include "host/cli/export.h"

#include "host/cli/command.h"
#include "host/write/mip.h"
#include "host/write/output.h"
#include "host/write/write.h"

enum { BY_ENDING, TEXT, CSV, JSON, LP, MPS };

const struct setting export_settings[] = {
    {"output", SET_TEXT, offsetof(struct export, path), "FILE", "default: standard output",
     .letter = 'o'},
    {"format", SET_CHOICE, offsetof(struct export, format), "auto|txt|csv|json|lp|mps",
     "auto goes by the output's ending, and without one is txt, or json if need be",
     .initial = "auto"},
    {"setups-output", SET_TEXT, offsetof(struct export, setups_path), "FILE",
     .help = "write the setups as a matrix in CSV, for --setups"},
    {"model", SET_CHOICE, offsetof(struct export, model),
     "auto|leader|levels|malapert|kosch|sequence",
     "the MIP model, for lp and mps; auto is leader, or sequence if need be", .initial = "auto"},
    {0}};

static kiln_code choose_format(const struct export *export, bool ordered, int *format) {
    static const char *const endings[] = {
        [TEXT] = "txt", [CSV] = "csv", [JSON] = "json", [LP] = "lp", [MPS] = "mps"};
    const char *name = export->path ? strrchr(export->path, '/') : NULL;
    name = name ? name : export->path;
    *format = export->format == BY_ENDING && (!name || !strchr(name, '.')) ? (ordered ? JSON : TEXT)
                                                                           : export->format;
    for (int f = TEXT; f <= MPS && *format == BY_ENDING; f++)
        *format = has_ending(name, endings[f]) ? f : BY_ENDING;
    if (*format == BY_ENDING)
        return BAD_INPUT(
            "%s: the ending is not .txt, .csv, .json, .lp or .mps; name one with --format",
            export->path);
    return KILN_OK;
}

static kiln_code write_out(const struct export *export, int format, const kiln_instance *instance,
                           struct mip *mip) {
    static instance_writer *const writers[] = {
        [TEXT] = write_benchmark, [CSV] = write_instance_csv, [JSON] = write_instance_json};
    bool to_file = export->path && strcmp(export->path, "-") != 0;
    struct output output = {.stream = stdout};
    if (to_file)
        TRY(output_open(&output, export->path));
    if (format == LP)
        mip_write_lp(output.stream, mip);
    else if (format == MPS)
        mip_write_mps(output.stream, mip);
    else
        writers[format](output.stream, instance);
    return to_file ? output_commit(&output) : KILN_OK;
}

static kiln_code write_setups(const struct export *export, const kiln_instance *instance) {
    struct output output;
    if (export->path && same_file(export->path, export->setups_path))
        return BAD_INPUT("%s: the jobs and the setups need a file each", export->path);
    TRY(output_open(&output, export->setups_path));
    write_setups_csv(output.stream, instance);
    return output_commit(&output);
}

kiln_code export_instance(const struct export *export, const kiln_instance *instance) {
    int format;
    bool ordered = instance_is_ordered(instance);
    TRY(choose_format(export, ordered, &format));
    if (ordered && format == TEXT)
        return BAD_INPUT("benchmark text has no place for release dates, deadlines, families or "
                         "setups: write .json or .csv");
    if (format == CSV && instance->longest_setup > 0 && !export->setups_path)
        return BAD_INPUT("a table of jobs has no place for the setups: name a file for them with "
                         "--setups-output, or write .json");
    if (export->setups_path)
        TRY(write_setups(export, instance));
    struct mip mip = {0};
    kiln_code code =
        format >= LP ? mip_build(&mip, instance, (enum mip_model) export->model) : KILN_OK;
    if (code == KILN_OK)
        code = write_out(export, format, instance, &mip);
    mip_free(&mip);
    return code;
}
