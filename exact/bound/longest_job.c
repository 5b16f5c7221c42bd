/* The simplest bound of all: no job ends before its own duration has passed. It is there so that
 * every run has a bound, however early it stops. As the first to write, it also opens the proof. */
#include "core/problem.h"
#include "exact/engines.h"
#include "exact/proof/proof.h"

static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat, (void)work;
    struct engine_context *context = state;
    const struct instance *instance = context->instance;
    int jobs = jobs_that_matter(context), worst = 0;
    int64_t bound = -ENDLESS;
    for (int j = 0; j < jobs; j++) {
        const struct job *job = &instance->job[instance->by_due[j]];
        worst = job->duration - job->due > bound ? j : worst;
        bound = MAX(bound, job->duration - job->due);
    }
    struct arena arena = {0};
    struct certificate certificate;
    if (context->proving && certificate_take(&certificate, jobs, &arena)) {
        certificate.pi[worst] = instance->job[instance->by_due[worst]].duration;
        certificate.lambda[worst] = 1;
        proof_begin(context->proof, jobs);
        proof_bound(context->proof, 0, &certificate);
    }
    if (!arena.failed)
        incumbent_raise(context->incumbent, bound, &context->contributor);
    return engine_finish(context, &arena, true);
}

const struct engine longest_job_engine = {.name = "start",
                                          .stage = STAGE_FIRST,
                                          .methods = ALL_METHODS,
                                          .proof = BOUNDS_WITH_PROOF,
                                          .supports = is_one_oven,
                                          .step = step};
