#include "host/model/plant.h"

kiln_code plant_new(kiln_instance **instance) {
    TRY(instance_new(whole_number(1), instance));
    (*instance)->kind = KIND_PLANT;
    if (!((*instance)->plant = calloc(1, sizeof(struct named_plant))))
        return OUT_OF_MEMORY();
    (*instance)->core.plant = &(*instance)->plant->problem;
    return KILN_OK;
}

void plant_free(struct named_plant *plant) {
    if (!plant)
        return;
    arena_free(&plant->arena);
    free(plant->problem.decision);
    names_free(&plant->states);
    names_free(&plant->tasks);
    names_free(&plant->units);
    free(plant->data.state);
    free(plant->data.task);
    free(plant->data.portion);
    free(plant->data.delivery);
    free(plant->data.demand);
    free(plant);
}

static kiln_code too_many(const char *what, int limit) {
    return BAD_INPUT("there are over %d %s, which is the limit", limit, what);
}

kiln_code plant_add_state(struct named_plant *plant, const char *name, struct material state) {
    if (plant->states.count == MAX_PLANT_STATES)
        return too_many("states", MAX_PLANT_STATES);
    if (state.zero_wait && state.stock > 0)
        return BAD_INPUT("the state %.60s is zero-wait, so it can have no stock", name);
    TRY(names_admit(&plant->states, "state", name));
    if (!RESERVE(plant->data.state, plant->state_room, plant->states.count + 1))
        return OUT_OF_MEMORY();
    plant->data.state[names_add(&plant->states, name)] = state;
    plant->data.states++;
    return KILN_OK;
}

kiln_code plant_add_task(struct named_plant *plant, const char *name, const char *unit,
                         struct task task) {
    if (plant->tasks.count == MAX_PLANT_ITEMS)
        return too_many("tasks", MAX_PLANT_ITEMS);
    TRY(names_admit(&plant->tasks, "task", name));
    TRY(names_intern(&plant->units, "unit", unit, &task.unit));
    if (!RESERVE(plant->data.task, plant->task_room, plant->tasks.count + 1))
        return OUT_OF_MEMORY();
    task.first_portion = plant->data.portions;
    plant->data.task[names_add(&plant->tasks, name)] = task;
    plant->data.tasks++;
    plant->data.units = plant->units.count;
    return KILN_OK;
}

kiln_code plant_add_portion(struct named_plant *plant, struct portion portion) {
    struct task *task = &plant->data.task[plant->tasks.count - 1];
    if (task->portions == MAX_PORTIONS)
        return too_many("inputs and outputs of a task", MAX_PORTIONS);
    if (!RESERVE(plant->data.portion, plant->portion_room, plant->data.portions + 1))
        return OUT_OF_MEMORY();
    plant->data.portion[plant->data.portions++] = portion;
    task->portions++;
    return KILN_OK;
}

kiln_code plant_add_order(struct named_plant *plant, bool is_demand, struct order order) {
    int *count = is_demand ? &plant->data.demands : &plant->data.deliveries;
    if (*count == MAX_PLANT_ITEMS)
        return too_many(is_demand ? "demands" : "deliveries", MAX_PLANT_ITEMS);
    if (plant->data.state[order.state].zero_wait)
        return BAD_INPUT("the state %.60s is zero-wait, so only tasks can make and use it",
                         name_of(&plant->states, order.state));
    if (is_demand ? !RESERVE(plant->data.demand, plant->demand_room, *count + 1)
                  : !RESERVE(plant->data.delivery, plant->delivery_room, *count + 1))
        return OUT_OF_MEMORY();
    (is_demand ? plant->data.demand : plant->data.delivery)[(*count)++] = order;
    return KILN_OK;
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
