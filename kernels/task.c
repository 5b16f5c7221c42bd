#include "kernels/task.h"

/* Twice this still fits 31 bits. */
#define MOST_TIME (INT64_C(1) << 29)

/* With fewer jobs to a batch than this, moving single jobs does more than repacking. */
#define FULL_BATCH_JOBS 4.0
enum { CHAINS = 2 };

static int64_t total_duration(const struct problem *problem) {
    int64_t total = 0;
    for (int j = 0; j < problem->jobs; j++)
        total += problem->duration[j];
    return total;
}

bool task_is_rounded(const struct problem *problem) {
    return total_duration(problem) > MOST_TIME;
}

void task_from_problem(struct walk_task *task, const struct problem *problem) {
    int jobs = problem->jobs, shift = 0;
    int64_t total = total_duration(problem), lengths = 0, size = 0,
            longest = problem_longest(problem);
    assert(jobs > 0 && jobs <= WALK_JOBS);
    while (total >> shift > MOST_TIME)
        shift++;
    /* Short durations are scaled by a whole number, so that equal sums stay equal. The longest is
     * kept under WALK_LENGTH, to leave room for a bias. */
    int64_t top = WALK_LENGTH * 7 / 8, reach = longest <= top / 4 ? top / longest * longest : top;
    *task = (struct walk_task){.jobs = jobs, .capacity = (int32_t)problem->capacity};
    for (int j = 0; j < jobs; j++) {
        task->size[j] = (int32_t)problem->size[j];
        task->time[j] = (int32_t)(problem->duration[j] >> shift);
        /* A job due after all the work, counted from the first due date, is never the latest. */
        task->due[j] = (int32_t)(MIN(problem->due[j] - problem->due[0], total + 1) >> shift);
        lengths += task->length[j] = (int32_t)(problem->duration[j] * reach / longest);
        task->bulk[j] = (int32_t)(problem->size[j] * WALK_BULK / problem->capacity);
        task->guide[j] = WALK_WEIGHT;
        task->leader[j] = (uint8_t)j;
        size += problem->size[j];
        int at = j;
        for (; at > 0 && problem->duration[task->longest_first[at - 1]] < problem->duration[j];
             at--)
            task->longest_first[at] = task->longest_first[at - 1];
        task->longest_first[at] = (uint8_t)j;
    }
    while (longest >> shift >> task->time_shift >= 1 << 14)
        task->time_shift++;
    bool full = (double)jobs * (double)problem->capacity >= FULL_BATCH_JOBS * (double)size;
    task->chains = full ? CHAINS : 0;
    task->grain = (int32_t)(lengths / jobs);
    task->time_grain = (int32_t)((total >> shift) / jobs);
}
