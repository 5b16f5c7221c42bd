#include "host/cli/command.h"
#include "host/cli/outputs.h"
#include "host/cluster/inputs.h"
#include "host/cluster/ranks.h"
#include "host/write/write.h"

struct request {
    const char *path, *initial, *proof;
    struct output_options outputs;
    kiln_options options;
    kiln_instance *instance;
    kiln_result *result;
    struct output proof_file;
    struct exchange exchange;
};

#define AT(field) offsetof(struct request, field)

static const struct setting settings[] = {
    {"proof", SET_TEXT, AT(proof), "FILE", .help = "write a proof of the bound, for kiln-verify"},
    {"initial", SET_TEXT, AT(initial), "FILE",
     .help = "start from this plan, which may be for other jobs, and stay near it"},
    {0}};

static kiln_code check_outputs(const struct request *request) {
    const char *kept[SIDES + 2] = {[SIDES] = request->path, request->proof};
    for (enum side side = 0; side < SIDES; side++)
        kept[side] = side_file(&request->options.reading, side);
    TRY(outputs_check(&request->outputs, kept, COUNT_OF(kept)));
    if (request->proof && (same_file(request->proof, request->path) ||
                           is_side_file(&request->options.reading, request->proof) ||
                           (request->initial && same_file(request->proof, request->initial))))
        return BAD_INPUT("%s: the proof would replace an input", request->proof);
    return request->proof ? output_probe(request->proof) : KILN_OK;
}

/* Rank 0 alone writes, and runs the exact engines. The others lend it their walkers. */
static kiln_code join_ranks(struct request *request) {
    const struct ranks *ranks = ranks_get();
    kiln_options *options = &request->options;
    if (ranks->count == 1)
        return KILN_OK;
    if (!ranks->connected)
        return BAD_INPUT(
            "%d ranks were started, but they have no MPI between them: build kiln-mpi and "
            "use mpirun or srun --mpi=pmix, or set KILN_ALONE=1",
            ranks->count);
    if (options->engine.deterministic)
        return BAD_INPUT("--deterministic is for one process, and %d ranks were started",
                         ranks->count);
    ranks_share_node(options);
    if (ranks->rank > 0) {
        request->outputs = (struct output_options){.quiet = true};
        request->proof = NULL;
        options->engine.method = METHOD_SEARCH;
        options->first_goal_only = true;
        options->engine.seed ^= (int64_t)ranks->rank << 32;
    }
    request->exchange.takes_bound = !request->proof;
    options->watcher.visitor = ranks_exchange;
    options->watcher.visitor_context = &request->exchange;
    return KILN_OK;
}

static kiln_code prepare(struct request *request) {
    kiln_options *options = &request->options;
    TRY(join_ranks(request));
    if (request->proof)
        kiln_options_set_proof(options, output_write, &request->proof_file);
    TRY(options_check(options));
    TRY(check_outputs(request));
    TRY(kiln_options_set(options, "kind", "oven"));
    kiln_options_set_callback(options, print_notices, NULL);
    options->reading.tells_all = !request->outputs.quiet;
    TRY(kiln_instance_read(request->path, options, &request->instance));
    if (request->initial)
        TRY(kiln_options_read_initial(options, request->instance, request->initial));
    return request->proof ? output_open(&request->proof_file, request->proof) : KILN_OK;
}

/* Ranks exchange bounds, so they have to be sure that they have the same instance. */
static kiln_code digest_instance(const kiln_instance *instance, uint64_t *digest) {
    char *text = NULL;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    if (!stream)
        return OUT_OF_MEMORY();
    write_instance_json(stream, instance);
    bool ok = fclose(stream) == 0;
    *digest = ok ? digest_bytes(0, text, length) : 0;
    free(text);
    return ok ? KILN_OK : OUT_OF_MEMORY();
}

static int solve(struct request *request) {
    kiln_code code = prepare(request);
    uint64_t digest = 0;
    if (code == KILN_OK && ranks_get()->count > 1)
        code = digest_instance(request->instance, &digest);
    TRY(ranks_agree(code, digest));
    code = solve_with_log(request->instance, &request->options, &request->outputs, program_start(),
                          &request->result);
    if (request->options.watcher.visitor)
        ranks_exchange(NULL, true, &request->exchange);
    if (code != KILN_OK && request->proof_file.error)
        return SYSTEM_ERROR("%s: cannot write: %s", request->proof,
                            strerror(request->proof_file.error));
    if (code != KILN_OK || ranks_get()->rank > 0)
        return code;
    return outputs_write(&request->outputs, request->instance, request->result,
                         request->proof ? &request->proof_file : NULL);
}

static int run(const struct command *command, int argc, char **argv) {
    struct request request = {0};
    options_init(&request.options);
    const struct option_group groups[] = {{"Output:", output_settings, &request.outputs},
                                          {"Proof and start:", settings, &request},
                                          {NULL, replan_settings, &request.options},
                                          {"Input:", reading_settings, &request.options.reading},
                                          {"Shop:", shop_settings, &request.options.reading},
                                          {"Solver:", solve_settings, &request.options},
                                          {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    request.path = argv[0];
    code = solve(&request);
    output_abandon(&request.proof_file);
    kiln_result_free(request.result);
    kiln_instance_free(request.instance);
    options_release(&request.options);
    free(request.exchange.schedule);
    return code;
}

const struct command solve_command = {
    "solve",
    "FILE",
    "Find a schedule and bound it. A FILE of - is standard input.",
    "kiln solve jobs.xlsx --capacity 10 --time-limit 2 -o plan.html -o plan.csv",
    1,
    1,
    run};
