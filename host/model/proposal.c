#include "host/model/proposal.h"

#include "host/model/text.h"

#include <math.h>
#include <stdarg.h>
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

PRINTF_LIKE(2) static void fault(struct proposal *proposal, const char *format, ...) {
    char text[FAULT_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (proposal->faults < SHOWN_FAULTS)
        text_harmless(proposal->fault[proposal->faults], FAULT_BYTES, text);
    proposal->faults++;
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
        fault(proposal, "%sthe instance has no job \"%.60s\"", where, id);
    else if (proposal->batch_of[job] >= 0)
        fault(proposal, "%sjob %.60s is listed twice", where, id);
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

/* Returns the batch's end. */
static int64_t run_batch(struct proposal *proposal, const struct proposed_batch *batch,
                         int64_t free_at, bool keep_times) {
    const kiln_instance *instance = proposal->instance;
    if (batch->load > instance->capacity)
        fault(proposal, "batch %s holds %s, which is over the capacity %s", batch->name.text,
              show_size(instance, batch->load).text, show_size(instance, instance->capacity).text);
    int64_t start = keep_times && batch->has_start ? ticks(instance, batch->start) : free_at;
    int64_t end =
        keep_times && batch->has_end ? ticks(instance, batch->end) : start + batch->duration;
    if (start < free_at)
        fault(proposal, "batch %s starts at %s, but the oven is not free until %s",
              batch->name.text, show_time(instance, start).text, show_time(instance, free_at).text);
    if (end - start < batch->duration)
        fault(proposal, "batch %s lasts %s, but its longest job takes %s", batch->name.text,
              show_time(instance, end - start).text, show_time(instance, batch->duration).text);
    return end;
}

static void check_batches(struct proposal *proposal, const struct ranked *order, int *place,
                          int64_t *end, bool keep_times) {
    const kiln_instance *instance = proposal->instance;
    struct proposed_batch *batch = proposal->batch;
    for (int j = 0; j < instance->jobs; j++) {
        if (proposal->batch_of[j] < 0) {
            fault(proposal, "job %.60s is in no batch", instance_id(instance, j));
            continue;
        }
        struct proposed_batch *own = &batch[proposal->batch_of[j]];
        own->jobs++;
        own->load += instance->job[j].size;
        own->duration = MAX(own->duration, instance->job[j].duration);
    }
    for (int at = 0, next = 0; at < proposal->batches; at = next) {
        struct proposed_batch all = batch[order[at].batch];
        for (next = at; next < proposal->batches && by_rank(&order[at], &order[next]) == 0;
             next++) {
            const struct proposed_batch *part = &batch[order[next].batch];
            place[order[next].batch] = proposal->used_batches;
            all.jobs += next > at ? part->jobs : 0;
            all.load += next > at ? part->load : 0;
            all.duration = MAX(all.duration, part->duration);
        }
        int used = proposal->used_batches;
        if (all.jobs > 0)
            end[proposal->used_batches++] =
                run_batch(proposal, &all, used ? end[used - 1] : 0, keep_times);
    }
}

kiln_code proposal_check(struct proposal *proposal, bool keep_times) {
    const kiln_instance *instance = proposal->instance;
    struct arena arena = {0};
    struct ranked *order;
    int *place;
    int64_t *end;
    TAKE(&arena, order, proposal->batches);
    TAKE(&arena, place, proposal->batches);
    TAKE(&arena, end, proposal->batches);
    kiln_code code = arena.failed ? OUT_OF_MEMORY() : KILN_OK;
    if (code == KILN_OK) {
        for (int b = 0; b < proposal->batches; b++)
            order[b] = (struct ranked){proposal->batch[b].rank, b};
        qsort(order, (size_t)proposal->batches, sizeof *order, by_rank);
        check_batches(proposal, order, place, end, keep_times);
        proposal->lmax = -ENDLESS;
        for (int j = 0; j < instance->jobs; j++) {
            proposal->label[j] = proposal->batch_of[j] < 0 ? -1 : place[proposal->batch_of[j]];
            int64_t lateness =
                proposal->label[j] < 0 ? -ENDLESS : end[proposal->label[j]] - instance->job[j].due;
            proposal->lmax = MAX(proposal->lmax, lateness);
            proposal->late_jobs += lateness > 0;
        }
    }
    arena_free(&arena);
    return code;
}
