/* All that differs between an oven and a plant on the way from file to result to page, as one row
 * of functions for each. The rest of the host calls these, and never asks which it has. */
#ifndef KILN_HOST_API_MODELS_H
#define KILN_HOST_API_MODELS_H

#include "host/api/options.h"
#include "host/check/drawing.h"
#include "host/write/write.h"

struct model {
    /* Refuses an instance that cannot be solved, or an initial schedule that is not one of it. */
    kiln_code (*admit)(const kiln_instance *instance, const struct resolved *resolved,
                       const struct initial *initial);
    struct evaluator *(*new_evaluator)(const struct instance *instance, struct arena *arena);
    /* What to keep back from the time limit, for the work after the engines. */
    double (*finish_seconds)(const struct instance *instance);
    /* Sets a result's bounds, and evaluates its schedule afresh, if it has one, for its plan and
     * its value. */
    kiln_code (*conclude)(kiln_result *result, struct fault_log *log);

    /* These two read a plan from bytes that they may change. The drawing may be NULL. */
    kiln_code (*check)(const kiln_instance *instance, struct source *source,
                       const struct reading *reading, kiln_verdict *verdict,
                       struct drawing *drawing);
    /* Makes it the options' initial schedule. Unless the instance may change, or have changed, the
     * plan has to fit it as it is. */
    kiln_code (*start_from)(kiln_instance *instance, bool may_change, struct source *source,
                            const struct reading *reading, kiln_options *options);

    const char *result_format; /* the version of its JSON */
    report_writer *write[RESULT_FORMATS];
};

extern const struct model oven_model, plant_model;

static inline const struct model *model_of_kind(enum kind kind) {
    static const struct model *const models[INSTANCE_KINDS] = {
        [KIND_OVEN] = &oven_model, [KIND_PLANT] = &plant_model};
    return models[kind];
}

static inline const struct model *model_of(const kiln_instance *instance) {
    return model_of_kind(instance->kind);
}

/* In solve.c. Gives a result, whose instance has been resolved, the incumbent's schedule and bound
 * as they are now, and the plan that follows. It fails if the two contradict the evaluator, which
 * would be a fault in kiln. */
kiln_code take_result(kiln_result *result, const kiln_instance *instance,
                      struct incumbent *incumbent);

#endif
