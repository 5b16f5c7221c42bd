/* Reads the rows below a table's header, field by field. */
#ifndef KILN_HOST_READ_TABLE_H
#define KILN_HOST_READ_TABLE_H

#include "host/read/dates.h"
#include "host/read/formats.h"
#include "host/read/header.h"

struct table {
    const struct grid *grid;
    const struct reading *reading;
    struct header header;
    enum decimal_mark mark;
    enum date_order order;
    bool bare_dates; /* some had no time of day */
    int row;         /* the one being read */
};

/* Finds the header, and stands on it. */
kiln_code table_open(struct table *table, const struct grid *grid, const struct reading *reading,
                     unsigned needed);
/* Finds columns as header_find does, and settles the decimal mark and the order of dates from all
 * that it has found so far. */
kiln_code table_use(struct table *table, unsigned needed, unsigned optional);
/* Moves to the next row of data. After the last it stands on the header again. */
bool table_next(struct table *table);

/* Puts the file and the row before the message of a failure. */
static inline kiln_code at_row(const struct table *table, kiln_code code) {
    return error_at(code, table->grid->name, table->grid->row[table->row].line);
}

static inline const struct cell *cell_of(const struct table *table, enum field field) {
    return grid_cell(table->grid, table->row, table->header.column[field]);
}

static inline const char *text_of(const struct table *table, enum field field) {
    return cell_text(table->grid, cell_of(table, field));
}

static inline const char *name_in(const struct table *table, enum field field) {
    return cell_name(table->grid, cell_of(table, field));
}

/* In these, a failure's message calls the value `what`. */
static inline kiln_code number_in(const struct table *table, enum field field, const char *what,
                                  struct fraction *number) {
    return cell_number(table->grid, cell_of(table, field), table->mark, what, number);
}

/* A number in the unit of its heading, or hours and minutes with a colon. */
kiln_code time_in(const struct table *table, const kiln_instance *instance, enum field field,
                  const char *what, struct fraction *time);
/* That, or a date on the calendar. */
kiln_code date_in(struct table *table, const kiln_instance *instance, enum field field,
                  const char *what, struct fraction *date);
/* Such as "A, B" or "A/B". An empty cell is all of them. */
kiln_code ovens_in(const struct table *table, const kiln_instance *instance, enum field field,
                   struct oven_set *ovens);

#endif
