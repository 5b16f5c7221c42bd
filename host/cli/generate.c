#include "host/model/generate.h"

#include "host/cli/command.h"
#include "host/cli/export.h"

static int run(const struct command *command, int argc, char **argv) {
    struct export export = {0};
    struct generator generator;
    generator_init(&generator);
    const struct option_group groups[] = {{"Output:", export_settings, &export},
                                          {"Distribution:", generator_settings, &generator},
                                          {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    kiln_instance *instance;
    code = generate(&generator, &instance);
    if (code == KILN_OK)
        code = export_instance(&export, instance);
    kiln_instance_free(instance);
    return code;
}

const struct command generate_command = {
    "generate",
    "",
    "Make a seeded instance from one of the papers' distributions.",
    "kiln generate --jobs 100 --alpha 0.8 --seed 7 -o jobs.txt",
    0,
    0,
    run};
