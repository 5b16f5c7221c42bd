#include "host/cli/command.h"
#include "host/plant/read.h"
#include "host/read/read.h"
#include "host/write/write.h"

static const struct setting settings[] = {
    {"json", SET_FLAG, 0, .help = "print the verdict as JSON"}, {0}};

struct verdict {
    const kiln_instance *clock;
    const struct faults *faults;
    const char *what; /* "job" or "demand" */
    int count, late, batches;
    int64_t lmax;              /* ENDLESS or -ENDLESS if there is none */
    const double *stated_lmax; /* or NULL */
};

static void print_json(const struct verdict *verdict) {
    const struct faults *faults = verdict->faults;
    printf("{\"format\": \"kiln-check/1\", \"feasible\": %s, \"lmax\": %s, \"late_%ss\": %d,\n "
           "\"fault_count\": %d, \"faults\": [",
           faults->count ? "false" : "true",
           llabs(verdict->lmax) < ENDLESS ? show_time(verdict->clock, verdict->lmax).text : "null",
           verdict->what, verdict->late, faults->count);
    for (int f = 0; f < MIN(faults->count, SHOWN_FAULTS); f++) {
        fputs(f ? ",\n  " : "\n  ", stdout);
        write_json_string(stdout, faults->text[f]);
    }
    puts("]}");
}

static void print_words(const struct verdict *verdict) {
    const struct faults *faults = verdict->faults;
    if (faults->count > 0)
        printf("infeasible: %d fault%s\n", faults->count, faults->count == 1 ? "" : "s");
    else
        printf("feasible: %d %ss in %d batches, %d late\n", verdict->count, verdict->what,
               verdict->batches, verdict->late);
    for (int f = 0; f < MIN(faults->count, SHOWN_FAULTS); f++)
        printf("  %s\n", faults->text[f]);
    if (faults->count > SHOWN_FAULTS)
        printf("  and %d more\n", faults->count - SHOWN_FAULTS);
    if (llabs(verdict->lmax) == ENDLESS)
        return;
    if (verdict->stated_lmax && fabs(*verdict->stated_lmax * (double)verdict->clock->time_scale -
                                     (double)verdict->lmax) > 0.5)
        printf("The file's own \"lmax\", %.15g, does not hold for these batches.\n",
               *verdict->stated_lmax);
    printf("L_max %s\n", show_time(verdict->clock, verdict->lmax).text);
}

static int announce(struct verdict verdict, bool json) {
    (json ? print_json : print_words)(&verdict);
    return verdict.faults->count > 0 ? EXIT_CHECK_FAILED : KILN_OK;
}

static int check_oven(struct source file[2], const struct reading *reading, bool json) {
    kiln_instance *instance;
    struct proposal proposal;
    TRY(parse_instance(&file[0], reading, &instance));
    int code = proposal_init(&proposal, instance);
    if (code == KILN_OK && (code = parse_schedule(&file[1], reading, &proposal)) == KILN_OK &&
        (code = proposal_check(&proposal, true)) == KILN_OK)
        code = announce((struct verdict){instance, &proposal.faults, "job", instance->jobs,
                                         proposal.late_jobs, proposal.used_batches, proposal.lmax,
                                         proposal.has_lmax ? &proposal.stated_lmax : NULL},
                        json);
    proposal_free(&proposal);
    kiln_instance_free(instance);
    return code;
}

static int check_plant(struct source file[2], struct plant *plant, struct timetable *timetable,
                       bool json) {
    TRY(plant_init(plant));
    TRY(parse_plant(&file[0], plant));
    TRY(parse_plant_schedule(&file[1], timetable));
    TRY(simulate(timetable));
    return announce((struct verdict){plant->clock, &timetable->faults, "demand", plant->demands,
                                     timetable->late_demands, timetable->slots, timetable->lmax,
                                     NULL},
                    json);
}

static int run(const struct command *command, int argc, char **argv) {
    bool json = false;
    struct reading reading = {.notice = print_notice};
    const struct option_group groups[] = {
        {"Output:", settings, &json}, {"Input:", reading_settings, &reading}, {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    struct source file[2] = {{0}};
    struct plant plant = {0};
    struct timetable timetable = {.plant = &plant};
    if ((code = source_load(&file[0], argv[0])) == KILN_OK &&
        (code = source_load(&file[1], argv[1])) == KILN_OK)
        code = is_of_a_plant(&file[0]) || is_of_a_plant(&file[1])
                   ? check_plant(file, &plant, &timetable, json)
                   : check_oven(file, &reading, json);
    timetable_free(&timetable);
    plant_free(&plant);
    free(file[0].text);
    free(file[1].text);
    return code;
}

const struct command check_command = {
    "check",
    "FILE SCHEDULE",
    "Say whether a schedule, of an oven or a plant, is feasible, what it breaks, and its L_max.",
    "kiln check jobs.txt plan.json",
    2,
    2,
    run};
