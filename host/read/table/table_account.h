/* Says what was read from a table, and names every row, column and sheet that was not. */
#ifndef KILN_HOST_READ_TABLE_TABLE_ACCOUNT_H
#define KILN_HOST_READ_TABLE_TABLE_ACCOUNT_H

#include "host/read/table/table.h"

enum { LISTED_LINES = 8 };

/* All zeros is none. */
struct line_list {
    int count, line[LISTED_LINES];
};

void list_line(struct line_list *list, int line);
/* A notice such as "FILE: the rows of totals on lines 5 and 9 are left out" and the advice. */
void tell_of_lines(const struct table *table, const struct line_list *list, const char *one,
                   const char *several, const char *fate);
/* Where each field is from, and in what unit. */
void tell_of_fields(const struct table *table, const kiln_instance *instance, int rows);
/* A column gets the option of the field that it looks like, among `offered`; or else the advice. */
void tell_of_other_columns(struct table *table, unsigned offered, const char *advice);
void tell_of_other_rows(const struct table *table);

#endif
