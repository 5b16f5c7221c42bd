/* Merged cells. The top one holds the value, which every row that they span then has. */
#ifndef KILN_HOST_READ_XLSX_MERGES_H
#define KILN_HOST_READ_XLSX_MERGES_H

#include "host/read/table/grid.h"

struct merges {
    struct merge {
        int line, column, last_line;
    } * merge;
    int count;
    size_t room;
};

/* Reads the letters of a reference such as "E2", as a column from 0, or -1. */
int reference_column(const char **reference);
/* From a range such as "E2:E4". */
kiln_code merges_add(struct merges *merges, const char *range);
/* Rows that have no cell of their own stay empty. */
kiln_code merges_apply(struct merges *merges, struct grid *grid);

#endif
