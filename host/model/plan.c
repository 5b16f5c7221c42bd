#include "host/model/plan.h"

/* Numbers the labels in use, and lists each batch's jobs. */
static kiln_code group_jobs(struct plan *plan, const kiln_instance *instance, const int *label) {
    int jobs = instance->jobs, *number = plan->member;
    for (int j = 0; j < jobs; j++) {
        if (label[j] < 0 || label[j] >= jobs)
            return BAD_INPUT("job %.60s is in no batch", instance_id(instance, j));
        number[label[j]] = 1;
    }
    for (int l = 0; l < jobs; l++)
        number[l] = number[l] ? plan->batches++ : -1;
    if (!TAKE(&plan->arena, plan->batch, plan->batches))
        return OUT_OF_MEMORY();
    for (int j = 0; j < jobs; j++)
        plan->batch[plan->batch_of[j] = number[label[j]]].first++;
    for (int b = 1; b < plan->batches; b++)
        plan->batch[b].first += plan->batch[b - 1].first;
    for (int j = jobs - 1; j >= 0; j--) {
        struct plan_batch *batch = &plan->batch[plan->batch_of[j]];
        plan->member[--batch->first] = j;
        batch->jobs++;
    }
    return KILN_OK;
}

static kiln_code time_batch(struct plan *plan, const kiln_instance *instance, int b) {
    struct plan_batch *batch = &plan->batch[b];
    int64_t duration = 0;
    batch->family = instance->job[plan->member[batch->first]].family;
    batch->setup = instance_setup(instance, b > 0 ? batch[-1].family : COLD_OVEN, batch->family);
    batch->start = (b > 0 ? batch[-1].end : 0) + batch->setup;
    for (int m = batch->first; m < batch->first + batch->jobs; m++) {
        const struct job *job = &instance->job[plan->member[m]];
        if (job->family != batch->family)
            return BAD_INPUT("batch %d mixes families", b + 1);
        batch->load += job->size;
        batch->start = MAX(batch->start, job->release);
        duration = MAX(duration, job->duration);
    }
    batch->end = batch->start + duration;
    if (batch->load > instance->capacity)
        return BAD_INPUT("batch %d holds %s, which is over the capacity %s", b + 1,
                         show_size(instance, batch->load).text,
                         show_size(instance, instance->capacity).text);
    return KILN_OK;
}

kiln_code plan_make(struct plan *plan, const kiln_instance *instance, const int *label) {
    *plan = (struct plan){.lmax = -ENDLESS};
    TAKE(&plan->arena, plan->batch_of, instance->jobs);
    TAKE(&plan->arena, plan->member, instance->jobs);
    if (plan->arena.failed)
        return OUT_OF_MEMORY();
    TRY(group_jobs(plan, instance, label));
    for (int b = 0; b < plan->batches; b++)
        TRY(time_batch(plan, instance, b));
    for (int j = 0; j < instance->jobs; j++) {
        int64_t lateness = plan_lateness(plan, instance, j);
        if (plan->batch[plan->batch_of[j]].end > instance->job[j].deadline)
            return BAD_INPUT("job %.60s misses its deadline", instance_id(instance, j));
        plan->lmax = MAX(plan->lmax, lateness);
        plan->late_jobs += lateness > 0;
    }
    return KILN_OK;
}

int64_t plan_batch_lateness(const struct plan *plan, const kiln_instance *instance, int batch) {
    int64_t worst = -ENDLESS;
    for (int m = 0; m < plan->batch[batch].jobs; m++)
        worst =
            MAX(worst, plan_lateness(plan, instance, plan->member[plan->batch[batch].first + m]));
    return worst;
}
