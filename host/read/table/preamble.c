#include "host/read/table/preamble.h"

#include "host/model/hours.h"
#include "host/read/table/quantities.h"

/* The cell beside such a name above the header, or NULL. A capacity may have its unit in a third.
 * It leaves the table on that row. */
static const struct cell *cell_above(struct table *table, enum field field) {
    const struct grid *grid = table->grid;
    for (int row = 0; row < table->header.row; row++) {
        const struct cell *cell = row_begin(grid, row);
        bool has_unit = field == FIELD_CAPACITY && grid->row[row].cells == 3 &&
                        unit_named(cell_text(grid, cell + 2), false).measure;
        if (grid->row[row].cells != 2 && !has_unit)
            continue;
        struct heading heading = heading_of(cell_text(grid, cell));
        if (heading_rank(&heading, field) >=
            (field == FIELD_CAPACITY && !table->reading->capacity ? FOREIGN_MATCH : VAGUE_MATCH)) {
            table->row = row;
            return cell + 1;
        }
    }
    return NULL;
}

static const char *text_above(struct table *table, bool is_asked, enum field field) {
    const struct cell *cell = is_asked ? cell_above(table, field) : NULL;
    table->used_above[table->row] |= cell != NULL;
    table->row = table->header.row;
    return cell ? cell_text(table->grid, cell) : NULL;
}

/* The capacity stays NO_NUMBER if the table has none. It leaves the table on that row. */
static kiln_code read_capacity(struct table *table, struct fraction *capacity, struct unit *unit) {
    const struct grid *grid = table->grid;
    const struct cell *cell = cell_above(table, FIELD_CAPACITY);
    while (!cell && has_column(table, FIELD_CAPACITY) && table_next(table))
        if (cell_of(table, FIELD_CAPACITY)) {
            TRY(cell_check(grid, cell_of(table, FIELD_CAPACITY), "capacity"));
            return amount_in(table, FIELD_CAPACITY, "capacity", capacity, unit);
        }
    if (!cell)
        return KILN_OK;
    struct column column = {.label = grid->row[table->row].cells == 3
                                         ? label_of(cell_text(grid, cell + 1), false)
                                         : label_of_heading(cell_text(grid, cell - 1), false)};
    table->used_above[table->row] = true;
    TRY(cell_check(grid, cell, "capacity"));
    TRY(given_label(table->reading, cell_text(grid, cell - 1), -2, "capacity", false, &column));
    *unit = column.label.unit;
    return amount_parse(cell_text(grid, cell), "capacity",
                        cell->native  ? MARK_POINT
                        : table->mark ? table->mark
                                      : numeral_evidence(cell_text(grid, cell)),
                        grid->separator == ';', capacity, unit);
}

static kiln_code read_hours(struct table *table, bool is_shop, kiln_instance *instance) {
    const char *shifts = text_above(table, is_shop, FIELD_SHIFTS),
               *unattended = text_above(table, is_shop, FIELD_UNATTENDED);
    instance->hours.unattended = unattended && text_among(unattended, " yes true 1 ");
    if (unattended && !instance->hours.unattended && !text_among(unattended, " no false 0 "))
        return BAD_INPUT("\"Unattended\" above the header is yes or no, not \"%.40s\"", unattended);
    return shifts ? hours_set_shifts(instance, ALL_OVENS, shifts) : KILN_OK;
}

/* A workbook is a shop's if it is given as --ovens too, or if only its sheet of ovens can say what
 * their capacity is. */
static kiln_code find_kind(struct table *table, bool has_capacity, struct asked_for *asked) {
    const struct grid *grid = table->grid;
    const struct reading *reading = table->reading;
    const char *format = cell_text(grid, cell_above(table, FIELD_FORMAT)),
               *ovens = reading->side[SIDE_OVENS];
    asked->everything = strcmp(format, "kiln-instance/2") == 0;
    if (!asked->everything && strncmp(format, "kiln-", 5) == 0)
        return BAD_INPUT("the format is \"%.40s\", but kiln-instance/2 is needed here", format);
    text_above(table, asked->everything, FIELD_FORMAT);
    asked->sheets = grid->sides >> SIDE_OVENS & 1 &&
                    (ovens ? strcmp(ovens, grid->name) == 0 : !has_capacity && !reading->capacity);
    asked->shop = asked->everything || asked->sheets || ovens;
    return KILN_OK;
}

kiln_code read_preamble(struct table *table, struct asked_for *asked, kiln_instance **instance) {
    const struct reading *reading = table->reading;
    struct fraction capacity = NO_NUMBER;
    struct statement stated = {0};
    TRY(table_use(table, FIELD(DURATION) | FIELD(SIZE),
                  FIELD(JOB) | FIELD(DUE) | FIELD(CAPACITY) | FIELD(RELEASE) | FIELD(DEADLINE) |
                      FIELD(FAMILY)));
    stated.usual_unit = usual_time_unit(table);
    TRY(read_capacity(table, &capacity, &stated.capacity_unit));
    int row = table->row;
    stated.capacity = capacity.denominator ? &capacity : NULL;
    TRY(find_kind(table, stated.capacity != NULL, asked));
    stated.unit = text_above(table, asked->shop, FIELD_UNIT);
    stated.start = text_above(table, asked->shop, FIELD_FROM);
    stated.objective = text_above(table, asked->shop, FIELD_OBJECTIVE);
    stated.lists_ovens = asked->sheets && !reading->side[SIDE_OVENS];
    struct stated_objective objective = {0};
    if (reading->objective || stated.objective)
        TRY(objective_parse(reading->objective ? reading->objective : stated.objective,
                            &objective));
    if (needs_due_dates(&objective))
        TRY(header_find(&table->header, table->grid, reading, FIELD(DUE), 0));
    table->row = row;
    TRY(begin_instance(table->grid->name, reading, &stated, instance));
    table->row = table->header.row;
    return read_hours(table, asked->shop, *instance);
}
