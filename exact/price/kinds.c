#include "exact/price/kinds.h"

#include "core/sort.h"

static bool are_copies(const struct problem *problem, int a, int b) {
    return problem->size[a] == problem->size[b] && problem->due[a] == problem->due[b] &&
           problem->duration[a] == problem->duration[b];
}

bool kinds_init(struct kinds *kinds, const struct problem *problem, bool merge,
                struct arena *arena) {
    int jobs = problem->jobs;
    *kinds = (struct kinds){0};
    int **lists[] = {&kinds->of, &kinds->previous, &kinds->next, &kinds->later, &kinds->first};
    for (int i = 0; i < COUNT_OF(lists); i++)
        TAKE(arena, *lists[i], jobs);
    /* Jobs are in order of due date and duration, so a stable sort by size brings copies together.
     */
    int *order = kinds->of;
    if (arena->failed || (merge && !order_by(order, problem->size, jobs, 1)))
        return false;
    for (int j = 0; j < jobs; j++)
        kinds->previous[j] = kinds->next[j] = -1;
    for (int at = jobs - 1; merge && at > 0; at--) {
        int job = order[at - 1], copy = order[at];
        if (are_copies(problem, job, copy)) {
            kinds->next[job] = copy;
            kinds->previous[copy] = job;
            kinds->later[job] = kinds->later[copy] + 1;
        }
    }
    for (int j = 0; j < jobs; j++)
        if (kinds->previous[j] < 0)
            kinds->first[kinds->of[j] = kinds->count++] = j;
        else
            kinds->of[j] = kinds->of[kinds->previous[j]];
    return true;
}

int count_kinds(const struct engine_context *context) {
    enum { BITS = 1 << 17 };
    uint64_t seen[BITS / 64] = {0};
    int kinds = 0, jobs = jobs_that_matter(context);
    if (!(context->rules & RULE_KINDS))
        return jobs;
    for (int j = 0; j < jobs && kinds <= PRICE_MOST_KINDS; j++) {
        const struct job *job = &context->instance->job[context->instance->by_due[j]];
        uint64_t hash = (uint64_t)job->due;
        hash = random_next(&hash) + (uint64_t)job->duration;
        hash = random_next(&hash) + (uint64_t)job->size;
        hash = random_next(&hash) % BITS;
        kinds += !(seen[hash / 64] >> hash % 64 & 1);
        seen[hash / 64] |= UINT64_C(1) << hash % 64;
    }
    return kinds;
}
