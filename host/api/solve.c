/* kiln_solve: from an instance, through the portfolio's three stages for each goal and then the
 * tidy stage, to a result that is evaluated afresh. */
#include "exact/engines.h"
#include "host/api/run.h"
#include "host/portfolio/engines.h"
#include "host/portfolio/portfolio.h"
#include "host/replan/changes.h"

/* What is kept back from the time limit for the last stage: so much a job, up to a share of the
 * limit. After a cancel it has only a moment. */
#define LAST_STAGE_SECONDS_A_JOB 2e-5
#define LAST_STAGE_SHARE 0.02
#define LAST_STAGE_MOMENT 0.05

/* The share of what is left of each limit that a goal gets, if others follow it. */
#define GOAL_SHARE 0.6

static bool write_proof(void *context, const char *text, size_t length) {
    struct run *run = context;
    if (run->options->proof_writer(text, length, run->options->proof_user) == 0)
        return true;
    incumbent_stop(run->first.context.incumbent, STOP_FAILED);
    return false;
}

/* The share of the whole of a limit that a goal gets, if those before it use all of theirs. */
static double share_of(const struct objective *objective) {
    return pow(1 - GOAL_SHARE, objective->pursued) *
           (objective->pursued + 1 < objective->goals ? GOAL_SHARE : 1);
}

/* The pursuit has its instances. */
static kiln_code prepare(struct run *run, struct pursuit *pursuit) {
    const kiln_options *options = run->options;
    const struct model *model = model_of(run->named);
    const struct objective *objective = &pursuit->judged.objective;
    struct engine_context *context = &pursuit->context;
    engine_context_init(context, &pursuit->prepared,
                        model->new_evaluator(&pursuit->judged, &pursuit->arena), &pursuit->arena);
    if (pursuit->arena.failed)
        return OUT_OF_MEMORY();
    run->now = pursuit;
    context->options = options->engine;
    context->options.deterministic |= options->threads == 1;
    context->incumbent->enough = rest_cap(&run->remainder, objective->pursued, -ENDLESS);
    context->rules = options_rules(options);
    context->threads = options_threads(options);
    context->proof = &run->proof;
    context->proving = options->proof_writer != NULL;
    pursuit->work_limit =
        (int64_t)ceil(share_of(objective) * (double)(options->work_limit * WORK_A_MILLISECOND));
    if (options->time_limit > 0) {
        context->finish_by = run->start + options->time_limit - options->kept;
        context->paced = context->threads > 1 && !options->engine.deterministic &&
                         !options->work_limit && !options->engine.iterations;
        run->deadline = context->finish_by - model->finish_seconds(&pursuit->prepared) -
                        MIN(LAST_STAGE_SECONDS_A_JOB * pursuit->prepared.jobs,
                            LAST_STAGE_SHARE * options->time_limit);
        double now = clock_now(), last = run->deadline - tidy_stage_seconds(run);
        context->incumbent->deadline =
            objective->pursued + 1 < objective->goals ? now + GOAL_SHARE * (last - now) : last;
    }
    return KILN_OK;
}

static void run_stage(struct run *run, enum stage stage) {
    run->work += portfolio_run(engine_table, stage, &run->now->context, run->now->work_limit,
                               &run->result->report);
}

/* On a thread of its own, while the caller's watches. */
static void run_engines(void *argument) {
    struct run *run = argument;
    struct engine_context *context = &run->now->context;
    unbind_thread();
    if (run->initial)
        incumbent_offer(context->incumbent, run->initial, &context->contributor);
    if (run->now == &run->first)
        incumbent_raise(context->incumbent, run->options->known_bound, &context->contributor);
    run_stage(run, STAGE_FIRST);
    run->result->first_bound = context->incumbent->bound;
    run_stage(run, STAGE_MAIN);
}

static void open_queue(struct run *run, struct engine_context *context, enum aim aim,
                       kiln_progress usual) {
    events_init(&run->queue, context, run->start, run->result->history);
    run->queue.aim = aim;
    run->queue.usual = usual;
    run->queue.value = run->remainder.goal[0];
    run->queue.lmax = run->remainder.lmax;
}

static void watch(struct run *run, const struct watcher *watcher, void (*function)(void *argument),
                  void *argument) {
    events_watch(&run->queue, watcher, run->options->engine.memory_limit, function, argument);
    run->result->events += run->queue.events;
    events_release(&run->queue);
}

/* A cancel or a failure ends the run, and becomes its reason to stop. */
void watch_later_stage(struct run *run, struct engine_context *context,
                       void (*function)(void *argument), void *argument) {
    const struct incumbent *first = run->first.context.incumbent;
    const struct watcher *watcher = &run->options->watcher;
    open_queue(run, context, AIM_LATER,
               (kiln_progress){.lmax = first->lmax,
                               .lower_bound = run->queue.aim == AIM_LMAX
                                                  ? first->bound
                                                  : run->queue.usual.lower_bound,
                               .value = first->best,
                               .value_bound = first->bound,
                               .unit = run->result->resolved.unit[0]});
    watch(run, &(struct watcher){.callback = watcher->callback, .user = watcher->user}, function,
          argument);
    enum stop stop = (enum stop)context->incumbent->stop;
    if (stop == STOP_CANCELLED || stop == STOP_MEMORY || stop == STOP_FAILED)
        run->result->stop = stop;
}

/* Where a batch that has started sets the value, the rest may become worse. */
void adopt_schedule(struct run *run, const void *schedule) {
    struct incumbent *first = run->first.context.incumbent;
    int64_t cap = rest_cap(&run->remainder, 0, first->best);
    first->best = cap;
    int64_t value = incumbent_replace(first, schedule, &run->first.context.contributor);
    assert(value <= cap);
    (void)value;
}

static kiln_code pursue_first_goal(struct run *run) {
    kiln_result *result = run->result;
    const struct instance *instance = &run->first.judged;
    bool is_lmax = sole_term(pursued_goal(&instance->objective)) == TERM_LMAX;

    result->lower_bound = -ENDLESS;
    if (!TAKE(&result->arena, result->history, MOST_EVENTS) ||
        (!is_lmax && !bound_lmax(instance, &result->lower_bound)))
        return OUT_OF_MEMORY();
    TRY(prepare(run, &run->first));
    run->initial = run->remainder.old ? run->remainder.start : run->options->initial.schedule;
    open_queue(
        run, &run->first.context, is_lmax ? AIM_LMAX : AIM_OTHER,
        (kiln_progress){.lower_bound = result->lower_bound, .unit = result->resolved.unit[0]});
    watch(run, &run->options->watcher, run_engines, run);
    struct engine_context *context = &run->first.context;
    result->stop = (enum stop)context->incumbent->stop;
    if (result->stop == STOP_MEMORY && context->incumbent->bound == -ENDLESS)
        return OUT_OF_MEMORY();
    if (result->stop == STOP_CANCELLED)
        context->finish_by = MIN(context->finish_by, clock_now() + LAST_STAGE_MOMENT);
    if (!run->remainder.old)
        run_stage(run, STAGE_LAST);
    return KILN_OK;
}

/* Starts from the first goal's schedule, and puts a better one in its place. */
static kiln_code pursue_later_goal(struct run *run, struct pursuit *pursuit, int goal) {
    struct incumbent *first = run->first.context.incumbent;
    kiln_result *result = run->result;
    struct objective *objective = &pursuit->judged.objective;
    struct plan plan;
    wide term[TERMS];
    pursuit->judged = run->first.judged;
    plan_take(&plan, pursuit->judged.jobs, &pursuit->arena);
    if (pursuit->arena.failed)
        return OUT_OF_MEMORY();
    evaluate_schedule(&pursuit->judged, run->initial = first->schedule, NULL, &plan,
                      &(struct fault_log){0});
    plan_terms(&plan, &pursuit->judged, term);
    for (objective->pursued = 0; objective->pursued < goal; objective->pursued++)
        objective->cap[objective->pursued] =
            rest_cap(&run->remainder, objective->pursued,
                     (int64_t)goal_value(pursued_goal(objective), term));
    pursuit->prepared = pursuit->judged;
    instance_prepare(&pursuit->prepared, &pursuit->arena);
    TRY(prepare(run, pursuit));
    watch_later_stage(run, &pursuit->context, run_engines, run);
    struct incumbent *own = pursuit->context.incumbent;
    if (own->best < ENDLESS)
        adopt_schedule(run, own->schedule);
    result->goal_bound[goal] = own->bound;
    if (result->stop == STOP_PROVED)
        result->stop = (enum stop)own->stop;
    return KILN_OK;
}

static bool may_go_on(const struct run *run) {
    enum stop stop = run->result->stop;
    return run->first.context.incumbent->best < ENDLESS && !run->options->first_goal_only &&
           stop != STOP_CANCELLED && stop != STOP_MEMORY && stop != STOP_FAILED;
}

kiln_code take_result(kiln_result *result, const kiln_instance *instance,
                      struct incumbent *incumbent) {
    struct fault_log log = {0};
    result->jobs = instance->core.jobs;
    result->instance_stamp = instance->stamp;
    result->last_bound = incumbent->bound;
    result->schedule_bytes = incumbent->evaluator->schedule_bytes;
    result->lmax = result->value = ENDLESS;
    if (!(result->schedule = arena_take(&result->arena, result->schedule_bytes, 1)))
        return OUT_OF_MEMORY();
    int64_t best = incumbent_copy(incumbent, result->schedule);
    result->schedule = best < ENDLESS ? result->schedule : NULL;
    TRY(model_of(instance)->conclude(result, &log));
    if (log.count > 0 || result->value != best || result->value < result->last_bound ||
        result->lmax < result->lower_bound)
        return FAILED_FINAL_CHECK();
    return KILN_OK;
}

static kiln_code finish(struct run *run) {
    kiln_result *result = run->result;
    const struct engine_context *context = &run->first.context;
    if (context->incumbent)
        TRY(take_result(result, run->named, context->incumbent));
    result->jobs = run->named->core.jobs;
    result->instance_stamp = run->named->stamp;
    TRY(remainder_restore(&run->remainder, result));
    TRY(list_changes(result, &run->remainder, run->planned_from));
    if (context->proving && !has_schedule(result))
        return OUT_OF_MEMORY();
    if (!proof_end(&run->proof, result->plan.batch_of, result->jobs, result->lmax,
                   result->lower_bound))
        return SYSTEM_ERROR("the proof could not be written");
    bool proved = result->value == result->value_bound;
    for (int g = 1; g < result->score.objective.goals; g++)
        proved &= result->score.value[g] == result->goal_bound[g];
    result->stop = proved                        ? STOP_PROVED
                   : result->stop == STOP_PROVED ? STOP_EXHAUSTED
                                                 : result->stop;
    result->threads = options_threads(run->options);
    result->seed = run->options->engine.seed;
    result->rules = options_rules(run->options);
    /* Not getrusage, whose peak may be that of the program that started this one. */
    result->peak_megabytes = process_megabytes("VmHWM:");
    result->seconds = clock_now() - run->start;
    return KILN_OK;
}

static kiln_code solve(struct run *run) {
    proof_init(&run->proof, run->options->proof_writer ? write_proof : NULL, run);
    TRY(admit_run(run));
    if (has_fixed(&run->remainder) && run->remainder.rest.jobs == 0)
        return finish(run);
    TRY(pursue_first_goal(run));
    for (int goal = 1; goal < run->first.judged.objective.goals; goal++) {
        struct pursuit later = {0};
        run->result->goal_bound[goal] = -ENDLESS;
        kiln_code code = may_go_on(run) ? pursue_later_goal(run, &later, goal) : KILN_OK;
        arena_free(&later.arena);
        run->now = &run->first;
        TRY(code);
    }
    if (may_go_on(run))
        run_tidy_stage(run);
    TRY(demand_gpu(run, GPU_WAKING, run->result->stop == STOP_CANCELLED ? 0 : run->deadline));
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
        run->deadline = INFINITY;
        run->start = clock_now() - run->options->spent;
        code = solve(run);
        arena_free(&run->first.arena);
    }
    free(run);
    if (code != KILN_OK) {
        kiln_result_free(*result);
        *result = NULL;
    }
    return code;
}
