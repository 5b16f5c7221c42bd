/* kiln-instance/1 where that can hold the instance, and else version 2. */
#include "host/model/hours.h"
#include "host/model/shop.h"
#include "host/write/write.h"

bool needs_version_2(const kiln_instance *instance) {
    struct shop_columns has = shop_columns(instance);
    const struct stated_objective *objective = &instance->objective;
    return has.stays || has.weights || has.second_sizes || has.ovens || has.quantities ||
           has.undated || instance->core.ovens > 0 || instance->core.setup_cost ||
           has_hours(instance) || objective->goals > 1 ||
           (objective->goals == 1 && !is_lmax(objective, 0));
}

struct shown show_date(const kiln_instance *instance, int64_t date) {
    return date == ENDLESS      ? (struct shown){""}
           : instance->on_clock ? show_moment(instance, date)
                                : number_show_whole(date, instance->time_scale);
}

static void write_moment(FILE *out, const kiln_instance *instance, int64_t time) {
    const char *quote = instance->on_clock ? "\"" : "";
    fprintf(out, "%s%s%s", quote, show_date(instance, time).text, quote);
}

/* Each of these writes a comma first, and nothing for what is missing. */

static void write_date(FILE *out, const kiln_instance *instance, enum date which, int64_t date) {
    if (date < ENDLESS) {
        fprintf(out, ", \"%s\": ", date_keys[which]);
        write_moment(out, instance, date);
    }
}

static void write_text(FILE *out, const char *key, const char *text) {
    if (text && *text) {
        fprintf(out, ", \"%s\": ", key);
        write_json_string(out, text);
    }
}

static void write_number(FILE *out, const char *key, int64_t value, int64_t scale, int64_t usual) {
    if (value != usual)
        fprintf(out, ", \"%s\": %s", key, number_show_whole(value, scale).text);
}

static void write_spans(FILE *out, const kiln_instance *instance, int oven, bool closed) {
    int count = 0;
    bool open = !closed && oven != ALL_OVENS && instance->hours.listed[oven];
    fputs(open ? ", \"available\": [" : "", out);
    for (int s = 0; s < instance->hours.spans; s++) {
        const struct span *span = &instance->hours.span[s];
        if (span->oven != oven || span->closed != closed)
            continue;
        fputs(count++ ? ", [" : closed ? ", \"closed\": [[" : "[", out);
        write_moment(out, instance, span->from);
        fputs(", ", out);
        write_moment(out, instance, span->to);
        fputc(']', out);
    }
    fputs(open || count ? "]" : "", out);
}

static void write_hours(FILE *out, const kiln_instance *instance, int oven) {
    write_text(out, "shifts", shifts_of(instance, oven));
    write_spans(out, instance, oven, false);
    write_spans(out, instance, oven, true);
}

static void write_ovens(FILE *out, const kiln_instance *instance) {
    for (int k = 0; k < instance->core.ovens; k++) {
        const struct shop_oven *oven = &instance->core.oven[k];
        fputs(k ? ",\n  {\"id\": " : "\n \"ovens\": [\n  {\"id\": ", out);
        write_json_string(out, oven_name(instance, k));
        write_number(out, "capacity", oven->capacity, instance->size_scale, 0);
        write_number(out, "second_capacity", oven->second_capacity, instance->second_scale,
                     ENDLESS);
        write_text(out, "family", family_name(instance, oven->family));
        write_hours(out, instance, k);
        fputc('}', out);
    }
    fputc(']', out);
}

static void write_job(FILE *out, const kiln_instance *instance, int j) {
    static const struct oven_set none;
    const struct job *job = &instance->core.job[j];
    const struct job_extras *extras = extras_of(&instance->core, j);
    fputs(j ? ",\n  {\"id\": " : "\n  {\"id\": ", out);
    write_json_string(out, instance_id(instance, j));
    fprintf(out, ", \"duration\": %s, \"size\": %s",
            number_show_whole(job->duration, instance->time_scale).text,
            number_show_whole(job->size, instance->size_scale).text);
    write_date(out, instance, DUE_DATE, job->due);
    write_date(out, instance, RELEASE_DATE, instance->has_releases ? job->release : ENDLESS);
    write_date(out, instance, DEADLINE, job->deadline);
    write_text(out, "family", family_name(instance, job->family));
    write_number(out, "quantity", extras->pieces, 1, 1);
    write_number(out, "weight", extras->weight, instance->weight_scale, instance->weight_scale);
    write_number(out, "max_duration", extras->stay, instance->time_scale, ENDLESS);
    write_number(out, "second_size", extras->second_size, instance->second_scale, 0);
    if (memcmp(&extras->barred, &none, sizeof none) != 0) {
        fputs(", \"ovens\": [", out);
        for (int k = 0, count = 0; k < oven_count(&instance->core); k++)
            if (!oven_set_has(&extras->barred, k)) {
                fputs(count++ ? ", " : "", out);
                write_json_string(out, oven_name(instance, k));
            }
        fputc(']', out);
    }
    fputc('}', out);
}

static void write_setups(FILE *out, const kiln_instance *instance) {
    const char *before = ",\n \"setups\": [";
    for (int from = -1; from < instance->core.setup_room; from++)
        for (int to = 0; to < instance->core.setup_room; to++) {
            int64_t time = given_setup(&instance->core, from < 0 ? COLD_OVEN : from, to);
            int64_t cost = given_cost(&instance->core, from < 0 ? COLD_OVEN : from, to);
            if (time < 0 && cost < 0)
                continue;
            fprintf(out, "%s\n  {\"from\": %s", before, from < 0 ? "null" : "");
            if (from >= 0)
                write_json_string(out, family_name(instance, from));
            write_text(out, "to", family_name(instance, to));
            write_number(out, "time", time, instance->time_scale, -1);
            write_number(out, "cost", cost, instance->cost_scale, -1);
            fputc('}', out);
            before = ",";
        }
    fputs(before[1] ? "" : "]", out);
}

void write_instance_json(FILE *out, const kiln_instance *instance) {
    bool shop = needs_version_2(instance);
    fprintf(out, "{\"format\": \"kiln-instance/%d\"", 1 + shop);
    if (shop) {
        write_text(out, "objective",
                   objective_show(&instance->objective, 0, instance->objective.goals).text);
        write_hours(out, instance, ALL_OVENS);
        fputs(instance->hours.unattended ? ", \"unattended\": true" : "", out);
    }
    fputc(',', out);
    write_json_clock(out, instance);
    if (instance->core.ovens > 0)
        write_ovens(out, instance);
    else
        fprintf(out, " \"capacity\": %s",
                number_show_whole(instance->core.capacity, instance->size_scale).text);
    fputs(",\n \"jobs\": [", out);
    for (int j = 0; j < instance->core.jobs; j = order_end(&instance->core, j))
        write_job(out, instance, j);
    fputc(']', out);
    write_setups(out, instance);
    fputs("}\n", out);
}
