#include "host/replan/old_plan.h"

void old_plan_free(struct old_plan *old) {
    if (old) {
        arena_free(&old->arena);
        names_free(&old->gone);
    }
    free(old);
}

static int by_start(const void *left, const void *right) {
    const struct file_times *a = &(*(const struct stated_batch *const *)left)->planned,
                            *b = &(*(const struct stated_batch *const *)right)->planned;
    return a->has_start != b->has_start ? COMPARE(a->has_start, b->has_start)
           : a->start != b->start       ? COMPARE(a->start, b->start)
                                        : COMPARE(a->end, b->end);
}

/* A row that was moved to a batch still has the times of the one that it came from, so the batch
 * goes by the start that most of its rows have, and in a tie by the later. */
static const struct stated_batch *usual_entry(const struct stated_batch **entry, int entries) {
    const struct stated_batch *usual = entry[0];
    qsort(entry, (size_t)entries, sizeof(const struct stated_batch *), by_start);
    for (int e = 0, run = 0, longest = 0; e < entries; e++) {
        run = run > 0 && entry[e]->planned.start == entry[e - 1]->planned.start
                  ? run + 1
                  : entry[e]->planned.has_start;
        if (run >= MAX(longest, 1)) {
            longest = run;
            usual = entry[e];
        }
    }
    return usual;
}

static struct old_batch batch_from(const kiln_instance *instance, const struct stated_batch **entry,
                                   int entries) {
    const struct stated_batch *usual = usual_entry(entry, entries);
    struct old_batch batch = {usual->name, usual->oven, usual->family, ENDLESS, ENDLESS,
                              0,           0,           false};
    if (usual->planned.has_start)
        batch.start = scaled_time(instance, usual->planned.start);
    if (usual->planned.has_start && usual->planned.has_end &&
        usual->planned.end >= usual->planned.start)
        batch.end = scaled_time(instance, usual->planned.end);
    for (int e = 0; e < entries; e++)
        batch.has_lost |= entry[e]->has_lost;
    return batch;
}

static void list_members(struct old_plan *old, int jobs) {
    for (int j = 0; j < jobs; j++)
        if (old->batch_of[j] != NEW_JOB)
            old->batch[old->batch_of[j]].jobs++;
    for (int b = 0, placed = 0; b < old->batches; b++)
        old->batch[b].first = placed += old->batch[b].jobs;
    for (int j = jobs - 1; j >= 0; j--)
        if (old->batch_of[j] != NEW_JOB)
            old->member[--old->batch[old->batch_of[j]].first] = j;
}

/* `entry` and `number` are room for each of the stated batches. */
static void fill(struct old_plan *old, const struct stated_plan *stated,
                 const struct stated_batch **entry, int *number) {
    int jobs = stated->instance->core.jobs;
    for (int e = 0; e < stated->batches; e++)
        entry[e] = &stated->batch[e];
    sort_by_rank(entry, stated->batches);
    for (int first = 0, end = 0; first < stated->batches; first = end) {
        for (; end < stated->batches && compare_ranks(entry[first], entry[end]) == 0; end++)
            number[entry[end] - stated->batch] = old->batches;
        old->batch[old->batches++] = batch_from(stated->instance, entry + first, end - first);
        old->has_times |= old->batch[old->batches - 1].start < ENDLESS;
    }
    for (int j = 0; j < jobs; j++) {
        old->batch_of[j] = stated->schedule[j] < 0 ? NEW_JOB : number[stated->schedule[j]];
        old->pins += old->pinned[j] = stated->pinned[j];
    }
    list_members(old, jobs);
}

kiln_code old_plan_new(struct stated_plan *stated, struct old_plan **made) {
    int jobs = stated->instance->core.jobs, *number;
    struct old_plan *old = *made = calloc(1, sizeof *old);
    struct arena scratch = {0};
    if (!old)
        return OUT_OF_MEMORY();
    old->gone = stated->gone;
    stated->gone = (struct names){0};
    old->ovens = oven_count(&stated->instance->core);
    old->time_scale = stated->instance->time_scale;
    COPY(old->bad_times, stated->bad_times, sizeof old->bad_times);
    TAKE(&old->arena, old->batch, stated->batches);
    TAKE(&old->arena, old->batch_of, jobs);
    TAKE(&old->arena, old->member, jobs);
    TAKE(&old->arena, old->pinned, jobs);
    TAKE(&scratch, number, stated->batches);
    const struct stated_batch **entry =
        arena_take(&scratch, (size_t)stated->batches, sizeof(const struct stated_batch *));
    bool ok = !scratch.failed && !old->arena.failed;
    if (ok)
        fill(old, stated, entry, number);
    arena_free(&scratch);
    return ok ? KILN_OK : OUT_OF_MEMORY();
}
