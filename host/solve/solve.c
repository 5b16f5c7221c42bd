/* kiln_solve: instance, problem, engines, and back to a plan that is checked afresh. */
#include "core/rules.h"
#include "exact/bound/levels.h"
#include "host/solve/crew.h"
#include "host/solve/polish.h"

/* Seconds a job that are kept back from the engines, for the work after them. */
#define FINISH_SECONDS_A_JOB 4e-7
/* Likewise for the polish, up to a share of the time limit. After a cancel it has only a moment. */
#define POLISH_SECONDS_A_JOB 2e-5
#define POLISH_SHARE 0.02
#define POLISH_MOMENT 0.05

struct run {
    const kiln_instance *instance;
    const kiln_options *options;
    double start;
    struct arena arena;
    struct problem whole, core; /* the engines see the core: the first jobs of the whole */
    int *order, *leader, *label;
    int64_t *lateness;
    struct incumbent incumbent;
    struct proof proof;
    struct link link;
    struct journal journal;
};

static bool write_proof(void *context, const char *text, size_t length) {
    struct run *run = context;
    if (run->options->proof_writer(text, length, run->options->proof_user) == 0)
        return true;
    incumbent_stop(&run->incumbent, STOP_FAILED);
    return false;
}

/* Kosch (6.4.2): with each job alone, the jobs after the latest one can follow any schedule of the
 * others, each still alone, and be no later than it. */
static int core_jobs(struct run *run) {
    for (int j = 0; j < run->whole.jobs; j++)
        run->leader[j] = j;
    int64_t lmax = schedule_profile(&run->whole, run->leader, run->lateness);
    int jobs = 1;
    while (run->lateness[jobs - 1] < lmax)
        jobs++;
    return (run->options->without & RULE_TAIL) || is_ordered(&run->whole) ? run->whole.jobs : jobs;
}

static kiln_code offer_initial(struct run *run) {
    const kiln_options *options = run->options;
    if (options->initial_jobs != run->whole.jobs)
        return BAD_INPUT("the initial schedule has %d jobs, and the instance %d",
                         options->initial_jobs, run->whole.jobs);
    struct plan plan;
    kiln_code code =
        error_at(plan_make(&plan, run->instance, options->initial), "the initial schedule", 0);
    plan_free(&plan);
    TRY(code);
    link_offer(&run->link, options->initial, ENGINE_START);
    return KILN_OK;
}

static kiln_code prepare(struct run *run, kiln_result *result) {
    const kiln_options *options = run->options;
    TRY(instance_to_problem(run->instance, &run->arena, &run->whole, &run->order));
    if (options->method == METHOD_SEQUENCE || instance_is_ordered(run->instance)) {
        TRY(options_check_ordered(options));
        TRY(instance_to_ordered(run->instance, &run->arena, &run->whole, run->order));
    }
    TAKE(&run->arena, run->leader, run->whole.jobs);
    TAKE(&run->arena, run->label, run->whole.jobs);
    TAKE(&run->arena, run->lateness, run->whole.jobs);
    if (run->arena.failed)
        return OUT_OF_MEMORY();
    run->core = run->whole;
    run->core.jobs = core_jobs(run);
    incumbent_init(&run->incumbent, &run->core, &run->arena);
    run->link =
        (struct link){&run->incumbent, run->whole.jobs, run->order, run->label, NULL, false};
    TAKE(&run->arena, run->link.scratch, run->whole.jobs);
    if (run->arena.failed || !(result->history = malloc(JOURNAL_EVENTS * sizeof *result->history)))
        return OUT_OF_MEMORY();
    if (options->time_limit > 0)
        run->incumbent.deadline =
            run->start + options->time_limit - options->kept -
            FINISH_SECONDS_A_JOB * run->whole.jobs -
            MIN(POLISH_SECONDS_A_JOB * run->whole.jobs, POLISH_SHARE * options->time_limit);
    proof_begin(&run->proof, options->proof_writer ? write_proof : NULL, run, run->core.jobs);
    return KILN_OK;
}

static kiln_code run_engines(struct run *run, kiln_result *result) {
    if (run->options->initial)
        TRY(offer_initial(run));
    incumbent_offer(&run->incumbent, run->leader, ENGINE_START);
    if (!longest_job_bound(&run->incumbent, &run->proof))
        return OUT_OF_MEMORY();
    return crew_run(&run->journal, &run->proof, result);
}

static kiln_code make_plan(struct run *run, kiln_result *result) {
    const kiln_options *options = run->options;
    int64_t best = incumbent_copy(&run->incumbent, run->leader);
    double deadline = options->time_limit > 0 ? run->start + options->time_limit - options->kept
                                              : (double)INFINITY;
    if (run->incumbent.stop == STOP_CANCELLED)
        deadline = MIN(deadline, clock_now() + POLISH_MOMENT);
    if (!(options->without & RULE_POLISH) && is_ordered(&run->whole))
        polish_ordered(&run->whole, run->leader, best, deadline);
    else if (!(options->without & RULE_POLISH))
        polish(&run->whole, run->leader, deadline);
    for (int j = 0; j < run->whole.jobs; j++)
        run->label[run->order[j]] = run->leader[j];
    kiln_code code = plan_make(&result->plan, run->instance, run->label);
    if (code == KILN_SYSTEM_ERROR)
        return code;
    if (code != KILN_OK || result->plan.lmax > best || result->plan.lmax < result->lower_bound)
        return SYSTEM_ERROR(
            "internal error: the schedule fails its final check; please report this");
    if (!proof_end(&run->proof, result->plan.batch_of, result->jobs, result->plan.lmax,
                   result->lower_bound))
        return SYSTEM_ERROR("the proof could not be written");
    return KILN_OK;
}

static kiln_code finish(struct run *run, kiln_result *result) {
    result->lower_bound = run->incumbent.bound;
    result->plan.lmax = ENDLESS;
    if (run->incumbent.best < ENDLESS)
        TRY(make_plan(run, result));
    for (int c = 0; c < result->conflicts; c++)
        result->conflict[c] = run->order[result->conflict[c]];
    result->stop =
        result->plan.lmax == result->lower_bound ? STOP_PROVED : (enum stop)run->incumbent.stop;
    result_stamp(result, run->start);
    return KILN_OK;
}

static kiln_code solve(struct run *run, kiln_result *result) {
    TRY(prepare(run, result));
    journal_init(&run->journal, &run->link, run->options, run->start, result->history);
    kiln_code code = run_engines(run, result);
    result->events = run->journal.events;
    journal_release(&run->journal);
    return code == KILN_OK ? finish(run, result) : code;
}

kiln_code kiln_solve(const kiln_instance *instance, const kiln_options *options,
                     kiln_result **result) {
    kiln_options defaults;
    options_init(&defaults);
    options = options ? options : &defaults;
    if (!instance || !result)
        return BAD_INPUT("kiln_solve needs an instance and a place for the result");
    *result = NULL;
    if (instance->jobs == 0)
        return BAD_INPUT("there are no jobs");
    TRY(options_check(options));
    struct run *run = calloc(1, sizeof *run);
    kiln_result *made = calloc(1, sizeof *made);
    kiln_code code = run && made ? KILN_OK : OUT_OF_MEMORY();
    if (code == KILN_OK) {
        run->instance = instance;
        run->options = options;
        run->start = clock_now() - options->spent;
        made->jobs = instance->jobs;
        made->seed = options->seed;
        code = solve(run, made);
        arena_free(&run->arena);
    }
    free(run);
    if (code == KILN_OK)
        *result = made;
    else
        kiln_result_free(made);
    return code;
}
