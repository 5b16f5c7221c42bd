#include "exact/plant/planner.h"

bool planner_init(struct planner *planner, struct engine_context *context, bool keeps_decisions) {
    const struct plant_problem *problem = context->instance->plant;
    *planner = (struct planner){.context = context,
                                .tree.rule = (enum pair_rule)context->options.pair,
                                .guide_lmax = ENDLESS};
    TAKE(&planner->arena, planner->guide, problem->batches);
    if (!network_build(&planner->network, problem, &planner->arena))
        return false;
    struct domain_store *store = planner->tree.store =
        store_new(&planner->network, context->incumbent, context->rules);
    if (!store)
        return false;
    planner->open =
        store_begin(store) &&
        store_add_all(store, problem->decision, keeps_decisions ? problem->decisions : 0) &&
        store_propagate(store);
    planner->root = store_mark(store);
    return !store->out_of_memory;
}

void planner_release(struct planner *planner, struct engine_report *report) {
    report->plant_nodes += planner->tree.nodes;
    report->backtracks += planner->tree.backtracks;
    store_free(planner->tree.store);
    orderings_release(&planner->tree);
    arena_free(&planner->arena);
}

enum answer planner_search(struct planner *planner, int64_t target, int64_t effort) {
    struct engine_context *context = planner->context;
    struct domain_store *store = planner->tree.store;
    enum answer answer = planner->open ? orderings_run(&planner->tree, target, effort) : REFUTED;
    if (answer == FOUND) {
        planner->guide_lmax = store_lmax(store);
        assert(planner->guide_lmax <= target);
        COPY(planner->guide, store->bound[FORWARD], context->instance->plant->batches);
    }
    if (answer == FOUND && planner->guide_lmax < context->incumbent->best) {
        int64_t lmax = incumbent_offer(context->incumbent, planner->guide, &context->contributor);
        assert(lmax == planner->guide_lmax);
        (void)lmax;
    }
    /* A store that has lacked memory fails everything, which refutes nothing. */
    return answer == REFUTED && context->incumbent->stop != STOP_NONE ? UNDECIDED : answer;
}

enum answer planner_probe(struct planner *planner, int64_t target, int64_t effort) {
    store_undo(planner->tree.store, planner->root);
    orderings_reset(&planner->tree);
    return planner_search(planner, target, effort);
}

void planner_bisect(struct planner *planner) {
    struct target_driver driver = target_driver(planner->context, BISECT, planner->network.loosest);
    for (int64_t target;
         !incumbent_stopped(planner->context->incumbent) && next_target(&driver, &target);)
        report_answer(&driver, target, planner_probe(planner, target, 0));
}

void planner_follow_best(struct planner *planner) {
    if (planner->context->incumbent->best < planner->guide_lmax)
        planner->guide_lmax = incumbent_copy(planner->context->incumbent, planner->guide);
}
