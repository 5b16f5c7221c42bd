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
     "auto goes by the output's ending, and is txt without one", .initial = "auto"},
    {"model", SET_CHOICE, offsetof(struct export, model), "leader|levels|malapert|kosch",
     "the MIP model, for lp and mps", .initial = "leader"},
    {0}};

static kiln_code choose_format(const struct export *export, int *format) {
    static const char *const endings[] = {
        [TEXT] = "txt", [CSV] = "csv", [JSON] = "json", [LP] = "lp", [MPS] = "mps"};
    const char *name = export->path ? strrchr(export->path, '/') : NULL;
    name = name ? name : export->path;
    *format = export->format == BY_ENDING && (!name || !strchr(name, '.')) ? TEXT : export->format;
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

kiln_code export_instance(const struct export *export, const kiln_instance *instance) {
    int format;
    TRY(choose_format(export, &format));
    struct mip mip = {0};
    kiln_code code =
        format >= LP ? mip_build(&mip, instance, (enum mip_model) export->model) : KILN_OK;
    if (code == KILN_OK)
        code = write_out(export, format, instance, &mip);
    mip_free(&mip);
    return code;
}
