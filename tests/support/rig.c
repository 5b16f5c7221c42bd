#include "tests/support/rig.h"

#include "core/oven_evaluator.h"

#include <criterion/criterion.h>

void rig_init(struct rig *rig, const struct instance *instance, uint64_t rules) {
    *rig = (struct rig){.instance = *instance};
    COPY(TAKE(&rig->arena, rig->instance.job, instance->jobs), instance->job, instance->jobs);
    instance_prepare(&rig->instance, &rig->arena);
    engine_context_init(&rig->context, &rig->instance,
                        oven_evaluator_new(&rig->instance, &rig->arena), &rig->arena);
    cr_assert_not(rig->arena.failed);
    proof_init(&rig->proof, NULL, NULL);
    rig->context.proof = &rig->proof;
    rig->context.rules = rules;
    rig->incumbent = rig->context.incumbent;
    incumbent_raise(rig->incumbent, -instance->job[rig->instance.by_due[0]].due - 1,
                    &rig->context.contributor);
}

void rig_offer_each_alone(struct rig *rig) {
    int *schedule;
    TAKE(&rig->arena, schedule, rig->instance.jobs);
    for (int j = 0; j < rig->instance.jobs; j++)
        schedule[rig->instance.by_due[j]] = j;
    incumbent_offer(rig->incumbent, schedule, &rig->context.contributor);
}

void rig_run(struct rig *rig, const struct engine *engine) {
    void *state = engine->create ? engine->create(&rig->context) : &rig->context;
    cr_assert_not_null(state);
    while (engine->step(state, 0, 10000).status != STEP_DONE && !incumbent_stopped(rig->incumbent))
        continue;
    if (engine->destroy)
        engine->destroy(state, &rig->report);
}

void rig_free(struct rig *rig) {
    free(rig->report.conflict);
    arena_free(&rig->arena);
}
