#include "kernels/search.h"

#include "kernels/strategy.h"

/* What a walker's step costs beside its candidates. */
enum { STEP_WORK = 1000, CHAIN_WORK = 5000 };

struct search {
    struct problem problem;
    struct backend *backend;
    struct arena arena;
    struct launch launch;
    const struct strategy *strategy;
    void *state;
    int64_t steps_left; /* for each walker */
};

static bool stopped(void *incumbent) {
    return incumbent_stopped(incumbent);
}

static bool set_up(struct search *search, struct engine_context *context,
                   const struct search_settings *settings) {
    bool plain = is_plain(context->instance);
    search->problem = (struct problem){.jobs = context->instance->jobs, .context = context};
    if (plain && !plain_problem(&search->problem, context, &search->arena))
        return false;
    int jobs = search->problem.jobs, whole = plain ? WALK_JOBS : SHOP_JOBS;
    int tasks = jobs <= whole ? 1 : MIN(settings->walkers, 2 * jobs / WALK_JOBS + 2);
    search->strategy = !plain              ? &shop_strategy
                       : jobs <= WALK_JOBS ? &whole_strategy
                                           : &window_strategy;
    search->launch = (struct launch){.round = {.seed = settings->seed,
                                               .walkers = settings->walkers,
                                               .tasks = 1,
                                               .most_tasks = tasks,
                                               .recreate = (context->rules & RULE_RECREATE) != 0,
                                               .descend = (context->rules & RULE_DESCENT) != 0,
                                               .repack = (context->rules & RULE_REPACK) != 0},
                                     .stopped = stopped,
                                     .context = context->incumbent};
    TAKE(&search->arena, search->launch.result, tasks);
    search->state = search->strategy->create(&search->problem, &search->launch, &search->arena);
    return !search->arena.failed;
}

struct search *search_new(struct engine_context *context, struct backend *backend,
                          const struct search_settings *settings) {
    struct search *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    search->backend = backend;
    search->steps_left = settings->iterations ? settings->iterations : INT64_MAX;
    if (set_up(search, context, settings))
        return search;
    search_free(search);
    return NULL;
}

void search_free(struct search *search) {
    if (search && search->state && search->strategy->finish)
        search->strategy->finish(search->state);
    if (search)
        arena_free(&search->arena);
    free(search);
}

enum search_status search_round(struct search *search, int threads, int64_t *work) {
    const struct strategy *strategy = search->strategy;
    struct launch *launch = &search->launch;
    struct walk_round *round = &launch->round;
    int64_t candidates = search->backend->candidates;
    strategy->plan(search->state, launch);
    assert(round->steps > 0 && round->tasks <= MIN(round->most_tasks, round->walkers));
    round->steps = (int32_t)MIN(round->steps, search->steps_left);
    launch->threads = threads;
    if (!search->backend->run(search->backend, launch))
        return SEARCH_FAILED;
    strategy->collect(search->state, launch);
    int64_t step_work =
        STEP_WORK + (launch->task && round->repack ? launch->task->chains * CHAIN_WORK : 0);
    *work +=
        (search->backend->candidates - candidates) * strategy->candidate_work +
        (int64_t)round->walkers * round->steps * step_work +
        (int64_t)(launch->task ? round->tasks + 1 : 4) * search->problem.jobs * strategy->job_work;
    round->number++;
    search->steps_left -= round->steps;
    return search->steps_left > 0 ? SEARCH_GOES_ON : SEARCH_FINISHED;
}
