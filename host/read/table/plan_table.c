/* A schedule from a table. Its batch numbers and ovens alone decide, as an edit leaves the times
 * beside them stale. Those are read only from an outdated plan, for what has started or is pinned.
 */
#include "host/read/table/quantities.h"

#include "host/read/words.h"

#define PLANNED_FIELDS (FIELD(FROM) | FIELD(TO) | FIELD(FAMILY))

static kiln_code read_time(struct table *table, const kiln_instance *instance, enum field field,
                           const char *what, bool *has, double *time) {
    struct fraction date;
    if (!cell_of(table, field))
        return KILN_OK;
    TRY(at_row(table, date_in(table, instance, field, what, &date)));
    *has = true;
    *time = fraction_value(date);
    return KILN_OK;
}

static void read_planned(struct table *table, struct stated_plan *stated,
                         struct stated_batch *batch) {
    struct file_times *times = &batch->planned;
    batch->family = stated_family(stated, name_in(table, FIELD_FAMILY));
    if (*stated->bad_times)
        return;
    stated_plan_doubt_times(stated, read_time(table, stated->instance, FIELD_FROM, "start",
                                              &times->has_start, &times->start));
    stated_plan_doubt_times(
        stated, read_time(table, stated->instance, FIELD_TO, "end", &times->has_end, &times->end));
}

static kiln_code read_pin(const struct table *table, bool *is_pinned) {
    const char *text = text_of(table, FIELD_PIN);
    *is_pinned = *text && text_among(text, " x yes y 1 true pin pinned ja oui si ");
    return *is_pinned || !*text || strcmp(text, "-") == 0 || text_among(text, " no n 0 false ")
               ? KILN_OK
               : BAD_INPUT("the pin is \"%.40s\": write x, or leave it empty", text);
}

static kiln_code read_placement(struct table *table, void *context) {
    struct stated_plan *stated = context;
    const char *format = text_of(table, FIELD_FORMAT);
    bool is_pinned;
    if (strncmp(format, "kiln-", 5) == 0 && strcmp(format, "kiln-plan/1") != 0)
        return BAD_INPUT("the format is \"%.40s\", but kiln-plan/1 is needed here", format);
    if (read_pin(table, &is_pinned) != KILN_OK && stated->is_outdated)
        return KILN_BAD_INPUT;
    if (!cell_of(table, FIELD_BATCH))
        return is_pinned && stated->is_outdated ? BAD_INPUT("the job is pinned, but has no batch")
                                                : KILN_OK;
    struct stated_batch batch = {0};
    struct fraction quantity = NO_NUMBER;
    TRY(number_in(table, FIELD_BATCH, "batch", &batch.rank));
    if (cell_of(table, FIELD_QUANTITY))
        TRY(number_in(table, FIELD_QUANTITY, "quantity", &quantity));
    batch.name = show_fraction(batch.rank);
    read_planned(table, stated, &batch);
    TRY(stated_plan_add_batch(stated, batch,
                              cell_of(table, FIELD_OVENS) ? name_in(table, FIELD_OVENS) : NULL));
    return stated_plan_add_job(stated, name_in(table, FIELD_JOB), quantity,
                               table->grid->row[table->row].line, is_pinned);
}

static kiln_code open_plan(struct table *table, const struct grid *grid,
                           const struct reading *reading, const struct stated_plan *stated,
                           unsigned optional) {
    const kiln_instance *instance = stated->instance;
    optional |=
        stated->is_outdated ? FIELD(QUANTITY) | (instance->core.ovens ? FIELD(OVENS) : 0) : 0;
    optional |= FIELD(FORMAT) | FIELD(PIN) |
                (instance->ids.count < instance->core.jobs ? FIELD(QUANTITY) : 0);
    TRY(table_open(table, grid, reading, SCHEDULE_FIELDS));
    TRY(at_row(table,
               table_use(table, SCHEDULE_FIELDS | (instance->core.ovens > 1 ? FIELD(OVENS) : 0),
                         optional)));
    return settle_dates(table, instance);
}

kiln_code parse_table_schedule(const struct grid *grid, const struct reading *reading,
                               struct stated_plan *stated) {
    struct table table;
    if (stated->is_outdated)
        stated_plan_doubt_times(stated, open_plan(&table, grid, reading, stated, PLANNED_FIELDS));
    if (!stated->is_outdated || *stated->bad_times)
        TRY(open_plan(&table, grid, reading, stated, 0));
    return table_each(&table, read_placement, stated);
}
