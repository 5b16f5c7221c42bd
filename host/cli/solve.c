#include "host/cli/command.h"
#include "host/cli/progress.h"
#include "host/model/options.h"
#include "host/read/read.h"
#include "host/write/output.h"
#include "host/write/write.h"

#include <errno.h>

struct request {
    const char *path, *initial, *proof;
    struct texts outputs;
    bool json, quiet;
    kiln_options options;
    struct reading reading;
    kiln_instance *instance;
    kiln_result *result;
    struct output proof_file;
};

#define AT(field) offsetof(struct request, field)

static const struct setting settings[] = {
    {"output", SET_TEXTS, AT(outputs), "FILE", "write the plan as .json; repeatable",
     .letter = 'o'},
    {"proof", SET_TEXT, AT(proof), "FILE", .help = "write a proof of the bound, for kiln-verify"},
    {"initial", SET_TEXT, AT(initial), "FILE",
     .help = "start from this plan; the result is never worse"},
    {"json", SET_FLAG, AT(json), .help = "print the result as JSON"},
    {"quiet", SET_FLAG, AT(quiet), .help = "show no progress", .letter = 'q'},
    {0}};

static const struct format {
    const char *ending;
    report_writer *write;
    double seconds_a_job; /* kept back from the time limit */
} formats[] = {{"json", write_result_json, 4e-7}};

static const struct format *format_of(const char *path) {
    for (int f = 0; f < COUNT_OF(formats); f++)
        if (has_ending(path, formats[f].ending))
            return &formats[f];
    return NULL;
}

/* Whatever would lose the run's work at its end is found before it starts. */
static kiln_code check_outputs(const struct request *request) {
    const char *const *path = request->outputs.text;
    for (int i = 0; i < request->outputs.count; i++) {
        if (!format_of(path[i]))
            return BAD_INPUT("%s: an output's name has to end in .json", path[i]);
        if (same_file(path[i], request->path) ||
            (request->proof && same_file(path[i], request->proof)))
            return BAD_INPUT("%s: this output would replace the instance or the proof", path[i]);
        TRY(output_probe(path[i]));
    }
    if (request->proof && (same_file(request->proof, request->path) ||
                           (request->initial && same_file(request->proof, request->initial))))
        return BAD_INPUT("%s: the proof would replace an input", request->proof);
    return request->proof ? output_probe(request->proof) : KILN_OK;
}

static kiln_code adopt_initial(struct request *request, struct proposal *proposal) {
    TRY(proposal_init(proposal, request->instance));
    TRY(read_schedule(request->initial, &request->reading, proposal));
    TRY(proposal_check(proposal, false));
    if (proposal->faults > 0)
        return BAD_INPUT("%s: %s%s", request->initial, proposal->fault[0],
                         proposal->faults > 1 ? "; kiln check lists the other faults" : "");
    return kiln_options_set_initial(&request->options, proposal->label, request->instance->jobs);
}

static int write_proof(const char *text, size_t length, void *user) {
    struct output *file = user;
    if (fwrite(text, 1, length, file->stream) == length)
        return 0;
    file->error = errno;
    return 1;
}

static kiln_code write_file(const char *path, const struct report *report) {
    struct output output;
    TRY(output_open(&output, path));
    format_of(path)->write(output.stream, report);
    return output_commit(&output);
}

/* One output that fails does not cost the others. The last failure is left for main to print. */
static kiln_code keep_going(kiln_code before, kiln_code now, char *message, size_t room) {
    if (now == KILN_OK)
        return before;
    if (before != KILN_OK)
        print_notice(message);
    snprintf(message, room, "%s", kiln_error());
    return now;
}

static kiln_code deliver(struct request *request) {
    const char *slash = strrchr(request->path, '/');
    struct report report = {slash ? slash + 1 : request->path, request->instance, request->result};
    kiln_code code = KILN_OK;
    char message[1024];
    for (int i = 0; i < request->outputs.count; i++)
        code = keep_going(code, write_file(request->outputs.text[i], &report), message,
                          sizeof message);
    if (request->proof)
        code = keep_going(code, output_commit(&request->proof_file), message, sizeof message);
    (request->json ? write_result_json : write_table)(stdout, &report);
    if (code == KILN_OK && request->result->stop == STOP_FAILED)
        return SYSTEM_ERROR("the GPU failed; the result is the best that was found before");
    return code;
}

static kiln_code solve(struct request *request) {
    kiln_options *options = &request->options;
    if (request->proof)
        kiln_options_set_proof(options, write_proof, &request->proof_file);
    TRY(options_check(options));
    TRY(check_outputs(request));
    TRY(read_instance(request->path, &request->reading, &request->instance));
    if (request->initial) {
        struct proposal proposal;
        kiln_code code = adopt_initial(request, &proposal);
        proposal_free(&proposal);
        TRY(code);
    }
    catch_signals();
    if (request->proof)
        TRY(output_open(&request->proof_file, request->proof));

    struct progress_log log = {.instance = request->instance, .quiet = request->quiet};
    kiln_options_set_callback(options, progress_log, &log);
    options->kept = request->json ? formats[0].seconds_a_job : 0;
    for (int i = 0; i < request->outputs.count; i++)
        options->kept += format_of(request->outputs.text[i])->seconds_a_job;
    options->kept *= request->instance->jobs;
    options->spent = clock_now() - program_start();
    kiln_code code = kiln_solve(request->instance, options, &request->result);
    progress_flush(&log);
    kiln_options_set_callback(options, NULL, NULL);
    return code == KILN_OK ? deliver(request) : code;
}

static int run(const struct command *command, int argc, char **argv) {
    struct request request = {.reading.notice = print_notice};
    options_init(&request.options);
    const struct option_group groups[] = {{"Output:", settings, &request},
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
    return code;
}

const struct command solve_command = {
    "solve",
    "FILE",
    "Find a schedule and bound it. A FILE of - is standard input.",
    "kiln solve jobs.txt --time-limit 2 -o plan.json",
    1,
    1,
    run};
