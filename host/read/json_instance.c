/* kiln-instance/1. */
#include "host/read/dates.h"
#include "host/read/formats.h"
#include "host/read/json.h"

static kiln_code read_date(const json_t *job, enum date which, const struct reading *reading,
                           const kiln_instance *instance, struct fraction *date, bool *bare) {
    const char *text = json_string_value(json_object_get(job, date_keys[which]));
    return text && is_date(text)
               ? time_from_date(instance, text, (enum date_order)reading->date_order, date, bare)
               : json_number(job, date_keys[which], date_names[which], date);
}

static kiln_code read_job(const json_t *job, const struct reading *reading, kiln_instance *instance,
                          bool *bare) {
    if (!json_is_object(job))
        return BAD_INPUT("a job is not an object");
    struct fraction duration, size, date;
    struct json_name id, family;
    TRY(json_number(job, "duration", "duration", &duration));
    TRY(json_number(job, "size", "size", &size));
    TRY(read_date(job, DUE_DATE, reading, instance, &date, bare));
    TRY(json_name(job, "id", &id));
    TRY(instance_add(instance, id.text, duration, size, date));
    for (enum date which = RELEASE_DATE; which <= DEADLINE; which++)
        if (json_is_given(json_object_get(job, date_keys[which]))) {
            TRY(read_date(job, which, reading, instance, &date, bare));
            TRY(instance_set_date(instance, instance->core.jobs - 1, which, date));
        }
    TRY(json_name(job, "family", &family));
    return instance_set_family(instance, instance->core.jobs - 1, family.text);
}

static kiln_code read_setup(const json_t *setup, kiln_instance *instance) {
    struct json_name from, to;
    struct fraction time;
    TRY(json_name(setup, "from", &from));
    TRY(json_name(setup, "to", &to));
    if (!to.text || !json_object_get(setup, "from"))
        return BAD_INPUT(
            "a setup needs \"from\", \"to\" and \"time\"; from null is from the cold oven");
    TRY(json_number(setup, "time", "setup time", &time));
    return instance_set_setup(instance, from.text, to.text, time);
}

static kiln_code read_setups(const struct source *source, const json_t *setups,
                             const struct reading *reading, kiln_instance *instance, long *index) {
    int families = instance->families.count;
    if (json_is_given(setups) && !json_is_array(setups))
        return BAD_INPUT("\"setups\" is not a list");
    for (*index = 0; (size_t)*index < json_array_size(setups); ++*index)
        TRY(read_setup(json_array_get(setups, (size_t)*index), instance));
    /* Together, these two look like a misspelling. */
    for (int family = 0; family < families && families < instance->families.count; family++)
        if (!has_setups(instance, family)) {
            reading_notice(
                reading,
                "%s: no setup names the family %.60s, and no job has the setups' family %.60s",
                source->name, family_name(instance, family), family_name(instance, families));
            break;
        }
    return KILN_OK;
}

/* *key and *index say where a failure lies. */
static kiln_code parse(const struct source *source, const json_t *root,
                       const struct reading *reading, kiln_instance **instance, const char **key,
                       long *index) {
    struct fraction capacity;
    struct statement stated = {0};
    const char **texts[] = {&stated.unit, &stated.start};
    for (int i = 0; i < COUNT_OF(texts); i++) {
        const json_t *value = json_object_get(root, *key = i ? "start" : "unit");
        if (!(*texts[i] = json_string_value(value)) && json_is_given(value))
            return BAD_INPUT("\"%s\" is not a string", *key);
    }
    if (json_object_get(root, *key = "capacity")) {
        TRY(json_number(root, "capacity", "capacity", &capacity));
        stated.capacity = &capacity;
    }
    TRY(begin_instance(source->name, reading, &stated, instance));
    const json_t *jobs = json_object_get(root, *key = "jobs");
    if (json_array_size(jobs) == 0)
        return BAD_INPUT("there are no jobs: an instance needs a list \"jobs\"");
    bool bare = false;
    for (*index = 0; (size_t)*index < json_array_size(jobs); ++*index)
        TRY(read_job(json_array_get(jobs, (size_t)*index), reading, *instance, &bare));
    if (bare)
        reading_notice(reading, "%s: a date with no time of day is taken as 00:00", source->name);
    *index = -1;
    return read_setups(source, json_object_get(root, *key = "setups"), reading, *instance, index);
}

kiln_code parse_json_instance(const struct source *source, const struct reading *reading,
                              kiln_instance **instance) {
    json_t *root;
    const char *key = "";
    long index = -1;
    kiln_code code = json_open(source, "kiln-instance/1", &root);
    if (code == KILN_OK && (code = parse(source, root, reading, instance, &key, &index)) != KILN_OK)
        error_at(code, source->name, json_line(source, key, index));
    json_decref(root);
    return code;
}
