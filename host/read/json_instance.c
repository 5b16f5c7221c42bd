/* kiln-instance/1. */
#include "host/read/dates.h"
#include "host/read/formats.h"
#include "host/read/json.h"

static kiln_code read_number(const json_t *object, const char *key, const char *what,
                             struct fraction *number) {
    const json_t *value = json_object_get(object, key);
    if (json_is_integer(value)) {
        *number = whole_number(MAX(json_integer_value(value), -INT64_MAX));
        return KILN_OK;
    }
    if (json_is_real(value))
        return number_from_double(json_real_value(value), what, number);
    return BAD_INPUT(value ? "\"%s\" is not a number" : "\"%s\" is missing", key);
}

static bool is_given(const json_t *value) {
    return value && !json_is_null(value);
}

static kiln_code read_job(const json_t *job, const struct reading *reading, kiln_instance *instance,
                          bool *bare) {
    if (!json_is_object(job))
        return BAD_INPUT("a job is not an object");
    const json_t *id = json_object_get(job, "id"), *date = json_object_get(job, "due");
    const json_t *release = json_object_get(job, "release");
    if ((is_given(release) && !(json_is_number(release) && json_number_value(release) == 0)) ||
        is_given(json_object_get(job, "deadline")) || is_given(json_object_get(job, "family")))
        return BAD_INPUT("kiln cannot yet keep to a job's release, deadline or family");
    struct fraction duration, size, due;
    TRY(read_number(job, "duration", "duration", &duration));
    TRY(read_number(job, "size", "size", &size));
    TRY(json_is_string(date) && is_date(json_string_value(date))
            ? due_from_date(instance, json_string_value(date), (enum date_order)reading->date_order,
                            &due, bare)
            : read_number(job, "due", "due date", &due));
    if (json_is_integer(id) && json_integer_value(id) >= 0)
        return instance_add(instance, number_show(json_integer_value(id), 1).text, duration, size,
                            due);
    if (is_given(id) && !json_is_string(id))
        return BAD_INPUT("\"id\" is not a string");
    return instance_add(instance, json_string_value(id), duration, size, due);
}

/* *key and *index say where a failure lies. */
static kiln_code parse(const struct source *source, const json_t *root,
                       const struct reading *reading, kiln_instance **instance, const char **key,
                       long *index) {
    struct fraction capacity;
    struct statement stated = {0};
    if (json_array_size(json_object_get(root, *key = "setups")) > 0)
        return BAD_INPUT("kiln cannot yet keep to setup times");
    const char **texts[] = {&stated.unit, &stated.start};
    for (int i = 0; i < COUNT_OF(texts); i++) {
        const json_t *value = json_object_get(root, *key = i ? "start" : "unit");
        if (!(*texts[i] = json_string_value(value)) && is_given(value))
            return BAD_INPUT("\"%s\" is not a string", *key);
    }
    if (json_object_get(root, *key = "capacity")) {
        TRY(read_number(root, "capacity", "capacity", &capacity));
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
        reading_notice(reading, "%s: a due date with no time of day is taken as 00:00",
                       source->name);
    return KILN_OK;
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
