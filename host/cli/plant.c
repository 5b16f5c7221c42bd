#include "host/model/plant.h"
#include "host/cli/command.h"
#include "host/cli/manual.h"
#include "host/cli/outputs.h"

/* Before the prompt, a solve of about a second finds a target that can be met. */
enum { SURVEY_WORK_LIMIT = 1000 };

struct request {
    const char *path, *initial, *decisions, *target, *proof;
    bool manual;
    struct output_options outputs;
    kiln_options options;
    kiln_instance *instance;
    kiln_result *result;
};

#define AT(field) offsetof(struct request, field)

static const struct setting settings[] = {
    {"manual", SET_FLAG, AT(manual), .help = "decide the order of pairs at a prompt"},
    {"target", SET_TEXT, AT(target), "L",
     .help = "the L_max that --manual aims at; default: 0, or the best that about 1 s finds"},
    {"decisions", SET_TEXT, AT(decisions), "FILE",
     .help = "keep to the decisions that --manual has saved"},
    {"initial", SET_TEXT, AT(initial), "FILE",
     .help = "start from this plan, and keep to its batches"},
    {"objective", SET_TEXT, AT(options.reading.objective), "lmax",
     .help = "stop at L_max, and leave the other demands as they are"},
    {"proof", SET_TEXT, AT(proof), "FILE", .help = "not for plants: it is refused"},
    {0}};

/* *target is in millionths. */
static kiln_code read_files(struct request *request, int64_t *target) {
    kiln_options *options = &request->options;
    struct fraction number;
    TRY(kiln_options_set(options, "kind", "plant"));
    kiln_options_set_callback(options, print_notices, NULL);
    options->reading.tells_all = !request->outputs.quiet;
    TRY(kiln_instance_read(request->path, options, &request->instance));
    if (request->target) {
        TRY(number_parse(request->target, "--target", &number));
        TRY(in_millionths(number, "--target", MAX_PLANT_BATCHES * MAX_PLANT_TIME, true, target));
        TRY(plant_refine(request->instance, *target));
    }
    if (request->initial)
        TRY(kiln_options_read_initial(options, request->instance, request->initial));
    return KILN_OK;
}

/* It comes before the decisions are read, so its bound holds whatever the planner decides. That
 * bound and its schedule are where the solve after the prompt starts from. */
static kiln_code survey(struct request *request, int64_t *lmax) {
    kiln_options *options = &request->options, brief = *options;
    kiln_result *result;
    brief.work_limit =
        options->work_limit ? MIN(options->work_limit, SURVEY_WORK_LIMIT) : SURVEY_WORK_LIMIT;
    brief.first_goal_only = true;
    TRY(kiln_solve(request->instance, &brief, &result));
    *lmax = result->lmax;
    options->known_bound = result->lower_bound;
    void *start = result->schedule ? malloc(result->schedule_bytes + 1) : NULL;
    if (start)
        options_start_from(options,
                           (struct initial){memcpy(start, result->schedule, result->schedule_bytes),
                                            result->schedule_bytes, KIND_PLANT,
                                            request->instance->time_scale, 0, NULL});
    kiln_code code = result->schedule && !start ? OUT_OF_MEMORY() : KILN_OK;
    kiln_result_free(result);
    return code;
}

static int plan(struct request *request) {
    double began = program_start();
    int64_t target = 0, surveyed = ENDLESS;
    if (request->proof)
        return BAD_INPUT("kiln cannot write a proof for a plant: leave out --proof");
    if (request->manual && strcmp(request->path, "-") == 0)
        return BAD_INPUT("--manual needs standard input for its prompt: give the plant as a file");
    if (request->options.reading.objective &&
        strcmp(request->options.reading.objective, "lmax") != 0)
        return BAD_INPUT("a plant has no other objective than lmax");
    if (request->target && !request->manual)
        return BAD_INPUT("--target is for --manual");
    TRY(outputs_check(&request->outputs, (const char *[]){request->path, request->decisions}, 2));
    TRY(read_files(request, &target));
    bool asks = request->manual && request->instance->core.plant->finding == BATCHES_FOUND;
    if (asks)
        TRY(survey(request, &surveyed));
    if (request->decisions)
        TRY(kiln_instance_read_decisions(request->instance, request->decisions));
    if (asks && request->options.known_bound < ENDLESS) {
        bool hands_over;
        target = request->target ? target / plant_step(request->instance) : MAX(surveyed, 0);
        TRY(manual_run(request->instance, &request->options, target, &hands_over));
        if (!hands_over)
            return EXIT_CHECK_FAILED;
        began = clock_now();
    }
    TRY(solve_with_log(request->instance, &request->options, &request->outputs, began,
                       &request->result));
    return outputs_write(&request->outputs, request->instance, request->result, NULL);
}

static int run(const struct command *command, int argc, char **argv) {
    static const char *const shared[] = {"time-limit",   "work-limit", "threads",      "seed",
                                         "memory-limit", "without",    "deterministic"};
    struct setting solver[COUNT_OF(shared) + 1] = {{0}};
    static const char *const read_too[] = {"start", "unit", "exact-names"};
    struct setting input[COUNT_OF(read_too) + 1] = {{0}};
    for (int s = 0; s < COUNT_OF(read_too); s++)
        input[s] = *settings_find(reading_settings, read_too[s], strlen(read_too[s]));
    struct request request = {0};
    options_init(&request.options);
    for (int s = 0; s < COUNT_OF(shared); s++)
        solver[s] = *settings_find(solve_settings, shared[s], strlen(shared[s]));
    const struct option_group groups[] = {
        {"Output:", output_settings, &request.outputs}, {"Input:", input, &request.options.reading},
        {"Search:", plant_settings, &request.options},  {NULL, settings, &request},
        {"Solver:", solver, &request.options},          {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    request.path = argv[0];
    code = plan(&request);
    kiln_result_free(request.result);
    kiln_instance_free(request.instance);
    options_release(&request.options);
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
