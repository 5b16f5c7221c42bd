#include "host/check/stated_plan.h"

#include "core/oven_evaluator.h"
#include "host/model/calendar.h"
#include "host/model/shop.h"

#include <math.h>
#include <stdio.h>

kiln_code stated_plan_init(struct stated_plan *stated, const kiln_instance *instance,
                           const struct resolved *resolved, kiln_verdict *verdict) {
    *stated = (struct stated_plan){.instance = instance, .resolved = resolved, .verdict = verdict};
    stated->schedule = calloc(schedule_length(&instance->core) + 1, sizeof(int));
    stated->placed = calloc((size_t)instance->core.jobs + 1, sizeof(int));
    stated->pinned = calloc((size_t)instance->core.jobs + 1, sizeof(bool));
    if (!stated->schedule || !stated->placed || !stated->pinned)
        return OUT_OF_MEMORY();
    for (int j = 0; j < instance->core.jobs; j++)
        stated->schedule[j] = -1;
    return KILN_OK;
}

void stated_plan_free(struct stated_plan *stated) {
    free(stated->batch);
    free(stated->schedule);
    free(stated->placed);
    free(stated->pinned);
    free(stated->entry);
    free(stated->times);
    names_free(&stated->gone);
}

kiln_code stated_plan_add_batch(struct stated_plan *stated, struct stated_batch batch,
                                const char *oven) {
    if (stated->instance->core.ovens > 1 && !oven)
        return BAD_INPUT("batch %s does not name its oven", batch.name.text);
    if (oven && stated->instance->core.ovens > 0 &&
        find_oven(stated->instance, oven, &batch.oven) != KILN_OK && !stated->is_outdated)
        return KILN_BAD_INPUT;
    if (stated->batches == 2 * MAX_JOBS)
        return BAD_INPUT("there are over %d batches, which is the limit", 2 * MAX_JOBS);
    if (!RESERVE(stated->batch, stated->room, stated->batches + 1))
        return OUT_OF_MEMORY();
    stated->batch[stated->batches++] = batch;
    return KILN_OK;
}

kiln_code stated_plan_add_job(struct stated_plan *stated, const char *id, struct fraction quantity,
                              long line, bool is_pinned) {
    char where[40] = "";
    assert(stated->batches > 0);
    if (quantity.denominator > 1 || quantity.numerator < 0)
        return BAD_INPUT("the quantity %s is no count of pieces", show_fraction(quantity).text);
    if (line > 0)
        snprintf(where, sizeof where, "line %ld: ", line);
    int job = instance_find(stated->instance, id);
    bool *has_lost = &stated->batch[stated->batches - 1].has_lost;
    if (job < 0 && stated->is_outdated && *id) {
        *has_lost = true;
        return names_intern(&stated->gone, "job", id, &job);
    }
    if (job < 0) {
        fault(&stated->verdict->faults, "%sthe instance has no job \"%.60s\"", where, id);
        return KILN_OK;
    }
    int pieces = extras_of(&stated->instance->core, job)->pieces, *placed = &stated->placed[job];
    int64_t listed = quantity.denominator ? quantity.numerator : pieces;
    /* An order that could not all be in one batch was a single piece when the plan was made. */
    if (stated->is_outdated && !quantity.denominator &&
        pieces * stated->instance->core.job[job].size > stated->instance->core.capacity)
        listed = 1;
    for (; listed > 0 && *placed < pieces; listed--) {
        stated->pinned[job + *placed] = is_pinned;
        stated->schedule[job + (*placed)++] = stated->batches - 1;
    }
    *has_lost |= listed > 0;
    if (stated->is_outdated && quantity.denominator)
        stated->lost_pieces += (int)MIN(listed, MAX_JOBS - stated->lost_pieces);
    else if (listed > 0 && pieces == 1)
        fault(&stated->verdict->faults, "%sjob %.60s is listed twice", where, id);
    else if (listed > 0)
        fault(&stated->verdict->faults, "%sjob %.60s is listed with more than its %d pieces", where,
              id, pieces);
    return KILN_OK;
}

void stated_plan_doubt_times(struct stated_plan *stated, kiln_code code) {
    if (code != KILN_OK && !*stated->bad_times)
        snprintf(stated->bad_times, sizeof stated->bad_times, "%s", kiln_error());
}

int64_t stated_family(const struct stated_plan *stated, const char *name) {
    int family = name ? names_find(&stated->instance->families, name) : -1;
    return family < 0 ? COLD_OVEN : family;
}

/* An evaluation, and what it takes to put its faults into words. */
struct inspection {
    const kiln_instance *instance;
    const int *schedule;
    struct plan plan;
    const struct stated_batch **entry; /* for each of the plan's batches; or NULL, to number them */
    struct faults *faults;
};

static struct shown batch_name(const struct inspection *inspection, int batch) {
    return inspection->entry ? inspection->entry[batch]->name : number_show(batch + 1, 1);
}

static void describe_shop_fault(const struct inspection *inspection, struct fault found) {
    const kiln_instance *instance = inspection->instance;
    const struct plan_batch *batch = &inspection->plan.batch[found.subject];
    struct shown name = batch_name(inspection, found.subject);
    const char *oven = oven_name(instance, batch->oven),
               *other = instance_id(instance, found.other);
    struct faults *faults = inspection->faults;
    if (found.kind == BATCH_SPREAD)
        fault(faults, "batch %s is on oven %.60s, but its job %.60s on another", name.text, oven,
              other);
    else if (found.kind == BATCH_BARRED)
        fault(faults, "batch %s is on oven %.60s, which job %.60s may not use", name.text, oven,
              other);
    else if (found.kind == BATCH_SECOND_OVERFULL)
        fault(faults,
              "batch %s holds %s of the second size, which is over the %s that oven %.60s takes",
              name.text, number_show(found.time, instance->second_scale).text,
              number_show(oven_at(&instance->core, batch->oven).second_capacity,
                          instance->second_scale)
                  .text,
              oven);
    else if (found.kind == BATCH_TOO_LONG)
        fault(faults, "batch %s lasts %s, but job %.60s may stay %s at most", name.text,
              show_time(instance, batch->end - batch->start).text, other,
              show_time(instance, extras_of(&instance->core, found.other)->stay).text);
    else
        fault(faults, "batch %s%s, from %s to %s, lies in no opening of oven %.60s", name.text,
              batch->setup ? " with its setup" : "",
              show_moment(instance, batch->start - batch->setup).text,
              show_moment(instance, batch->end).text, oven);
}

static void describe_batch_fault(const struct inspection *inspection, struct fault found) {
    const kiln_instance *instance = inspection->instance;
    const struct plan_batch *batch = &inspection->plan.batch[found.subject];
    struct shown name = batch_name(inspection, found.subject);
    bool named = instance->core.ovens > 1;
    const char *oven = named ? oven_name(instance, batch->oven) : "";
    struct shown start = show_time(instance, batch->start), time = show_time(instance, found.time);
    const struct job *other = &instance->core.job[found.other];
    struct faults *faults = inspection->faults;
    switch ((enum oven_fault)found.kind) {
    case BATCH_OVERFULL:
        fault(faults, "batch %s holds %s, which is over the capacity %s%s%.60s", name.text,
              show_size(instance, batch->load).text,
              show_size(instance, oven_at(&instance->core, batch->oven).capacity).text,
              named ? " of oven " : "", oven);
        break;
    case BATCH_MIXED:
        fault(faults,
              "batch %s mixes families: job %.50s is of \"%.50s\", and job %.50s of \"%.50s\"",
              name.text, instance_id(instance, inspection->plan.member[batch->first]),
              family_name(instance, batch->family), instance_id(instance, found.other),
              family_name(instance, other->family));
        break;
    case BATCH_TOO_EARLY:
        fault(faults, "batch %s starts at %s, but %s%.60s is not %s until %s", name.text,
              start.text, named ? "oven " : "the oven", oven, batch->setup ? "set up" : "free",
              time.text);
        break;
    case BATCH_UNRELEASED:
        fault(faults, "batch %s starts at %s, but job %.60s is not released until %s", name.text,
              start.text, instance_id(instance, found.other),
              show_time(instance, other->release).text);
        break;
    case BATCH_TOO_SHORT:
        fault(faults, "batch %s lasts %s, but its longest job takes %s", name.text,
              show_time(instance, batch->end - batch->start).text, time.text);
        break;
    default:
        describe_shop_fault(inspection, found);
    }
}

/* An order is spoken of once, at the first of its pieces that is missing. */
static void describe_unplaced(const struct inspection *inspection, int job) {
    const kiln_instance *instance = inspection->instance;
    const struct job_extras *extras = extras_of(&instance->core, job);
    if (extras->piece == 0)
        fault(inspection->faults, "job %.60s is in no batch", instance_id(instance, job));
    else if (inspection->schedule[job - 1] >= 0)
        fault(inspection->faults, "only %d of the %d pieces of job %.60s are in a batch",
              extras->piece, extras->pieces, instance_id(instance, job));
}

static void describe_fault(void *context, struct fault found) {
    const struct inspection *inspection = context;
    const kiln_instance *instance = inspection->instance;
    if (found.kind == JOB_UNPLACED)
        describe_unplaced(inspection, found.subject);
    else if (found.kind == JOB_PAST_DEADLINE)
        fault(inspection->faults, "job %.60s ends at %s, after its deadline %s",
              instance_id(instance, found.subject), show_time(instance, found.time).text,
              show_time(instance, instance->core.job[found.subject].deadline).text);
    else
        describe_batch_fault(inspection, found);
}

static kiln_code inspect(const kiln_instance *instance, const struct resolved *resolved,
                         const int *schedule, const struct stated_batch **entry,
                         const struct stated_times *times, kiln_verdict *verdict) {
    struct arena arena = {0};
    struct inspection inspection = {instance, schedule, .entry = entry, .faults = &verdict->faults};
    plan_take(&inspection.plan, instance->core.jobs, &arena);
    kiln_code code = arena.failed ? OUT_OF_MEMORY() : KILN_OK;
    if (code == KILN_OK) {
        evaluate_schedule(&resolved->core, schedule, times, &inspection.plan,
                          &(struct fault_log){describe_fault, &inspection, 0});
        score_plan(&verdict->score, resolved, &inspection.plan);
    }
    verdict->what = "job";
    verdict->count = instance->ids.count;
    verdict->late = inspection.plan.late_jobs;
    verdict->batches = inspection.plan.batches;
    verdict->lmax = inspection.plan.lmax;
    verdict->time_scale = instance->time_scale;
    arena_free(&arena);
    return code;
}

kiln_code check_schedule(const kiln_instance *instance, const struct resolved *resolved,
                         const int *schedule, kiln_verdict *verdict) {
    return inspect(instance, resolved, schedule, NULL, NULL, verdict);
}

int compare_ranks(const struct stated_batch *a, const struct stated_batch *b) {
    int order = COMPARE((wide)a->rank.numerator * b->rank.denominator,
                        (wide)b->rank.numerator * a->rank.denominator);
    return order ? order : COMPARE(a->oven, b->oven);
}

static int by_rank_and_place(const void *left, const void *right) {
    const struct stated_batch *a = *(const struct stated_batch *const *)left,
                              *b = *(const struct stated_batch *const *)right;
    return compare_ranks(a, b) ? compare_ranks(a, b) : COMPARE(a, b);
}

void sort_by_rank(const struct stated_batch **entry, int entries) {
    qsort(entry, (size_t)entries, sizeof(const struct stated_batch *), by_rank_and_place);
}

/* Turns the jobs' indices into a schedule with no gaps. It leaves one entry for each batch, in
 * running order, and returns how many. `label` is zeroed room for each entry. */
static int rank_batches(struct stated_plan *stated, const struct stated_batch **entry, int *label) {
    int jobs = stated->instance->core.jobs, entries = 0, batches = 0;
    for (int j = 0; j < jobs; j++)
        if (stated->schedule[j] >= 0 && !label[stated->schedule[j]]++)
            entry[entries++] = &stated->batch[stated->schedule[j]];
    sort_by_rank(entry, entries);
    for (int e = 0; e < entries; e++) {
        if (batches == 0 || compare_ranks(entry[batches - 1], entry[e]) != 0)
            entry[batches++] = entry[e];
        label[entry[e] - stated->batch] = batches - 1;
    }
    for (int j = 0; j < jobs && stated->instance->core.ovens > 1; j++)
        stated->schedule[jobs + j] =
            stated->schedule[j] < 0 ? 0 : stated->batch[stated->schedule[j]].oven;
    for (int j = 0; j < jobs; j++)
        stated->schedule[j] = stated->schedule[j] < 0 ? -1 : label[stated->schedule[j]];
    return batches;
}

/* Files hold nine decimals at most, and doubles fifteen
 * digits. */
int64_t scaled_time(const kiln_instance *instance, double time) {
    double exact = time * (double)instance->time_scale;
    return llround(MAX(MIN(exact, 4e15), -4e15));
}

kiln_code stated_plan_check(struct stated_plan *stated, bool keep_times) {
    const kiln_instance *instance = stated->instance;
    size_t room = (size_t)stated->batches + 1;
    const struct stated_batch **entry = stated->entry =
        calloc(room, sizeof(const struct stated_batch *));
    struct stated_times *times = stated->times = calloc(room, sizeof *times);
    int *label = entry && times ? calloc(room, sizeof *label) : NULL;
    if (!label)
        return OUT_OF_MEMORY();
    int batches = rank_batches(stated, entry, label);
    free(label);
    for (int b = 0; b < batches && keep_times; b++)
        times[b] = (struct stated_times){entry[b]->times.has_start, entry[b]->times.has_end,
                                         scaled_time(instance, entry[b]->times.start),
                                         scaled_time(instance, entry[b]->times.end)};
    return inspect(instance, stated->resolved, stated->schedule, entry, times, stated->verdict);
}
