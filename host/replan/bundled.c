#include "host/replan/bundled.h"

#include "core/sort.h"

void bundled_init(struct bundled *bundled, const struct remainder *remainder, struct arena *arena) {
    const struct instance *rest = &remainder->rest;
    *bundled = (struct bundled){.instance = *rest, .remainder = remainder};
    TAKE(arena, bundled->instance.job, rest->jobs);
    if (rest->extras || rest->ovens > 1)
        TAKE(arena, bundled->instance.extras, rest->jobs);
    TAKE(arena, bundled->schedule, schedule_length(rest));
    TAKE(arena, bundled->job_of, rest->jobs);
    TAKE(arena, bundled->bundle, remainder->old->batches);
    TAKE(arena, bundled->key, rest->jobs);
    TAKE(arena, bundled->order, rest->jobs);
}

static int add_job(struct bundled *bundled, int j, int64_t limit) {
    struct instance *instance = &bundled->instance;
    const struct instance *rest = &bundled->remainder->rest;
    instance->job[instance->jobs] = rest->job[j];
    instance->job[instance->jobs].due = limit;
    if (instance->extras) {
        struct job_extras *extras = &instance->extras[instance->jobs];
        *extras = *extras_of(rest, j);
        extras->piece = 0;
        extras->weight = extras->pieces = 1;
    }
    return instance->jobs++;
}

static void fill_oven(struct instance *instance, int bundle, int oven) {
    instance->job[bundle].size = oven_at(instance, oven).capacity;
    for (int k = 0; k < instance->ovens; k++)
        if (k != oven && !oven_set_has(&instance->extras[bundle].barred, k))
            oven_set_flip(&instance->extras[bundle].barred, k);
}

static void join(struct bundled *bundled, int bundle, int j, int64_t limit) {
    const struct instance *rest = &bundled->remainder->rest;
    struct job *job = &bundled->instance.job[bundle];
    job->duration = MAX(job->duration, rest->job[j].duration);
    job->release = MAX(job->release, rest->job[j].release);
    job->deadline = MIN(job->deadline, rest->job[j].deadline);
    job->due = MIN(job->due, limit);
}

/* A bundle runs alone, just before the batch in which the schedule has its most urgent job. */
static bool follow(struct bundled *bundled, const bool *held, const int64_t *limit,
                   const int *schedule) {
    const struct remainder *remainder = bundled->remainder;
    const struct instance *rest = &remainder->rest;
    int jobs = bundled->instance.jobs, olds = remainder->old->batches;
    for (int j = 0; j < rest->jobs; j++) {
        int b = remainder->old_batch_of[j], own = bundled->job_of[j];
        bool is_held = b != NEW_JOB && held[b];
        if (limit[j] > bundled->instance.job[own].due)
            continue;
        bundled->key[own] = (int64_t)schedule[j] * (olds + 1) + (is_held ? b : olds);
        if (rest->ovens > 1)
            bundled->schedule[jobs + own] =
                is_held ? remainder->old->batch[b].oven : schedule[rest->jobs + j];
    }
    if (!order_by(bundled->order, bundled->key, jobs, 1))
        return false;
    for (int at = 0, label = 0; at < jobs; at++) {
        label += at > 0 && bundled->key[bundled->order[at]] != bundled->key[bundled->order[at - 1]];
        bundled->schedule[bundled->order[at]] = label;
    }
    return true;
}

bool bundle_batches(struct bundled *bundled, const bool *held, const int64_t *limit,
                    const int *schedule) {
    const struct remainder *remainder = bundled->remainder;
    bundled->instance.jobs = 0;
    bundled->instance.objective = objective_of(TERM_LMAX);
    for (int b = 0; b < remainder->old->batches; b++)
        bundled->bundle[b] = -1;
    for (int j = 0; j < remainder->rest.jobs; j++) {
        int b = remainder->old_batch_of[j];
        if (b == NEW_JOB || !held[b]) {
            bundled->job_of[j] = add_job(bundled, j, limit[j]);
        } else if (bundled->bundle[b] < 0) {
            bundled->job_of[j] = bundled->bundle[b] = add_job(bundled, j, limit[j]);
            fill_oven(&bundled->instance, bundled->bundle[b], remainder->old->batch[b].oven);
        } else {
            join(bundled, bundled->job_of[j] = bundled->bundle[b], j, limit[j]);
        }
    }
    return follow(bundled, held, limit, schedule);
}

void unbundle(const struct bundled *bundled, int *schedule) {
    const struct instance *rest = &bundled->remainder->rest;
    for (int j = 0; j < rest->jobs; j++) {
        schedule[j] = bundled->schedule[bundled->job_of[j]];
        if (rest->ovens > 1)
            schedule[rest->jobs + j] =
                scheduled_oven(&bundled->instance, bundled->schedule, bundled->job_of[j]);
    }
}
