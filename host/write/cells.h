/* A plan as a table, which becomes CSV or a workbook. */
#ifndef KILN_HOST_WRITE_CELLS_H
#define KILN_HOST_WRITE_CELLS_H

#include "host/write/write.h"

enum cell_kind { HOLDS_TEXT, HOLDS_NUMBER, HOLDS_DATE };

/* Takes the cells in reading order. A number or a date comes as it is shown, and as a value, which
 * for a date is in seconds since 1970. */
struct cells {
    void (*put)(struct cells *cells, enum cell_kind kind, const char *text, double value);
    int row, column;
};

typedef void table_maker(struct cells *cells, const struct report *report);

void write_table_csv(FILE *out, const struct report *report, table_maker *make);
void write_table_xlsx(FILE *out, const struct report *report, table_maker *make);

#endif
