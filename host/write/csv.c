/* CSV as Excel opens it: a byte-order mark, CRLF, and no cell that it would take for a formula. */
#include "host/write/cells.h"

#include "host/model/hours.h"
#include "host/model/shop.h"
#include "host/model/text.h"

#include <csv.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* Reading takes the apostrophe off again. */
void write_csv_text(FILE *out, const char *text) {
    char guarded[MAX_ID_BYTES + 2];
    size_t length =
        (size_t)snprintf(guarded, sizeof guarded, "%s%s", text_needs_guard(text) ? "'" : "", text);
    length = MIN(length, sizeof guarded - 1);
    if (*guarded == '\'' || strpbrk(guarded, ",;|\t\"\n\r"))
        csv_fwrite(out, guarded, length);
    else
        fputs(guarded, out);
}

/* The columns that only some instances have, each after a comma. With no job, their headings. */
static void write_extras(FILE *out, const kiln_instance *instance, const struct job *job) {
    if (instance->has_releases)
        fprintf(out, ",%s", job ? show_moment(instance, job->release).text : "release");
    if (instance->has_deadlines)
        fprintf(out, ",%s", job ? show_date(instance, job->deadline).text : "deadline");
    if (instance->families.count > 0) {
        fputc(',', out);
        write_csv_text(out, job ? family_name(instance, job->family) : "family");
    }
}

/* One cell, with a semicolon between the names. */
static void write_job_ovens(FILE *out, const kiln_instance *instance,
                            const struct oven_set *barred) {
    fputs(",\"", out);
    for (int k = 0, count = 0; k < oven_count(&instance->core); k++) {
        const char *name = oven_name(instance, k);
        if (oven_set_has(barred, k))
            continue;
        fputs(count++ ? "; " : text_needs_guard(name) ? "'" : "", out);
        for (; *name; name++)
            fprintf(out, "%.*s%c", *name == '"', name, *name);
    }
    fputc('"', out);
}

/* Likewise those of a shop. */
static void write_shop_cells(FILE *out, const kiln_instance *instance, struct shop_columns has,
                             const struct job_extras *extras) {
    if (has.quantities)
        fprintf(out, ",%s", extras ? number_show(extras->pieces, 1).text : "quantity");
    if (has.weights)
        fprintf(out, ",%s",
                extras ? number_show(extras->weight, instance->weight_scale).text : "weight");
    if (has.stays)
        fprintf(out, ",%s",
                !extras                  ? "max_duration"
                : extras->stay < ENDLESS ? show_time(instance, extras->stay).text
                                         : "");
    if (has.second_sizes)
        fprintf(out, ",%s",
                extras ? number_show(extras->second_size, instance->second_scale).text
                       : "second_size");
    if (has.ovens && extras)
        write_job_ovens(out, instance, &extras->barred);
    else if (has.ovens)
        fputs(",ovens", out);
}

static void write_row_above(FILE *out, const char *name, const char *text) {
    if (!text || !*text)
        return;
    fprintf(out, "%s,", name);
    csv_fwrite(out, text, strlen(text));
    fputs("\r\n", out);
}

void write_instance_csv(FILE *out, const kiln_instance *instance) {
    struct shop_columns has = shop_columns(instance);
    bool one_capacity = instance->core.ovens == 0;
    fputs(BYTE_ORDER_MARK, out);
    if (needs_version_2(instance)) {
        write_row_above(out, "format", "kiln-instance/2");
        write_row_above(out, "objective",
                        objective_show(&instance->objective, 0, instance->objective.goals).text);
        write_row_above(out, "unit",
                        instance->unit_seconds ? unit_symbol(instance->unit_seconds) : NULL);
        write_row_above(out, "start",
                        instance->on_clock ? calendar_show(instance->start).text : NULL);
        write_row_above(out, "shifts", shifts_of(instance, ALL_OVENS));
        write_row_above(out, "unattended", instance->hours.unattended ? "yes" : NULL);
    }
    fprintf(out, "job,duration,size,due%s", one_capacity ? ",capacity" : "");
    write_extras(out, instance, NULL);
    write_shop_cells(out, instance, has, NULL);
    for (int j = 0; j < instance->core.jobs; j = order_end(&instance->core, j)) {
        const struct job *job = &instance->core.job[j];
        fputs("\r\n", out);
        write_csv_text(out, instance_id(instance, j));
        fprintf(out, ",%s,%s,%s", number_show_whole(job->duration, instance->time_scale).text,
                number_show_whole(job->size, instance->size_scale).text,
                show_date(instance, job->due).text);
        if (one_capacity)
            fprintf(out, ",%s", show_size(instance, instance->core.capacity).text);
        write_extras(out, instance, job);
        write_shop_cells(out, instance, has, extras_of(&instance->core, j));
    }
    fputs("\r\n", out);
}

void write_ovens_csv(FILE *out, const kiln_instance *instance) {
    fputs(BYTE_ORDER_MARK "oven,capacity,second capacity,last family,shifts,available\r\n", out);
    for (int k = 0; k < oven_count(&instance->core); k++) {
        struct shop_oven oven = oven_at(&instance->core, k);
        int openings = 0;
        write_csv_text(out, oven_name(instance, k));
        fprintf(out, ",%s,%s,", show_size(instance, oven.capacity).text,
                oven.second_capacity < ENDLESS
                    ? number_show(oven.second_capacity, instance->second_scale).text
                    : "");
        write_csv_text(out, family_name(instance, oven.family));
        fputc(',', out);
        write_csv_text(out, shifts_of(instance, k) ? shifts_of(instance, k) : "");
        fputs(",\"", out);
        for (int s = 0; s < instance->hours.spans; s++) {
            const struct span *span = &instance->hours.span[s];
            if (span->oven == k && !span->closed)
                fprintf(out, "%s%s to %s", openings++ ? "; " : "",
                        show_moment(instance, span->from).text,
                        show_moment(instance, span->to).text);
        }
        fputs(instance->hours.listed[k] && !openings ? "never\"\r\n" : "\"\r\n", out);
    }
}

void write_closed_csv(FILE *out, const kiln_instance *instance) {
    fputs(BYTE_ORDER_MARK "from,to,oven\r\n", out);
    for (int s = 0; s < instance->hours.spans; s++) {
        const struct span *span = &instance->hours.span[s];
        if (!span->closed)
            continue;
        fprintf(out, "%s,%s,", show_moment(instance, span->from).text,
                show_moment(instance, span->to).text);
        write_csv_text(out, span->oven == ALL_OVENS ? "" : oven_name(instance, span->oven));
        fputs("\r\n", out);
    }
}

static const char *previous_name(const kiln_instance *instance, int from) {
    return from >= 0                                     ? family_name(instance, from)
           : names_find(&instance->families, "cold") < 0 ? "cold"
                                                         : "";
}

static void write_setup_list(FILE *out, const kiln_instance *instance) {
    fputs(BYTE_ORDER_MARK "from,to,time,cost\r\n", out);
    for (int from = -1; from < instance->families.count; from++)
        for (int to = 0; to < instance->families.count; to++) {
            int before = from < 0 ? COLD_OVEN : from;
            write_csv_text(out, previous_name(instance, from));
            fputc(',', out);
            write_csv_text(out, family_name(instance, to));
            fprintf(
                out, ",%s,%s\r\n",
                show_time(instance, instance_setup(&instance->core, before, to)).text,
                number_show(setup_cost(&instance->core, before, to), instance->cost_scale).text);
        }
}

/* A matrix, or with costs a list. */
void write_setups_csv(FILE *out, const kiln_instance *instance) {
    int families = instance->families.count;
    if (instance->core.setup_cost) {
        write_setup_list(out, instance);
        return;
    }
    fputs(BYTE_ORDER_MARK "from \\ to", out);
    for (int to = 0; to < families; to++) {
        fputc(',', out);
        write_csv_text(out, family_name(instance, to));
    }
    for (int from = -1; from < families; from++) {
        fputs("\r\n", out);
        write_csv_text(out, previous_name(instance, from));
        for (int to = 0; to < families; to++)
            fprintf(out, ",%s",
                    show_time(instance,
                              instance_setup(&instance->core, from < 0 ? COLD_OVEN : from, to))
                        .text);
    }
    fputs("\r\n", out);
}

struct csv_cells {
    struct cells cells;
    FILE *out;
};

static void put_cell(struct cells *cells, enum cell_kind kind, const char *text, double value) {
    FILE *out = ((struct csv_cells *)cells)->out;
    (void)value;
    fputs_unlocked(cells->column > 0 ? "," : cells->row > 0 ? "\r\n" : BYTE_ORDER_MARK, out);
    if (kind == HOLDS_TEXT)
        write_csv_text(out, text);
    else
        fputs_unlocked(text, out);
}

void write_table_csv(FILE *out, const struct report *report, table_maker *make) {
    struct csv_cells csv = {{put_cell, 0, 0}, out};
    make(&csv.cells, report);
    fputs("\r\n", out);
}
