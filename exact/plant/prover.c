/* A plant's first bound, and the engine that searches its whole tree just below the best schedule.
 */
#include "exact/engines.h"
#include "exact/plant/planner.h"

enum { SLICE_EFFORT = 1000000, NODE_MEGABYTES = 256 };

/* No demand is met before time 0. The other engines keep to the planner's decisions, so their
 * bounds hold only under those. If there are any, this one therefore does what it can without them.
 */
static struct engine_step find_first_bound(void *state, int seat, int64_t work) {
    (void)seat, (void)work;
    struct engine_context *context = state;
    const struct plant_problem *problem = context->instance->plant;
    struct planner planner;
    if (problem->finding != BATCHES_IN_DOUBT)
        incumbent_raise(context->incumbent,
                        problem->finding == BATCHES_FOUND ? -problem->plant.demand[0].time
                                                          : ENDLESS,
                        &context->contributor);
    if (problem->decisions > 0) {
        if (planner_init(&planner, context, false))
            planner_bisect(&planner);
        else
            incumbent_stop(context->incumbent, STOP_MEMORY);
        planner_release(&planner, &(struct engine_report){0});
    }
    return (struct engine_step){STEP_DONE, 0};
}

const struct engine plant_bound_engine = {.name = "start",
                                          .stage = STAGE_FIRST,
                                          .methods = ALL_METHODS,
                                          .proof = BOUNDS_WITHOUT_PROOF,
                                          .supports = is_plant,
                                          .step = find_first_bound};

struct prover {
    struct planner planner;
    struct target_driver driver;
    bool started;
    int64_t root_target, root_effort; /* when its tree was begun */
};

static void destroy(void *state, struct engine_report *report) {
    planner_release(&((struct prover *)state)->planner, report);
    free(state);
}

static void *create(struct engine_context *context) {
    struct prover *prover = calloc(1, sizeof *prover);
    if (!prover)
        return NULL;
    if (!planner_init(&prover->planner, context, true)) {
        destroy(prover, &(struct engine_report){0});
        return NULL;
    }
    if (context->options.backtrack == BACKTRACK_FEWEST)
        prover->planner.tree.most_nodes =
            engine_memory(context, 1.0 / 3, NODE_MEGABYTES) / (4 * sizeof(struct ordering));
    prover->driver = target_driver(context, DOWN_FROM_BEST, prover->planner.network.loosest);
    return prover;
}

/* A tree that was begun for a loose target has chosen its first pairs badly. So it starts again
 * when the best moves, unless that would throw away most of all the work so far. It goes on from
 * step to step, so its target may never rise: it is always the highest. */
static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat;
    struct prover *prover = state;
    struct planner *planner = &prover->planner;
    int64_t before = planner_effort(planner);
    if (!prover->started)
        planner_bisect(planner);
    int64_t target = highest_target(&prover->driver),
            spent = planner_effort(planner) - prover->root_effort;
    if (!prover->started ||
        (target < prover->root_target && spent < 2 * prover->root_effort + 20 * SLICE_EFFORT)) {
        store_undo(planner->tree.store, planner->root);
        orderings_reset(&planner->tree);
        prover->root_target = target;
        prover->root_effort = planner_effort(planner);
    }
    prover->started = true;
    planner_follow_best(planner);
    planner->tree.guide = planner->guide_lmax < ENDLESS ? planner->guide : NULL;
    report_answer(&prover->driver, target,
                  planner_search(planner, target, MAX(work / WORK_AN_EFFORT, SLICE_EFFORT)));
    return (struct engine_step){STEP_WORKED, WORK_AN_EFFORT * (planner_effort(planner) - before)};
}

const struct engine plant_tree_engine = {.name = "cp",
                                         .stage = STAGE_MAIN,
                                         .methods = METHOD_BIT(METHOD_AUTO),
                                         .proof = BOUNDS_WITHOUT_PROOF,
                                         .supports = is_plant,
                                         .claim = plant_claim_one,
                                         .create = create,
                                         .step = step,
                                         .destroy = destroy};
