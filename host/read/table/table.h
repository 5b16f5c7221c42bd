/* Reads the rows below a table's header, field by field. */
#ifndef KILN_HOST_READ_TABLE_TABLE_H
#define KILN_HOST_READ_TABLE_TABLE_H

#include "host/read/formats.h"
#include "host/read/job_dates.h"
#include "host/read/table/header.h"
#include "host/read/table/label.h"

/* How a plain number stands for a date. The last two are recognised only to be refused. */
enum day_count {
    NO_DAYS,
    SERIAL_DAYS,
    YEAR_MONTH_DAY,
    UNIX_SECONDS,
    DAY_MONTH_YEAR,
    SHORT_DATE,
    YEAR_WEEK
};

/* How the cells of a time or a size are read. */
struct column {
    struct label label;
    bool is_given;                 /* by --column-unit, so that nothing about it is doubted */
    int unit_column, clock_column; /* that give each row's unit, and its time of day; or -1 */
    enum day_count days;
};

struct table {
    const struct grid *grid;
    const struct reading *reading;
    struct header header;
    int units_row; /* below the header, or 0 */
    struct column column[FIELDS];
    bool used_above[HEADER_ROWS];
    enum decimal_mark mark;
    enum date_order order;
    struct dating dating;
    int row; /* the one being read */
};

enum row_kind {
    DATA_ROW,
    UNITS_ROW,
    COMMENT_ROW,
    HEADER_AGAIN,
    MERGED_ROW,
    SKIPPED_HIDDEN_ROW,
    ROW_KINDS
};

/* Finds the header, and stands on it. */
kiln_code table_open(struct table *table, const struct grid *grid, const struct reading *reading,
                     unsigned needed);
/* Finds columns as header_find does, and their units. Settles the decimal mark and the order of
 * dates from all that it has found so far. */
kiln_code table_use(struct table *table, unsigned needed, unsigned optional);
enum row_kind table_row_kind(const struct table *table, int row);
/* Moves to the next row of data. After the last it stands on the header again. */
bool table_next(struct table *table);
/* Reads every row of data, and reports all that fail together, with their lines. */
kiln_code table_each(struct table *table, kiln_code (*read)(struct table *table, void *context),
                     void *context);
/* Whether a field, a unit or a time of day is read from the column. */
bool table_uses(const struct table *table, int column);
/* Fails if one of the row's cells that count is an error, or was never calculated. */
kiln_code check_cells(const struct table *table);

/* Puts the file and the row before the message of a failure. */
static inline kiln_code at_row(const struct table *table, kiln_code code) {
    return error_at(code, table->grid->name, table->grid->row[table->row].line);
}

static inline bool has_column(const struct table *table, enum field field) {
    return table->header.column[field] >= 0;
}

static inline const char *heading_in(const struct table *table, enum field field) {
    return heading_text(&table->header, table->grid, table->header.column[field]);
}

static inline const struct cell *cell_of(const struct table *table, enum field field) {
    return has_column(table, field)
               ? grid_cell(table->grid, table->row, table->header.column[field])
               : NULL;
}

static inline const char *text_of(const struct table *table, enum field field) {
    return cell_text(table->grid, cell_of(table, field));
}

static inline const char *name_in(const struct table *table, enum field field) {
    return cell_name(table->grid, cell_of(table, field));
}

/* Here and in quantities.h, a failure's message calls the value `what`. */
static inline kiln_code number_in(const struct table *table, enum field field, const char *what,
                                  struct fraction *number) {
    return cell_number(table->grid, cell_of(table, field), table->mark, what, number);
}

/* Such as "A, B" or "A/B". An empty cell is all of them. */
kiln_code ovens_in(const struct table *table, const kiln_instance *instance, enum field field,
                   struct oven_set *ovens);

/* In column_units.c. */

/* Finds the row of units, and the labels of the fields. */
kiln_code find_units(struct table *table, unsigned fields);
/* What --column-unit says of a column by its heading, its number or this other name, if anything.
 */
kiln_code given_label(const struct reading *reading, const char *heading, int column,
                      const char *name, bool of_time, struct column *given);
/* Fails if a --column-unit names nothing in the table of jobs or beside it. */
kiln_code check_given_labels(const struct table *table);

#endif
