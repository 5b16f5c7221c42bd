/* --ovens, with a row for each oven, and --closed, with one for each holiday or maintenance. */
#include "host/model/hours.h"
#include "host/model/shop.h"
#include "host/read/table/quantities.h"
#include "host/read/table/table_account.h"

#include <stdio.h>

static kiln_code read_moment(struct table *table, const kiln_instance *instance, const char *text,
                             size_t length, struct fraction *time) {
    char own[64];
    for (; length > 0 && text[length - 1] == ' ';)
        length--;
    size_t blanks = MIN(strspn(text, " "), length);
    snprintf(own, sizeof own, "%.*s", (int)(length - blanks), text + blanks);
    if (is_date(own))
        return time_from_date(instance, own, table->order, time, NULL);
    TRY(numeral_parse(own, "opening's time", table->mark, false, time));
    struct unit unit = label_of_heading(heading_in(table, FIELD_AVAILABLE), true).unit;
    if (unit.measure == UNKNOWN_MEASURE || (unit.measure && !fraction_times(time, unit.factor, 1)))
        return BAD_INPUT("the opening's time %s cannot be converted from \"%s\"", own, unit.name);
    return unit.measure ? in_units(instance, *time, time) : KILN_OK;
}

/* "0 to 960; 1440 to 2400", with numbers or dates; or "never". Numbers may have a dash instead. */
static kiln_code read_openings(struct table *table, kiln_instance *instance, int oven) {
    const char *text = text_of(table, FIELD_AVAILABLE);
    TRY(hours_list_openings(instance, oven));
    for (text += text_among(text, " never ") ? strlen(text) : 0; *text;
         text += strspn(text, "; \n")) {
        size_t length = strcspn(text, ";\n");
        const char *word = memmem(text, length, " to ", 4),
                   *mark = word ? word : memchr(text + 1, '-', length - (length > 0));
        if (!mark)
            return BAD_INPUT("the opening \"%.*s\" does not read like 0 to 960",
                             (int)MIN(length, 40), text);
        const char *second = mark + (word ? 4 : 1);
        struct fraction from, to;
        TRY(read_moment(table, instance, text, (size_t)(mark - text), &from));
        text += length;
        TRY(read_moment(table, instance, second, (size_t)(text - second), &to));
        TRY(hours_add_opening(instance, oven, from, to));
    }
    return KILN_OK;
}

static kiln_code read_oven(struct table *table, void *context) {
    kiln_instance *instance = context;
    int oven = instance->core.ovens;
    struct fraction capacity;
    TRY(check_cells(table));
    TRY(size_in(table, instance, FIELD_CAPACITY, "capacity", &capacity));
    TRY(instance_add_oven(instance,
                          table->header.column[FIELD_OVEN] < 0 ? NULL : name_in(table, FIELD_OVEN),
                          capacity));
    if (cell_of(table, FIELD_SECOND_CAPACITY)) {
        TRY(size_in(table, instance, FIELD_SECOND_CAPACITY, "second capacity", &capacity));
        TRY(oven_set_second_capacity(instance, oven, capacity));
    }
    if (cell_of(table, FIELD_SHIFTS))
        TRY(hours_set_shifts(instance, oven, text_of(table, FIELD_SHIFTS)));
    if (cell_of(table, FIELD_AVAILABLE))
        TRY(read_openings(table, instance, oven));
    return oven_set_family(instance, oven, name_in(table, FIELD_LAST_FAMILY));
}

kiln_code parse_ovens(const struct grid *grid, const struct reading *reading,
                      kiln_instance *instance) {
    struct table table;
    TRY(table_open(&table, grid, reading, FIELD(CAPACITY)));
    TRY(at_row(&table, table_use(&table, FIELD(CAPACITY),
                                 FIELD(OVEN) | FIELD(SECOND_CAPACITY) | FIELD(LAST_FAMILY) |
                                     FIELD(SHIFTS) | FIELD(AVAILABLE))));
    tell_of_other_columns(
        &table, 0,
        "an oven has a name, capacity, second capacity, last family, and shifts or available");
    TRY(table_each(&table, read_oven, instance));
    tell_of_fields(&table, instance, instance->core.ovens);
    tell_of_other_rows(&table);
    return instance->core.ovens ? KILN_OK
                                : at_row(&table, BAD_INPUT("there are no ovens below the header"));
}

/* A last day with no time of day is closed to its end. With no last day, it is the first. */
static kiln_code read_end(struct table *table, const kiln_instance *instance, struct fraction *to) {
    enum field field = cell_of(table, FIELD_TO) ? FIELD_TO : FIELD_FROM;
    table->dating.bare_start = false;
    TRY(date_in(table, instance, field, "end", to));
    if (table->dating.bare_start)
        to->numerator += to->denominator * (DAY / instance->unit_seconds);
    return table->dating.bare_start || field == FIELD_TO
               ? KILN_OK
               : BAD_INPUT("a closed time needs an end under \"to\", unless it is a whole day");
}

static kiln_code read_closure(struct table *table, void *context) {
    kiln_instance *instance = context;
    struct fraction from, to;
    struct oven_set ovens;
    TRY(check_cells(table));
    TRY(date_in(table, instance, FIELD_FROM, "start", &from));
    TRY(read_end(table, instance, &to));
    TRY(ovens_in(table, instance, FIELD_OVENS, &ovens));
    if (!cell_of(table, FIELD_OVENS))
        return hours_add_closure(instance, ALL_OVENS, from, to);
    for (int k = 0; k < oven_count(&instance->core); k++)
        if (oven_set_has(&ovens, k))
            TRY(hours_add_closure(instance, k, from, to));
    return KILN_OK;
}

static kiln_code read_days(struct table *table, kiln_instance *instance) {
    const struct grid *grid = table->grid;
    table->header.column[FIELD_FROM] = grid->cell->column;
    for (table->row = 0; table->row < grid->rows && !table->order; table->row++)
        table->order = date_evidence(text_of(table, FIELD_FROM));
    for (table->row = 0; table->row < grid->rows; table->row++)
        TRY(at_row(
            table,
            grid->row[table->row].cells == 1
                ? read_closure(table, instance)
                : BAD_INPUT(
                      "with more than a date in a row, the table needs a header: from, to, oven")));
    reading_understood(table->reading, "  %d closed %s, from %s", grid->rows,
                       grid->rows == 1 ? "day" : "days", grid->name);
    return KILN_OK;
}

kiln_code parse_closed(const struct grid *grid, const struct reading *reading,
                       kiln_instance *instance) {
    struct table table;
    int rows = 0;
    TRY(table_open(&table, grid, reading, FIELD(FROM)));
    /* A list of dates needs no header. */
    if (grid->row[0].cells == 1 && is_date(cell_text(grid, grid->cell)))
        return read_days(&table, instance);
    TRY(at_row(&table, table_use(&table, FIELD(FROM), FIELD(TO) | FIELD(OVENS))));
    tell_of_other_columns(&table, 0, "a closed time has from, to and oven");
    TRY(at_row(&table, settle_dates(&table, instance)));
    TRY(table_each(&table, read_closure, instance));
    while (table_next(&table))
        rows++;
    tell_of_fields(&table, instance, rows);
    tell_of_other_rows(&table);
    return KILN_OK;
}
