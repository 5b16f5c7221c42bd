/* Gathers the faults of many rows into one failure, with a line for each. */
#ifndef KILN_HOST_READ_BAD_ROWS_H
#define KILN_HOST_READ_BAD_ROWS_H

#include "host/model/error.h"

#include <stdbool.h>
#include <stddef.h>

enum { SHOWN_BAD_ROWS = 20, MOST_BAD_ROWS = 1000 };

/* All zeros is none. */
struct bad_rows {
    char text[MESSAGE_BYTES - 400];
    size_t used;
    int shown, others;
};

/* Takes the outcome of a row. Fails only if it is no use to go on. */
kiln_code bad_rows_add(struct bad_rows *rows, kiln_code code, const char *file);
/* Fails if any row has. */
kiln_code bad_rows_end(const struct bad_rows *rows, const char *file);

#endif
