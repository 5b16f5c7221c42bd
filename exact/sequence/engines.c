/* The exact engines for ordered problems. Each asks a tree that loads batch after batch (tree.h)
 * whether some target L_max can be met. They write no proof.
 *
 * - forward: all jobs, just below the best schedule. It beats that, or proves it optimal.
 * - backward: the same from the last batch to the first, which is often much easier or harder.
 * - subset: the jobs around the latest one, just above the bound, to raise it.
 * - destructive: no search at all, but the highest target that the time windows alone refute.
 *
 * A search that runs out of effort starts again from the root with more, and its nogoods then spare
 * it what it has done. */
#include "exact/engines.h"
#include "exact/sequence/sequence.h"

enum { FIRST_EFFORT = 100000, WORK_AN_EFFORT = 3, FIRST_WIDTH = 8, NOGOOD_MEGABYTES = 320 };

struct sequence_engine {
    struct sequence sequence;
    struct target_driver driver;
    int64_t effort; /* of the next step */
    /* For subsets. */
    bool started;
    int width; /* of the next one */
    uint64_t random;
    struct batch_summary *summary;
};

static void destroy(void *state, struct engine_report *report) {
    sequence_release(&((struct sequence_engine *)state)->sequence, report);
    free(state);
}

static void *create(struct engine_context *context, enum approach approach, bool backward) {
    struct sequence_engine *engine = calloc(1, sizeof *engine);
    if (!engine)
        return NULL;
    struct sequence *sequence = &engine->sequence;
    size_t memory =
        engine_memory(context, 0.2, NOGOOD_MEGABYTES) / (approach == UP_FROM_BOUND ? 2 : 1);
    if (!sequence_init(sequence, context, backward, memory) ||
        !TAKE(&sequence->arena, engine->summary, sequence->jobs)) {
        destroy(engine, &(struct engine_report){0});
        return NULL;
    }
    engine->driver = target_driver(context, approach, sequence->loosest);
    engine->effort = FIRST_EFFORT;
    engine->width = FIRST_WIDTH;
    return engine;
}

static bool is_stopped(const struct sequence_engine *engine) {
    return incumbent_stopped(engine->sequence.problem.incumbent);
}

/* The conflict has to be found first, as the report that there is no schedule stops the run. */
static enum answer ask(struct sequence_engine *engine, int64_t target, int64_t effort) {
    struct sequence *sequence = &engine->sequence;
    enum answer answer = sequence_decide(sequence, target, effort);
    if (answer == REFUTED && target == sequence->loosest)
        find_conflict(sequence);
    return answer;
}

static struct engine_step end_step(struct sequence_engine *engine, enum step_status status,
                                   int64_t effort_before) {
    engine->effort = MIN(engine->effort + engine->effort / 4, ENDLESS);
    return (struct engine_step){status,
                                WORK_AN_EFFORT * (engine->sequence.tree.effort - effort_before)};
}

/* The first target is the one that could end the run. */
static void bisect_by_windows(struct sequence_engine *engine) {
    struct target_driver driver =
        target_driver(engine->driver.context, BISECT, engine->driver.loosest);
    int64_t target = highest_target(&driver);
    for (bool more = true; more && !is_stopped(engine); more = next_target(&driver, &target))
        report_answer(&driver, target, ask(engine, target, 0));
}

static struct engine_step step_destructive(void *state, int seat, int64_t work) {
    (void)seat, (void)work;
    bisect_by_windows(state);
    return end_step(state, STEP_DONE, 0);
}

static struct engine_step step_below_best(void *state, int seat, int64_t work) {
    (void)seat;
    struct sequence_engine *engine = state;
    struct sequence *sequence = &engine->sequence;
    int64_t before = sequence->tree.effort, effort = MAX(engine->effort, work / WORK_AN_EFFORT),
            target;
    while (sequence->tree.effort < before + effort && !is_stopped(engine) &&
           next_target(&engine->driver, &target)) {
        enum answer answer = ask(engine, target, effort);
        for (int j = 0; answer == FOUND && sequence->backward && j < sequence->jobs; j++)
            sequence->place[j] = sequence->jobs - 1 - sequence->place[j];
        /* A schedule that only the backward relaxation allows would be found again and again. */
        if (answer == FOUND && offer_places(&sequence->problem, sequence->place) > target) {
            assert(sequence->backward);
            return end_step(engine, STEP_DONE, before);
        }
        report_answer(&engine->driver, target, answer);
    }
    return end_step(engine, STEP_WORKED, before);
}

/* Lists the jobs in the best schedule's order, and returns the place in that list of a latest one.
 * With no schedule yet, they go by deadline, and the place is a random one. */
static int order_jobs(struct sequence_engine *engine) {
    struct sequence *sequence = &engine->sequence;
    const struct problem *problem = &sequence->problem;
    int centre = (int)random_between(&engine->random, 0, problem->jobs - 1);
    int64_t best = best_places(problem, sequence->place);
    for (int j = 0; j < problem->jobs; j++)
        sequence->order[j] = (struct keyed){
            best < ENDLESS ? sequence->place[j] : latest_end(problem, j, sequence->loosest), j};
    keyed_sort(sequence->order, problem->jobs);
    if (best == ENDLESS)
        return centre;
    summarise_batches(problem, sequence->place, engine->summary);
    struct oven oven = cold_oven(problem);
    for (int b = 0, passed = 0, latest = 0; b < problem->jobs; b++) {
        const struct batch_summary *batch = &engine->summary[b];
        if (batch->jobs == 0)
            continue;
        oven = oven_after(problem, oven, batch);
        passed += batch->jobs;
        assert(oven.time - batch->due <= best);
        if (oven.time - batch->due == best && random_between(&engine->random, 0, latest++) == 0)
            centre = passed - 1;
    }
    return centre;
}

/* Each subset is wider than the last, until one holds all the jobs or as many as a tree can. */
static void choose_subset(struct sequence_engine *engine) {
    struct sequence *sequence = &engine->sequence;
    int jobs = sequence->problem.jobs, width = MIN(engine->width, MIN(jobs, SEQUENCE_MOST_JOBS));
    int end = order_jobs(engine) + 1 + width / 5;
    end = MAX(MIN(end, jobs), width);
    for (int m = 0; m < width; m++)
        sequence->job[m] = sequence->order[end - width + m].index;
    sequence->jobs = sequence->binding = width;
    sequence_renew(sequence, width == jobs ? &sequence->exact : &sequence->relaxed);
    sequence->tree.effort += 10 * (int64_t)jobs;
    engine->driver = target_driver(engine->driver.context, UP_FROM_BOUND, sequence->loosest);
    engine->width = width < SEQUENCE_MOST_JOBS ? width + width / 3 : FIRST_WIDTH;
}

/* The subset is all the jobs, in another order. */
static void offer_subset(struct sequence *sequence) {
    for (int m = 0; m < sequence->jobs; m++)
        sequence->order[sequence->job[m]].index = sequence->place[m];
    for (int j = 0; j < sequence->jobs; j++)
        sequence->place[j] = sequence->order[j].index;
    offer_places(&sequence->problem, sequence->place);
}

static struct engine_step step_subset(void *state, int seat, int64_t work) {
    (void)seat;
    struct sequence_engine *engine = state;
    struct sequence *sequence = &engine->sequence;
    int64_t before = sequence->tree.effort, effort = MAX(engine->effort, work / WORK_AN_EFFORT),
            target;
    /* No other engine looks at all the deadlines of so large a problem. */
    if (!engine->started && sequence->jobs > SEQUENCE_MOST_JOBS &&
        sequence->problem.incumbent->best == ENDLESS)
        bisect_by_windows(engine);
    while (sequence->tree.effort < before + effort && !is_stopped(engine)) {
        /* A subset that can meet the bound has nothing more to give. */
        if (!engine->started || !next_target(&engine->driver, &target)) {
            choose_subset(engine);
            engine->started = true;
            continue;
        }
        enum answer answer = ask(engine, target, effort);
        if (answer == FOUND && sequence->jobs == sequence->problem.jobs)
            offer_subset(sequence);
        report_answer(&engine->driver, target, answer);
    }
    return end_step(engine, STEP_WORKED, before);
}

static void *create_forward(struct engine_context *context) {
    return create(context, DOWN_FROM_BEST, false);
}

static void *create_backward(struct engine_context *context) {
    return create(context, DOWN_FROM_BEST, true);
}

static void *create_subset(struct engine_context *context) {
    return create(context, UP_FROM_BOUND, false);
}

/* On a plain problem other engines are far stronger, so these run only if they are asked for by
 * name. */
static struct claim claim_if(const struct engine_context *context, bool suits, double share) {
    bool wanted = context->options.method == METHOD_SEQUENCE || !is_plain(context->instance);
    return (struct claim){.share = wanted && suits ? share : 0, .seats = 1};
}

static bool fits_a_tree(const struct engine_context *context) {
    return context->instance->jobs <= SEQUENCE_MOST_JOBS;
}

static struct claim claim_forward(const struct engine_context *context) {
    return claim_if(context, fits_a_tree(context), 0.6);
}

/* With no releases, the mirror image has no deadlines to prune by. */
static struct claim claim_backward(const struct engine_context *context) {
    return claim_if(context,
                    fits_a_tree(context) && (context->instance->features & FEATURE_RELEASES), 0.27);
}

static struct claim claim_subset(const struct engine_context *context) {
    return claim_if(context, true, fits_a_tree(context) ? 0.13 : 1);
}

#define SEQUENCE_ENGINE                                                                            \
    .name = "sequence", .stage = STAGE_MAIN, .proof = BOUNDS_WITHOUT_PROOF, .destroy = destroy
#define SEARCHING_METHODS (METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_SEQUENCE))

const struct engine forward_engine = {SEQUENCE_ENGINE,          .methods = SEARCHING_METHODS,
                                      .supports = is_one_oven,  .claim = claim_forward,
                                      .create = create_forward, .step = step_below_best};

const struct engine backward_engine = {SEQUENCE_ENGINE,         .methods = SEARCHING_METHODS,
                                       .rule = RULE_BACKWARD,   .supports = is_one_oven,
                                       .claim = claim_backward, .create = create_backward,
                                       .step = step_below_best};

const struct engine subset_engine = {SEQUENCE_ENGINE,       .methods = SEARCHING_METHODS,
                                     .rule = RULE_SUBSETS,  .supports = is_one_oven,
                                     .claim = claim_subset, .create = create_subset,
                                     .step = step_subset};

const struct engine destructive_engine = {SEQUENCE_ENGINE, .methods = METHOD_BIT(METHOD_BOUND),
                                          .supports = is_ordered, .create = create_forward,
                                          .step = step_destructive};
