/* The search as two engines. One runs on the workers. The other keeps a GPU busy beside them, from
 * a thread of its own. Under --method search there is only the first, and it uses the GPU in place
 * of the CPU: one device at a time gives the same result on any. */
#include "core/problem.h"
#include "kernels/engines.h"
#include "kernels/search.h"

#include <stdio.h>

/* Beside exact engines, whose shares sum to about 1. Where their tree is too large to finish, the
 * gap depends on the schedule. */
#define SHARE 0.18
#define LARGE_SHARE 0.4
enum { LARGE_PLAIN_JOBS = 500, LARGE_ORDERED_JOBS = 60 };

/* Waking a GPU takes longer than most instances do. */
#define GPU_DELAY_SECONDS 0.1

/* With an iteration limit the result must not depend on the device or the threads. */
enum { FIXED_WALKERS = 8 };

struct searcher {
    struct engine_context *context;
    struct backend *backend;
    struct search *search;
    bool wants_gpu; /* its next back end, or the one that it has, is a GPU */
    double wake_at; /* on clock_now */
    struct engine_report report;
};

static void close_backend(struct searcher *searcher) {
    search_free(searcher->search);
    if (searcher->backend) {
        searcher->report.candidates += searcher->backend->candidates;
        searcher->backend->close(searcher->backend);
    }
    searcher->search = NULL;
    searcher->backend = NULL;
}

/* Says why not, in BACKEND_TEXT bytes. */
static bool open_backend(struct searcher *searcher, char *why) {
    struct engine_context *context = searcher->context;
    const struct engine_options *options = &context->options;
    struct backend *backend = searcher->wants_gpu
                                  ? backend_cuda((int)options->gpu, 0, why)
                                  : backend_cpu(options->device == DEVICE_SCALAR, why);
    if (!(searcher->backend = backend))
        return false;
    if (searcher->wants_gpu)
        name_device(backend, searcher->report.gpu, sizeof searcher->report.gpu);
    /* Beside other engines a thread runs one walker a round, so that they are not kept waiting. */
    int walkers = searcher->wants_gpu ? backend->walkers
                                      : (context->alone ? backend->walkers : 1) * context->threads;
    if (options->walkers || options->iterations)
        walkers = options->walkers ? (int)options->walkers : FIXED_WALKERS;
    snprintf(why, BACKEND_TEXT, "out of memory");
    searcher->search = search_new(
        context, backend,
        &(struct search_settings){(uint64_t)options->seed, walkers, options->iterations});
    return searcher->search != NULL;
}

/* Whatever becomes of the GPU, the incumbent keeps the best schedule. */
static void give_up_gpu(struct searcher *searcher, const char *why) {
    struct engine_context *context = searcher->context;
    bool demanded = context->options.device == DEVICE_CUDA;
    char text[BACKEND_TEXT + 40];
    snprintf(text, sizeof text, demanded ? "the GPU failed: %s" : "the search runs on the CPU: %s",
             why);
    context->notice(context->listener, text);
    if (demanded)
        incumbent_stop(context->incumbent, STOP_FAILED);
    close_backend(searcher);
    searcher->wants_gpu = false;
}

/* One round, which is more work than the portfolio ever asks for. */
static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat, (void)work;
    struct searcher *searcher = state;
    struct engine_step done = {STEP_WORKED, 0};
    enum search_status status = SEARCH_FAILED;
    char why[BACKEND_TEXT];
    if (searcher->search || open_backend(searcher, why))
        status = search_round(searcher->search, searcher->context->threads, &done.work);
    searcher->report.gpu_helped |= searcher->wants_gpu && status != SEARCH_FAILED;
    if (status == SEARCH_FAILED && searcher->wants_gpu)
        give_up_gpu(searcher, searcher->search ? searcher->backend->text : why);
    else if (status != SEARCH_GOES_ON)
        incumbent_stop(searcher->context->incumbent,
                       status == SEARCH_FINISHED ? STOP_ITERATIONS : STOP_MEMORY);
    return done;
}

static struct engine_step step_on_gpu(void *state, int seat, int64_t work) {
    struct searcher *searcher = state;
    if (!searcher->wants_gpu || clock_now() < searcher->wake_at)
        return (struct engine_step){searcher->wants_gpu ? STEP_IDLE : STEP_DONE, 0};
    return step(searcher, seat, work);
}

static struct searcher *new_searcher(struct engine_context *context, bool wants_gpu) {
    struct searcher *searcher = calloc(1, sizeof *searcher);
    if (searcher)
        *searcher = (struct searcher){context, .wants_gpu = wants_gpu,
                                      .wake_at = context->options.device == DEVICE_CUDA
                                                     ? 0
                                                     : clock_now() + GPU_DELAY_SECONDS};
    return searcher;
}

/* With no driver, this one says so at once, and the other does not run. */
static void *create(struct engine_context *context) {
    char why[BACKEND_TEXT];
    bool sole = context->options.method == METHOD_SEARCH;
    struct searcher *searcher = new_searcher(context, sole && may_use_gpu(&context->options));
    if (searcher && may_use_gpu(&context->options) && !cuda_driver(why))
        give_up_gpu(searcher, why);
    return searcher;
}

static void *create_on_gpu(struct engine_context *context) {
    return new_searcher(context, true);
}

static void destroy(void *state, struct engine_report *report) {
    struct searcher *searcher = state;
    close_backend(searcher);
    report->candidates += searcher->report.candidates;
    report->gpu_helped |= searcher->report.gpu_helped;
    if (searcher->report.gpu[0])
        COPY(report->gpu, searcher->report.gpu, sizeof report->gpu);
    free(searcher);
}

static struct claim claim(const struct engine_context *context) {
    int large = is_plain(context->instance) ? LARGE_PLAIN_JOBS : LARGE_ORDERED_JOBS;
    return (struct claim){jobs_that_matter(context) > large ? LARGE_SHARE : SHARE, 1, .wide = true};
}

static struct claim claim_on_gpu(const struct engine_context *context) {
    char why[BACKEND_TEXT];
    return (struct claim){may_use_gpu(&context->options) && cuda_driver(why), 1,
                          .own_thread = true};
}

const struct engine search_engine = {.name = "search",
                                     .stage = STAGE_MAIN,
                                     .methods = METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_SEARCH),
                                     .rule = RULE_SEARCH,
                                     .proof = NO_BOUNDS,
                                     .supports = is_one_oven,
                                     .claim = claim,
                                     .create = create,
                                     .step = step,
                                     .destroy = destroy};

const struct engine gpu_search_engine = {.name = "search",
                                         .stage = STAGE_MAIN,
                                         .methods = METHOD_BIT(METHOD_AUTO),
                                         .rule = RULE_SEARCH,
                                         .proof = NO_BOUNDS,
                                         .supports = is_one_oven,
                                         .claim = claim_on_gpu,
                                         .create = create_on_gpu,
                                         .step = step_on_gpu,
                                         .destroy = destroy};
