/* A schedule from a table. Its batch numbers and ovens alone decide. The times beside them are not
 * read, as an edit leaves them stale. */
#include "host/read/table/table.h"

static kiln_code read_placement(struct table *table, void *context) {
    struct stated_plan *stated = context;
    const char *format = text_of(table, FIELD_FORMAT);
    if (strncmp(format, "kiln-", 5) == 0 && strcmp(format, "kiln-plan/1") != 0)
        return BAD_INPUT("the format is \"%.40s\", but kiln-plan/1 is needed here", format);
    if (!cell_of(table, FIELD_BATCH))
        return KILN_OK;
    struct stated_batch batch = {0};
    struct fraction quantity = NO_NUMBER;
    TRY(number_in(table, FIELD_BATCH, "batch", &batch.rank));
    if (cell_of(table, FIELD_QUANTITY))
        TRY(number_in(table, FIELD_QUANTITY, "quantity", &quantity));
    batch.name = show_fraction(batch.rank);
    TRY(stated_plan_add_batch(stated, batch,
                              cell_of(table, FIELD_OVENS) ? name_in(table, FIELD_OVENS) : NULL));
    return stated_plan_add_job(stated, name_in(table, FIELD_JOB), quantity,
                               table->grid->row[table->row].line);
}

kiln_code parse_table_schedule(const struct grid *grid, const struct reading *reading,
                               struct stated_plan *stated) {
    const kiln_instance *instance = stated->instance;
    struct table table;
    TRY(table_open(&table, grid, reading, SCHEDULE_FIELDS));
    TRY(at_row(&table,
               table_use(&table, SCHEDULE_FIELDS | (instance->core.ovens > 1 ? FIELD(OVENS) : 0),
                         FIELD(FORMAT) |
                             (instance->ids.count < instance->core.jobs ? FIELD(QUANTITY) : 0))));
    return table_each(&table, read_placement, stated);
}
