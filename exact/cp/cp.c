/* Constraint programming for a plain problem, after Malapert, Gueret and Rousseau (2012). It goes
 * through three phases: destructive bounds, by propagation alone; the same with shaving, which
 * tries each assignment in turn; and a depth-first search for a schedule that beats the best. It
 * writes no proof. */
#include "core/target.h"
#include "exact/cp/model.h"
#include "exact/engines.h"
#include "exact/price/kinds.h"

#include <float.h>

enum {
    /* The model takes memory and time in the square of the jobs. Of more it takes the first this
     * many, which gives bounds but no schedules. */
    MOST_JOBS = 1000,
    /* Under --method auto. It closes the smallest instances sooner than an LP can be set up, so on
     * those it gets one short turn. Without branch-and-price it runs wherever it has a chance. */
    TURN_JOBS = 30,
    TURN_WORK = WORK_A_MILLISECOND,
    USEFUL_JOBS = 200
};

/* A job was put in a bin. On the way back, that bin is taken from it. */
struct choice {
    int job, bin;
    size_t changes;
};

struct cp {
    struct problem problem; /* of at most MOST_JOBS */
    bool has_all_jobs;
    struct arena arena;
    struct model model;
    enum phase { DESTRUCT, SHAVE, SEARCH, DONE } phase;
    size_t root; /* the changes that hold for every target */

    struct target_driver driver;
    bool shaving; /* the model's target */
    int shaved_job, shaved_bin;

    struct choice *choice;
    int depth;
    int64_t best; /* of this model's jobs */
    int64_t nodes;
    double duration_range, due_range;
};

static bool price_runs(const struct engine_context *context) {
    return context->options.method == METHOD_AUTO && (context->rules & RULE_PRICE) &&
           count_kinds(context) <= PRICE_MOST_KINDS;
}

static struct claim claim(const struct engine_context *context) {
    bool search_runs = context->options.method == METHOD_AUTO && (context->rules & RULE_SEARCH);
    int most = price_runs(context) ? TURN_JOBS : search_runs ? USEFUL_JOBS : MAX_JOBS;
    return (struct claim){.share = jobs_that_matter(context) <= most, .seats = 1};
}

static void destroy(void *state, struct engine_report *report) {
    struct cp *cp = state;
    report->cp_nodes += cp->nodes;
    model_release(&cp->model);
    arena_free(&cp->arena);
    free(cp);
}

static bool set_up(struct cp *cp, struct engine_context *context) {
    struct problem *problem = &cp->problem;
    if (!plain_problem(problem, context, &cp->arena))
        return false;
    cp->has_all_jobs = problem->jobs <= MOST_JOBS;
    cp->driver = target_driver(context, BISECT, problem_span(problem));
    problem->jobs = MIN(problem->jobs, MOST_JOBS);
    TAKE(&cp->arena, cp->choice, problem->jobs + 1);
    return model_init(&cp->model, &cp->arena, problem, context->rules);
}

/* The incumbent holds a schedule. */
static void *create(struct engine_context *context) {
    struct cp *cp = calloc(1, sizeof *cp);
    if (!cp)
        return NULL;
    if (!set_up(cp, context)) {
        destroy(cp, &(struct engine_report){0});
        return NULL;
    }
    const struct problem *problem = &cp->problem;
    cp->phase = context->rules & RULE_DESTRUCTIVE ? DESTRUCT : SEARCH;
    cp->best = ENDLESS;
    cp->root = cp->model.changes;
    int64_t shortest = ENDLESS;
    for (int j = 0; j < problem->jobs; j++)
        shortest = MIN(shortest, problem->duration[j]);
    cp->duration_range = (double)MAX(problem_longest(problem) - shortest, 1);
    cp->due_range = (double)MAX(problem->due[problem->jobs - 1] - problem->due[0], 1);
    return cp;
}

/* Takes a bin from a job. An empty one stands for them all, if the symmetry rule is on. */
static void refute(struct model *model, int job, int bin) {
    bool alike = (model->rules & RULE_EMPTY_BATCHES) && bin >= model->used;
    model_forbid(model, job, bin, alike ? model->jobs : bin + 1);
}

/* The bins worth trying end here. */
static int last_bin(const struct model *model) {
    return model->rules & RULE_EMPTY_BATCHES ? MIN(model->used + 1, model->jobs) : model->jobs;
}

static void end_test(struct cp *cp, bool refuted) {
    if (cp->model.failed)
        return;
    report_answer(&cp->driver, cp->model.target, refuted ? REFUTED : UNDECIDED);
    model_undo(&cp->model, cp->root);
    cp->shaving = false;
}

/* Tries one assignment, and forbids it if propagation alone refutes it. */
static void shave(struct cp *cp) {
    struct model *model = &cp->model;
    int job = model->largest_first[cp->shaved_job];
    int bin = model->bin_of[job] < 0 ? model_next(model, job, cp->shaved_bin) : model->jobs;
    if (bin >= last_bin(model)) {
        cp->shaved_bin = 0;
        if (++cp->shaved_job == model->jobs)
            end_test(cp, false);
        return;
    }
    cp->shaved_bin = bin + 1;
    size_t changes = model->changes;
    model_assign(model, job, bin);
    bool possible = model_propagate(model);
    model_undo(model, changes);
    if (!possible) {
        refute(model, job, bin);
        if (!model_propagate(model))
            end_test(cp, true);
    }
}

/* One step of the bisection for the highest target that can be refuted without search. */
static void destruct(struct cp *cp) {
    if (cp->shaving) {
        shave(cp);
    } else if (next_target(&cp->driver, &cp->model.target)) {
        cp->shaved_job = cp->shaved_bin = 0;
        cp->shaving = model_propagate(&cp->model);
        if (!cp->shaving || cp->phase == DESTRUCT)
            end_test(cp, !cp->shaving);
    } else {
        cp->phase = cp->phase == DESTRUCT && (cp->model.rules & RULE_SHAVING) ? SHAVE : SEARCH;
        cp->driver = target_driver(cp->driver.context, BISECT, cp->driver.loosest);
    }
}

/* Lower is better. An empty bin comes last. */
static double misfit(const struct cp *cp, int job, int k) {
    const struct problem *problem = &cp->problem;
    const struct bin *bin = &cp->model.bin[k];
    if (bin->first == problem->jobs)
        return DBL_MAX;
    int fit = problem->context->options.fit;
    if (fit != FIT_BATCH)
        return fit == FIT_FIRST ? k : (double)-bin->load;
    return (double)llabs(bin->duration - problem->duration[job]) / cp->duration_range +
           (double)llabs(problem->due[bin->first] - problem->due[job]) / cp->due_range;
}

/* Complete decreasing: the largest free job, into the bin that fits it best. */
static void descend(struct cp *cp) {
    struct model *model = &cp->model;
    struct choice *choice = &cp->choice[cp->depth++];
    *choice = (struct choice){model->free[0], -1, model->changes};
    FOR_BINS (k, model, choice->job, 0, last_bin(model))
        if (choice->bin < 0 || misfit(cp, choice->job, k) < misfit(cp, choice->job, choice->bin))
            choice->bin = k;
    model_assign(model, choice->job, choice->bin);
}

static void record_schedule(struct cp *cp) {
    struct model *model = &cp->model;
    int *leader = model->list;
    for (int j = 0; j < model->jobs; j++)
        leader[j] = model->bin[model->bin_of[j]].first;
    cp->best = schedule_profile(&cp->problem, leader, model->numbers);
    assert(cp->best <= model->target);
    if (cp->has_all_jobs)
        offer_leaders(&cp->problem, leader);
}

/* One node. The target only falls, so what was refuted before stays refuted. */
static void search(struct cp *cp) {
    struct model *model = &cp->model;
    int64_t highest = highest_target(&cp->driver);
    model->target = MIN(cp->best - 1, highest);
    bool open = model->target >= cp->problem.incumbent->bound && model_propagate(model);
    if (open && model->frees > 0) {
        descend(cp);
    } else if (open) {
        record_schedule(cp);
    } else if (cp->depth > 0) {
        const struct choice *choice = &cp->choice[--cp->depth];
        model_undo(model, choice->changes);
        refute(model, choice->job, choice->bin);
    } else if (!model->failed) {
        report_answer(&cp->driver, model->target, REFUTED);
        cp->phase = DONE;
    }
}

static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat;
    struct cp *cp = state;
    const struct engine_context *context = cp->problem.context;
    int64_t jobs = cp->problem.jobs, node_work = jobs * (90 + 3 * jobs / 2), done = 0;
    bool one_turn = price_runs(context);
    for (work = one_turn ? TURN_WORK : work; done < work && cp->phase != DONE;
         done += node_work, cp->nodes++) {
        if (cp->phase != SEARCH)
            destruct(cp);
        else if (context->options.method == METHOD_BOUND)
            cp->phase = DONE;
        else
            search(cp);
        if (cp->model.failed)
            incumbent_stop(context->incumbent, STOP_MEMORY);
        if (context->incumbent->stop != STOP_NONE)
            cp->phase = DONE;
    }
    return (struct engine_step){one_turn || cp->phase == DONE ? STEP_DONE : STEP_WORKED, done};
}

const struct engine cp_engine = {.name = "cp",
                                 .stage = STAGE_MAIN,
                                 .methods = METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_CP) |
                                            METHOD_BIT(METHOD_BOUND),
                                 .rule = RULE_CP,
                                 .proof = BOUNDS_WITHOUT_PROOF,
                                 .supports = is_plain,
                                 .claim = claim,
                                 .create = create,
                                 .step = step,
                                 .destroy = destroy};
