/* Runs ever wider beams (horizon.h), one on each seat. */
#include "kernels/beam/horizon.h"
#include "kernels/engines.h"
#include "kernels/gpu_use.h"

enum { MOST_WIDTH = 1 << 16, MOST_RUNS = 60, BEAM_MEGABYTES = 128, MOST_JOBS_A_BATCH = 400 };
#define WIDENING 1.5
#define FULL_SHARE_JOBS 300.0

struct seat {
    struct arena arena;
    struct problem problem;
    struct backend *backend;
    char gpu[sizeof((struct engine_report *)0)->gpu]; /* the name of its device */
    struct horizon horizon;
    bool running;
    int run;
};

struct beam_engine {
    struct engine_context *context;
    atomic_int runs;     /* that have begun */
    atomic_int too_wide; /* the first run that did not fit the memory */
    int seats;
    struct seat seat[];
};

static void destroy(void *state, struct engine_report *report) {
    struct beam_engine *engine = state;
    for (struct seat *seat = engine->seat; seat < engine->seat + engine->seats; seat++) {
        horizon_release(&seat->horizon);
        arena_free(&seat->arena);
        if (seat->backend && seat->backend->candidates > 0 &&
            engine->context->options.device == DEVICE_CUDA) {
            report->gpu_helped = true;
            COPY(report->gpu, seat->gpu, sizeof report->gpu);
        }
        if (seat->backend) {
            report->candidates += seat->backend->candidates;
            seat->backend->close(seat->backend);
        }
    }
    free(engine);
}

static void *create(struct engine_context *context) {
    struct beam_engine *engine =
        calloc(1, sizeof *engine + (size_t)context->threads * sizeof *engine->seat);
    if (engine) {
        engine->context = context;
        engine->too_wide = MOST_RUNS;
        engine->seats = context->threads;
    }
    return engine;
}

/* With no reason, it is memory that ran out. */
static struct engine_step fail(struct engine_context *context, const char *why) {
    if (why && context->options.device == DEVICE_CUDA)
        report_lost_gpu(context, why);
    incumbent_stop(context->incumbent, STOP_MEMORY);
    return (struct engine_step){STEP_DONE, 0};
}

/* A layer's launches are small, and each waits for the one before. So only a GPU that was asked for
 * gets them. Returns false, with no back end, while that is waking. */
static bool open_backend(struct seat *seat, const struct engine_context *context, char *why) {
    const struct engine_options *options = &context->options;
    int device;
    if (options->device != DEVICE_CUDA) {
        seat->backend = backend_cpu(options->device == DEVICE_SCALAR, why);
        return true;
    }
    enum gpu_state state =
        await_gpu(options, GPU_WAKING, options->deterministic ? (double)INFINITY : 0,
                  context->incumbent, &device, why);
    seat->backend = state == GPU_READY ? backend_cuda(device, 0, why) : NULL;
    return state >= GPU_READY;
}

static bool get_ready(struct seat *seat, struct engine_context *context) {
    name_device(seat->backend, seat->gpu, sizeof seat->gpu);
    return plain_problem(&seat->problem, context, &seat->arena) &&
           horizon_init(&seat->horizon, &seat->problem, seat->backend, &seat->arena);
}

/* No one setting is best on all instances, so each run draws its own. */
static void begin_run(struct beam_engine *engine, struct seat *seat) {
    struct engine_context *context = engine->context;
    seat->run = engine->runs++;
    uint64_t random = (uint64_t)context->options.seed + ((uint64_t)seat->run << 32);
    int widenings = MIN(seat->run + 1, engine->too_wide);
    struct beam_settings settings = {.width = (int)MIN(pow(WIDENING, widenings), MOST_WIDTH)};
    settings.rounding = 0.35 * random_unit(&random);
    settings.bulk = 0.25 * random_unit(&random);
    settings.drift = 0.07 * random_unit(&random);
    settings.partners = (int)random_between(&random, 0, 3);
    settings.noise = seat->run % 2 == 0 ? 0.25 * random_unit(&random) : 0;
    settings.seed = random;
    horizon_begin(&seat->horizon, settings);
}

static struct engine_step step(void *state, int number, int64_t work) {
    struct beam_engine *engine = state;
    struct engine_context *context = engine->context;
    struct seat *seat = &engine->seat[number];
    char why[BACKEND_TEXT];
    if (!seat->backend && !open_backend(seat, context, why))
        return (struct engine_step){STEP_IDLE, 0};
    if (!seat->backend)
        return fail(context, why);
    if (!seat->horizon.problem && !get_ready(seat, context))
        return fail(context, NULL);
    int64_t before = seat->horizon.work;
    if (!seat->running)
        begin_run(engine, seat);
    size_t bytes = engine_memory(context, 0.1, BEAM_MEGABYTES) / (size_t)engine->seats;
    enum horizon_status status = horizon_run(&seat->horizon, work, bytes);
    if (status == HORIZON_NO_MEMORY || status == HORIZON_DEVICE_FAILED)
        return fail(context, status == HORIZON_NO_MEMORY ? NULL : seat->backend->text);
    if (status == HORIZON_TOO_WIDE && seat->run < engine->too_wide)
        engine->too_wide = seat->run;
    seat->running = status == HORIZON_GOES_ON;
    bool done = !seat->running && engine->runs >= MOST_RUNS;
    return (struct engine_step){done ? STEP_DONE : STEP_WORKED, seat->horizon.work - before};
}

/* A run with an iteration limit has to give the same plan on any number of threads. On a small
 * instance, narrow beams already find all that wide ones do. */
static struct claim claim(const struct engine_context *context) {
    double share = share_by_crowding(context, 1, 1) *
                   MIN(pow(jobs_that_matter(context) / FULL_SHARE_JOBS, 2), 1);
    bool wanted = !context->options.iterations && jobs_a_batch(context) <= MOST_JOBS_A_BATCH;
    return (struct claim){.share = wanted ? share : 0, .seats = context->threads};
}

const struct engine beam_engine = {.name = "beam",
                                   .stage = STAGE_MAIN,
                                   .methods = METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_SEARCH) |
                                              METHOD_BIT(METHOD_DURATIONS),
                                   .rule = RULE_BEAM | RULE_SEARCH,
                                   .proof = NO_BOUNDS,
                                   .supports = is_plain,
                                   .claim = claim,
                                   .create = create,
                                   .step = step,
                                   .destroy = destroy};
