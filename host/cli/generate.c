#include "host/model/generate.h"

#include "host/cli/command.h"
#include "host/write/output.h"
#include "host/write/write.h"

static const struct setting settings[] = {
    {"output", SET_TEXT, 0, "FILE", "default: standard output", .letter = 'o'}, {0}};

static kiln_code write_instance(const char *path, const kiln_instance *instance) {
    if (!path)
        return write_benchmark(stdout, instance);
    struct output output;
    TRY(output_open(&output, path));
    write_benchmark(output.stream, instance);
    return output_commit(&output);
}

static int run(const struct command *command, int argc, char **argv) {
    const char *path = NULL;
    struct recipe recipe;
    recipe_init(&recipe);
    const struct option_group groups[] = {
        {"Output:", settings, &path}, {"Distribution:", recipe_settings, &recipe}, {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    kiln_instance *instance;
    code = generate(&recipe, &instance);
    if (code == KILN_OK)
        code = write_instance(path, instance);
    kiln_instance_free(instance);
    return code;
}

const struct command generate_command = {
    "generate",
    "",
    "Make a seeded instance from Daste's or Kosch's distribution.",
    "kiln generate --jobs 100 --alpha 0.8 --seed 7 -o jobs.txt",
    0,
    0,
    run};
