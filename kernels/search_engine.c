/* The search as two engines. One runs on the workers. The other keeps a GPU busy beside them, from
 * a thread of its own. Under --method search there is only the first, and it uses the GPU in place
 * of the CPU: one device at a time gives the same result on any. A deterministic run has only the
 * first too, on the CPU unless --device cuda is given. */
#include "core/problem.h"
#include "kernels/engines.h"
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

/* Waking a GPU takes longer than most instances do. */
#define GPU_DELAY_SECONDS 0.1

/* With an iteration limit the result must not depend on the device or the threads. */
enum { FIXED_WALKERS = 8 };

struct searcher {
    struct engine_context *context;
    struct backend *backend;
    struct search *search;
    int seat;
    bool wants_gpu; /* its next back end, or the one that it has, is a GPU */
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
                                  ? backend_cuda((int)options->gpu, 0, why)
                                  : backend_cpu(options->device == DEVICE_SCALAR, why);
    if (!(searcher->backend = backend))
        return false;
    if (searcher->wants_gpu)
        name_device(backend, searcher->report.gpu, sizeof searcher->report.gpu);
    /* Beside other engines a thread runs one walker a round, so that they are not kept waiting. */
    int walkers = searcher->wants_gpu
                      ? backend->walkers
                      : (context->alone && is_plain(context->instance) ? backend->walkers : 1) *
                            width_of(context);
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
        &(struct search_settings){(uint64_t)options->seed ^ (uint64_t)searcher->seat << 48, walkers,
                                  options->iterations});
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
    (void)work;
    struct searcher *searcher = &((struct searchers *)state)->seat[seat];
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

static struct engine_step step_on_gpu(void *state, int seat, int64_t work) {
    struct searcher *searcher = ((struct searchers *)state)->seat;
    if (!searcher->wants_gpu || clock_now() < searcher->wake_at)
        return (struct engine_step){searcher->wants_gpu ? STEP_IDLE : STEP_DONE, 0};
    return step(state, seat, work);
}

static struct searchers *new_searchers(struct engine_context *context, int seats, bool wants_gpu) {
    struct searchers *searchers =
        calloc(1, sizeof *searchers + (size_t)seats * sizeof *searchers->seat);
    double wake_at = context->options.device == DEVICE_CUDA ? 0 : clock_now() + GPU_DELAY_SECONDS;
    for (int seat = 0; searchers && seat < seats; seat++)
        searchers->seat[searchers->seats++] =
            (struct searcher){context, .seat = seat, .wants_gpu = wants_gpu, .wake_at = wake_at};
    return searchers;
}

/* With no driver, this one says so at once, and the other does not run. */
static void *create(struct engine_context *context) {
    char why[BACKEND_TEXT];
    bool sole = context->options.method == METHOD_SEARCH ||
                (context->options.deterministic && context->options.device == DEVICE_CUDA);
    struct searchers *searchers =
        new_searchers(context, seats_search_apart(context) ? context->threads : 1,
                      sole && may_use_gpu(&context->options));
    if (!searchers || !may_use_gpu(&context->options) || context->instance->objective.pursued > 0)
        return searchers;
    if (!cuda_driver(why))
        give_up_gpu(searchers->seat, why);
    else if (context->options.deterministic && !sole)
        give_up_gpu(searchers->seat,
                    "on one thread, or with --deterministic, only --device cuda uses a GPU");
    return searchers;
}

static void *create_on_gpu(struct engine_context *context) {
    return new_searchers(context, 1, true);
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
    return (struct claim){!context->options.deterministic && may_use_gpu(&context->options) &&
                              cuda_driver(why),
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
                                         .methods = METHOD_BIT(METHOD_AUTO),
                                         .rule = RULE_SEARCH,
                                         .proof = NO_BOUNDS,
                                         .supports = has_ovens,
                                         .claim = claim_on_gpu,
                                         .create = create_on_gpu,
                                         .step = step_on_gpu,
                                         .destroy = destroy};
