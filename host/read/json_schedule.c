/* The batches of a kiln-result/1. */
#include "host/model/calendar.h"
#include "host/read/dates.h"
#include "host/read/formats.h"
#include "host/read/json.h"

static kiln_code read_time(const json_t *batch, const char *key, bool *has, double *time) {
    const json_t *value = json_object_get(batch, key);
    *has = json_is_number(value);
    *time = json_number_value(value);
    return *has || !value || json_is_null(value) ? KILN_OK
                                                 : BAD_INPUT("\"%s\" is not a number", key);
}

/* A date keeps its meaning under another --start, which a number does not. */
static kiln_code read_date(const json_t *batch, const char *key, const kiln_instance *instance,
                           bool has, double *time) {
    const char *text = json_string_value(json_object_get(batch, key));
    struct fraction date;
    if (!has || !text || !instance->on_clock)
        return KILN_OK;
    TRY(time_from_date(instance, text, YEAR_FIRST, &date, NULL));
    *time = fraction_value(date);
    return KILN_OK;
}

static bool is_listed(const json_t *list, const json_t *job) {
    bool found = false;
    for (size_t i = 0; i < json_array_size(list) && !found; i++)
        found = json_equal(json_array_get(list, i), job);
    return found;
}

static kiln_code read_batch(const json_t *object, int64_t number, struct stated_plan *stated) {
    const json_t *jobs = json_object_get(object, "jobs");
    if (!json_is_array(jobs))
        return BAD_INPUT("a batch needs a list \"jobs\"");
    struct stated_batch batch = {.name = number_show(number, 1), .rank = whole_number(number)};
    TRY(read_time(object, "start", &batch.times.has_start, &batch.times.start));
    TRY(read_time(object, "end", &batch.times.has_end, &batch.times.end));
    struct file_times *planned = &batch.planned;
    *planned = batch.times;
    stated_plan_doubt_times(stated, read_date(object, "start_time", stated->instance,
                                              planned->has_start, &planned->start));
    stated_plan_doubt_times(
        stated, read_date(object, "end_time", stated->instance, planned->has_end, &planned->end));
    batch.family = stated_family(stated, json_string_value(json_object_get(object, "family")));
    struct json_name oven, id;
    TRY(json_name(object, "oven", &oven));
    TRY(stated_plan_add_batch(stated, batch, oven.text));
    const json_t *quantities = json_object_get(object, "quantities");
    if (quantities && json_array_size(quantities) != json_array_size(jobs))
        return BAD_INPUT("a batch's \"quantities\" need a number for each of its jobs");
    for (size_t j = 0; j < json_array_size(jobs); j++) {
        struct fraction quantity = NO_NUMBER;
        if (json_value_name(json_array_get(jobs, j), "jobs", &id) != KILN_OK || !id.text)
            return BAD_INPUT("a batch lists a job by something other than its name");
        if (quantities)
            TRY(json_value_number(json_array_get(quantities, j), "quantities", "quantity",
                                  &quantity));
        TRY(stated_plan_add_job(
            stated, id.text, quantity, 0,
            is_listed(json_object_get(object, "pinned"), json_array_get(jobs, j))));
    }
    return KILN_OK;
}

static kiln_code read_batches(const struct source *source, const json_t *root,
                              struct stated_plan *stated) {
    const json_t *batches = json_object_get(root, "batches"), *lmax = json_object_get(root, "lmax");
    if (!json_is_array(batches))
        return error_at(BAD_INPUT("a schedule needs a list \"batches\""), source->name,
                        json_line(source, "batches", -1));
    const char *unit = json_string_value(json_object_get(root, "unit"));
    const kiln_instance *instance = stated->instance;
    if (unit && instance->unit_seconds && strcmp(unit, unit_symbol(instance->unit_seconds)) != 0 &&
        !(instance->on_clock && json_object_get(root, "start")))
        stated_plan_doubt_times(stated,
                                BAD_INPUT("%s: they are in %.10s, and those of the jobs in %s",
                                          source->name, unit, unit_symbol(instance->unit_seconds)));
    stated->verdict->has_stated_lmax = json_is_number(lmax);
    stated->verdict->stated_lmax = json_number_value(lmax);
    for (size_t b = 0; b < json_array_size(batches); b++) {
        kiln_code code = read_batch(json_array_get(batches, b), (int64_t)b + 1, stated);
        if (code != KILN_OK)
            return error_at(code, source->name, json_line(source, "batches", (long)b));
    }
    return KILN_OK;
}

kiln_code parse_json_schedule(const struct source *source, struct stated_plan *stated) {
    json_t *root;
    kiln_code code = json_open(source, "kiln-result/1", &root);
    if (code == KILN_OK)
        code = read_batches(source, root, stated);
    json_decref(root);
    return code;
}
