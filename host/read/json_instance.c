/* kiln-instance/1, and version 2, which adds the keys of a shop. A file that does not say which it
 * is, is of version 2 if it has ovens, shifts or an objective. */
#include "host/model/hours.h"
#include "host/model/shop.h"
#include "host/read/bad_rows.h"
#include "host/read/formats.h"
#include "host/read/job_dates.h"
#include "host/read/json_keys.h"
#include "host/read/spans.h"

struct reader {
    const struct source *source;
    const struct reading *reading;
    kiln_instance *instance;
    bool version_2;
    struct dating dating;
    struct bad_rows bad;
    /* Where a failure lies. */
    const char *key;
    long index;
};

/* NULL if it is not given, or is not of this version. */
static const json_t *shop_value(const struct reader *reader, const json_t *object,
                                const char *key) {
    const json_t *value = json_object_get(object, key);
    return reader->version_2 && json_is_given(value) ? value : NULL;
}

static kiln_code read_text(const json_t *value, const char *key, const char **text) {
    *text = json_string_value(value);
    return *text || !json_is_given(value) ? KILN_OK : BAD_INPUT("\"%s\" is not a string", key);
}

/* A number, or a text such as "PT1H30M". */
static kiln_code read_time(const struct reader *reader, const json_t *value, const char *key,
                           const char *what, struct fraction *time) {
    struct span_text span;
    if (json_is_string(value) && span_parse(json_string_value(value), MARK_POINT, 0, &span) &&
        !span.is_clock)
        return in_units(reader->instance, span.seconds, time);
    return json_value_number(value, key, what, time);
}

static kiln_code read_date(struct reader *reader, const json_t *value, const char *key,
                           const char *what, bool is_end, struct fraction *date) {
    const char *text = json_string_value(value);
    return text && is_date(text)
               ? job_date(&reader->dating, reader->instance, text,
                          (enum date_order)reader->reading->date_order, is_end, -1, date)
               : read_time(reader, value, key, what, date);
}

static kiln_code read_spans(struct reader *reader, const json_t *spans, int oven, bool closed) {
    const char *key = closed ? "closed" : "available";
    if (!closed)
        TRY(hours_list_openings(reader->instance, oven));
    for (size_t s = 0; !json_is_array(spans) || s < json_array_size(spans); s++) {
        const json_t *pair = json_array_get(spans, s);
        struct fraction from, to;
        if (json_array_size(pair) != 2)
            return BAD_INPUT("\"%s\" is not a list of pairs, such as [[0, 960], [1440, 2400]]",
                             key);
        TRY(read_date(reader, json_array_get(pair, 0), key, "time", false, &from));
        TRY(read_date(reader, json_array_get(pair, 1), key, "time", false, &to));
        TRY((closed ? hours_add_closure : hours_add_opening)(reader->instance, oven, from, to));
    }
    return KILN_OK;
}

/* Of one oven, or of all. */
static kiln_code read_hours(struct reader *reader, const json_t *object, int oven) {
    const json_t *closed = shop_value(reader, object, "closed"),
                 *available = shop_value(reader, object, "available");
    const char *shifts;
    reader->key = oven == ALL_OVENS ? "shifts" : reader->key;
    TRY(read_text(shop_value(reader, object, "shifts"), "shifts", &shifts));
    if (shifts)
        TRY(hours_set_shifts(reader->instance, oven, shifts));
    reader->key = oven == ALL_OVENS ? "available" : reader->key;
    for (int k = 0; available && k < oven_count(&reader->instance->core); k++)
        if (oven == k || (oven == ALL_OVENS && !reader->instance->hours.listed[k] &&
                          !shifts_of(reader->instance, k)))
            TRY(read_spans(reader, available, k, false));
    reader->key = oven == ALL_OVENS ? "closed" : reader->key;
    return closed ? read_spans(reader, closed, oven, true) : KILN_OK;
}

/* What an oven leaves out, the whole instance may state. */
static const json_t *of_oven(const json_t *root, const json_t *oven, const char *key) {
    const json_t *own = json_object_get(oven, key);
    return json_is_given(own) ? own : json_object_get(root, key);
}

static kiln_code read_oven(struct reader *reader, const json_t *root, const json_t *object) {
    kiln_instance *instance = reader->instance;
    int oven = instance->core.ovens;
    struct json_name id, family;
    struct fraction capacity;
    if (!json_is_object(object))
        return BAD_INPUT("an oven is not an object");
    TRY(json_name(object, "id", &id));
    TRY(json_value_number(of_oven(root, object, "capacity"), "capacity", "capacity", &capacity));
    TRY(instance_add_oven(instance, id.text, capacity));
    const json_t *second = of_oven(root, object, "second_capacity");
    if (json_is_given(second)) {
        TRY(json_value_number(second, "second_capacity", "second capacity", &capacity));
        TRY(oven_set_second_capacity(instance, oven, capacity));
    }
    TRY(json_name(object, "family", &family));
    TRY(oven_set_family(instance, oven, family.text));
    return read_hours(reader, object, oven);
}

/* A list, a count of ovens that are alike, or nothing. */
static kiln_code read_ovens(struct reader *reader, const json_t *root, const json_t *ovens) {
    kiln_instance *instance = reader->instance;
    const json_t *second = shop_value(reader, root, "second_capacity");
    struct fraction count = whole_number(1),
                    capacity = {instance->core.capacity, instance->size_scale};
    reader->key = "ovens";
    for (reader->index = 0; (size_t)reader->index < json_array_size(ovens); reader->index++)
        TRY(read_oven(reader, root, json_array_get(ovens, (size_t)reader->index)));
    reader->index = -1;
    if (json_is_array(ovens))
        return instance->core.ovens ? KILN_OK : BAD_INPUT("the list \"ovens\" is empty");
    if (ovens) {
        TRY(json_value_number(ovens, "ovens", "number of ovens", &count));
        TRY(json_number(root, "capacity", "capacity", &capacity));
    }
    if (instance->core.ovens == 0 && (ovens || second))
        TRY(add_like_ovens(instance, count, capacity));
    for (int k = 0; second && k < instance->core.ovens; k++) {
        TRY(json_value_number(second, reader->key = "second_capacity", "second capacity",
                              &capacity));
        TRY(oven_set_second_capacity(instance, k, capacity));
    }
    return KILN_OK;
}

static kiln_code read_job_ovens(kiln_instance *instance, const json_t *ovens,
                                struct oven_set *allowed) {
    *allowed = (struct oven_set){0};
    for (size_t k = 0; !json_is_array(ovens) || k < json_array_size(ovens); k++) {
        struct json_name name;
        int oven;
        if (json_value_name(json_array_get(ovens, k), "ovens", &name) != KILN_OK || !name.text)
            return BAD_INPUT("\"ovens\" is not a list of names");
        TRY(find_oven(instance, name.text, &oven));
        if (!oven_set_has(allowed, oven))
            oven_set_flip(allowed, oven);
    }
    return KILN_OK;
}

static kiln_code read_extras(struct reader *reader, const json_t *object) {
    static const struct {
        const char *key;
        kiln_code (*set)(kiln_instance *instance, int job, struct fraction number);
    } numbers[] = {{"weight", instance_set_weight},
                   {"max_duration", instance_set_stay},
                   {"second_size", instance_set_second_size}};
    kiln_instance *instance = reader->instance;
    int job = instance->core.jobs - 1;
    const json_t *value;
    struct fraction number;
    struct oven_set ovens;
    for (int n = 0; n < COUNT_OF(numbers); n++) {
        bool asked = numbers[n].set == instance_set_weight && is_weighted(&instance->objective);
        value = asked ? json_object_get(object, numbers[n].key)
                      : shop_value(reader, object, numbers[n].key);
        if (json_is_given(value)) {
            TRY(numbers[n].set == instance_set_stay
                    ? read_time(reader, value, numbers[n].key, numbers[n].key, &number)
                    : json_value_number(value, numbers[n].key, numbers[n].key, &number));
            TRY(numbers[n].set(instance, job, number));
        }
    }
    value = instance->core.ovens > 1 ? json_object_get(object, "ovens")
                                     : shop_value(reader, object, "ovens");
    if (json_is_given(value)) {
        TRY(of_job(read_job_ovens(instance, value, &ovens), instance_id(instance, job)));
        TRY(instance_set_ovens(instance, job, ovens));
    }
    TRY(check_job_has_oven(instance, job));
    if (!(value = shop_value(reader, object, "quantity")))
        return KILN_OK;
    TRY(json_value_number(value, "quantity", "quantity", &number));
    return instance_set_quantity(instance, number);
}

static kiln_code read_job(struct reader *reader, const json_t *job) {
    kiln_instance *instance = reader->instance;
    if (!json_is_object(job))
        return BAD_INPUT("a job is not an object");
    struct fraction duration, size, date[] = {NO_NUMBER, NO_NUMBER, NO_NUMBER};
    struct json_name id, family;
    TRY(read_time(reader, json_object_get(job, "duration"), "duration", "duration", &duration));
    TRY(json_number(job, "size", "size", &size));
    for (enum date which = DUE_DATE; which <= DEADLINE; which++) {
        const json_t *value = json_object_get(job, date_keys[which]);
        if (json_is_string(value) && is_placeholder(instance, json_string_value(value)))
            note_placeholder(&reader->dating, json_string_value(value));
        else if (json_is_given(value))
            TRY(read_date(reader, value, date_keys[which], date_names[which], which != RELEASE_DATE,
                          &date[which]));
    }
    TRY(json_name(job, "id", &id));
    TRY(instance_add(instance, id.text, duration, size, date[DUE_DATE]));
    for (enum date which = RELEASE_DATE; which <= DEADLINE; which++)
        if (date[which].denominator)
            TRY(instance_set_date(instance, instance->core.jobs - 1, which, date[which]));
    TRY(json_name(job, "family", &family));
    TRY(instance_set_family(instance, instance->core.jobs - 1, family.text));
    return read_extras(reader, job);
}

static kiln_code read_setup(struct reader *reader, const json_t *setup) {
    struct json_name from, to;
    struct fraction number = whole_number(0);
    bool asked = objective_has(&reader->instance->objective, TERM_SETUP_COST);
    const json_t *cost = asked ? json_object_get(setup, "cost") : shop_value(reader, setup, "cost");
    TRY(json_name(setup, "from", &from));
    TRY(json_name(setup, "to", &to));
    if (!to.text || !json_object_get(setup, "from"))
        return BAD_INPUT(
            "a setup needs \"from\", \"to\" and \"time\"; from null is from the cold oven");
    if (!json_is_given(cost) || json_object_get(setup, "time"))
        TRY(read_time(reader, json_object_get(setup, "time"), "time", "setup time", &number));
    TRY(instance_set_setup(reader->instance, from.text, to.text, number));
    if (!json_is_given(cost))
        return KILN_OK;
    TRY(json_value_number(cost, "cost", "setup cost", &number));
    return instance_set_setup_cost(reader->instance, from.text, to.text, number);
}

static kiln_code read_setups(struct reader *reader, const json_t *setups) {
    const kiln_instance *instance = reader->instance;
    int families = instance->families.count;
    if (json_is_given(setups) && !json_is_array(setups))
        return BAD_INPUT("\"setups\" is not a list");
    for (reader->index = 0; (size_t)reader->index < json_array_size(setups); reader->index++)
        TRY(read_setup(reader, json_array_get(setups, (size_t)reader->index)));
    /* Together, these two look like a misspelling. */
    for (int family = 0; family < families && families < instance->families.count; family++)
        if (!has_setups(instance, family)) {
            reading_notice(
                reader->reading,
                "%s: no setup names the family %.60s, and no job has the setups' family %.60s",
                reader->source->name, family_name(instance, family),
                family_name(instance, families));
            break;
        }
    return KILN_OK;
}

static kiln_code begin(struct reader *reader, const json_t *root) {
    const char *format = json_string_value(json_object_get(root, "format"));
    reader->version_2 = format
                            ? strcmp(format, "kiln-instance/2") == 0
                            : json_object_get(root, "ovens") || json_object_get(root, "shifts") ||
                                  json_object_get(root, "objective");
    const json_t *ovens = shop_value(reader, root, "ovens"),
                 *unattended = shop_value(reader, root, "unattended");
    struct fraction capacity;
    struct statement stated = {.lists_ovens = ovens != NULL};
    TRY(read_text(json_object_get(root, "unit"), reader->key = "unit", &stated.unit));
    TRY(read_text(json_object_get(root, "start"), reader->key = "start", &stated.start));
    TRY(read_text(shop_value(reader, root, "objective"), reader->key = "objective",
                  &stated.objective));
    if (stated.objective)
        TRY(objective_parse(stated.objective, &(struct stated_objective){0}));
    if (json_object_get(root, reader->key = "capacity")) {
        TRY(json_number(root, "capacity", "capacity", &capacity));
        stated.capacity = &capacity;
    }
    TRY(begin_instance(reader->source->name, reader->reading, &stated, &reader->instance));
    TRY(read_ovens(reader, root, ovens));
    TRY(settle_second_capacity(reader->instance, reader->reading));
    TRY(read_hours(reader, root, ALL_OVENS));
    reader->key = "unattended";
    reader->instance->hours.unattended = json_is_true(unattended);
    return !unattended || json_is_boolean(unattended)
               ? KILN_OK
               : BAD_INPUT("\"unattended\" is not true or false");
}

/* Finding a line takes a pass through the text, so only the faults that are shown get one. */
static kiln_code read_jobs(struct reader *reader, const json_t *jobs) {
    const struct source *source = reader->source;
    for (size_t j = 0; j < json_array_size(jobs); j++) {
        kiln_code code = read_job(reader, json_array_get(jobs, j));
        if (code != KILN_OK && reader->bad.shown + reader->bad.others <= SHOWN_BAD_ROWS)
            error_at(code, source->name, json_line(source, "jobs", (long)j));
        else if (code == KILN_BAD_INPUT)
            reader->bad.shown = SHOWN_BAD_ROWS;
        TRY(bad_rows_add(&reader->bad, code, source->name));
    }
    return bad_rows_end(&reader->bad, source->name);
}

static kiln_code at_key(const struct reader *reader, kiln_code code) {
    return code == KILN_OK ? code
                           : error_at(code, reader->source->name,
                                      json_line(reader->source, reader->key, reader->index));
}

static kiln_code parse(struct reader *reader, json_t *root) {
    TRY(at_key(reader, begin(reader, root)));
    const json_t *jobs = json_object_get(root, reader->key = "jobs");
    if (json_array_size(jobs) == 0)
        return at_key(reader, BAD_INPUT("there are no jobs: an instance needs a list \"jobs\""));
    TRY(tell_of_other_keys(root, reader->source, reader->reading, reader->version_2,
                           reader->instance));
    TRY(read_jobs(reader, jobs));
    tell_of_dates(&reader->dating, reader->source->name, reader->reading);
    return at_key(reader, read_setups(reader, json_object_get(root, reader->key = "setups")));
}

kiln_code parse_json_instance(const struct source *source, const struct reading *reading,
                              kiln_instance **instance) {
    json_t *root;
    struct reader reader = {source, reading, .dating.end_of_day = reading->end_of_day, .key = "",
                            .index = -1};
    kiln_code code = json_open(source, "kiln-instance/2", &root);
    if (code == KILN_OK)
        code = parse(&reader, root);
    json_decref(root);
    *instance = reader.instance;
    return code;
}
