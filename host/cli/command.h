/* The command line: its commands, and how their arguments are read. */
#ifndef KILN_HOST_CLI_COMMAND_H
#define KILN_HOST_CLI_COMMAND_H

#include "host/model/setting.h"

#include <stdio.h>

/* Beside the values of kiln_code. */
enum { EXIT_CHECK_FAILED = 1, SHOWED_HELP = -1 };

struct command {
    const char *name, *operands, *purpose;
    const char *example;
    int fewest, most; /* operands */
    /* Gets the arguments after the command's name. Returns the exit code, or SHOWED_HELP. */
    int (*run)(const struct command *command, int argc, char **argv);
};

/* A command's options come in groups, which end with one that has no table. */
struct option_group {
    const char *title; /* NULL to go on under the last one */
    const struct setting *table;
    void *values;
};

/* Sets the options, and moves the operands to the front of argv, with their number in *argc.
 * Returns KILN_OK to go on, or else what the command should return. */
int parse_arguments(const struct command *command, const struct option_group *groups, int *argc,
                    char **argv);

void print_notice(const char *text);
/* A kiln_callback that prints the notices, and a kiln_writer to standard output, whose failure main
 * reports. */
int print_notices(const kiln_progress *progress, void *user);
int print_text(const char *text, size_t length, void *user);

/* When the program started, on clock_now. */
double program_start(void);
/* From now on SIGINT, SIGTERM and SIGUSR1 only set a flag. A second Ctrl-C ends the program. */
void catch_signals(void);
bool signalled(void);

extern const struct command solve_command, inspect_command, check_command, batch_command,
    convert_command, generate_command, devices_command, plant_command;

#endif
