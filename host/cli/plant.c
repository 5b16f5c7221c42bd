#include "host/cli/command.h"
#include "host/cli/delivery.h"
#include "host/cli/progress.h"
#include "host/plant/decisions.h"
#include "host/plant/manual.h"
#include "host/plant/read.h"
#include "host/plant/write.h"

/* Before the prompt, a short search finds a target that can be met. */
#define SURVEY_SECONDS 1.0

struct request {
    const char *path, *initial, *decisions, *target, *proof;
    bool manual;
    struct delivery delivery;
    struct plant plant;
    struct timetable given;
    struct campaign campaign;
};

#define AT(field) offsetof(struct request, field)

static const struct setting settings[] = {
    {"pair", SET_CHOICE, AT(campaign.pair), "slack|demand|cruciality",
     "order the pair with the least slack, or that at the peak of a unit's load",
     .initial = "slack"},
    {"backtrack", SET_CHOICE, AT(campaign.backtrack), "fewest|newest",
     "to the open node with the fewest disjunctions, or depth first", .initial = "fewest"},
    {"manual", SET_FLAG, AT(manual), .help = "decide the order of pairs at a prompt"},
    {"target", SET_TEXT, AT(target), "L",
     .help = "the L_max that --manual aims at; default: 0, or the best that 1 s finds"},
    {"decisions", SET_TEXT, AT(decisions), "FILE",
     .help = "keep to the decisions that --manual has saved"},
    {"initial", SET_TEXT, AT(initial), "FILE",
     .help = "start from this plan, and keep to its batches"},
    {"proof", SET_TEXT, AT(proof), "FILE", .help = "not for plants: it is refused"},
    {0}};

static kiln_code read_initial(struct request *request) {
    struct source source;
    request->given.plant = &request->plant;
    kiln_code code = source_load(&source, request->initial);
    if (code == KILN_OK)
        code = parse_plant_schedule(&source, &request->given);
    free(source.text);
    return code;
}

/* The plant's times, and with them the initial plan's and the target, go to their coarsest step. */
static kiln_code coarsen(struct request *request, int64_t *target) {
    struct timetable *given = &request->given;
    int64_t time[MAX_PLANT_BATCHES + 1] = {0};
    struct fraction number;
    if (request->target) {
        TRY(number_parse(request->target, "--target", &number));
        TRY(in_millionths(number, "--target", MAX_PLANT_BATCHES * MAX_PLANT_TIME, true, time));
    }
    for (int s = 0; s < given->slots; s++)
        time[s + 1] = given->slot[s].start;
    plant_coarsen(&request->plant, time, given->slots + 1);
    for (int s = 0; s < given->slots; s++) {
        given->slot[s].start = time[s + 1];
        given->slot[s].end = time[s + 1] + request->plant.task[given->slot[s].task].duration;
    }
    *target = time[0];
    return KILN_OK;
}

static kiln_code find_batches(struct request *request) {
    struct campaign *campaign = &request->campaign;
    struct timetable *given = &request->given;
    if (request->initial) {
        TRY(simulate(given));
        TRY(faults_refuse(&given->faults, request->initial));
        for (int s = 0; s < given->slots; s++)
            campaign->explosion.task[campaign->explosion.batches++] = given->slot[s].task;
    } else {
        TRY(error_at(explode(&request->plant, &campaign->explosion), request->path, 0));
    }
    if (campaign->explosion.outcome != EXPLODED)
        return KILN_OK;
    TRY(campaign_build(campaign));
    if (request->initial)
        campaign_adopt(campaign, given);
    return request->decisions ? decisions_load(campaign, request->decisions) : KILN_OK;
}

/* Its bound holds whatever the planner decides, as it leaves the decisions aside. */
static kiln_code survey(struct campaign *campaign) {
    double limit = campaign->options.time_limit;
    int decisions = campaign->decisions;
    campaign->options.time_limit = limit > 0 ? MIN(limit, SURVEY_SECONDS) : SURVEY_SECONDS;
    campaign->decisions = 0;
    kiln_code code = campaign_solve(campaign, clock_now());
    campaign->options.time_limit = limit;
    campaign->decisions = decisions;
    return code;
}

static int plan(struct request *request) {
    static report_writer *const writers[WRITERS] = {
        write_plant_json, write_plant_csv, write_plant_svg, write_plant_html, write_plant_table};
    struct campaign *campaign = &request->campaign;
    double began = program_start();
    int64_t target;
    if (request->proof)
        return BAD_INPUT("kiln cannot write a proof for a plant: leave out --proof");
    if (request->manual && strcmp(request->path, "-") == 0)
        return BAD_INPUT("--manual needs standard input for its prompt: give the plant as a file");
    if (request->target && !request->manual)
        return BAD_INPUT("--target is for --manual");
    TRY(delivery_check(&request->delivery, (const char *[]){request->path, request->decisions}, 2));
    TRY(plant_init(&request->plant));
    TRY(read_plant(request->path, &request->plant));
    if (request->initial)
        TRY(read_initial(request));
    TRY(coarsen(request, &target));
    TRY(find_batches(request));
    if (request->manual && campaign->explosion.outcome == EXPLODED) {
        bool hands_over = true;
        TRY(survey(campaign));
        target = request->target
                     ? target
                     : MAX(MIN(campaign->result.plan.lmax, campaign->network.loosest), 0);
        if (campaign->result.lower_bound < ENDLESS)
            TRY(manual_run(campaign, target, request->path, &hands_over));
        if (!hands_over)
            return EXIT_CHECK_FAILED;
        began = clock_now();
    }
    struct progress_log log = {.instance = request->plant.clock, .quiet = request->delivery.quiet};
    kiln_options_set_callback(&campaign->options, progress_log, &log);
    catch_signals();
    kiln_code code = campaign_solve(campaign, began);
    progress_flush(&log);
    kiln_options_set_callback(&campaign->options, NULL, NULL);
    TRY(code);
    return deliver(&request->delivery, writers,
                   (struct report){request->path, request->plant.clock, &campaign->result,
                                   .campaign = campaign},
                   NULL);
}

static int run(const struct command *command, int argc, char **argv) {
    static const char *const shared[] = {"time-limit", "threads", "seed", "memory-limit",
                                         "without"};
    struct setting solver[COUNT_OF(shared) + 1] = {{0}};
    struct request request = {.campaign.result = {.plan.lmax = ENDLESS, .lower_bound = -ENDLESS}};
    request.campaign.plant = &request.plant;
    options_init(&request.campaign.options);
    for (int s = 0; s < COUNT_OF(shared); s++)
        solver[s] = *settings_find(solve_settings, shared[s], strlen(shared[s]));
    const struct option_group groups[] = {{"Output:", delivery_settings, &request.delivery},
                                          {"Search:", settings, &request},
                                          {"Solver:", solver, &request.campaign.options},
                                          {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    request.path = argv[0];
    code = plan(&request);
    campaign_free(&request.campaign);
    timetable_free(&request.given);
    plant_free(&request.plant);
    return code;
}

const struct command plant_command = {
    "plant",
    "FILE",
    "Schedule a plant of several units, from a state-task network or job-shop text.",
    "kiln plant plant.json -o plan.html",
    1,
    1,
    run};
