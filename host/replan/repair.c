#include "core/oven_evaluator.h"
#include "core/sort.h"
#include "host/replan/load.h"
#include "host/replan/old_plan.h"

struct repair {
    const struct instance *instance;
    int batches;
    struct load *load; /* of each old batch */
    int64_t *urgency;  /* the first due date of those from each on, so it never falls */
    int64_t *key;      /* of each job: its batch's place, which is even if it runs alone */
    int *oven, *order;
    int64_t work[MAX_OVENS];
};

static int64_t latest_end_of(const struct job *job) {
    return MIN(job->due, job->deadline);
}

/* After the last batch that is as urgent, on the oven that has the least to do. */
static void place_alone(struct repair *repair, int j) {
    const struct instance *instance = repair->instance;
    int low = 0, oven = -1;
    for (int high = repair->batches; low < high;) {
        int middle = (low + high) / 2;
        if (repair->urgency[middle] <= latest_end_of(&instance->job[j]))
            low = middle + 1;
        else
            high = middle;
    }
    for (int k = 0; k < oven_count(instance); k++)
        if (may_use(instance, j, k) && (oven < 0 || repair->work[k] < repair->work[oven]))
            oven = k;
    assert(oven >= 0);
    repair->work[oven] += instance->job[j].duration;
    repair->oven[j] = oven;
    repair->key[j] = 2 * (int64_t)low;
}

static int keep_jobs(struct repair *repair, const int *batch_of) {
    const struct instance *instance = repair->instance;
    int left = 0;
    for (int j = 0; j < instance->jobs; j++) {
        int b = batch_of[j];
        bool stays = b != NEW_JOB && load_add(&repair->load[b], instance, j);
        left += b != NEW_JOB && !stays;
        repair->key[j] = stays ? 2 * (int64_t)b + 1 : 0;
        repair->oven[j] = stays ? repair->load[b].oven : 0;
    }
    for (int b = repair->batches - 1; b >= 0; b--) {
        const struct load *load = &repair->load[b];
        repair->urgency[b] = MIN(MIN(load->summary.due, load->summary.deadline),
                                 b + 1 < repair->batches ? repair->urgency[b + 1] : ENDLESS);
        if (load->summary.jobs > 0)
            repair->work[load->oven] += load->summary.duration;
    }
    return left;
}

/* Those that run alone in one place go by their due dates. */
static bool write_labels(struct repair *repair, int *schedule) {
    const struct instance *instance = repair->instance;
    int jobs = instance->jobs;
    int64_t *key = malloc((size_t)jobs * sizeof *key);
    for (int j = 0; key && j < jobs; j++)
        key[j] = latest_end_of(&instance->job[j]);
    bool ok = key && order_by(repair->order, key, jobs, 1);
    for (int at = 0; ok && at < jobs; at++)
        key[repair->order[at]] = repair->key[repair->order[at]] * jobs + at;
    ok = ok && order_by(repair->order, key, jobs, 1);
    for (int at = 0, label = -1; ok && at < jobs; at++) {
        int j = repair->order[at];
        label += at == 0 || repair->key[j] % 2 == 0 ||
                 repair->key[j] != repair->key[repair->order[at - 1]];
        schedule[j] = label;
    }
    if (instance->ovens > 1)
        COPY(schedule + jobs, repair->oven, jobs);
    free(key);
    return ok;
}

int repair_plan(const struct old_plan *old, const struct instance *instance, const int *batch_of,
                int *schedule) {
    struct arena arena = {0};
    struct repair repair = {.instance = instance, .batches = old->batches};
    int left = -1;
    TAKE(&arena, repair.load, old->batches);
    TAKE(&arena, repair.urgency, old->batches);
    TAKE(&arena, repair.key, instance->jobs);
    TAKE(&arena, repair.oven, instance->jobs);
    if (TAKE(&arena, repair.order, instance->jobs)) {
        for (int b = 0; b < old->batches; b++)
            repair.load[b] = empty_load(old->batch[b].oven);
        left = keep_jobs(&repair, batch_of);
        for (int j = 0; j < instance->jobs; j++)
            if (repair.key[j] == 0)
                place_alone(&repair, j);
        left = write_labels(&repair, schedule) ? left : -1;
    }
    arena_free(&arena);
    return left;
}
