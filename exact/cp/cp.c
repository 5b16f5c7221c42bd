#include "exact/cp/cp.h"

#include "exact/cp/model.h"

#include <float.h>

/* A job put in a bin, with the bin still to be taken from it on the way back. */
struct choice {
    int job, bin;
    size_t changes;
};

struct cp {
    struct incumbent *incumbent;
    struct problem problem;
    struct arena arena;
    struct model model;
    enum fit fit;
    bool bound_only;
    enum phase { DESTRUCT, SHAVE, SEARCH, DONE } phase;
    size_t root; /* the changes that hold for every target */

    /* The bisection: every target below low is refuted, and high resisted. */
    int64_t low, high;
    bool testing;
    int shaved_job, shaved_bin;

    struct choice *choice;
    int depth;
    int64_t best; /* of this model's jobs */
    int64_t nodes;
    double duration_range, due_range;
};

struct cp *cp_new(struct incumbent *incumbent, unsigned rules, enum fit fit, bool bound_only) {
    struct cp *cp = calloc(1, sizeof *cp);
    if (!cp)
        return NULL;
    *cp = (struct cp){.incumbent = incumbent,
                      .problem = *incumbent->problem,
                      .fit = fit,
                      .bound_only = bound_only,
                      .phase = rules & RULE_DESTRUCTIVE ? DESTRUCT : SEARCH,
                      .low = incumbent->bound,
                      .high = incumbent->best,
                      .best = ENDLESS};
    struct problem *problem = &cp->problem;
    problem->jobs = MIN(problem->jobs, CP_MOST_JOBS);
    TAKE(&cp->arena, cp->choice, problem->jobs + 1);
    if (!model_init(&cp->model, &cp->arena, problem, rules)) {
        cp_free(cp);
        return NULL;
    }
    cp->root = cp->model.changes;
    int64_t shortest = ENDLESS;
    for (int j = 0; j < problem->jobs; j++)
        shortest = MIN(shortest, problem->duration[j]);
    cp->duration_range = (double)MAX(problem_longest(problem) - shortest, 1);
    cp->due_range = (double)MAX(problem->due[problem->jobs - 1] - problem->due[0], 1);
    return cp;
}

void cp_free(struct cp *cp) {
    if (!cp)
        return;
    model_release(&cp->model);
    arena_free(&cp->arena);
    free(cp);
}

int64_t cp_nodes(const struct cp *cp) {
    return cp->nodes;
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
    if (refuted)
        incumbent_raise(cp->incumbent, cp->low = cp->model.target + 1, ENGINE_CP);
    else
        cp->high = cp->model.target;
    model_undo(&cp->model, cp->root);
    cp->testing = false;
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
    cp->low = MAX(cp->low, cp->incumbent->bound);
    cp->high = MIN(cp->high, cp->incumbent->best);
    if (cp->testing) {
        shave(cp);
    } else if (cp->low >= cp->high) {
        cp->phase = cp->phase == DESTRUCT && (cp->model.rules & RULE_SHAVING) ? SHAVE : SEARCH;
        cp->high = cp->incumbent->best;
    } else {
        cp->model.target = cp->low + (cp->high - cp->low) / 2;
        cp->shaved_job = cp->shaved_bin = 0;
        cp->testing = model_propagate(&cp->model);
        if (!cp->testing || cp->phase == DESTRUCT)
            end_test(cp, !cp->testing);
    }
}

/* Lower is better. An empty bin comes last. */
static double misfit(const struct cp *cp, int job, int k) {
    const struct problem *problem = &cp->problem;
    const struct bin *bin = &cp->model.bin[k];
    if (bin->first == problem->jobs)
        return DBL_MAX;
    if (cp->fit != FIT_BATCH)
        return cp->fit == FIT_FIRST ? k : (double)-bin->load;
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
    if (model->jobs == cp->incumbent->problem->jobs)
        incumbent_offer(cp->incumbent, leader, ENGINE_CP);
}

/* One node. The target only falls, so what was refuted before stays refuted. */
static void search(struct cp *cp) {
    struct model *model = &cp->model;
    model->target = MIN(cp->best, cp->incumbent->best) - 1;
    bool open = model->target >= cp->incumbent->bound && model_propagate(model);
    if (open && model->frees > 0) {
        descend(cp);
    } else if (open) {
        record_schedule(cp);
    } else if (cp->depth > 0) {
        const struct choice *choice = &cp->choice[--cp->depth];
        model_undo(model, choice->changes);
        refute(model, choice->job, choice->bin);
    } else if (!model->failed) {
        incumbent_raise(cp->incumbent, model->target + 1, ENGINE_CP);
        cp->phase = DONE;
    }
}

bool cp_run(struct cp *cp, double until) {
    int between_looks = MAX(1, 1000 / cp->problem.jobs);
    while (cp->phase != DONE && !incumbent_stopped(cp->incumbent) && clock_now() < until)
        for (int i = 0; i < between_looks && cp->phase != DONE; i++, cp->nodes++) {
            if (cp->phase != SEARCH)
                destruct(cp);
            else if (cp->bound_only)
                cp->phase = DONE;
            else
                search(cp);
            if (cp->model.failed) {
                incumbent_stop(cp->incumbent, STOP_MEMORY);
                cp->phase = DONE;
            }
        }
    return cp->phase != DONE;
}
