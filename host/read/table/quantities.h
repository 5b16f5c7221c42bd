/* The times, dates and sizes in a table's row, in the units of the instance. */
#ifndef KILN_HOST_READ_TABLE_QUANTITIES_H
#define KILN_HOST_READ_TABLE_QUANTITIES_H

#include "host/read/table/table.h"

/* The seconds in the unit that the headings or the cells suggest for the results, or 0. */
int64_t usual_time_unit(struct table *table);
/* Where the instance has no unit of time, fails if the columns state different ones. */
kiln_code check_time_units(const struct table *table, const kiln_instance *instance);

/* A number in the label's unit, or a time with its own, such as 2h 30m. `column` is for
 * --column-unit. */
kiln_code cell_time(const struct grid *grid, const struct cell *cell, enum decimal_mark mark,
                    const struct label *label, const kiln_instance *instance, const char *what,
                    const char *column, struct fraction *time);
kiln_code time_in(const struct table *table, const kiln_instance *instance, enum field field,
                  const char *what, struct fraction *time);
/* The number of a size or a capacity, and the unit that it is in. */
kiln_code amount_in(const struct table *table, enum field field, const char *what,
                    struct fraction *amount, struct unit *unit);
/* That, converted. */
kiln_code size_in(const struct table *table, kiln_instance *instance, enum field field,
                  const char *what, struct fraction *size);

/* In date_columns.c. */

/* Finds out how the columns of dates are written, and refuses what is implausible. */
kiln_code settle_dates(struct table *table, const kiln_instance *instance);
/* A time, or a date on the calendar; NO_NUMBER for a job's date that stands for none. */
kiln_code date_in(struct table *table, const kiln_instance *instance, enum field field,
                  const char *what, struct fraction *date);

#endif
