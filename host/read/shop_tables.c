/* --ovens, with a row for each oven, and --closed, with one for each holiday or maintenance. */
#include "host/model/hours.h"
#include "host/model/shop.h"
#include "host/read/table.h"

#include <stdio.h>

enum { DAY_SECONDS = 86400 };

static kiln_code read_moment(struct table *table, const kiln_instance *instance, const char *text,
                             size_t length, struct fraction *time) {
    char own[64];
    for (; length > 0 && text[length - 1] == ' ';)
        length--;
    size_t blanks = MIN(strspn(text, " "), length);
    snprintf(own, sizeof own, "%.*s", (int)(length - blanks), text + blanks);
    return is_date(own) ? time_from_date(instance, own, table->order, time, NULL)
                        : numeral_parse(own, "opening's time", table->mark, false, time);
}

/* "0 to 960; 1440 to 2400", with numbers or dates; or "never". Numbers may have a dash instead. */
static kiln_code read_openings(struct table *table, kiln_instance *instance, int oven) {
    const char *text = text_of(table, FIELD_AVAILABLE);
    TRY(hours_list_openings(instance, oven));
    for (text += heading_among(text, " never ") ? strlen(text) : 0; *text;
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

static kiln_code read_oven(struct table *table, kiln_instance *instance) {
    int oven = instance->core.ovens;
    struct fraction capacity;
    TRY(number_in(table, FIELD_CAPACITY, "capacity", &capacity));
    TRY(instance_add_oven(instance,
                          table->header.column[FIELD_OVEN] < 0 ? NULL : name_in(table, FIELD_OVEN),
                          capacity));
    if (cell_of(table, FIELD_SECOND_CAPACITY)) {
        TRY(number_in(table, FIELD_SECOND_CAPACITY, "second capacity", &capacity));
        TRY(oven_set_second_capacity(instance, oven, capacity));
    }
    if (cell_of(table, FIELD_SHIFTS))
        TRY(hours_set_shifts(instance, oven, text_of(table, FIELD_SHIFTS)));
    if (cell_of(table, FIELD_AVAILABLE))
        TRY(read_openings(table, instance, oven));
    return oven_set_family(instance, oven, name_in(table, FIELD_LAST_FAMILY));
}

static void tell_of_other_columns(const struct table *table) {
    const struct grid *grid = table->grid;
    const struct grid_row *row = &grid->row[table->header.row];
    for (const struct cell *cell = grid->cell + row->first;
         cell < grid->cell + row->first + row->cells; cell++) {
        bool used = heading_among(cell_text(grid, cell), " note notes comment comments ");
        for (int field = 0; field < FIELDS; field++)
            used |= table->header.column[field] == cell->column;
        if (!used)
            reading_notice(table->reading,
                           "%s: the column \"%.40s\" is left out; an oven has a name, capacity, "
                           "second capacity, last family, and shifts or available",
                           grid->name, cell_text(grid, cell));
    }
}

static kiln_code read_ovens(struct table *table, kiln_instance *instance) {
    TRY(table_use(table, FIELD(CAPACITY),
                  FIELD(OVEN) | FIELD(SECOND_CAPACITY) | FIELD(LAST_FAMILY) | FIELD(SHIFTS) |
                      FIELD(AVAILABLE)));
    tell_of_other_columns(table);
    while (table_next(table))
        TRY(read_oven(table, instance));
    return instance->core.ovens ? KILN_OK : BAD_INPUT("there are no ovens below the header");
}

kiln_code parse_ovens(const struct grid *grid, const struct reading *reading,
                      kiln_instance *instance) {
    struct table table;
    TRY(table_open(&table, grid, reading, FIELD(CAPACITY)));
    return at_row(&table, read_ovens(&table, instance));
}

/* A last day with no time of day is closed to its end. With no last day, it is the first. */
static kiln_code read_end(struct table *table, const kiln_instance *instance, struct fraction *to) {
    enum field field = cell_of(table, FIELD_TO) ? FIELD_TO : FIELD_FROM;
    table->bare_dates = false;
    TRY(date_in(table, instance, field, "end", to));
    if (table->bare_dates)
        to->numerator += to->denominator * (DAY_SECONDS / instance->unit_seconds);
    return table->bare_dates || field == FIELD_TO
               ? KILN_OK
               : BAD_INPUT("a closed time needs an end under \"to\", unless it is a whole day");
}

static kiln_code read_closure(struct table *table, kiln_instance *instance) {
    struct fraction from, to;
    struct oven_set ovens;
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

static kiln_code read_closures(struct table *table, kiln_instance *instance) {
    const struct grid *grid = table->grid;
    /* A list of dates needs no header. */
    if (grid->row[0].cells == 1 && is_date(cell_text(grid, grid->cell))) {
        table->header.column[FIELD_FROM] = grid->cell->column;
        for (table->row = 0; table->row < grid->rows && !table->order; table->row++)
            table->order = date_evidence(text_of(table, FIELD_FROM));
        for (table->row = 0; table->row < grid->rows; table->row++)
            TRY(grid->row[table->row].cells == 1
                    ? read_closure(table, instance)
                    : BAD_INPUT("with more than a date in a row, the table needs a header: from, "
                                "to, oven"));
        table->row = 0;
        return KILN_OK;
    }
    TRY(table_use(table, FIELD(FROM), FIELD(TO) | FIELD(OVENS)));
    while (table_next(table))
        TRY(read_closure(table, instance));
    return KILN_OK;
}

kiln_code parse_closed(const struct grid *grid, const struct reading *reading,
                       kiln_instance *instance) {
    struct table table;
    TRY(table_open(&table, grid, reading, FIELD(FROM)));
    return at_row(&table, read_closures(&table, instance));
}
