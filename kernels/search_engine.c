/* The search as two engines. One runs on the workers. The other keeps a GPU busy beside them, from
 * a thread of its own. A run whose result is to be fixed has only the first, which under --device
 * cuda uses the GPU in place of the CPU: one device at a time gives the same result on any. */
#include "core/problem.h"
#include "kernels/engines.h"
#include "kernels/gpu_use.h"
#include "kernels/search.h"

#include <stdio.h>

/* Beside exact engines, whose shares sum to about 1. Where their tree is too large to finish, the
 * gap depends on the schedule. */
#define SHARE 0.18
#define LARGE_SHARE 0.4
enum { LARGE_PLAIN_JOBS = 500, LARGE_ORDERED_JOBS = 60 };

/* In a shop the exact engines are the lesser part, unless it is small. */
#define SHOP_SHARE 4.0
enum { SMALL_SHOP_JOBS = 32, JOBS_A_WINDOW = 1000, MOST_WINDOWS = 128 };

/* Most instances are solved by then, and never start the driver. */
#define GPU_DELAY_SECONDS 0.1
/* The driver's memory counts against --memory-limit, as it does against a cluster's. Under a lower
 * limit it could end the run. */
enum { GPU_LEAST_MEGABYTES = 2000 };

/* With an iteration limit the result must not depend on the device or the threads. */
enum { FIXED_WALKERS = 8, GPU_STREAM = 1 << 14 };

struct searcher {
    struct engine_context *context;
    struct backend *backend;
    struct search *search;
    int stream;     /* of random numbers: each searcher of a run has its own */
    bool wants_gpu; /* its next back end, or the one that it has, is a GPU */
    int device;
    double wake_at; /* on clock_now */
    struct engine_report report;
};

/* Where a walker holds a whole shop, its cycles are long. Each seat then has a search of its own,
 * so that the workers can share them with the other engines. */
struct searchers {
    int seats;
    struct searcher seat[];
};

static bool seats_search_apart(const struct engine_context *context) {
    const struct engine_options *options = &context->options;
    return is_timed(context->instance) && context->instance->jobs <= SHOP_JOBS &&
           !options->iterations && !options->walkers && options->method != METHOD_SEARCH &&
           !options->deterministic;
}

static void close_backend(struct searcher *searcher) {
    search_free(searcher->search);
    if (searcher->backend) {
        searcher->report.candidates += searcher->backend->candidates;
        searcher->backend->close(searcher->backend);
    }
    searcher->search = NULL;
    searcher->backend = NULL;
}

static int width_of(const struct engine_context *context) {
    return seats_search_apart(context) ? 1 : context->threads;
}

/* Says why not, in BACKEND_TEXT bytes. */
static bool open_backend(struct searcher *searcher, char *why) {
    struct engine_context *context = searcher->context;
    const struct engine_options *options = &context->options;
    struct backend *backend = searcher->wants_gpu
                                  ? backend_cuda(searcher->device, 0, why)
                                  : backend_cpu(options->device == DEVICE_SCALAR, why);
    if (!(searcher->backend = backend))
        return false;
    if (searcher->wants_gpu)
        name_device(backend, searcher->report.gpu, sizeof searcher->report.gpu);
    /* Beside other engines a thread runs one walker a round, so that they are not kept waiting. */
    int busy = is_plain(context->instance) ? backend->walkers : backend->shop_walkers;
    int walkers = searcher->wants_gpu ? busy : (context->alone ? busy : 1) * width_of(context);
    /* A round costs the host a pass over all jobs, so a large shop gets many windows at once. */
    if (is_timed(context->instance))
        walkers = MAX(walkers, MIN(context->instance->jobs / JOBS_A_WINDOW / width_of(context) *
                                       width_of(context),
                                   MOST_WINDOWS));
    if (options->walkers || options->iterations)
        walkers = options->walkers ? (int)options->walkers : FIXED_WALKERS;
    snprintf(why, BACKEND_TEXT, "out of memory");
    searcher->search = search_new(
        context, backend,
        &(struct search_settings){(uint64_t)options->seed ^ (uint64_t)searcher->stream << 48,
                                  walkers, options->iterations});
    return searcher->search != NULL;
}

/* Whatever becomes of the GPU, the incumbent keeps the best schedule. */
static void give_up_gpu(struct searcher *searcher, const char *why) {
    report_lost_gpu(searcher->context, why);
    close_backend(searcher);
    searcher->wants_gpu = false;
}

/* One round, which is more work than the portfolio ever asks for. */
static struct engine_step run_round(struct searcher *searcher) {
    struct engine_step done = {STEP_WORKED, 0};
    enum search_status status = SEARCH_FAILED;
    char why[BACKEND_TEXT];
    if (searcher->search || open_backend(searcher, why))
        status = search_round(searcher->search, width_of(searcher->context), &done.work);
    searcher->report.gpu_helped |= searcher->wants_gpu && status != SEARCH_FAILED;
    if (status == SEARCH_FAILED && searcher->wants_gpu)
        give_up_gpu(searcher, searcher->search ? searcher->backend->text : why);
    else if (status != SEARCH_GOES_ON)
        incumbent_stop(searcher->context->incumbent,
                       status == SEARCH_FINISHED ? STOP_ITERATIONS : STOP_MEMORY);
    return done;
}

static struct engine_step step(void *state, int seat, int64_t work) {
    (void)work;
    struct searcher *searcher = &((struct searchers *)state)->seat[seat];
    struct engine_context *context = searcher->context;
    char text[BACKEND_TEXT];
    if (!searcher->wants_gpu || searcher->search)
        return run_round(searcher);
    enum gpu_state gpu = await_gpu(&context->options, GPU_WAKING, INFINITY, context->incumbent,
                                   &searcher->device, text);
    if (gpu == GPU_UNUSABLE)
        give_up_gpu(searcher, text);
    return gpu == GPU_READY ? run_round(searcher) : (struct engine_step){STEP_WORKED, 0};
}

/* Whether the GPU is ready. It gives up one that is unusable. */
static bool poll_gpu(struct searcher *searcher, bool wakes) {
    char text[BACKEND_TEXT];
    enum gpu_state gpu =
        gpu_poll(chosen_gpu(&searcher->context->options), wakes, &searcher->device, text);
    if (gpu == GPU_UNUSABLE)
        give_up_gpu(searcher, text);
    return gpu == GPU_READY;
}

static struct engine_step step_on_gpu(void *state, int seat, int64_t work) {
    (void)seat, (void)work;
    struct searcher *searcher = ((struct searchers *)state)->seat;
    bool is_due = clock_now() >= searcher->wake_at;
    if (searcher->search || (searcher->wants_gpu && poll_gpu(searcher, is_due) && is_due))
        return run_round(searcher);
    return (struct engine_step){searcher->wants_gpu ? STEP_IDLE : STEP_DONE, 0};
}

static struct searchers *new_searchers(struct engine_context *context, int seats, bool wants_gpu,
                                       int stream) {
    struct searchers *searchers =
        calloc(1, sizeof *searchers + (size_t)seats * sizeof *searchers->seat);
    double wake_at = context->options.device == DEVICE_CUDA ? 0 : clock_now() + GPU_DELAY_SECONDS;
    for (int seat = 0; searchers && seat < seats; seat++)
        searchers->seat[searchers->seats++] = (struct searcher){
            context, .stream = stream + seat, .wants_gpu = wants_gpu, .wake_at = wake_at};
    return searchers;
}

static bool is_fixed(const struct engine_options *options) {
    return options->deterministic || (options->iterations && options->method == METHOD_SEARCH);
}

/* Why there is to be no engine on a GPU, in BACKEND_TEXT bytes, though the device may be one. */
static bool rules_gpu_out(const struct engine_options *options, char *why) {
    int device;
    if (gpu_poll(chosen_gpu(options), false, &device, why) == GPU_UNUSABLE)
        return true;
    if (options->device == DEVICE_AUTO && options->memory_limit &&
        options->memory_limit < GPU_LEAST_MEGABYTES)
        return snprintf(why, BACKEND_TEXT,
                        "below a --memory-limit of %d, only --device cuda starts a GPU",
                        GPU_LEAST_MEGABYTES) > 0;
    snprintf(why, BACKEND_TEXT,
             "with --iterations, --deterministic or one thread, only --device cuda starts a GPU");
    return is_fixed(options);
}

static void *create(struct engine_context *context) {
    const struct engine_options *options = &context->options;
    char why[BACKEND_TEXT];
    bool sole = options->device == DEVICE_CUDA && is_fixed(options);
    if (may_use_gpu(options) && !sole && rules_gpu_out(options, why))
        report_lost_gpu(context, why);
    return new_searchers(context, seats_search_apart(context) ? context->threads : 1, sole, 0);
}

static void *create_on_gpu(struct engine_context *context) {
    return new_searchers(context, 1, true, GPU_STREAM);
}

static void destroy(void *state, struct engine_report *report) {
    struct searchers *searchers = state;
    for (struct searcher *searcher = searchers->seat; searcher < searchers->seat + searchers->seats;
         searcher++) {
        close_backend(searcher);
        report->candidates += searcher->report.candidates;
        report->gpu_helped |= searcher->report.gpu_helped;
        if (searcher->report.gpu[0])
            COPY(report->gpu, searcher->report.gpu, sizeof report->gpu);
    }
    free(searchers);
}

static struct claim claim(const struct engine_context *context) {
    const struct instance *instance = context->instance;
    int large = is_plain(instance) ? LARGE_PLAIN_JOBS : LARGE_ORDERED_JOBS;
    double share = jobs_that_matter(context) > large ? LARGE_SHARE : SHARE;
    if (is_ordered(instance) && instance->jobs > large)
        share = 1;
    if (is_shop(instance))
        share = instance->jobs > SMALL_SHOP_JOBS ? SHOP_SHARE : LARGE_SHARE;
    bool apart = seats_search_apart(context);
    return (struct claim){share, apart ? context->threads : 1, .wide = !apart};
}

static struct claim claim_on_gpu(const struct engine_context *context) {
    char why[BACKEND_TEXT];
    return (struct claim){may_use_gpu(&context->options) && !rules_gpu_out(&context->options, why),
                          1, .own_thread = true};
}

const struct engine search_engine = {.name = "search",
                                     .stage = STAGE_MAIN,
                                     .methods = METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_SEARCH),
                                     .rule = RULE_SEARCH,
                                     .proof = NO_BOUNDS,
                                     .supports = has_ovens,
                                     .claim = claim,
                                     .create = create,
                                     .step = step,
                                     .destroy = destroy};

const struct engine gpu_search_engine = {.name = "search",
                                         .stage = STAGE_MAIN,
                                         .methods =
                                             METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_SEARCH),
                                         .rule = RULE_SEARCH,
                                         .proof = NO_BOUNDS,
                                         .supports = has_ovens,
                                         .claim = claim_on_gpu,
                                         .create = create_on_gpu,
                                         .step = step_on_gpu,
                                         .destroy = destroy};
