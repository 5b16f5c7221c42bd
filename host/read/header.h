/* Finds a table's header, and which column holds what. */
#ifndef KILN_HOST_READ_HEADER_H
#define KILN_HOST_READ_HEADER_H

#include "host/read/grid.h"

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
/* Fails if a needed field has no column, or if two columns could hold a field. */
kiln_code header_read(struct header *header, const struct grid *grid, const struct reading *reading,
                      unsigned needed);
/* The field that a heading usually stands for, or FIELDS. */
enum field heading_field(const char *text);
/* Whether a row below the header is no data: a comment, or the header again. */
bool header_skips(const struct header *header, const struct grid *grid, int row);

#endif
