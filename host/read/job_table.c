/* An instance from a table of jobs.
 *
 * A table that kiln could solve before it knew shops gives the same answer now. So a shop's
 * columns, sheets and rows above the header take effect only when they are asked for, and get a
 * notice otherwise. */
#include "host/model/hours.h"
#include "host/model/shop.h"
#include "host/read/table.h"

#include <strings.h>

struct job_table {
    struct table table;
    bool says_version_2; /* in a row above the header, which asks for everything */
    bool has_shop_sheets;
    bool is_shop;
};

/* The cell beside such a name above the header, or NULL. */
static const struct cell *cell_above(struct table *table, enum field field) {
    const struct grid *grid = table->grid;
    for (int row = 0; row < table->header.row; row++) {
        const struct cell *cell = grid->cell + grid->row[row].first;
        if (grid->row[row].cells == 2 && heading_is(cell_text(grid, cell), field)) {
            table->row = row;
            return cell + 1;
        }
    }
    return NULL;
}

static const char *shop_text_above(struct job_table *jobs, enum field field) {
    const struct cell *cell = jobs->is_shop ? cell_above(&jobs->table, field) : NULL;
    jobs->table.row = jobs->table.header.row;
    return cell ? cell_text(jobs->table.grid, cell) : NULL;
}

/* Above the header, or in a column. It leaves the table on that row. */
static const struct cell *find_capacity(struct table *table) {
    const struct cell *cell = cell_above(table, FIELD_CAPACITY);
    while (!cell && table->header.column[FIELD_CAPACITY] >= 0 && table_next(table))
        cell = cell_of(table, FIELD_CAPACITY);
    return cell;
}

static kiln_code check_row(const struct table *table, const kiln_instance *instance) {
    const struct grid_row *row = &table->grid->row[table->row];
    const struct cell *last = &table->grid->cell[row->first + row->cells - 1];
    if (table->grid->separator == ',' && last->column >= table->header.width &&
        !cell_text(table->grid, last)[strspn(cell_text(table->grid, last), "0123456789-.")])
        return BAD_INPUT(
            "this row has more cells than the header: put quotes around a cell with a comma in it");
    struct fraction capacity;
    if (!cell_of(table, FIELD_CAPACITY) || side_file(table->reading, SIDE_OVENS))
        return KILN_OK;
    TRY(number_in(table, FIELD_CAPACITY, "capacity", &capacity));
    if ((wide)capacity.numerator * instance->size_scale !=
        (wide)instance->core.capacity * capacity.denominator)
        return BAD_INPUT(
            "the capacity %.40s differs from the one above: for ovens that differ, see --ovens",
            text_of(table, FIELD_CAPACITY));
    return KILN_OK;
}

static kiln_code read_extras(const struct table *table, kiln_instance *instance) {
    int job = instance->core.jobs - 1;
    struct fraction number;
    struct oven_set ovens;
    if (cell_of(table, FIELD_STAY)) {
        TRY(time_in(table, instance, FIELD_STAY, "longest stay", &number));
        TRY(instance_set_stay(instance, job, number));
    }
    if (cell_of(table, FIELD_WEIGHT)) {
        TRY(number_in(table, FIELD_WEIGHT, "weight", &number));
        TRY(instance_set_weight(instance, job, number));
    }
    if (table->header.column[FIELD_SECOND_SIZE] >= 0) {
        TRY(number_in(table, FIELD_SECOND_SIZE, "second size", &number));
        TRY(instance_set_second_size(instance, job, number));
    }
    if (cell_of(table, FIELD_OVENS)) {
        TRY(of_job(ovens_in(table, instance, FIELD_OVENS, &ovens), instance_id(instance, job)));
        TRY(instance_set_ovens(instance, job, ovens));
    }
    TRY(check_job_has_oven(instance, job));
    if (!cell_of(table, FIELD_QUANTITY))
        return KILN_OK;
    TRY(number_in(table, FIELD_QUANTITY, "quantity", &number));
    return instance_set_quantity(instance, number);
}

static kiln_code read_job(struct table *table, kiln_instance *instance) {
    static const enum field date_fields[] = {FIELD_DUE, FIELD_RELEASE, FIELD_DEADLINE};
    const char *first =
        cell_text(table->grid, &table->grid->cell[table->grid->row[table->row].first]);
    if (table->row + 1 == table->grid->rows &&
        (!strcasecmp(first, "total") || !strcasecmp(first, "sum") ||
         !strcasecmp(first, "totals"))) {
        reading_notice(table->reading, "%s:%d: the row of totals is left out", table->grid->name,
                       table->grid->row[table->row].line);
        return KILN_OK;
    }
    struct fraction duration, size, date = NO_NUMBER;
    TRY(check_row(table, instance));
    TRY(time_in(table, instance, FIELD_DURATION, "duration", &duration));
    TRY(number_in(table, FIELD_SIZE, "size", &size));
    /* A row that stops short is more likely cut off than meant to have no due date. */
    if (cell_of(table, FIELD_DUE) ||
        table->grid->row[table->row].width <= table->header.column[FIELD_DUE])
        TRY(date_in(table, instance, FIELD_DUE, date_names[DUE_DATE], &date));
    TRY(instance_add(instance,
                     table->header.column[FIELD_JOB] < 0 ? NULL : name_in(table, FIELD_JOB),
                     duration, size, date));
    for (enum date which = RELEASE_DATE; which <= DEADLINE; which++)
        if (cell_of(table, date_fields[which])) {
            if (date_in(table, instance, date_fields[which], date_names[which], &date) != KILN_OK)
                return BAD_INPUT("%s; to plan without that column, give --ignore-column %d",
                                 kiln_error(), table->header.column[date_fields[which]] + 1);
            TRY(instance_set_date(instance, instance->core.jobs - 1, which, date));
        }
    TRY(instance_set_family(instance, instance->core.jobs - 1, name_in(table, FIELD_FAMILY)));
    return read_extras(table, instance);
}

static kiln_code use_shop_columns(struct job_table *jobs, const kiln_instance *instance) {
    struct table *table = &jobs->table;
    unsigned asked = instance->core.ovens > 1 ? FIELD(OVENS) : 0;
    asked |= is_weighted(&instance->objective) ? FIELD(WEIGHT) : 0;
    asked |= jobs->is_shop ? FIELD(STAY) : 0;
    for (enum field field = FIELD_OVENS; field <= FIELD_STAY; field++)
        asked |= (unsigned)(jobs->says_version_2 || table->reading->column[field]) << field;
    TRY(table_use(table, 0, asked));
    for (enum field field = FIELD_OVENS; field <= FIELD_STAY; field++) {
        const char *heading = asked >> field & 1 ? NULL
                                                 : header_suggests(&table->header, table->grid,
                                                                   table->reading, field);
        if (heading && (field == FIELD_OVENS || field == FIELD_WEIGHT))
            reading_notice(
                table->reading, "%s: the column \"%.40s\" is left out; it counts with %s",
                table->grid->name, heading,
                field == FIELD_OVENS ? "several --ovens" : "--objective tardiness or late-jobs");
        else if (heading)
            reading_notice(
                table->reading,
                "%s: the column \"%.40s\" is left out; to use it, give --%s-column \"%.40s\"",
                table->grid->name, heading, field_names[field], heading);
    }
    return KILN_OK;
}

static kiln_code read_hours_above(struct job_table *jobs, kiln_instance *instance) {
    const char *shifts = shop_text_above(jobs, FIELD_SHIFTS),
               *unattended = shop_text_above(jobs, FIELD_UNATTENDED);
    instance->hours.unattended = unattended && heading_among(unattended, " yes true 1 ");
    if (unattended && !instance->hours.unattended && !heading_among(unattended, " no false 0 "))
        return BAD_INPUT("\"Unattended\" above the header is yes or no, not \"%.40s\"", unattended);
    return shifts ? hours_set_shifts(instance, ALL_OVENS, shifts) : KILN_OK;
}

/* A workbook is a shop's if it is given as --ovens too, or if only its sheet of ovens can say what
 * their capacity is. */
static kiln_code find_kind(struct job_table *jobs, bool has_capacity) {
    const struct grid *grid = jobs->table.grid;
    const struct reading *reading = jobs->table.reading;
    const struct cell *cell = cell_above(&jobs->table, FIELD_FORMAT);
    const char *format = cell_text(grid, cell), *ovens = reading->side[SIDE_OVENS];
    jobs->says_version_2 = strcmp(format, "kiln-instance/2") == 0;
    if (!jobs->says_version_2 && strncmp(format, "kiln-", 5) == 0)
        return BAD_INPUT("the format is \"%.40s\", but kiln-instance/2 is needed here", format);
    jobs->has_shop_sheets =
        grid->sides >> SIDE_OVENS & 1 &&
        (ovens ? strcmp(ovens, grid->name) == 0 : !has_capacity && !reading->capacity);
    jobs->is_shop = jobs->says_version_2 || jobs->has_shop_sheets || ovens;
    return KILN_OK;
}

static kiln_code begin(struct job_table *jobs, kiln_instance **instance) {
    struct table *table = &jobs->table;
    const struct reading *reading = table->reading;
    struct fraction capacity;
    TRY(table_use(table, FIELD(DURATION) | FIELD(SIZE),
                  FIELD(JOB) | FIELD(DUE) | FIELD(CAPACITY) | FIELD(RELEASE) | FIELD(DEADLINE) |
                      FIELD(FAMILY)));
    const struct cell *cell = find_capacity(table);
    if (cell)
        TRY(cell_number(table->grid, cell, table->mark, "capacity", &capacity));
    int row = table->row;
    TRY(find_kind(jobs, cell != NULL));
    const int64_t *unit = table->header.unit;
    struct statement stated = {.capacity = cell ? &capacity : NULL,
                               .unit = shop_text_above(jobs, FIELD_UNIT),
                               .start = shop_text_above(jobs, FIELD_FROM),
                               .usual_unit =
                                   unit[FIELD_DURATION] ? unit[FIELD_DURATION] : unit[FIELD_DUE],
                               .objective = shop_text_above(jobs, FIELD_OBJECTIVE),
                               .lists_ovens = jobs->has_shop_sheets && !reading->side[SIDE_OVENS]};
    struct stated_objective objective = {0};
    if (reading->objective || stated.objective)
        TRY(objective_parse(reading->objective ? reading->objective : stated.objective,
                            &objective));
    if (needs_due_dates(&objective))
        TRY(header_find(&table->header, table->grid, reading, FIELD(DUE), 0));
    table->row = row;
    TRY(begin_instance(table->grid->name, reading, &stated, instance));
    table->row = table->header.row;
    return read_hours_above(jobs, *instance);
}

static kiln_code read_jobs(struct job_table *jobs, kiln_instance *instance) {
    struct table *table = &jobs->table;
    TRY(settle_second_capacity(instance, table->reading));
    TRY(use_shop_columns(jobs, instance));
    while (table_next(table))
        TRY(read_job(table, instance));
    if (table->bare_dates)
        reading_notice(table->reading, "%s: a date with no time of day is taken as 00:00",
                       table->grid->name);
    return instance->core.jobs ? KILN_OK : BAD_INPUT("there are no jobs below the header");
}

static kiln_code read_sheet(const struct job_table *jobs, enum side side, kiln_instance *instance) {
    const struct grid *grid = jobs->table.grid;
    const struct reading *reading = jobs->table.reading;
    if (!(grid->sides >> side & 1) || reading->side[side])
        return KILN_OK;
    if (jobs->has_shop_sheets)
        return add_side_sheet(grid, reading, side, instance);
    reading_notice(
        reading,
        "%s: its sheet for --%s is left out; to use it, give the workbook with that option too",
        grid->name, side_options[side]);
    return KILN_OK;
}

kiln_code parse_table(const struct grid *grid, const struct reading *reading,
                      kiln_instance **instance) {
    struct job_table jobs = {0};
    TRY(table_open(&jobs.table, grid, reading, INSTANCE_FIELDS));
    TRY(at_row(&jobs.table, begin(&jobs, instance)));
    TRY(read_sheet(&jobs, SIDE_OVENS, *instance));
    TRY(at_row(&jobs.table, read_jobs(&jobs, *instance)));
    for (enum side side = SIDE_SETUPS; side < SIDES; side++)
        TRY(read_sheet(&jobs, side, *instance));
    return KILN_OK;
}
