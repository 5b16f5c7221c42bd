/* The two commands that write an instance: convert and generate. */
#include "host/api/options.h"
#include "host/cli/command.h"
#include "host/cluster/inputs.h"
#include "host/model/generate.h"
#include "host/write/output.h"

static const struct setting path_settings[] = {
    {"output", SET_TEXT, 0, "FILE", "default: standard output", .letter = 'o'}, {0}};

/* Takes over an instance, whose making gave the code. */
static kiln_code write_instance(kiln_code code, kiln_instance *instance, const char *path,
                                const kiln_options *options) {
    if (code == KILN_OK)
        code = path && strcmp(path, "-") != 0
                   ? kiln_instance_write(instance, path, options)
                   : export_instance(instance, NULL, stdout, &options->export);
    kiln_instance_free(instance);
    return code;
}

static int run_convert(const struct command *command, int argc, char **argv) {
    const char *path = NULL;
    kiln_options options;
    options_init(&options);
    const struct option_group groups[] = {{"Output:", path_settings, &path},
                                          {NULL, export_settings, &options.export},
                                          {"Input:", reading_settings, &options.reading},
                                          {"Shop:", shop_settings, &options.reading},
                                          {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    const char *outputs[] = {path, options.export.setups_path, options.export.ovens_path,
                             options.export.closed_path};
    for (int o = 0; o < COUNT_OF(outputs); o++)
        if (outputs[o] &&
            (same_file(outputs[o], argv[0]) || is_side_file(&options.reading, outputs[o])))
            return BAD_INPUT("%s: this output would replace the instance", outputs[o]);
    kiln_instance *instance;
    TRY(kiln_options_set(&options, "kind", "oven"));
    kiln_options_set_callback(&options, print_notices, NULL);
    code = kiln_instance_read(argv[0], &options, &instance);
    return write_instance(code, instance, path, &options);
}

static int run_generate(const struct command *command, int argc, char **argv) {
    const char *path = NULL;
    kiln_options options;
    struct generator generator;
    options_init(&options);
    generator_init(&generator);
    const struct option_group groups[] = {{"Output:", path_settings, &path},
                                          {NULL, export_settings, &options.export},
                                          {"Distribution:", generator_settings, &generator},
                                          {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    kiln_instance *instance;
    code = generate(&generator, &instance);
    return write_instance(code, instance, path, &options);
}

const struct command convert_command = {
    "convert",
    "FILE",
    "Write an instance as benchmark text, CSV or JSON, or as an LP or MPS model.",
    "kiln convert jobs.csv --capacity 10 -o jobs.txt",
    1,
    1,
    run_convert};

const struct command generate_command = {
    "generate",
    "",
    "Make a seeded instance from one of the papers' distributions.",
    "kiln generate --jobs 100 --alpha 0.8 --seed 7 -o jobs.txt",
    0,
    0,
    run_generate};
