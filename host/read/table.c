/* An instance or a schedule from a table's rows. */
#include "host/read/dates.h"
#include "host/read/formats.h"
#include "host/read/header.h"
#include "host/read/numerals.h"

#include <strings.h>

struct table {
    const struct grid *grid;
    const struct reading *reading;
    struct header header;
    enum decimal_mark mark;
    enum date_order order;
    bool bare_dates;
    int row; /* the one being read */
};

static const enum field date_fields[] = {FIELD_DUE, FIELD_RELEASE, FIELD_DEADLINE};

static const struct cell *cell_of(const struct table *table, enum field field) {
    return grid_cell(table->grid, table->row, table->header.column[field]);
}

static const char *text_of(const struct table *table, enum field field) {
    return cell_text(table->grid, cell_of(table, field));
}

/* One number or date that can be read in one way only settles it for the whole table. */
static void gather_evidence(struct table *table) {
    static const enum field numeric[] = {FIELD_DURATION, FIELD_SIZE,     FIELD_DUE,  FIELD_CAPACITY,
                                         FIELD_RELEASE,  FIELD_DEADLINE, FIELD_BATCH};
    table->mark = (enum decimal_mark)table->reading->decimal;
    table->order = (enum date_order)table->reading->date_order;
    for (table->row = table->header.row + 1; table->row < table->grid->rows; table->row++)
        for (int f = 0; f < COUNT_OF(numeric); f++) {
            const struct cell *cell = cell_of(table, numeric[f]);
            const char *text = cell_text(table->grid, cell);
            if (!cell || cell->native || header_skips(&table->header, table->grid, table->row))
                continue;
            if (is_date(text))
                table->order = table->order ? table->order : date_evidence(text);
            else
                table->mark = table->mark ? table->mark : numeral_evidence(text);
        }
}

static kiln_code number_in(const struct table *table, const struct cell *cell, const char *what,
                           struct fraction *number) {
    return cell_number(table->grid, cell, table->mark, what, number);
}

/* A number in the unit of its heading, or hours and minutes with a colon. */
static kiln_code time_in(const struct table *table, const kiln_instance *instance, enum field field,
                         const char *what, struct fraction *time) {
    int64_t seconds, unit = table->header.unit[field];
    const char *text = text_of(table, field);
    if (clock_span(text, &seconds)) {
        if (field != FIELD_DURATION && instance->on_clock)
            return BAD_INPUT("the %s %s is a time of day: give its date too", what, text);
        if (!instance->unit_seconds)
            return BAD_INPUT(
                "the %s %s is in hours and minutes: give the unit of the results with --unit", what,
                text);
        return in_units(instance, whole_number(seconds), time);
    }
    TRY(number_in(table, cell_of(table, field), what, time));
    if (!unit || unit == instance->unit_seconds)
        return KILN_OK;
    if (__builtin_mul_overflow(time->numerator, unit, &time->numerator))
        return BAD_INPUT("the %s %.40s is too large", what, text);
    return in_units(instance, *time, time);
}

static kiln_code date_in(struct table *table, const kiln_instance *instance, enum date which,
                         struct fraction *date) {
    const char *text = text_of(table, date_fields[which]);
    return is_date(text) ? time_from_date(instance, text, table->order, date, &table->bare_dates)
                         : time_in(table, instance, date_fields[which], date_names[which], date);
}

static const char *job_name(const struct table *table) {
    return cell_name(table->grid, cell_of(table, FIELD_JOB));
}

static kiln_code check_row(const struct table *table, const kiln_instance *instance) {
    const struct grid_row *row = &table->grid->row[table->row];
    const struct cell *last = &table->grid->cell[row->first + row->cells - 1];
    if (table->grid->separator == ',' && last->column >= table->header.width &&
        !cell_text(table->grid, last)[strspn(cell_text(table->grid, last), "0123456789-.")])
        return BAD_INPUT(
            "this row has more cells than the header: put quotes around a cell with a comma in it");
    struct fraction capacity;
    if (!cell_of(table, FIELD_CAPACITY))
        return KILN_OK;
    TRY(number_in(table, cell_of(table, FIELD_CAPACITY), "capacity", &capacity));
    if ((wide)capacity.numerator * instance->size_scale !=
        (wide)instance->core.capacity * capacity.denominator)
        return BAD_INPUT("the capacity %.40s differs from the one above, and kiln plans one oven",
                         text_of(table, FIELD_CAPACITY));
    return KILN_OK;
}

static kiln_code read_job(struct table *table, kiln_instance *instance) {
    const char *name = job_name(table);
    const char *first =
        cell_text(table->grid, &table->grid->cell[table->grid->row[table->row].first]);
    if (table->row + 1 == table->grid->rows &&
        (!strcasecmp(first, "total") || !strcasecmp(first, "sum") ||
         !strcasecmp(first, "totals"))) {
        reading_notice(table->reading, "%s:%d: the row of totals is left out", table->grid->name,
                       table->grid->row[table->row].line);
        return KILN_OK;
    }
    struct fraction duration, size, date;
    TRY(check_row(table, instance));
    TRY(time_in(table, instance, FIELD_DURATION, "duration", &duration));
    TRY(number_in(table, cell_of(table, FIELD_SIZE), "size", &size));
    TRY(date_in(table, instance, DUE_DATE, &date));
    TRY(instance_add(instance, table->header.column[FIELD_JOB] < 0 ? NULL : name, duration, size,
                     date));
    for (enum date which = RELEASE_DATE; which <= DEADLINE; which++)
        if (cell_of(table, date_fields[which])) {
            if (date_in(table, instance, which, &date) != KILN_OK)
                return BAD_INPUT("%s; to plan without that column, give --ignore-column %d",
                                 kiln_error(), table->header.column[date_fields[which]] + 1);
            TRY(instance_set_date(instance, instance->core.jobs - 1, which, date));
        }
    return instance_set_family(instance, instance->core.jobs - 1,
                               cell_name(table->grid, cell_of(table, FIELD_FAMILY)));
}

/* In a column, or above the header as "Capacity" with a number beside it. */
static const struct cell *find_capacity(struct table *table) {
    const struct grid *grid = table->grid;
    for (table->row = 0; table->row < grid->rows; table->row++) {
        const struct cell *cell = grid->cell + grid->row[table->row].first;
        if (table->row < table->header.row && grid->row[table->row].cells == 2 &&
            heading_field(cell_text(grid, cell)) == FIELD_CAPACITY)
            return cell + 1;
        if (table->row > table->header.row && cell_of(table, FIELD_CAPACITY))
            return cell_of(table, FIELD_CAPACITY);
    }
    table->row = table->header.row;
    return NULL;
}

static kiln_code read_jobs(struct table *table, kiln_instance **instance) {
    const struct cell *cell = find_capacity(table);
    struct fraction capacity;
    if (cell)
        TRY(number_in(table, cell, "capacity", &capacity));
    const int64_t *unit = table->header.unit;
    struct statement stated = {.capacity = cell ? &capacity : NULL,
                               .usual_unit =
                                   unit[FIELD_DURATION] ? unit[FIELD_DURATION] : unit[FIELD_DUE]};
    TRY(begin_instance(table->grid->name, table->reading, &stated, instance));
    for (table->row = table->header.row + 1; table->row < table->grid->rows; table->row++)
        if (!header_skips(&table->header, table->grid, table->row))
            TRY(read_job(table, *instance));
    table->row = table->header.row;
    if (table->bare_dates)
        reading_notice(table->reading, "%s: a date with no time of day is taken as 00:00",
                       table->grid->name);
    return (*instance)->core.jobs ? KILN_OK : BAD_INPUT("there are no jobs below the header");
}

kiln_code parse_table(const struct grid *grid, const struct reading *reading,
                      kiln_instance **instance) {
    struct table table = {.grid = grid, .reading = reading};
    TRY(header_read(&table.header, grid, reading, INSTANCE_FIELDS));
    gather_evidence(&table);
    kiln_code code = read_jobs(&table, instance);
    return error_at(code, grid->name, grid->row[table.row].line);
}

/* The batch numbers alone decide. The times beside them are not read, as an edit leaves them stale.
 */
static kiln_code read_placement(const struct table *table, struct stated_plan *stated) {
    const char *format = text_of(table, FIELD_FORMAT);
    if (strncmp(format, "kiln-", 5) == 0 && strcmp(format, "kiln-plan/1") != 0)
        return BAD_INPUT("the format is \"%.40s\", but kiln-plan/1 is needed here", format);
    if (!cell_of(table, FIELD_BATCH))
        return KILN_OK;
    struct stated_batch batch = {0};
    TRY(number_in(table, cell_of(table, FIELD_BATCH), "batch", &batch.rank));
    batch.name = number_show(batch.rank.numerator, batch.rank.denominator);
    TRY(stated_plan_add_batch(stated, batch));
    stated_plan_add_job(stated, job_name(table), table->grid->row[table->row].line);
    return KILN_OK;
}

kiln_code parse_table_schedule(const struct grid *grid, const struct reading *reading,
                               struct stated_plan *stated) {
    struct table table = {.grid = grid, .reading = reading};
    TRY(header_read(&table.header, grid, reading, SCHEDULE_FIELDS));
    gather_evidence(&table);
    for (table.row = table.header.row + 1; table.row < grid->rows; table.row++)
        if (!header_skips(&table.header, grid, table.row))
            TRY(error_at(read_placement(&table, stated), grid->name, grid->row[table.row].line));
    return KILN_OK;
}
