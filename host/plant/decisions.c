#include "host/plant/decisions.h"

#include "host/read/json.h"
#include "host/write/output.h"
#include "host/write/write.h"

static kiln_code read_activity(const struct campaign *campaign, const json_t *decision,
                               const char *key, int *activity) {
    struct json_name name;
    TRY(json_name(decision, key, &name));
    if (!name.text)
        return BAD_INPUT("a decision needs \"first\" and \"then\"");
    *activity = activity_named(campaign, name.text);
    return *activity >= 0 && !is_demand(&campaign->network, *activity)
               ? KILN_OK
               : BAD_INPUT("the plant has no batch \"%.100s\"; have its demands changed?",
                           name.text);
}

static kiln_code read_decision(struct campaign *campaign, const json_t *decision) {
    struct arc arc;
    struct fraction lag;
    TRY(read_activity(campaign, decision, "first", &arc.from));
    TRY(read_activity(campaign, decision, "then", &arc.to));
    arc.lag = campaign->network.activity[arc.from].duration;
    if (json_object_get(decision, "lag")) {
        TRY(json_number(decision, "lag", "lag", &lag));
        TRY(in_millionths(lag, "lag", 2 * MAX_PLANT_TIME, true, &arc.lag));
        arc.lag = divide_up(arc.lag, MILLION / campaign->plant->clock->time_scale);
    }
    return campaign_decide(campaign, arc);
}

kiln_code decisions_load(struct campaign *campaign, const char *path) {
    struct source source;
    json_t *root = NULL;
    kiln_code code = source_load(&source, path);
    if (code == KILN_OK && (code = source_decode(&source, NULL)) == KILN_OK)
        code = json_open(&source, "kiln-decisions/1", &root);
    const json_t *decisions = json_object_get(root, "decisions");
    if (code == KILN_OK && !json_is_array(decisions))
        code = error_at(BAD_INPUT("there is no list \"decisions\""), source.name, 1);
    for (size_t d = 0; code == KILN_OK && d < json_array_size(decisions); d++)
        if ((code = read_decision(campaign, json_array_get(decisions, d))) != KILN_OK)
            error_at(code, source.name, json_line(&source, "decisions", (long)d));
    json_decref(root);
    free(source.text);
    return code;
}

kiln_code decisions_save(const struct campaign *campaign, const char *path) {
    struct output output;
    TRY(output_open(&output, path));
    fputs("{\"format\": \"kiln-decisions/1\", \"decisions\": [", output.stream);
    for (int d = 0; d < campaign->decisions; d++) {
        const struct arc *arc = &campaign->decision[d];
        fprintf(output.stream, "%s\n  {\"first\": ", d ? "," : "");
        write_json_string(output.stream, activity_name(campaign, arc->from).text);
        fputs(", \"then\": ", output.stream);
        write_json_string(output.stream, activity_name(campaign, arc->to).text);
        if (arc->lag != campaign->network.activity[arc->from].duration)
            fprintf(output.stream, ", \"lag\": %s",
                    show_time(campaign->plant->clock, arc->lag).text);
        fputc('}', output.stream);
    }
    fputs("]}\n", output.stream);
    return output_commit(&output);
}
