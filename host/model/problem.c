#include "core/sort.h"
#include "host/model/instance.h"

kiln_code instance_to_problem(const kiln_instance *instance, struct arena *arena,
                              struct problem *problem, int **order) {
    int jobs = instance->jobs, *longest_first;
    *problem = (struct problem){.jobs = jobs, .capacity = instance->capacity};
    problem_take(problem, arena, jobs);
    TAKE(arena, *order, jobs);
    TAKE(arena, longest_first, jobs);
    if (arena->failed)
        return OUT_OF_MEMORY();
    for (int j = 0; j < jobs; j++)
        problem->duration[j] = instance->job[j].duration;
    if (!order_by(longest_first, problem->duration, jobs, -1))
        return OUT_OF_MEMORY();
    for (int j = 0; j < jobs; j++)
        problem->due[j] = instance->job[longest_first[j]].due;
    if (!order_by(*order, problem->due, jobs, 1))
        return OUT_OF_MEMORY();
    for (int j = 0; j < jobs; j++) {
        const struct job *job = &instance->job[(*order)[j] = longest_first[(*order)[j]]];
        problem->duration[j] = job->duration;
        problem->size[j] = job->size;
        problem->due[j] = job->due;
    }
    return KILN_OK;
}

bool instance_is_ordered(const kiln_instance *instance) {
    int64_t family = instance->job[0].family;
    for (const struct job *job = instance->job; job < instance->job + instance->jobs; job++)
        if (job->release > 0 || job->deadline < ENDLESS || job->family != family)
            return true;
    return instance_setup(instance, COLD_OVEN, family) + instance_setup(instance, family, family) >
           0;
}

/* `named` is the instance's number for each of the problem's families. */
static kiln_code copy_setups(const kiln_instance *instance, struct arena *arena,
                             struct problem *problem, const int64_t *named) {
    int families = problem->families;
    int64_t *setup;
    if (families > MAX_SETUP_FAMILIES + 1)
        return BAD_INPUT("with setups there may be %d families at most", MAX_SETUP_FAMILIES);
    if (!TAKE(arena, setup, (families + 1) * families))
        return OUT_OF_MEMORY();
    for (int from = 0; from <= families; from++)
        for (int to = 0; to < families; to++)
            if ((setup[from * families + to] = instance_setup(
                     instance, from < families ? named[from] : COLD_OVEN, named[to])) > 0)
                problem->setup = setup;
    return KILN_OK;
}

kiln_code instance_to_ordered(const kiln_instance *instance, struct arena *arena,
                              struct problem *problem, const int *order) {
    int *number; /* of each of the instance's families that is in use, plus 1 */
    int64_t *named;
    TAKE(arena, problem->release, problem->jobs);
    TAKE(arena, problem->deadline, problem->jobs);
    TAKE(arena, problem->family, problem->jobs);
    TAKE(arena, number, instance->families.count + 1);
    TAKE(arena, named, instance->families.count + 1);
    if (arena->failed)
        return OUT_OF_MEMORY();
    for (int j = 0; j < problem->jobs; j++) {
        const struct job *job = &instance->job[order[j]];
        if (!number[job->family + 1]) {
            named[problem->families] = job->family;
            number[job->family + 1] = ++problem->families;
        }
        problem->family[j] = number[job->family + 1] - 1;
        problem->release[j] = MAX(job->release, 0);
        problem->deadline[j] = job->deadline;
    }
    return instance->longest_setup > 0 ? copy_setups(instance, arena, problem, named) : KILN_OK;
}
