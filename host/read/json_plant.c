/* kiln-plant/1. */
#include "host/model/plant.h"
#include "host/read/dates.h"
#include "host/read/formats.h"
#include "host/read/json.h"

#include <stdio.h>

/* A misspelt key would otherwise drop a constraint. `known` has a blank on either side of each. */
static kiln_code check_keys(json_t *object, const char *what, const char *known) {
    if (!json_is_object(object))
        return BAD_INPUT("%s is not an object", what);
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        char key[64];
        snprintf(key, sizeof key, " %.60s ", json_object_iter_key(at));
        if (!strstr(known, key) && strcmp(key, " note ") != 0)
            return BAD_INPUT("%s has no key \"%.60s\"; it takes%sand note", what,
                             json_object_iter_key(at), known);
    }
    return KILN_OK;
}

static kiln_code read_value(const json_t *object, const char *key, const char *what, int64_t most,
                            int64_t *value) {
    struct fraction number;
    TRY(json_number(object, key, what, &number));
    return in_millionths(number, what, most, strcmp(key, "due") == 0, value);
}

static kiln_code read_positive(const json_t *object, const char *key, const char *what,
                               int64_t most, int64_t *value) {
    TRY(read_value(object, key, what, most, value));
    return *value > 0 ? KILN_OK : BAD_INPUT("the %s is 0", what);
}

static kiln_code read_name(const json_t *object, const char *key, struct json_name *name) {
    TRY(json_name(object, key, name));
    return name->text ? KILN_OK : BAD_INPUT("\"%s\" is missing", key);
}

static kiln_code find_state(const struct named_plant *plant, const char *name, int *state) {
    *state = names_find(&plant->states, name);
    return *state >= 0 ? KILN_OK : BAD_INPUT("there is no state \"%.60s\" in \"states\"", name);
}

static kiln_code read_state(json_t *object, struct named_plant *plant) {
    struct json_name name, storage;
    struct material state = {0};
    TRY(check_keys(object, "a state", " name stock storage "));
    TRY(read_name(object, "name", &name));
    TRY(json_name(object, "storage", &storage));
    state.zero_wait = storage.text && strcmp(storage.text, "zero-wait") == 0;
    if (storage.text && !state.zero_wait && strcmp(storage.text, "unlimited") != 0)
        return BAD_INPUT("the storage is \"unlimited\" or \"zero-wait\", not \"%.40s\"",
                         storage.text);
    if (json_object_get(object, "stock"))
        TRY(read_value(object, "stock", "stock", MAX_PLANT_AMOUNT, &state.stock));
    return plant_add_state(plant, name.text, state);
}

/* A share of the batch size; or, for an output, that with the time at which it is ready. */
static kiln_code read_portion(json_t *portions, const char *state, bool output,
                              struct named_plant *plant) {
    const struct task *task = &plant->data.task[plant->tasks.count - 1];
    struct portion portion = {.after = output ? task->duration : 0};
    json_t *value = json_object_get(portions, state);
    struct fraction share;
    TRY(find_state(plant, state, &portion.state));
    bool timed = output && json_is_object(value);
    if (timed) {
        TRY(check_keys(value, "an output", " share after "));
        TRY(read_positive(value, "after", "time of an output", MAX_PLANT_TIME, &portion.after));
    }
    TRY(json_number(timed ? value : portions, timed ? "share" : state, "share", &share));
    wide amount = ((wide)task->size * share.numerator + share.denominator / 2) / share.denominator;
    if (share.numerator > share.denominator || amount <= 0)
        return BAD_INPUT("the share of %.60s has to be over 0 and at most 1, of the batch size",
                         state);
    if (portion.after > task->duration)
        return BAD_INPUT("the output %.60s comes after the task's end", state);
    portion.amount = (int64_t)(output ? amount : -amount);
    return plant_add_portion(plant, portion);
}

static kiln_code read_task(json_t *object, struct named_plant *plant) {
    struct json_name name, unit;
    struct task task = {0};
    int64_t batches = 0;
    TRY(check_keys(object, "a task", " name unit batch_size duration inputs outputs batches "));
    TRY(read_name(object, "name", &name));
    TRY(read_name(object, "unit", &unit));
    TRY(read_positive(object, "batch_size", "batch size", MAX_PLANT_AMOUNT, &task.size));
    TRY(read_positive(object, "duration", "duration", MAX_PLANT_TIME, &task.duration));
    if (json_object_get(object, "batches"))
        TRY(read_value(object, "batches", "number of batches", MAX_PLANT_BATCHES, &batches));
    task.least_batches = (int)divide_up(batches, MILLION);
    TRY(plant_add_task(plant, name.text, unit.text, task));
    for (int output = 0; output < 2; output++) {
        json_t *portions = json_object_get(object, output ? "outputs" : "inputs");
        if (!json_is_object(portions))
            return BAD_INPUT("task %.60s needs \"%s\", such as {\"feed\": 1}", name.text,
                             output ? "outputs" : "inputs");
        for (void *at = json_object_iter(portions); at; at = json_object_iter_next(portions, at))
            TRY(read_portion(portions, json_object_iter_key(at), output, plant));
    }
    return KILN_OK;
}

static kiln_code read_order(json_t *object, bool is_demand, struct named_plant *plant) {
    struct json_name state;
    struct order order;
    TRY(check_keys(object, is_demand ? "a demand" : "a delivery",
                   is_demand ? " state amount due " : " state amount time "));
    TRY(read_name(object, "state", &state));
    TRY(find_state(plant, state.text, &order.state));
    TRY(read_positive(object, "amount", "amount", MAX_PLANT_AMOUNT, &order.amount));
    TRY(read_value(object, is_demand ? "due" : "time", is_demand ? "due date" : "time",
                   MAX_PLANT_TIME, &order.time));
    return plant_add_order(plant, is_demand, order);
}

/* *key and *index say where a failure lies. */
static kiln_code parse(json_t *root, kiln_instance *instance, const char **key, long *index) {
    struct named_plant *plant = instance->plant;
    enum { STATES, TASKS, DELIVERIES, DEMANDS };
    static const char *const lists[] = {"states", "tasks", "deliveries", "demands"};
    struct json_name unit;
    TRY(check_keys(root, "a plant", " format time_unit states tasks deliveries demands "));
    TRY(json_name(root, *key = "time_unit", &unit));
    if (unit.text && !(instance->unit_seconds = unit_seconds(unit.text)))
        return BAD_INPUT("the time unit \"%.40s\" is not s, min, h or d", unit.text);
    for (int list = STATES; list <= DEMANDS; list++, *index = -1) {
        json_t *items = json_object_get(root, *key = lists[list]);
        if (list == DELIVERIES ? json_is_given(items) && !json_is_array(items)
                               : json_array_size(items) == 0)
            return BAD_INPUT("a plant needs a list \"%s\"", *key);
        for (*index = 0; (size_t)*index < json_array_size(items); ++*index) {
            json_t *item = json_array_get(items, (size_t)*index);
            TRY(list == STATES  ? read_state(item, plant)
                : list == TASKS ? read_task(item, plant)
                                : read_order(item, list == DEMANDS, plant));
        }
    }
    return KILN_OK;
}

kiln_code parse_json_plant(const struct source *source, const struct reading *reading,
                           kiln_instance **instance) {
    json_t *root;
    const char *key = "";
    long index = -1;
    TRY(plant_new(instance));
    (*instance)->plant->units.loose = (*instance)->plant->states.loose = !reading->exact_names;
    kiln_code code = json_open(source, "kiln-plant/1", &root);
    if (code == KILN_OK && (code = parse(root, *instance, &key, &index)) != KILN_OK)
        error_at(code, source->name, json_line(source, key, index));
    json_decref(root);
    return code == KILN_OK ? plant_finish(*instance) : code;
}

bool is_json_plant(const struct source *source) {
    static const char stated[] = "\"kiln-plant/";
    const char *format = json_value_text(source, "format", -1);
    if (format)
        return strncmp(format, stated, strlen(stated)) == 0;
    return !json_value_text(source, "jobs", -1) && json_value_text(source, "tasks", -1);
}
