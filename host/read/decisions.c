/* kiln-decisions/1. */
#include "host/read/json.h"
#include "host/read/plant.h"

static kiln_code read_activity(const kiln_instance *instance, const json_t *decision,
                               const char *key, int *activity) {
    struct json_name name;
    TRY(json_name(decision, key, &name));
    if (!name.text)
        return BAD_INPUT("a decision needs \"first\" and \"then\"");
    *activity = activity_named(instance, name.text);
    return *activity >= 0
               ? KILN_OK
               : BAD_INPUT("the plant has no batch \"%.100s\"; have its demands changed?",
                           name.text);
}

static kiln_code read_decision(kiln_instance *instance, const json_t *decision) {
    struct arc arc;
    struct fraction lag;
    TRY(read_activity(instance, decision, "first", &arc.from));
    TRY(read_activity(instance, decision, "then", &arc.to));
    arc.lag = activity_duration(instance->core.plant, arc.from);
    if (json_object_get(decision, "lag")) {
        TRY(json_number(decision, "lag", "lag", &lag));
        TRY(in_millionths(lag, "lag", 2 * MAX_PLANT_TIME, true, &arc.lag));
        arc.lag = divide_up(arc.lag, plant_step(instance));
    }
    return plant_decide(instance, arc);
}

kiln_code parse_decisions(struct source *source, kiln_instance *instance) {
    /* With no batches there is nothing to decide, and the solve will say why there are none. */
    if (instance->core.plant->finding != BATCHES_FOUND)
        return KILN_OK;
    TRY(source_decode(source, NULL));
    json_t *root;
    int before = instance->core.plant->decisions;
    kiln_code code = json_open(source, "kiln-decisions/1", &root);
    const json_t *decisions = json_object_get(root, "decisions");
    if (code == KILN_OK && !json_is_array(decisions))
        code = error_at(BAD_INPUT("there is no list \"decisions\""), source->name, 1);
    for (size_t d = 0; code == KILN_OK && d < json_array_size(decisions); d++)
        if ((code = read_decision(instance, json_array_get(decisions, d))) != KILN_OK) {
            error_at(code, source->name, json_line(source, "decisions", (long)d));
            plant_keep_decisions(instance, before);
        }
    json_decref(root);
    return code;
}
