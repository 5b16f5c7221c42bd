/* Makes the problem that the engines see of a plant, and names its activities. */
#include "host/model/plant.h"
#include "host/model/text.h"

#include <stdio.h>

/* Divides every time by a step, and returns the greatest divisor that they then have with `common`.
 */
static int64_t divide_times(struct plant *plant, int64_t step, int64_t common) {
    for (int t = 0; t < plant->tasks; t++)
        common = greatest_divisor(common, plant->task[t].duration /= step);
    for (int p = 0; p < plant->portions; p++)
        common = greatest_divisor(common, plant->portion[p].after /= step);
    for (int d = 0; d < plant->deliveries; d++)
        common = greatest_divisor(common, plant->delivery[d].time /= step);
    for (int d = 0; d < plant->demands; d++)
        common = greatest_divisor(common, plant->demand[d].time /= step);
    return common;
}

static void *copy_of(struct arena *arena, const void *items, int count, size_t size) {
    void *copy = arena_take(arena, (size_t)count, size);
    return copy && count > 0 ? memcpy(copy, items, (size_t)count * size) : copy;
}

/* Numbers the batches task by task. */
static void number_batches(struct plant_problem *problem, const struct explosion *explosion) {
    int *first = problem->first_batch;
    for (int b = 0; b < problem->batches; b++)
        first[explosion->task[b]]++;
    for (int task = 0; task < problem->plant.tasks; task++)
        first[task + 1] += first[task];
    for (int b = problem->batches - 1; b >= 0; b--) {
        int a = --first[explosion->task[b]];
        problem->priority[a] = b;
        problem->task_of[a] = explosion->task[b];
    }
}

/* Its step is the longest that divides `step` and every time. On failure the instance is as it was.
 */
static kiln_code make_problem(kiln_instance *instance, const struct explosion *explosion,
                              int64_t step) {
    struct named_plant *named = instance->plant;
    const struct plant *data = &named->data;
    if (named->problem.decisions > 0)
        return BAD_INPUT("a plant's initial plan has to be read before its decisions");
    struct arena arena = {0};
    struct plant_problem problem = {
        *data, explosion->finding, explosion->finding == BATCHES_FOUND ? explosion->batches : 0,
        .runs_by_priority = explosion->in_order, .decision = named->problem.decision};
    problem.plant.task = copy_of(&arena, data->task, data->tasks, sizeof *data->task);
    problem.plant.portion = copy_of(&arena, data->portion, data->portions, sizeof *data->portion);
    problem.plant.delivery =
        copy_of(&arena, data->delivery, data->deliveries, sizeof *data->delivery);
    problem.plant.demand = copy_of(&arena, data->demand, data->demands, sizeof *data->demand);
    TAKE(&arena, problem.task_of, problem.batches);
    TAKE(&arena, problem.priority, problem.batches);
    TAKE(&arena, problem.first_batch, data->tasks + 1);
    if (arena.failed) {
        arena_free(&arena);
        return OUT_OF_MEMORY();
    }
    number_batches(&problem, explosion);
    step = divide_times(&problem.plant, 1, step);
    divide_times(&problem.plant, step, 0);
    assert(MILLION % step == 0);
    arena_free(&named->arena);
    named->arena = arena;
    named->problem = problem;
    memmove(&named->explosion, explosion, sizeof *explosion);
    instance->time_scale = MILLION / step;
    instance_restamp(instance);
    return KILN_OK;
}

static int by_state_and_time(const void *left, const void *right) {
    const struct order *a = left, *b = right;
    return a->state != b->state ? COMPARE(a->state, b->state)
           : a->time != b->time ? COMPARE(a->time, b->time)
                                : COMPARE(a->amount, b->amount);
}

kiln_code plant_finish(kiln_instance *instance) {
    struct named_plant *plant = instance->plant;
    struct plant *data = &plant->data;
    assert(data->demands > 0);
    qsort(data->demand, (size_t)data->demands, sizeof *data->demand, by_state_and_time);
    if (data->deliveries > 0)
        qsort(data->delivery, (size_t)data->deliveries, sizeof *data->delivery, by_state_and_time);
    TRY(explode(plant, &plant->explosion));
    return make_problem(instance, &plant->explosion, MILLION);
}

kiln_code plant_refine(kiln_instance *instance, int64_t time) {
    return make_problem(instance, &instance->plant->explosion,
                        greatest_divisor(plant_step(instance), time));
}

kiln_code plant_take_batches(kiln_instance *instance, const struct timetable *timetable) {
    struct explosion given = {.finding = BATCHES_FOUND, .batches = timetable->slots};
    int64_t step = plant_step(instance);
    for (int s = 0; s < timetable->slots; s++) {
        given.task[s] = timetable->slot[s].task;
        step = greatest_divisor(step, timetable->slot[s].start);
    }
    return make_problem(instance, &given, step);
}

kiln_code plant_decide(kiln_instance *instance, struct arc decision) {
    struct plant_problem *problem = &instance->plant->problem;
    assert(problem->finding == BATCHES_FOUND &&
           MAX(decision.from, decision.to) < first_demand(problem));
    if (!RESERVE(problem->decision, instance->plant->decision_room, problem->decisions + 1))
        return OUT_OF_MEMORY();
    problem->decision[problem->decisions++] = decision;
    instance_restamp(instance);
    return KILN_OK;
}

void plant_keep_decisions(kiln_instance *instance, int decisions) {
    assert(decisions >= 0 && decisions <= instance->plant->problem.decisions);
    instance->plant->problem.decisions = decisions;
    instance_restamp(instance);
}

struct activity_name activity_name(const kiln_instance *instance, int activity) {
    const struct plant_problem *problem = instance->core.plant;
    struct activity_name name;
    char own[80];
    if (activity < problem->batches) {
        int task = problem->task_of[activity];
        text_harmless(own, sizeof own, task_name(instance, task));
        snprintf(name.text, sizeof name.text, "%s#%d", own,
                 activity - problem->first_batch[task] + 1);
        return name;
    }
    bool delivers = activity < first_demand(problem);
    const struct order *order = delivers ? problem->plant.delivery : problem->plant.demand;
    int index = activity - (delivers ? problem->batches : first_demand(problem)), number = 1;
    while (number <= index && order[index - number].state == order[index].state)
        number++;
    text_harmless(own, sizeof own, state_name(instance, order[index].state));
    snprintf(name.text, sizeof name.text, "%s %d %s %s", delivers ? "delivery" : "demand", number,
             delivers ? "of" : "for", own);
    return name;
}

int activity_named(const kiln_instance *instance, const char *name) {
    int found = -1;
    for (int a = 0; a < first_demand(instance->core.plant); a++)
        if (strcmp(activity_name(instance, a).text, name) == 0) {
            if (found >= 0) /* long names are cut, and so may be alike */
                return -1;
            found = a;
        }
    return found;
}
