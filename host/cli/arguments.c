#include "host/cli/command.h"

#include <string.h>

enum { HELP_COLUMN = 28 };

static void print_setting(const struct setting *setting) {
    int width = setting->letter ? printf("  -%c, --%s", setting->letter, setting->name)
                                : printf("  --%s", setting->name);
    if (setting->argument)
        width += printf(" %s", setting->argument);
    if (width > HELP_COLUMN - 2)
        width = printf("\n") - 1;
    printf("%*s%s", HELP_COLUMN - width, "", setting->help);
    if (setting->initial)
        printf(" [%s]", setting->initial);
    putchar('\n');
}

static void print_help(const struct command *command, const struct option_group *groups) {
    printf("usage: kiln %s [OPTION]...%s%s\n%s\n", command->name, *command->operands ? " " : "",
           command->operands, command->purpose);
    for (; groups->table; groups++) {
        if (groups->title)
            printf("\n%s\n", groups->title);
        for (const struct setting *setting = groups->table; setting->name; setting++)
            print_setting(setting);
    }
    printf("\nExample:\n  %s\n", command->example);
}

/* Finds the option that an argument names. *value is what the argument itself gives it, or NULL. */
static const struct setting *find(const struct setting *table, const char *argument,
                                  const char **value) {
    if (argument[1] == '-') {
        size_t length = strcspn(argument + 2, "=");
        *value = argument[2 + length] ? argument + 3 + length : NULL;
        return settings_find(table, argument + 2, length);
    }
    *value = argument[2] ? argument + 2 : NULL;
    while (table->name && table->letter != argument[1])
        table++;
    return table->name ? table : NULL;
}

static kiln_code parse_option(const struct command *command, const struct option_group *groups,
                              char **argv, int *at) {
    const char *argument = argv[*at], *value;
    for (; groups->table; groups++) {
        const struct setting *setting = find(groups->table, argument, &value);
        if (!setting)
            continue;
        if (setting->type == SET_FLAG && value)
            return BAD_INPUT("--%s takes no value", setting->name);
        if (setting->type != SET_FLAG && !value && !(value = argv[++*at]))
            return BAD_INPUT("--%s needs a value: %s", setting->name, setting->argument);
        return setting_parse(setting, groups->values, value);
    }
    return BAD_INPUT("%s has no option %.60s; see kiln %s --help", command->name, argument,
                     command->name);
}

int parse_arguments(const struct command *command, const struct option_group *groups, int *argc,
                    char **argv) {
    int operands = 0;
    bool options_ended = false;
    for (int at = 0; at < *argc; at++) {
        if (options_ended || argv[at][0] != '-' || !argv[at][1]) {
            argv[operands++] = argv[at];
        } else if (strcmp(argv[at], "--") == 0) {
            options_ended = true;
        } else if (strcmp(argv[at], "--help") == 0 || strcmp(argv[at], "-h") == 0) {
            print_help(command, groups);
            return SHOWED_HELP;
        } else {
            TRY(parse_option(command, groups, argv, &at));
        }
    }
    *argc = operands;
    if (operands < command->fewest || operands > command->most)
        return BAD_INPUT("too %s arguments; usage: kiln %s [OPTION]... %s",
                         operands < command->fewest ? "few" : "many", command->name,
                         command->operands);
    return KILN_OK;
}
