#include "exact/sequence/relax.h"

#include "core/rules.h"

/* The filters see so few jobs at a time that one pass takes about this effort, but no fewer than
 * these. */
enum { PASS_EFFORT = 80000, LEAST_FILTERED = 24 };

void relaxation_take(struct relaxation *relaxation, const struct problem *problem,
                     struct filter *filter, struct arena *arena) {
    int most = 2 * problem->jobs + 1;
    *relaxation = (struct relaxation){
        .problem = problem, .machine = filter->machine, .filter = filter, .rules = filter->rules};
    TAKE(arena, relaxation->piece, most);
    TAKE(arena, relaxation->order, most);
    TAKE(arena, relaxation->heap.item, most);
    TAKE(arena, relaxation->left, most);
    TAKE(arena, relaxation->window, problem->jobs);
    setup_jobs_take(relaxation, arena);
}

bool pieces_fit(struct relaxation *relaxation, const struct piece *piece, int count) {
    struct keyed *order = relaxation->order;
    struct heap *heap = &relaxation->heap;
    wide capacity = relaxation->machine->capacity, time = 0;
    for (int p = 0; p < count; p++)
        order[p] = (struct keyed){piece[p].release, p};
    keyed_sort(order, count);
    relaxation->filter->job_set.effort += 20 * count;
    heap->count = 0;
    for (int next = 0; next < count || heap->count > 0;) {
        if (heap->count == 0)
            time = order[next].key * capacity;
        for (; next < count && order[next].key * capacity <= time; next++) {
            int p = order[next].index;
            relaxation->left[p] = piece[p].length;
            heap_push(heap, (struct keyed){piece[p].deadline, p});
        }
        wide *left = &relaxation->left[heap->item[0].index];
        wide spent = next < count ? MIN(*left, order[next].key * capacity - time) : *left;
        time += spent;
        if ((*left -= spent) == 0 && time > heap_pop(heap).key * capacity)
            return false;
    }
    return true;
}

/* Filters stretches of the jobs, by release, each of which overlaps the last by half. */
static bool filter_stretches(struct relaxation *relaxation, struct window *window, int jobs) {
    struct filter *filter = relaxation->filter;
    const struct machine *machine = filter->machine;
    int64_t levels = 1 + machine->first_level[machine->families] / machine->families / 2;
    int width = FILTERED_JOBS;
    while (width > LEAST_FILTERED &&
           (int64_t)width * width * MIN(machine->families, width) * levels > PASS_EFFORT)
        width -= 8;
    for (int j = 0; j < jobs; j++)
        relaxation->order[j] = (struct keyed){window[j].release + window[j].deadline / 1024, j};
    keyed_sort(relaxation->order, jobs);
    for (int j = 0; j < jobs; j++)
        relaxation->window[j] = window[relaxation->order[j].index];
    for (int first = 0; first == 0 || first + width / 2 < jobs; first += width / 2)
        if (!incumbent_stopped(filter->incumbent) &&
            !filter_run(filter, relaxation->window + first, MIN(width, jobs - first)))
            return false;
    for (int j = 0; j < jobs; j++)
        window[relaxation->order[j].index] = relaxation->window[j];
    return true;
}

bool relaxation_narrow(struct relaxation *relaxation, struct window *window, int jobs) {
    if (!filter_stretches(relaxation, window, jobs))
        return false;
    if (!(relaxation->rules & RULE_PREEMPTIVE) || incumbent_stopped(relaxation->filter->incumbent))
        return true;
    for (int j = 0; j < jobs; j++) {
        const struct window *job = &window[j];
        wide share = job->level == SOLO ? relaxation->machine->capacity : job->size;
        relaxation->piece[j] =
            (struct piece){job->release, job->deadline, share * job->duration, job->family};
    }
    relaxation->pieces = jobs;
    if ((relaxation->rules & RULE_SETUP_JOBS) && relaxation->machine->least)
        add_setup_jobs(relaxation, window, jobs);
    return pieces_fit(relaxation, relaxation->piece, relaxation->pieces);
}
