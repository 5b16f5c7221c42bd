#include "host/cli/command.h"
#include "host/read/read.h"
#include "host/write/write.h"

static const struct setting settings[] = {
    {"json", SET_FLAG, 0, .help = "print the verdict as JSON"}, {0}};

static void print_json(const struct proposal *proposal) {
    printf("{\"format\": \"kiln-check/1\", \"feasible\": %s, \"lmax\": %s, \"late_jobs\": %d,\n"
           " \"fault_count\": %d, \"faults\": [",
           proposal->faults.count ? "false" : "true",
           proposal->used_batches ? show_time(proposal->instance, proposal->lmax).text : "null",
           proposal->late_jobs, proposal->faults.count);
    for (int f = 0; f < MIN(proposal->faults.count, SHOWN_FAULTS); f++) {
        fputs(f ? ",\n  " : "\n  ", stdout);
        write_json_string(stdout, proposal->faults.text[f]);
    }
    puts("]}");
}

static void print_words(const struct proposal *proposal) {
    const kiln_instance *instance = proposal->instance;
    if (proposal->faults.count > 0)
        printf("infeasible: %d fault%s\n", proposal->faults.count,
               proposal->faults.count == 1 ? "" : "s");
    else
        printf("feasible: %d jobs in %d batches, %d late\n", instance->jobs, proposal->used_batches,
               proposal->late_jobs);
    for (int f = 0; f < MIN(proposal->faults.count, SHOWN_FAULTS); f++)
        printf("  %s\n", proposal->faults.text[f]);
    if (proposal->faults.count > SHOWN_FAULTS)
        printf("  and %d more\n", proposal->faults.count - SHOWN_FAULTS);
    if (proposal->used_batches == 0)
        return;
    double error = proposal->stated_lmax * (double)instance->time_scale - (double)proposal->lmax;
    if (proposal->has_lmax && fabs(error) > 0.5)
        printf("The file's own \"lmax\", %.15g, does not hold for these batches.\n",
               proposal->stated_lmax);
    printf("L_max %s\n", show_time(instance, proposal->lmax).text);
}

static kiln_code check(const kiln_instance *instance, const char *path,
                       const struct reading *reading, struct proposal *proposal) {
    TRY(proposal_init(proposal, instance));
    TRY(read_schedule(path, reading, proposal));
    return proposal_check(proposal, true);
}

static int run(const struct command *command, int argc, char **argv) {
    bool json = false;
    struct reading reading = {.notice = print_notice};
    const struct option_group groups[] = {
        {"Output:", settings, &json}, {"Input:", reading_settings, &reading}, {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    kiln_instance *instance;
    TRY(read_instance(argv[0], &reading, &instance));
    struct proposal proposal;
    code = check(instance, argv[1], &reading, &proposal);
    if (code == KILN_OK) {
        (json ? print_json : print_words)(&proposal);
        code = proposal.faults.count > 0 ? EXIT_CHECK_FAILED : KILN_OK;
    }
    proposal_free(&proposal);
    kiln_instance_free(instance);
    return code;
}

const struct command check_command = {
    "check",
    "FILE SCHEDULE",
    "Say whether a schedule is feasible, what it breaks, and its L_max.",
    "kiln check jobs.txt plan.json",
    2,
    2,
    run};
