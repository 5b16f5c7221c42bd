#include "host/api/files.h"
#include "host/cli/command.h"
#include "host/cli/outputs.h"
#include "host/read/plant.h"

struct request {
    struct output_options outputs;
    struct drawing drawing;
    kiln_options options;
    struct source instance_file, plan_file;
    kiln_instance *instance;
    kiln_verdict *verdict;
};

static const struct setting settings[] = {
    {"output", SET_TEXTS, offsetof(struct request, outputs.files), "FILE",
     "draw the plan as it stands: .html, .svg, .xlsx, .csv or .json; repeatable", .letter = 'o'},
    {"json", SET_FLAG, offsetof(struct request, outputs.json), .help = "print the verdict as JSON"},
    {0}};

/* A plan that says that it is a plant's settles what the instance is, which job-shop text may leave
 * open. */
static int check(struct request *request, const char *instance_path, const char *plan_path) {
    kiln_options *options = &request->options;
    const struct texts *files = &request->outputs.files;
    const char *kept[SIDES + 2] = {[SIDES] = instance_path, plan_path};
    for (enum side side = 0; side < SIDES; side++)
        kept[side] = side_file(&options->reading, side);
    TRY(outputs_check(&request->outputs, kept, COUNT_OF(kept)));
    TRY(source_load(&request->instance_file, instance_path));
    TRY(source_load(&request->plan_file, plan_path));
    if (!options->reading.kind && is_plant_plan(&request->plan_file))
        TRY(kiln_options_set(options, "kind", "plant"));
    kiln_options_set_callback(options, print_notices, NULL);
    TRY(instance_from_source(&request->instance_file, options, &request->instance));
    TRY(verdict_from_source(request->instance, &request->plan_file, options, &request->verdict,
                            files->count ? &request->drawing : NULL));
    for (int i = 0; i < files->count; i++)
        TRY(kiln_result_write(&request->drawing.result, &request->drawing.instance,
                              files->text[i]));
    TRY(kiln_verdict_text(request->verdict, request->outputs.json ? "json" : "text", print_text,
                          NULL));
    return kiln_verdict_faults(request->verdict) > 0 ? EXIT_CHECK_FAILED : KILN_OK;
}

static int run(const struct command *command, int argc, char **argv) {
    struct request request = {0};
    options_init(&request.options);
    const struct option_group groups[] = {{"Output:", settings, &request},
                                          {"Input:", reading_settings, &request.options.reading},
                                          {NULL, kind_settings, &request.options.reading},
                                          {"Shop:", shop_settings, &request.options.reading},
                                          {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    code = check(&request, argv[0], argv[1]);
    arena_free(&request.drawing.result.arena);
    kiln_verdict_free(request.verdict);
    kiln_instance_free(request.instance);
    free(request.instance_file.text);
    free(request.plan_file.text);
    return code;
}

const struct command check_command = {"check",
                                      "FILE SCHEDULE",
                                      "Say whether a schedule, of an oven or a plant, is feasible, "
                                      "what it breaks, and its L_max and objective.",
                                      "kiln check jobs.txt plan.csv -o plan.html",
                                      2,
                                      2,
                                      run};
