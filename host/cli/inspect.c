#include "host/api/options.h"
#include "host/cli/command.h"
#include "host/write/write.h"

enum { FIRST_JOBS = 10 };

static int run(const struct command *command, int argc, char **argv) {
    kiln_options options;
    options_init(&options);
    const struct option_group groups[] = {{"Input:", reading_settings, &options.reading},
                                          {NULL, kind_settings, &options.reading},
                                          {"Shop:", shop_settings, &options.reading},
                                          {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    kiln_instance *instance;
    TRY(kiln_instance_read(argv[0], &options, &instance));
    write_inspection(stdout, instance, FIRST_JOBS);
    kiln_instance_free(instance);
    return KILN_OK;
}

const struct command inspect_command = {
    "inspect",
    "FILE",
    "Say how a file is read and what is left out, and list its first jobs. It solves nothing.",
    "kiln inspect orders.xlsx --capacity 10",
    1,
    1,
    run};
