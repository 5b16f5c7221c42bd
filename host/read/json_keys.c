#include "host/read/json_keys.h"

#include "host/read/formats.h"
#include "host/read/table/heading.h"

#include <stdio.h>

enum { MOST_KEYS = 30 };

static const struct place {
    const char *list, *whose; /* the former is NULL for the top */
    const char *keys, *shop_keys;
} places[] = {
    {NULL, "the", " format unit start capacity jobs setups ",
     " objective ovens shifts available closed unattended second_capacity "},
    {"jobs", "the jobs'", " id duration size due release deadline family ",
     " weight max_duration second_size quantity ovens "},
    {"ovens", "the ovens'", " id capacity second_capacity family shifts available closed ", NULL},
    {"setups", "the setups'", " from to time ", " cost "}};

static const char *const job_keys[FIELDS] = {[FIELD_JOB] = "id",
                                             [FIELD_DUE] = "due",
                                             [FIELD_RELEASE] = "release",
                                             [FIELD_DEADLINE] = "deadline",
                                             [FIELD_FAMILY] = "family",
                                             [FIELD_OVENS] = "ovens",
                                             [FIELD_WEIGHT] = "weight",
                                             [FIELD_QUANTITY] = "quantity",
                                             [FIELD_SECOND_SIZE] = "second_size",
                                             [FIELD_STAY] = "max_duration"};

struct survey {
    const char *file;
    const struct reading *reading;
    const kiln_instance *instance;
    bool version_2;
    const char *told[MOST_KEYS];
    int keys;
};

static const char *likely_key(const char *key) {
    struct heading heading = heading_of(key);
    for (int by_hint = 0; by_hint < 2; by_hint++)
        for (enum field field = 0; field < FIELDS; field++)
            if (job_keys[field] && (by_hint ? heading_hints(&heading, field)
                                            : heading_rank(&heading, field) != NO_MATCH))
                return job_keys[field];
    return NULL;
}

/* In version 1, a few keys of a shop count where an option asks for them. */
static bool is_asked_for(const kiln_instance *instance, const struct place *place,
                         const char *key) {
    return place->list &&
           ((!strcmp(key, "weight") && is_weighted(&instance->objective)) ||
            (!strcmp(key, "ovens") && instance->core.ovens > 1) ||
            (!strcmp(key, "cost") && objective_has(&instance->objective, TERM_SETUP_COST)));
}

static kiln_code check_key(struct survey *survey, const struct place *place, const json_t *object,
                           const char *key) {
    bool is_plain = !strchr(key, ' '), is_shops = is_plain && word_among(key, place->shop_keys);
    if ((is_plain && word_among(key, place->keys)) ||
        (is_shops && (survey->version_2 || is_asked_for(survey->instance, place, key))))
        return KILN_OK;
    for (int k = 0; k < survey->keys; k++)
        if (strcmp(survey->told[k], key) == 0)
            return KILN_OK;
    if (survey->keys == MOST_KEYS)
        return KILN_OK;
    const char *likely = place == &places[1] && !is_shops ? likely_key(key) : NULL;
    if (likely && strcmp(likely, "due") == 0 && !json_object_get(object, "due"))
        return BAD_INPUT("\"due\" is missing, and the key \"%.40s\" is not read: rename it", key);
    survey->told[survey->keys++] = key;
    if (is_shops)
        reading_notice(
            survey->reading,
            "%s: the key \"%s\" is left out; it counts with \"format\": \"kiln-instance/2\"",
            survey->file, key);
    else if (likely)
        reading_notice(survey->reading,
                       "%s: %s key \"%.40s\" is left out; to use it, rename it \"%s\"",
                       survey->file, place->whose, key, likely);
    else
        reading_notice(survey->reading,
                       "%s: %s key \"%.40s\" is left out; those that count are%sand a shop's",
                       survey->file, place->whose, key, place->keys);
    if (survey->keys == MOST_KEYS)
        reading_notice(survey->reading, "%s: more keys may be left out", survey->file);
    return KILN_OK;
}

kiln_code tell_of_other_keys(json_t *root, const struct source *source,
                             const struct reading *reading, bool version_2,
                             const kiln_instance *instance) {
    for (const struct place *place = places; place < places + COUNT_OF(places); place++) {
        struct survey survey = {source->name, reading, instance, version_2, {0}, 0};
        json_t *list = place->list ? json_object_get(root, place->list) : NULL;
        for (size_t i = 0; i < (place->list ? json_array_size(list) : 1); i++) {
            json_t *object = place->list ? json_array_get(list, i) : root;
            for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
                if (json_is_given(json_object_iter_value(at)) &&
                    check_key(&survey, place, object, json_object_iter_key(at)) != KILN_OK)
                    return error_at(KILN_BAD_INPUT, source->name,
                                    json_line(source, "jobs", (long)i));
        }
    }
    return KILN_OK;
}
