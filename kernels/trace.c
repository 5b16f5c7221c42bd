#include "kernels/trace.h"

#include "core/oven_evaluator.h"
#include "kernels/beam/horizon.h"

#include <stdio.h>

/* A back end that passes each round on, and digests what comes back. */
struct recorder {
    struct backend backend;
    struct backend *inner;
    uint64_t digest;
};

static bool record(struct backend *backend, const struct launch *launch) {
    struct recorder *recorder = (struct recorder *)backend;
    if (!recorder->inner->run(recorder->inner, launch))
        return false;
    for (int t = 0; t < launch->round.tasks && launch->task; t++) {
        recorder->digest ^= (uint64_t)launch->result[t].score;
        for (int j = 0; j < launch->task[t].jobs; j++)
            recorder->digest = random_next(&recorder->digest) ^ launch->result[t].leader[j];
    }
    for (int t = 0; t < launch->round.tasks && !launch->task; t++) {
        const struct shop_places *places = &launch->shop_result[t].places;
        recorder->digest ^= (uint64_t)launch->shop_result[t].score;
        for (int j = 0; j < launch->shop_task[t].jobs; j++)
            recorder->digest =
                random_next(&recorder->digest) ^ places->place[j] ^ (uint64_t)places->oven[j] << 16;
    }
    return true;
}

static bool record_fill(struct backend *backend, const struct fill_launch *launch) {
    struct recorder *recorder = (struct recorder *)backend;
    if (!recorder->inner->fill(recorder->inner, launch))
        return false;
    for (const struct fill_start *start = launch->start; start < launch->start + launch->starts;
         start++)
        for (int r = 0; r < start->requests; r++) {
            const struct fill_result *result = &launch->result[start->first_request + r];
            recorder->digest = random_next(&recorder->digest) ^ (uint64_t)result->value << 32 ^
                               (uint64_t)result->loss;
            for (int m = 0; m < result->members; m++)
                recorder->digest =
                    random_next(&recorder->digest) ^
                    (uint64_t)launch->member[start->first_member + r * start->most_members + m];
        }
    return true;
}

/* One beam through a plain instance. False if it failed. */
static bool run_beam(struct engine_context *context, struct backend *backend, int width,
                     struct arena *arena) {
    struct problem problem;
    struct horizon horizon = {0};
    enum horizon_status status = HORIZON_NO_MEMORY;
    if (plain_problem(&problem, context, arena) &&
        horizon_init(&horizon, &problem, backend, arena)) {
        horizon_begin(&horizon, (struct beam_settings){width, 0.2, 0.1, 0.05, 1, 0.1, 1});
        while ((status = horizon_run(&horizon, WORK_A_MILLISECOND, SIZE_MAX)) == HORIZON_GOES_ON)
            continue;
    }
    horizon_release(&horizon);
    return status == HORIZON_THROUGH;
}

/* An ordered search aims between the best and the bound. This bound is too low to end it. */
static bool begin(struct engine_context *context, struct instance *instance, struct arena *arena) {
    int *schedule;
    instance_prepare(instance, arena);
    engine_context_init(context, instance, oven_evaluator_new(instance, arena), arena);
    if (!TAKE(arena, schedule, instance->jobs))
        return false;
    if (is_shop(instance)) {
        incumbent_raise(context->incumbent, -MAX_VALUE, &context->contributor);
        return true;
    }
    for (int j = 0; j < instance->jobs; j++) {
        const struct job *job = &instance->job[j];
        incumbent_raise(context->incumbent, job->release - job->due - 1, &context->contributor);
        schedule[instance->by_due[j]] = j;
    }
    incumbent_offer(context->incumbent, schedule, &context->contributor);
    return true;
}

bool trace_search(struct backend *backend, struct instance instance,
                  const struct trace_settings *settings, struct trace *trace) {
    struct arena arena = {0};
    struct engine_context context;
    struct recorder recorder = {.backend = {.run = record, .fill = record_fill}, .inner = backend};
    struct search *search = NULL;
    enum search_status status = SEARCH_FAILED;
    if (begin(&context, &instance, &arena)) {
        context.rules = settings->rules & ~RULE_TAIL;
        search = search_new(&context, &recorder.backend, &settings->search);
    }
    if (search) {
        double start = clock_now();
        int64_t work = 0;
        context.incumbent->deadline = start + settings->seconds;
        do
            status = search_round(search, settings->threads, &work);
        while (status == SEARCH_GOES_ON && !incumbent_stopped(context.incumbent));
        if (status != SEARCH_FAILED && settings->beam_width > 0 && is_plain(&instance) &&
            !run_beam(&context, &recorder.backend, settings->beam_width, &arena))
            status = SEARCH_FAILED;
        *trace = (struct trace){recorder.digest, context.incumbent->best, backend->candidates,
                                clock_now() - start};
    } else {
        snprintf(backend->text, BACKEND_TEXT, "out of memory");
    }
    search_free(search);
    arena_free(&arena);
    return status != SEARCH_FAILED;
}
