#include "host/cli/command.h"
#include "host/cli/delivery.h"
#include "host/cli/progress.h"
#include "host/cluster/inputs.h"
#include "host/cluster/ranks.h"
#include "host/model/options.h"
#include "host/read/read.h"

struct request {
    const char *path, *initial, *proof;
    struct delivery delivery;
    kiln_options options;
    struct reading reading;
    kiln_instance *instance;
    kiln_result *result;
    struct output proof_file;
    struct trade trade;
};

#define AT(field) offsetof(struct request, field)

static const struct setting settings[] = {
    {"proof", SET_TEXT, AT(proof), "FILE", .help = "write a proof of the bound, for kiln-verify"},
    {"initial", SET_TEXT, AT(initial), "FILE",
     .help = "start from this plan; the result is never worse"},
    {0}};

static kiln_code check_outputs(const struct request *request) {
    const char *kept[] = {request->path, request->reading.setups, request->proof};
    TRY(delivery_check(&request->delivery, kept, COUNT_OF(kept)));
    if (request->proof && (same_file(request->proof, request->path) ||
                           (request->initial && same_file(request->proof, request->initial))))
        return BAD_INPUT("%s: the proof would replace an input", request->proof);
    return request->proof ? output_probe(request->proof) : KILN_OK;
}

static kiln_code adopt_initial(struct request *request, struct proposal *proposal) {
    TRY(proposal_init(proposal, request->instance));
    TRY(read_schedule(request->initial, &request->reading, proposal));
    TRY(proposal_check(proposal, false));
    TRY(faults_refuse(&proposal->faults, request->initial));
    return kiln_options_set_initial(&request->options, proposal->label, request->instance->jobs);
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
    ranks_share_node(options);
    if (ranks->rank > 0) {
        request->delivery.outputs.count = 0;
        request->proof = NULL;
        request->delivery.quiet = true;
        options->method = METHOD_SEARCH;
        options->seed ^= (int64_t)ranks->rank << 32;
    }
    return KILN_OK;
}

static kiln_code prepare(struct request *request) {
    kiln_options *options = &request->options;
    TRY(join_ranks(request));
    if (request->proof)
        kiln_options_set_proof(options, output_write, &request->proof_file);
    TRY(options_check(options));
    TRY(check_outputs(request));
    TRY(read_instance(request->path, &request->reading, &request->instance));
    if (instance_is_ordered(request->instance))
        TRY(error_at(options_check_ordered(options), request->path, 0));
    if (request->initial) {
        struct proposal proposal;
        kiln_code code = adopt_initial(request, &proposal);
        proposal_free(&proposal);
        TRY(code);
    }
    if (ranks_get()->count > 1) {
        if (!(request->trade.label = malloc((size_t)request->instance->jobs * sizeof(int))))
            return OUT_OF_MEMORY();
        request->trade.takes_bound = !request->proof;
        options->visitor = ranks_trade;
        options->visitor_context = &request->trade;
    }
    catch_signals();
    return request->proof ? output_open(&request->proof_file, request->proof) : KILN_OK;
}

/* Ranks trade bounds, so they have to be sure that they have the same instance. */
static uint64_t digest_of(const kiln_instance *instance) {
    if (!instance || ranks_get()->count == 1)
        return 0;
    size_t setups = (size_t)(instance->setup_room + 1) * (size_t)instance->setup_room;
    const void *matrix = instance->setup ? (const void *)instance->setup : "";
    return digest_bytes(
        digest_bytes((uint64_t)instance->capacity, matrix, setups * sizeof *instance->setup),
        instance->job, (size_t)instance->jobs * sizeof *instance->job);
}

static int solve(struct request *request) {
    static report_writer *const writers[WRITERS] = {
        write_result_json, write_result_csv, write_result_svg, write_result_html, write_table};
    kiln_options *options = &request->options;
    kiln_code code = prepare(request);
    TRY(ranks_agree(code, digest_of(request->instance)));
    struct progress_log log = {.instance = request->instance, .quiet = request->delivery.quiet};
    kiln_options_set_callback(options, progress_log, &log);
    options->kept = delivery_seconds_a_job(&request->delivery) * request->instance->jobs;
    options->spent = clock_now() - program_start();
    code = kiln_solve(request->instance, options, &request->result);
    progress_flush(&log);
    kiln_options_set_callback(options, NULL, NULL);
    if (options->visitor)
        ranks_trade(NULL, &request->trade);
    if (code != KILN_OK && request->proof_file.error)
        return SYSTEM_ERROR("%s: cannot write: %s", request->proof,
                            strerror(request->proof_file.error));
    if (code != KILN_OK || ranks_get()->rank > 0)
        return code;
    return deliver(&request->delivery, writers,
                   (struct report){request->path, request->instance, .result = request->result},
                   request->proof ? &request->proof_file : NULL);
}

static int run(const struct command *command, int argc, char **argv) {
    struct request request = {.reading.notice = print_notice};
    options_init(&request.options);
    const struct option_group groups[] = {{"Output:", delivery_settings, &request.delivery},
                                          {"Proof and start:", settings, &request},
                                          {"Input:", reading_settings, &request.reading},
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
    free(request.options.initial);
    free(request.trade.label);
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
