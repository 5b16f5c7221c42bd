#include "host/cli/command.h"
#include "host/cluster/ranks.h"
#include "kernels/gpu.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

static const struct command *const commands[] = {
    &solve_command,    &inspect_command, &check_command,   &convert_command,
    &generate_command, &batch_command,   &devices_command, &plant_command};
static double start;
static atomic_int signals;

double program_start(void) {
    return start;
}

/* The errno of the first write to standard output that failed. */
static int output_error;

static void write_standard_output(const char *text, size_t length) {
    if (fwrite(text, 1, length, stdout) < length && !output_error)
        output_error = errno;
}

static kiln_code flush_standard_output(void) {
    if (fflush(stdout) == 0 && !ferror(stdout))
        return KILN_OK;
    return SYSTEM_ERROR("standard output: cannot write: %s", strerror(output_error ? output_error
                                                                      : errno      ? errno
                                                                                   : EIO));
}

/* Only a second Ctrl-C is impatience: tools such as timeout and Slurm send SIGTERM twice. */
static void on_signal(int number) {
    static _Atomic double first;
    if (signals++ == 0)
        first = clock_now();
    else if (number == SIGINT && clock_now() > first + 0.5 && signal(number, SIG_DFL) != SIG_ERR)
        raise(number);
}

void catch_signals(void) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGUSR1, &action, NULL);
}

bool signalled(void) {
    return signals > 0;
}

void print_notice(const char *text) {
    for (const char *line = text; line; line = strchr(line, '\n') ? strchr(line, '\n') + 1 : NULL)
        fprintf(stderr, "kiln: %.*s\n", (int)strcspn(line, "\n"), line);
}

int print_notices(const kiln_progress *progress, void *user) {
    (void)user;
    if (kiln_progress_notice(progress))
        print_notice(kiln_progress_notice(progress));
    return 0;
}

int print_text(const char *text, size_t length, void *user) {
    (void)user;
    write_standard_output(text, length);
    return 0;
}

static void print_usage(FILE *out) {
    fputs("usage: kiln COMMAND [OPTION]... [FILE]...\n"
          "Schedules a batch machine, such as an oven, for the least maximum lateness.\n\n",
          out);
    for (int c = 0; c < COUNT_OF(commands); c++)
        fprintf(out, "  %-9s %s\n", commands[c]->name, commands[c]->purpose);
    fputs("\n`kiln COMMAND --help` lists a command's options, and `kiln --version` the version.\n"
          "Exit codes: 0, done; 1, no schedule, or a check failed; 2, bad usage or input; 3, the "
          "system failed.\n",
          out);
}

static int dispatch(int argc, char **argv) {
    if (strcmp(argv[0], "--version") == 0) {
        printf("kiln %s\n", kiln_version());
        return KILN_OK;
    }
    bool help = !strcmp(argv[0], "--help") || !strcmp(argv[0], "-h") || !strcmp(argv[0], "help");
    if (help && argc == 1) {
        print_usage(stdout);
        return KILN_OK;
    }
    char flag[] = "--help";
    for (int c = 0; c < COUNT_OF(commands); c++)
        if (strcmp(argv[help], commands[c]->name) == 0)
            return help ? commands[c]->run(commands[c], 1, (char *[]){flag, NULL})
                        : commands[c]->run(commands[c], argc - 1, argv + 1);
    return BAD_INPUT("there is no command \"%.60s\"; see kiln --help", argv[help]);
}

int main(int argc, char **argv) {
    start = clock_now();
    /* A closed pipe or a file-size limit is a failed write, to be reported like any other. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 2) {
        print_usage(stderr);
        return KILN_BAD_INPUT;
    }
    unbind_thread();
    ranks_open(argv);
    int code = dispatch(argc - 1, argv + 1);
    if (code < KILN_BAD_INPUT && flush_standard_output() != KILN_OK)
        code = KILN_SYSTEM_ERROR;
    if (code >= KILN_BAD_INPUT)
        print_notice(kiln_error());
    ranks_close();
    code = code == SHOWED_HELP ? KILN_OK : code;
    if (gpu_is_busy_waking()) {
        fflush(NULL);
        _exit(code);
    }
    return code;
}
