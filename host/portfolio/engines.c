#include "host/portfolio/engines.h"

#include "exact/engines.h"
#include "kernels/engines.h"

/* The first and last stages run in this order. In the main stage, it settles who goes first. */
const struct engine *const engine_table[] = {
    /* first stage */
    &longest_job_engine, &construct_engine, &dispatch_engine, &levels_engine, &carlier_engine,
    &shop_bound_engine, &shop_start_engine, &plant_bound_engine,
    /* main stage */
    &cp_engine, &search_engine, &gpu_search_engine, &price_engine, &dive_engine, &beam_engine,
    &densest_prefix_engine, &shortest_prefix_engine, &whole_jobs_engine, &forward_engine,
    &backward_engine, &subset_engine, &destructive_engine, &shop_tree_engine, &paths_engine,
    &plant_start_engine, &plant_tree_engine, &plant_search_engine,
    /* last stage */
    &polish_engine, NULL};

_Static_assert(sizeof engine_table / sizeof(void *) <= MOST_ENGINES, "raise MOST_ENGINES");

/* The methods that have a main engine for the instance, which may be NULL for any. */
static unsigned methods_for(const struct instance *instance, bool proving) {
    unsigned methods = 0;
    for (const struct engine *const *row = engine_table; *row; row++)
        if ((*row)->stage == STAGE_MAIN && (!proving || (*row)->proof == BOUNDS_WITH_PROOF) &&
            (!instance || (*row)->supports(instance)))
            methods |= (*row)->methods;
    return methods;
}

static kiln_code suggest(unsigned methods) {
    static const char *const names[METHODS] = {
        [METHOD_AUTO] = "auto",          [METHOD_SEARCH] = "search", [METHOD_CP] = "cp",
        [METHOD_PRICE] = "price",        [METHOD_BOUND] = "bound",   [METHOD_SEQUENCE] = "sequence",
        [METHOD_DURATIONS] = "durations"};
    for (unsigned rest = methods; rest; rest &= rest - 1) {
        const char *before = rest == methods ? ": use --method" : rest & (rest - 1) ? "," : " or";
        error_set("%s%s %s", kiln_error(), before, names[__builtin_ctz(rest)]);
    }
    return KILN_BAD_INPUT;
}

kiln_code engines_admit(const struct instance *instance, enum method method, bool proving) {
    if (proving && instance && !methods_for(instance, true))
        return BAD_INPUT("kiln cannot write a proof for an instance with %s: leave out --proof",
                         list_features(instance->features).text);
    if (proving && !(methods_for(instance, true) & METHOD_BIT(method))) {
        error_set("this method cannot write a proof");
        return suggest(methods_for(instance, true));
    }
    if (instance && !(methods_for(instance, false) & METHOD_BIT(method))) {
        error_set("this method cannot keep to %s", list_features(instance->features).text);
        return suggest(methods_for(instance, false));
    }
    return KILN_OK;
}
