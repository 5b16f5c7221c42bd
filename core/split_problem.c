#include "core/split_problem.h"

#include "core/sort.h"

/* So that the sizes of all jobs add up within 32 bits. */
enum { MOST_CAPACITY = 4096 };

static void scale_sizes(struct split_problem *split) {
    const struct problem *problem = split->problem;
    int64_t unit = 0;
    assert(problem->jobs < INT32_MAX / MOST_CAPACITY);
    for (int j = 0; j < problem->jobs; j++)
        unit = greatest_divisor(unit, problem->size[j]);
    unit = MAX(unit, 1);
    unit *= divide_up(problem->capacity / unit, MOST_CAPACITY);
    split->capacity = (int32_t)(problem->capacity / unit);
    split->per_capacity = 1.0 / split->capacity;
    for (int j = 0; j < problem->jobs; j++)
        split->size[j] = problem->duration[j] > 0 ? (int32_t)(problem->size[j] / unit) : 0;
}

bool split_problem_init(struct split_problem *split, const struct problem *problem,
                        struct arena *arena) {
    *split = (struct split_problem){.problem = problem};
    TAKE(arena, split->size, problem->jobs);
    TAKE(arena, split->level_of, problem->jobs);
    TAKE(arena, split->shortest_first, problem->jobs);
    TAKE(arena, split->duration, problem->jobs);
    TAKE(arena, split->step, problem->jobs);
    if (arena->failed || !order_by(split->shortest_first, problem->duration, problem->jobs, 1))
        return false;
    scale_sizes(split);
    split_problem_narrow(split, problem->jobs);
    return true;
}

void split_problem_narrow(struct split_problem *split, int jobs) {
    const struct problem *problem = split->problem;
    int64_t below = 0;
    split->jobs = jobs;
    split->levels = 0;
    for (int place = 0; place < problem->jobs; place++) {
        int job = split->shortest_first[place];
        if (job >= jobs)
            continue;
        if (split->levels == 0 || problem->duration[job] > below) {
            split->step[split->levels] = problem->duration[job] - below;
            split->duration[split->levels++] = below = problem->duration[job];
        }
        split->level_of[job] = split->levels - 1;
    }
}

VECTORISED int64_t level_bound(const struct split_problem *split, const int32_t *left) {
    int64_t time = 0;
    for (int level = 0; level < split->levels; level++)
        time += split->step[level] * batches_for(split, left[level]);
    return time;
}

int unreleased_at(const struct split_problem *split, int64_t time) {
    int low = 0;
    for (int high = split->jobs; low < high;) {
        int middle = (low + high) / 2;
        if (-split->problem->due[middle] > time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double share_by_crowding(const struct engine_context *context, double some, double many) {
    double crowding = jobs_a_batch(context);
    return crowding >= 5 || context->options.method == METHOD_DURATIONS ? many
           : crowding >= 2.5                                            ? some
                                                                        : 0;
}
