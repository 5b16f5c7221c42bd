/* Finds a table's header, and which column holds what. */
#ifndef KILN_HOST_READ_HEADER_H
#define KILN_HOST_READ_HEADER_H

#include "host/read/grid.h"

#define FIELD(name) (1U << FIELD_##name)
#define INSTANCE_FIELDS (1U << FIELD_DURATION | 1U << FIELD_SIZE | 1U << FIELD_DUE)
#define SCHEDULE_FIELDS (1U << FIELD_JOB | 1U << FIELD_BATCH)

struct header {
    int row, width;
    int column[FIELDS];   /* or -1 */
    int64_t unit[FIELDS]; /* in seconds, if the heading names one, as in "Duration (min)" */
};

extern const char *const field_names[FIELDS];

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
/* The heading of a column that is not in use and looks like the field's; or NULL. */
const char *header_suggests(const struct header *header, const struct grid *grid,
                            const struct reading *reading, enum field field);
/* Whether a heading is a usual one for the field, or is in a list of words between blanks. */
bool heading_is(const char *text, enum field field);
bool heading_among(const char *text, const char *words);
/* Whether a row below the header is no data: a comment, or the header again. */
bool header_skips(const struct header *header, const struct grid *grid, int row);

#endif
