#include "host/replan/changes.h"

#include "core/sort.h"

/* Two batches have the same sum of these over their jobs if, and all but only if, they are alike.
 */
static uint64_t job_mark(const struct instance *instance, int job, int oven) {
    uint64_t state = (uint64_t)order_begin(instance, job) * (MAX_OVENS + 1) + (uint64_t)(oven + 1);
    state = random_next(&state);
    return random_next(&state);
}

/* Batches that are alike are paired in their order. */
static int pair_marks(struct keyed *before, int olds, struct keyed *now, int batches, int *match) {
    int pairs = 0;
    keyed_sort(before, olds);
    keyed_sort(now, batches);
    for (int b = 0, o = 0; b < batches; b++) {
        while (o < olds && before[o].key < now[b].key)
            o++;
        bool alike = o < olds && before[o].key == now[b].key;
        match[now[b].index] = alike ? before[o++].index : -1;
        pairs += alike;
    }
    return pairs;
}

static void add_mark(struct keyed *batch, uint64_t mark) {
    batch->key = (int64_t)((uint64_t)batch->key + mark);
}

int match_batches(const struct old_plan *old, const int *old_batch_of,
                  const struct instance *instance, const struct plan *plan, int *match) {
    struct keyed *before = calloc((size_t)old->batches + (size_t)plan->batches + 1, sizeof *before);
    if (!before)
        return -1;
    struct keyed *now = before + old->batches;
    for (int b = 0; b < old->batches + plan->batches; b++)
        before[b].index = b < old->batches ? b : b - old->batches;
    for (int j = 0; j < instance->jobs; j++) {
        if (old_batch_of[j] != NEW_JOB)
            add_mark(&before[old_batch_of[j]],
                     job_mark(instance, j, old->batch[old_batch_of[j]].oven));
        add_mark(&now[plan->batch_of[j]],
                 job_mark(instance, j, plan->batch[plan->batch_of[j]].oven));
    }
    int pairs = pair_marks(before, old->batches, now, plan->batches, match);
    free(before);
    return pairs;
}

/* A batch that has changed is taken for the old one on its oven that it has the most jobs from,
 * unless another has more of those. `count` is zeroed room for each old batch, twice. */
static void match_the_others(const struct old_plan *old, const struct plan *plan, int *match,
                             int *heir, int *count) {
    int *most = count + old->batches;
    for (int b = 0; b < plan->batches; b++) {
        const int *member = &plan->member[plan->batch[b].first];
        int best = -1;
        for (int m = 0; m < plan->batch[b].jobs && match[b] < 0; m++) {
            int from = old->batch_of[member[m]];
            if (from != NEW_JOB && old->batch[from].oven == plan->batch[b].oven &&
                ++count[from] > (best < 0 ? 0 : count[best] - (best == from)))
                best = from;
        }
        if (best >= 0 && count[best] > most[best]) {
            most[best] = count[best];
            heir[best] = b;
        }
        for (int m = 0; m < plan->batch[b].jobs; m++)
            count[MAX(old->batch_of[member[m]], 0)] = 0;
    }
}

static void list_jobs(struct changes *changes, const struct old_plan *old,
                      const kiln_result *result, const int *match, const int *heir) {
    const struct instance *instance = &result->resolved.core;
    for (int first = 0; first < instance->jobs; first = order_end(instance, first)) {
        int added = -1, moved = -1;
        for (int j = order_end(instance, first) - 1; j >= first; j--) {
            int from = old->batch_of[j], to = result->plan.batch_of[j];
            added = from == NEW_JOB ? j : added;
            moved = from != NEW_JOB && match[to] < 0 && heir[from] != to ? j : moved;
        }
        if (added >= 0)
            changes->added[changes->adds++].job = added;
        else if (moved >= 0)
            changes->moved[changes->moves++] =
                (struct job_change){moved, old->batch[old->batch_of[moved]].name};
    }
}

static bool compare_plans(kiln_result *result, const struct old_plan *old, struct arena *scratch) {
    const struct plan *plan = &result->plan;
    struct changes *changes = &result->changes;
    int *match, *heir, *count;
    TAKE(scratch, match, plan->batches);
    TAKE(scratch, heir, old->batches);
    TAKE(&result->arena, changes->added, result->jobs);
    if (!TAKE(scratch, count, 2 * old->batches) ||
        !TAKE(&result->arena, changes->moved, result->jobs) ||
        match_batches(old, old->batch_of, &result->resolved.core, plan, match) < 0)
        return false;
    for (int b = 0; b < old->batches; b++)
        heir[b] = -1;
    for (int b = 0; b < plan->batches; b++)
        if (match[b] >= 0 && !old->batch[match[b]].has_lost) {
            int64_t start = old->batch[match[b]].start;
            changes->kept++;
            changes->shifted += start < ENDLESS && start != plan->batch[b].start;
        }
    match_the_others(old, plan, match, heir, count);
    list_jobs(changes, old, result, match, heir);
    return true;
}

kiln_code list_changes(kiln_result *result, const struct remainder *remainder, int64_t now) {
    const struct old_plan *old = remainder->old;
    struct changes *changes = &result->changes;
    struct arena scratch = {0};
    if (!old)
        return KILN_OK;
    *changes = (struct changes){
        .old_batches = old->batches, .started = remainder->started, .pins = old->pins, .now = now};
    char *names = arena_take(&result->arena, old->gone.bytes + 1, 1);
    if (old->pins > 0 && TAKE(&result->arena, changes->pinned, result->jobs))
        COPY(changes->pinned, old->pinned, result->jobs);
    if (!TAKE(&result->arena, changes->gone, old->gone.count))
        return OUT_OF_MEMORY();
    for (; changes->gones < old->gone.count; changes->gones++) {
        changes->gone[changes->gones] = names;
        names = stpcpy(names, name_of(&old->gone, changes->gones)) + 1;
    }
    bool ok = !has_schedule(result) || compare_plans(result, old, &scratch);
    arena_free(&scratch);
    return ok ? KILN_OK : OUT_OF_MEMORY();
}
