/* Rows of separated text that have more cells than the header. A comma in a number, as in 1,185,
 * shifts every later cell. One in a closing remark does no harm. */
#ifndef KILN_HOST_READ_TABLE_SPILLS_H
#define KILN_HOST_READ_TABLE_SPILLS_H

#include "host/read/table/table.h"

struct spills {
    int usual_width;     /* that of the header, or more if every row ends in separators */
    int narrowest;       /* of the rows */
    bool has_usual_rows; /* with nothing beyond the header */
    /* What each column holds: numbers, in the rows of the usual width; and in any row, other than
     * what follows a comma in a number. */
    bool has_numbers[MAX_COLUMNS], has_others[MAX_COLUMNS];
};

void spills_survey(struct spills *spills, struct table *table);
/* Fails if the table's row has shifted. */
kiln_code spills_check(const struct spills *spills, const struct table *table);

#endif
