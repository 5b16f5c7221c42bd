#include "host/write/export.h"

#include "host/model/hours.h"
#include "host/model/shop.h"
#include "host/write/mip.h"
#include "host/write/output.h"
#include "host/write/write.h"

#define EVERYTHING (ORDER_FEATURES | SHOP_FEATURES | PASSIVE_FEATURES)

/* In the order of --format's choices, after "auto". With no ending, the first that can hold an
 * instance is taken. */
static const struct format {
    const char *ending, *title;
    unsigned holds; /* features */
    bool by_default;
    instance_writer *write;
    void (*write_model)(FILE *out, struct mip *mip); /* in its place */
} formats[] = {
    {"txt", "benchmark text", FEATURE_UNDATED | FEATURE_PIECES, true, write_benchmark, NULL},
    {"csv", "a table of jobs", EVERYTHING, false, write_instance_csv, NULL},
    {"json", "JSON", EVERYTHING, true, write_instance_json, NULL},
    {"lp", "a MIP model", ORDER_FEATURES, false, NULL, mip_write_lp},
    {"mps", "a MIP model", ORDER_FEATURES, false, NULL, mip_write_mps}};

#define AT(field) offsetof(struct export, field)

const struct setting export_settings[] = {
    {"format", SET_CHOICE, AT(format), "auto|txt|csv|json|lp|mps",
     "auto goes by the output's ending, and without one is txt, or json if need be",
     .initial = "auto"},
    {"setups-output", SET_TEXT, AT(setups_path), "FILE",
     .help = "write the setups in CSV, for --setups"},
    {"ovens-output", SET_TEXT, AT(ovens_path), "FILE", .help = "likewise the ovens, for --ovens"},
    {"closed-output", SET_TEXT, AT(closed_path), "FILE",
     .help = "likewise the closed times, for --closed"},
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
                      : format->by_default && !(features & ~format->holds) &&
                            (!(features & PASSIVE_FEATURES) || format->holds == EVERYTHING))
            *chosen = format;
    if (!*chosen && by_ending)
        return BAD_INPUT(
            "%s: the ending is not .txt, .csv, .json, .lp or .mps; name one with --format", path);
    unsigned lacking = features & ~(*chosen ? (*chosen)->holds : 0);
    if (*chosen && !lacking)
        return KILN_OK;
    return BAD_INPUT("%s has no place for %s%s", *chosen ? (*chosen)->title : "what kiln writes",
                     list_features(lacking).text,
                     lacking & FEATURE_PLANT ? "" : ": write .json or .csv");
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

/* What the core would know only once the instance was resolved. */
static unsigned stated_features(const kiln_instance *instance) {
    const struct stated_objective *objective = &instance->objective;
    bool other = objective->goals > 1 || (objective->goals == 1 && !is_lmax(objective, 0));
    return instance_features(&instance->core) | (other ? FEATURE_OBJECTIVE : 0) |
           (has_hours(instance) ? FEATURE_OPENINGS : 0);
}

static kiln_code write_sides(const kiln_instance *instance, const char *path,
                             const struct export *export, bool needed) {
    bool closed = false;
    for (int s = 0; s < instance->hours.spans; s++)
        closed |= instance->hours.span[s].closed;
    const struct {
        const char *path, *what, *option;
        bool has;
        instance_writer *write;
    } sides[] = {{export->ovens_path, "ovens", "ovens", instance->core.ovens > 0, write_ovens_csv},
                 {export->setups_path, "setups", "setups",
                  instance->longest_setup > 0 || instance->core.setup_cost, write_setups_csv},
                 {export->closed_path, "closed times", "closed", closed, write_closed_csv}};
    for (int s = 0; s < COUNT_OF(sides); s++) {
        if (needed && sides[s].has && !sides[s].path)
            return BAD_INPUT("a table of jobs has no place for the %s: name a file for them with "
                             "--%s-output, or write .json",
                             sides[s].what, sides[s].option);
        for (int other = -1; sides[s].path && other < s; other++) {
            const char *taken = other < 0 ? path : sides[other].path;
            if (taken && same_file(taken, sides[s].path))
                return BAD_INPUT("%s: the %s and the %s need a file each", taken,
                                 other < 0 ? "jobs" : sides[other].what, sides[s].what);
        }
    }
    for (int s = 0; s < COUNT_OF(sides); s++)
        if (sides[s].path)
            TRY(write_out(instance, sides[s].path, NULL, &(struct format){.write = sides[s].write},
                          NULL));
    return KILN_OK;
}

kiln_code export_instance(const kiln_instance *instance, const char *path, FILE *stream,
                          const struct export *export) {
    const struct format *format;
    TRY(choose_format(export, path, stated_features(instance), &format));
    if (instance->core.jobs == 0)
        return BAD_INPUT("there are no jobs");
    TRY(write_sides(instance, path, export, format->write == write_instance_csv));
    struct mip mip = {0};
    kiln_code code =
        format->write_model ? mip_build(&mip, instance, (enum mip_model) export->model) : KILN_OK;
    if (code == KILN_OK)
        code = write_out(instance, path, stream, format, &mip);
    mip_free(&mip);
    return code;
}
