/* kiln_solve: from an instance, through the portfolio's three stages, to a result that is evaluated
 * afresh. */
#include "exact/proof/proof.h"
#include "host/api/models.h"
#include "host/portfolio/engines.h"
#include "host/portfolio/portfolio.h"
#include "kernels/backend.h"

/* What is kept back from the time limit for the last stage: so much a job, up to a share of the
 * limit. After a cancel it has only a moment. */
#define LAST_STAGE_SECONDS_A_JOB 2e-5
#define LAST_STAGE_SHARE 0.02
#define LAST_STAGE_MOMENT 0.05

struct run {
    const kiln_instance *named;
    const kiln_options *options;
    kiln_result *result;
    double start; /* on clock_now */
    struct arena arena;
    struct instance instance;
    struct engine_context context;
    struct proof proof;
    struct event_queue queue;
};

static bool write_proof(void *context, const char *text, size_t length) {
    struct run *run = context;
    if (run->options->proof_writer(text, length, run->options->proof_user) == 0)
        return true;
    incumbent_stop(run->context.incumbent, STOP_FAILED);
    return false;
}

/* A GPU that was asked for by name has to be there, whether or not the search gets to use it. */
static kiln_code probe_gpu(const struct engine_options *options, struct engine_report *report) {
    char why[BACKEND_TEXT];
    struct backend *backend = backend_cuda((int)options->gpu, 0, why);
    if (!backend)
        return SYSTEM_ERROR("--device cuda cannot be used: %s", why);
    name_device(backend, report->gpu, sizeof report->gpu);
    backend->close(backend);
    return KILN_OK;
}

static kiln_code admit(struct run *run) {
    const kiln_options *options = run->options;
    if (options->initial.schedule && options->initial.kind != run->named->kind)
        return BAD_INPUT("the initial schedule is for another kind of instance");
    TRY(model_of(run->named)->admit(run->named, &options->initial));
    run->instance = run->named->core;
    instance_prepare(&run->instance, &run->arena);
    TRY(engines_admit(&run->instance, (enum method)options->engine.method,
                      options->proof_writer != NULL));
    if (run->arena.failed)
        return OUT_OF_MEMORY();
    return options->engine.device == DEVICE_CUDA ? probe_gpu(&options->engine, &run->result->report)
                                                 : KILN_OK;
}

static kiln_code prepare(struct run *run) {
    const kiln_options *options = run->options;
    const struct model *model = model_of(run->named);
    struct engine_context *context = &run->context;
    engine_context_init(context, &run->instance, model->new_evaluator(&run->instance, &run->arena),
                        &run->arena);
    if (run->arena.failed || !TAKE(&run->result->arena, run->result->history, MOST_EVENTS))
        return OUT_OF_MEMORY();
    proof_init(&run->proof, options->proof_writer ? write_proof : NULL, run);
    context->options = options->engine;
    context->rules = options_rules(options);
    context->threads = options_threads(options);
    context->proof = &run->proof;
    context->proving = options->proof_writer != NULL;
    if (options->time_limit > 0) {
        context->finish_by = run->start + options->time_limit - options->kept;
        context->incumbent->deadline = context->finish_by - model->finish_seconds(&run->instance) -
                                       MIN(LAST_STAGE_SECONDS_A_JOB * run->instance.jobs,
                                           LAST_STAGE_SHARE * options->time_limit);
    }
    return KILN_OK;
}

static void run_stage(struct run *run, enum stage stage) {
    portfolio_run(engine_table, stage, &run->context, run->options->work_limit * WORK_A_MILLISECOND,
                  &run->result->report);
}

/* On a thread of its own, while the caller's watches. */
static void run_engines(void *argument) {
    struct run *run = argument;
    struct engine_context *context = &run->context;
    if (run->options->initial.schedule)
        incumbent_offer(context->incumbent, run->options->initial.schedule, &context->contributor);
    incumbent_raise(context->incumbent, run->options->known_bound, &context->contributor);
    run_stage(run, STAGE_FIRST);
    run->result->first_bound = context->incumbent->bound;
    run_stage(run, STAGE_MAIN);
}

kiln_code take_result(kiln_result *result, const kiln_instance *instance,
                      struct incumbent *incumbent) {
    struct fault_log log = {0};
    result->jobs = instance->core.jobs;
    result->instance_stamp = instance->stamp;
    result->last_bound = incumbent->bound;
    result->schedule_bytes = incumbent->evaluator->schedule_bytes;
    result->lmax = ENDLESS;
    if (!(result->schedule = arena_take(&result->arena, result->schedule_bytes, 1)))
        return OUT_OF_MEMORY();
    int64_t best = incumbent_copy(incumbent, result->schedule);
    result->schedule = best < ENDLESS ? result->schedule : NULL;
    TRY(model_of(instance)->conclude(result, &instance->core, &log));
    if (log.count > 0 || result->lmax != best || result->lmax < result->last_bound)
        return SYSTEM_ERROR(
            "internal error: the schedule fails its final check; please report this");
    return KILN_OK;
}

static kiln_code finish(struct run *run) {
    kiln_result *result = run->result;
    struct incumbent *incumbent = run->context.incumbent;
    enum stop stop = (enum stop)incumbent->stop;
    if (stop == STOP_MEMORY && incumbent->bound == -ENDLESS)
        return OUT_OF_MEMORY();
    if (stop == STOP_CANCELLED)
        run->context.finish_by = MIN(run->context.finish_by, clock_now() + LAST_STAGE_MOMENT);
    run_stage(run, STAGE_LAST);
    TRY(take_result(result, run->named, incumbent));
    if (run->context.proving && !has_schedule(result))
        return OUT_OF_MEMORY();
    if (!proof_end(&run->proof, result->plan.batch_of, result->jobs, result->lmax,
                   result->lower_bound))
        return SYSTEM_ERROR("the proof could not be written");
    result->stop = result->lmax == result->lower_bound ? STOP_PROVED
                   : stop == STOP_PROVED               ? STOP_EXHAUSTED
                                                       : stop;
    result->threads = run->context.threads;
    result->seed = run->options->engine.seed;
    result->rules = run->context.rules;
    /* Not getrusage, whose peak may be that of the program that started this one. */
    result->peak_megabytes = process_megabytes("VmHWM:");
    result->seconds = clock_now() - run->start;
    return KILN_OK;
}

static kiln_code solve(struct run *run) {
    const kiln_options *options = run->options;
    TRY(admit(run));
    TRY(prepare(run));
    events_init(&run->queue, &run->context, run->start, run->result->history);
    events_watch(&run->queue, &options->watcher, options->engine.memory_limit, run_engines, run);
    run->result->events = run->queue.events;
    events_release(&run->queue);
    return finish(run);
}

kiln_code kiln_solve(const kiln_instance *instance, const kiln_options *options,
                     kiln_result **result) {
    kiln_options defaults;
    options_init(&defaults);
    if (!instance || !result)
        return BAD_INPUT("kiln_solve needs an instance and a place for the result");
    struct run *run = calloc(1, sizeof *run);
    *result = calloc(1, sizeof **result);
    kiln_code code = run && *result ? KILN_OK : OUT_OF_MEMORY();
    if (code == KILN_OK) {
        run->named = instance;
        run->options = options ? options : &defaults;
        run->result = *result;
        run->start = clock_now() - run->options->spent;
        code = solve(run);
        arena_free(&run->arena);
    }
    free(run);
    if (code != KILN_OK) {
        kiln_result_free(*result);
        *result = NULL;
    }
    return code;
}
