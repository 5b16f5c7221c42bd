#include "host/cli/command.h"
#include "host/cli/export.h"
#include "host/read/read.h"
#include "host/write/output.h"

static int run(const struct command *command, int argc, char **argv) {
    struct export export = {0};
    struct reading reading = {.notice = print_notice};
    const struct option_group groups[] = {
        {"Output:", export_settings, &export}, {"Input:", reading_settings, &reading}, {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    const char *outputs[] = {export.path, export.setups_path};
    for (int o = 0; o < COUNT_OF(outputs); o++)
        if (outputs[o] && (same_file(outputs[o], argv[0]) ||
                           (reading.setups && same_file(outputs[o], reading.setups))))
            return BAD_INPUT("%s: this output would replace the instance", outputs[o]);
    kiln_instance *instance;
    TRY(read_instance(argv[0], &reading, &instance));
    code = export_instance(&export, instance);
    kiln_instance_free(instance);
    return code;
}

const struct command convert_command = {
    "convert",
    "FILE",
    "Write an instance as benchmark text, CSV or JSON, or as an LP or MPS model.",
    "kiln convert jobs.csv --capacity 10 -o jobs.txt",
    1,
    1,
    run};
