/* Finds schedules for a large plain problem by diving from a rough LP (lagrangian.c), again and
 * again. It has a master of its own, beside those of branch-and-price, and no part in the proof. So
 * its bounds count only where none is written. */
#include "exact/engines.h"
#include "exact/price/master.h"

/* In a dive: see struct lp. */
#define DIVE_STIFFNESS 0.08
#define DIVE_PUSH 0.004
/* Under --method search it is the only LP, so its hints pay with fewer jobs and fuller batches. */
enum { LEAST_SEARCH_JOBS = 50, HINTING_JOBS_A_BATCH = 4 };

struct diver {
    struct master master;
    struct proof no_proof;
    enum { REFINING, DIVING } task;
};

static void destroy(void *state, struct engine_report *report) {
    (void)report;
    struct diver *diver = state;
    master_release(&diver->master);
    free(diver);
}

static void report_bound(void *state) {
    const struct master *master = state;
    const struct engine_context *context = master->problem->context;
    if (!context->proving && context->options.method == METHOD_AUTO)
        raise_bound(master->problem, master->bound);
}

static void *create(struct engine_context *context) {
    struct diver *diver = calloc(1, sizeof *diver);
    if (!diver)
        return NULL;
    struct master *master = &diver->master;
    if (!master_init(master, context)) {
        destroy(diver, NULL);
        return NULL;
    }
    proof_init(master->proof = &diver->no_proof, NULL, NULL);
    master->on_bound = report_bound;
    master->context = master;

    master_enter(master, NULL, -ENDLESS);
    root_load(master, true, true);
    return diver;
}

static void begin_dive(struct diver *diver) {
    struct master *master = &diver->master;
    struct lp *lp = &master->lp;
    certificate_commit(master);
    dive_round(master);
    for (int c = 0; c < lp->columns; c++)
        lp->column[c].root_value = lp->column[c].value;
    for (int r = 0; r < lp->rows; r++)
        lp->row[r].root_dual = lp->row[r].dual;

    lp->stiffness = DIVE_STIFFNESS;
    lp->push = DIVE_PUSH;
    dive_begin(master);
}

static void return_to_root(struct diver *diver) {
    struct master *master = &diver->master;
    struct lp *lp = &master->lp;
    for (struct column *column = lp->column; column < lp->column + lp->columns; column++) {
        column->value = column->root_value;
        column->fixed = 0;
        column->banned = false;
    }
    for (int r = 0; r < lp->rows; r++)
        lp->row[r].dual = lp->row[r].root_dual;
    for (int j = 0; j < master->problem->jobs; j++)
        master->windows.last[j] = j;
    lp->stiffness = LP_FULL_STIFFNESS;
    lp->push = 0;
}

static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat;
    struct diver *diver = state;
    struct master *master = &diver->master;
    int64_t before = master_work(master);
    while (master_work(master) < before + work && !incumbent_stopped(master->incumbent)) {
        if (diver->task == REFINING && !root_refine(master) && !master->lp.failed &&
            master->used_count > 0) {
            begin_dive(diver);
            diver->task = DIVING;
        } else if (diver->task == DIVING && !dive_step(master)) {
            return_to_root(diver);
            diver->task = REFINING;
        }
        if (master->failed || master->lp.failed || master->pricing.failed)
            incumbent_stop(master->incumbent, STOP_MEMORY);
    }
    return (struct engine_step){STEP_WORKED, master_work(master) - before};
}

/* With full batches the beam does better than a dive. That is not so where most jobs have copies,
 * and a large problem still needs the bound. */
static struct claim claim(const struct engine_context *context) {
    int jobs = jobs_that_matter(context), kinds = count_kinds(context);
    double crowding = jobs_a_batch(context);
    bool large = kinds > SIMPLEX_MOST_KINDS;
    bool suits = crowding <= FEW_JOBS_A_BATCH ||
                 (crowding <= MANY_JOBS_A_BATCH && (2 * kinds <= jobs || large));
    bool only_lp = context->options.method == METHOD_SEARCH;
    int least = only_lp ? LEAST_SEARCH_JOBS : LEAST_ROUGH_KINDS;
    double share = jobs < LEAST_ROUGH_KINDS ? 0.2 : large ? 2.5 : 1;
    if (!suits)
        share = only_lp && crowding <= HINTING_JOBS_A_BATCH ? 0.05 : 0;
    bool wanted = jobs >= least && kinds <= PRICE_MOST_KINDS && !context->options.iterations;
    return (struct claim){.share = wanted ? share : 0, .seats = 1};
}

const struct engine dive_engine = {.name = "dive",
                                   .stage = STAGE_MAIN,
                                   .methods = METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_SEARCH),
                                   .rule = RULE_DIVE | RULE_LAGRANGIAN,
                                   .proof = BOUNDS_UNLESS_PROVING,
                                   .supports = is_plain,
                                   .claim = claim,
                                   .create = create,
                                   .step = step,
                                   .destroy = destroy};
