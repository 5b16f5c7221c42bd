#include "host/model/proposal.h"

#include <math.h>
#include <stdio.h>

kiln_code proposal_init(struct proposal *proposal, const kiln_instance *instance) {
    *proposal = (struct proposal){.instance = instance};
    proposal->batch_of = malloc((size_t)instance->jobs * sizeof(int));
    proposal->label = malloc((size_t)instance->jobs * sizeof(int));
    if (!proposal->batch_of || !proposal->label)
        return OUT_OF_MEMORY();
    for (int j = 0; j < instance->jobs; j++)
        proposal->batch_of[j] = -1;
    return KILN_OK;
}

void proposal_free(struct proposal *proposal) {
    free(proposal->batch);
    free(proposal->batch_of);
    free(proposal->label);
}

kiln_code proposal_add_batch(struct proposal *proposal, struct proposed_batch batch) {
    if (proposal->batches == 2 * MAX_JOBS)
        return BAD_INPUT("there are over %d batches, which is the limit", 2 * MAX_JOBS);
    if (!RESERVE(proposal->batch, proposal->room, proposal->batches + 1))
        return OUT_OF_MEMORY();
    proposal->batch[proposal->batches++] = batch;
    return KILN_OK;
}

void proposal_add_job(struct proposal *proposal, const char *id, long line) {
    char where[40] = "";
    if (line > 0)
        snprintf(where, sizeof where, "line %ld: ", line);
    int job = instance_find(proposal->instance, id);
    if (job < 0)
        fault(&proposal->faults, "%sthe instance has no job \"%.60s\"", where, id);
    else if (proposal->batch_of[job] >= 0)
        fault(&proposal->faults, "%sjob %.60s is listed twice", where, id);
    else
        proposal->batch_of[job] = proposal->batches - 1;
}

struct ranked {
    struct fraction rank;
    int batch;
};

static int by_rank(const void *left, const void *right) {
    struct fraction a = ((const struct ranked *)left)->rank,
                    b = ((const struct ranked *)right)->rank;
    return COMPARE((wide)a.numerator * b.denominator, (wide)b.numerator * a.denominator);
}

/* A stated time in ticks. Files hold nine decimals at most, and doubles fifteen digits. */
static int64_t ticks(const kiln_instance *instance, double time) {
    double exact = time * (double)instance->time_scale;
    return llround(MAX(MIN(exact, 4e15), -4e15));
}

/* The entries of one rank, together. Jobs are given by their numbers. */
struct joined {
    const struct proposed_batch *entry;
    int jobs, first, stranger,
        last_released; /* stranger: of another family than the first, or -1 */
    int64_t load, duration, end;
    int place;
};

static void join_job(struct joined *batch, const kiln_instance *instance, int j) {
    const struct job *job = &instance->job[j];
    if (batch->jobs++ == 0) {
        batch->first = batch->last_released = j;
        batch->stranger = -1;
    }
    if (job->family != instance->job[batch->first].family)
        batch->stranger = j;
    if (job->release > instance->job[batch->last_released].release)
        batch->last_released = j;
    batch->load += job->size;
    batch->duration = MAX(batch->duration, job->duration);
}

/* `before` is the previous batch, or NULL. */
static void run_batch(struct proposal *proposal, struct joined *batch, const struct joined *before,
                      bool keep_times) {
    const kiln_instance *instance = proposal->instance;
    const struct proposed_batch *entry = batch->entry;
    const char *name = entry->name.text;
    struct faults *faults = &proposal->faults;
    if (batch->load > instance->capacity)
        fault(faults, "batch %s holds %s, which is over the capacity %s", name,
              show_size(instance, batch->load).text, show_size(instance, instance->capacity).text);
    if (batch->stranger >= 0)
        fault(faults,
              "batch %s mixes families: job %.50s is of \"%.50s\", and job %.50s of \"%.50s\"",
              name, instance_id(instance, batch->first),
              family_name(instance, instance->job[batch->first].family),
              instance_id(instance, batch->stranger),
              family_name(instance, instance->job[batch->stranger].family));
    int64_t setup =
        instance_setup(instance, before ? instance->job[before->first].family : COLD_OVEN,
                       instance->job[batch->first].family);
    int64_t ready = (before ? before->end : 0) + setup,
            release = instance->job[batch->last_released].release;
    int64_t start =
        keep_times && entry->has_start ? ticks(instance, entry->start) : MAX(ready, release);
    batch->end =
        keep_times && entry->has_end ? ticks(instance, entry->end) : start + batch->duration;
    if (start < ready)
        fault(faults, "batch %s starts at %s, but the oven is not %s until %s", name,
              show_time(instance, start).text, setup ? "set up" : "free",
              show_time(instance, ready).text);
    if (start < release && release > 0)
        fault(faults, "batch %s starts at %s, but job %.60s is not released until %s", name,
              show_time(instance, start).text, instance_id(instance, batch->last_released),
              show_time(instance, release).text);
    if (batch->end - start < batch->duration)
        fault(faults, "batch %s lasts %s, but its longest job takes %s", name,
              show_time(instance, batch->end - start).text,
              show_time(instance, batch->duration).text);
}

static void check_batches(struct proposal *proposal, const struct ranked *order, int *rank_of,
                          struct joined *joined, bool keep_times) {
    const kiln_instance *instance = proposal->instance;
    int ranks = 0;
    for (int at = 0; at < proposal->batches; at++) {
        if (at == 0 || by_rank(&order[at - 1], &order[at]) != 0)
            joined[ranks++].entry = &proposal->batch[order[at].batch];
        rank_of[order[at].batch] = ranks - 1;
    }
    for (int j = 0; j < instance->jobs; j++)
        if (proposal->batch_of[j] < 0)
            fault(&proposal->faults, "job %.60s is in no batch", instance_id(instance, j));
        else
            join_job(&joined[rank_of[proposal->batch_of[j]]], instance, j);
    for (struct joined *batch = joined, *before = NULL; batch < joined + ranks; batch++)
        if (batch->jobs > 0) {
            batch->place = proposal->used_batches++;
            run_batch(proposal, batch, before, keep_times);
            before = batch;
        }
    proposal->lmax = -ENDLESS;
    for (int j = 0; j < instance->jobs; j++) {
        const struct job *job = &instance->job[j];
        if ((proposal->label[j] = proposal->batch_of[j]) < 0)
            continue;
        const struct joined *batch = &joined[rank_of[proposal->batch_of[j]]];
        proposal->label[j] = batch->place;
        proposal->lmax = MAX(proposal->lmax, batch->end - job->due);
        proposal->late_jobs += batch->end > job->due;
        if (batch->end > job->deadline)
            fault(&proposal->faults, "job %.60s ends at %s, after its deadline %s",
                  instance_id(instance, j), show_time(instance, batch->end).text,
                  show_time(instance, job->deadline).text);
    }
}

kiln_code proposal_check(struct proposal *proposal, bool keep_times) {
    struct arena arena = {0};
    struct ranked *order;
    struct joined *joined;
    int *rank_of;
    TAKE(&arena, order, proposal->batches);
    TAKE(&arena, rank_of, proposal->batches);
    TAKE(&arena, joined, proposal->batches);
    kiln_code code = arena.failed ? OUT_OF_MEMORY() : KILN_OK;
    if (code == KILN_OK) {
        for (int b = 0; b < proposal->batches; b++)
            order[b] = (struct ranked){proposal->batch[b].rank, b};
        qsort(order, (size_t)proposal->batches, sizeof *order, by_rank);
        check_batches(proposal, order, rank_of, joined, keep_times);
    }
    arena_free(&arena);
    return code;
}
