#include "host/plant/plant.h"

kiln_code plant_init(struct plant *plant) {
    *plant = (struct plant){0};
    TRY(instance_new(whole_number(1), &plant->clock));
    plant->clock->time_scale = MILLION;
    return KILN_OK;
}

void plant_free(struct plant *plant) {
    kiln_instance_free(plant->clock);
    names_free(&plant->states);
    names_free(&plant->tasks);
    names_free(&plant->units);
    free(plant->state);
    free(plant->task);
    free(plant->portion);
    free(plant->delivery);
    free(plant->demand);
}

static kiln_code too_many(const char *what, int limit) {
    return BAD_INPUT("there are over %d %s, which is the limit", limit, what);
}

kiln_code plant_add_state(struct plant *plant, const char *name, struct material state) {
    if (plant->states.count == MAX_PLANT_STATES)
        return too_many("states", MAX_PLANT_STATES);
    if (state.zero_wait && state.stock > 0)
        return BAD_INPUT("the state %.60s is zero-wait, so it can have no stock", name);
    TRY(names_admit(&plant->states, "state", name));
    if (!RESERVE(plant->state, plant->state_room, plant->states.count + 1))
        return OUT_OF_MEMORY();
    plant->state[names_add(&plant->states, name)] = state;
    return KILN_OK;
}

kiln_code plant_add_task(struct plant *plant, const char *name, const char *unit,
                         struct task task) {
    if (plant->tasks.count == MAX_PLANT_ITEMS)
        return too_many("tasks", MAX_PLANT_ITEMS);
    TRY(names_admit(&plant->tasks, "task", name));
    TRY(names_intern(&plant->units, "unit", unit, &task.unit));
    if (!RESERVE(plant->task, plant->task_room, plant->tasks.count + 1))
        return OUT_OF_MEMORY();
    task.first_portion = plant->portions;
    plant->task[names_add(&plant->tasks, name)] = task;
    return KILN_OK;
}

kiln_code plant_add_portion(struct plant *plant, struct portion portion) {
    struct task *task = &plant->task[plant->tasks.count - 1];
    if (task->portions == MAX_PORTIONS)
        return too_many("inputs and outputs of a task", MAX_PORTIONS);
    if (!RESERVE(plant->portion, plant->portion_room, plant->portions + 1))
        return OUT_OF_MEMORY();
    plant->portion[plant->portions++] = portion;
    task->portions++;
    return KILN_OK;
}

kiln_code plant_add_order(struct plant *plant, bool is_demand, struct order order) {
    int *count = is_demand ? &plant->demands : &plant->deliveries;
    if (*count == MAX_PLANT_ITEMS)
        return too_many(is_demand ? "demands" : "deliveries", MAX_PLANT_ITEMS);
    if (plant->state[order.state].zero_wait)
        return BAD_INPUT("the state %.60s is zero-wait, so only tasks can make and use it",
                         name_of(&plant->states, order.state));
    if (is_demand ? !RESERVE(plant->demand, plant->demand_room, *count + 1)
                  : !RESERVE(plant->delivery, plant->delivery_room, *count + 1))
        return OUT_OF_MEMORY();
    (is_demand ? plant->demand : plant->delivery)[(*count)++] = order;
    return KILN_OK;
}

static int by_state_and_time(const void *left, const void *right) {
    const struct order *a = left, *b = right;
    return a->state != b->state ? COMPARE(a->state, b->state)
           : a->time != b->time ? COMPARE(a->time, b->time)
                                : COMPARE(a->amount, b->amount);
}

void plant_sort_orders(struct plant *plant) {
    qsort(plant->demand, (size_t)plant->demands, sizeof *plant->demand, by_state_and_time);
    if (plant->deliveries > 0)
        qsort(plant->delivery, (size_t)plant->deliveries, sizeof *plant->delivery,
              by_state_and_time);
}

/* Divides every time by a step, and returns the greatest divisor that they then have. */
static int64_t divide_times(struct plant *plant, int64_t *other, int others, int64_t step) {
    int64_t common = plant->clock->time_scale /= step;
    for (int t = 0; t < plant->tasks.count; t++)
        common = greatest_divisor(common, plant->task[t].duration /= step);
    for (int p = 0; p < plant->portions; p++)
        common = greatest_divisor(common, plant->portion[p].after /= step);
    for (int d = 0; d < plant->deliveries; d++)
        common = greatest_divisor(common, plant->delivery[d].time /= step);
    for (int d = 0; d < plant->demands; d++)
        common = greatest_divisor(common, plant->demand[d].time /= step);
    for (int o = 0; o < others; o++)
        common = greatest_divisor(common, other[o] /= step);
    return common;
}

void plant_coarsen(struct plant *plant, int64_t *other, int others) {
    divide_times(plant, other, others, divide_times(plant, other, others, 1));
}

kiln_code in_millionths(struct fraction number, const char *what, int64_t most,
                        bool may_be_negative, int64_t *value) {
    wide exact = (wide)number.numerator * MILLION;
    struct shown shown = number_show(number.numerator, number.denominator);
    if (exact < 0 && !may_be_negative)
        return BAD_INPUT("the %s %s is negative", what, shown.text);
    if (MAX(exact, -exact) / number.denominator > (wide)most * MILLION)
        return BAD_INPUT("the %s %s is too large: the limit is %lld", what, shown.text,
                         (long long)most);
    if (exact % number.denominator)
        return BAD_INPUT("the %s %s has more than 6 decimals: round it", what, shown.text);
    *value = (int64_t)(exact / number.denominator);
    return KILN_OK;
}
