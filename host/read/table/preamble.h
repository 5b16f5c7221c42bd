/* What a table of jobs states of the whole instance: above its header, or in a column of
 * capacities. */
#ifndef KILN_HOST_READ_TABLE_PREAMBLE_H
#define KILN_HOST_READ_TABLE_PREAMBLE_H

#include "host/read/table/table.h"

/* A table that kiln could solve before it knew shops gives the same answer now. So a shop's
 * columns, sheets and rows above the header take effect only when they are asked for. */
struct asked_for {
    bool everything; /* by a row above the header that says version 2 */
    bool sheets, shop;
};

/* Finds the columns that every instance may have, and starts the instance. */
kiln_code read_preamble(struct table *table, struct asked_for *asked, kiln_instance **instance);

#endif
