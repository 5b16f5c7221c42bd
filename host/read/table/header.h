/* Finds a table's header, and which column holds what. */
#ifndef KILN_HOST_READ_TABLE_HEADER_H
#define KILN_HOST_READ_TABLE_HEADER_H

#include "host/read/table/grid.h"
#include "host/read/table/heading.h"

enum { HEADER_ROWS = 200, SAMPLE_ROWS = 50 };

struct header {
    int row, width;
    int column[FIELDS]; /* or -1 */
    bool is_foreign;    /* see vocabulary.h */
};

/* Sets *row to the first row that has the most of the needed fields. Returns how many it has. */
int header_search(const struct grid *grid, const struct reading *reading, unsigned needed,
                  int *row);
/* Finds the row, and as yet no column. */
kiln_code header_read(struct header *header, const struct grid *grid, const struct reading *reading,
                      unsigned needed);
/* Finds the columns of the `needed` and the `optional` fields. Fails if one that is needed, or that
 * an option names, is missing, or if two columns could hold a field. */
kiln_code header_find(struct header *header, const struct grid *grid, const struct reading *reading,
                      unsigned needed, unsigned optional);
bool is_ignored(const struct reading *reading, const struct heading *heading, int column);
/* Whether the column holds the times of day of the dates to its left. */
bool completes_dates(const struct header *header, const struct grid *grid, int column);

static inline const char *heading_text(const struct header *header, const struct grid *grid,
                                       int column) {
    return cell_text(grid, grid_cell(grid, header->row, column));
}

#endif
