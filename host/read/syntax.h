/* Tells a file's syntax by its content. */
#ifndef KILN_HOST_READ_SYNTAX_H
#define KILN_HOST_READ_SYNTAX_H

#include "host/read/table/grid.h"

enum syntax { NUMBERS, OPL, MINIZINC, JSON, SEPARATED, WORKBOOK, ANY_SYNTAX };

/* Decodes the source if it is text. */
kiln_code recognise(struct source *source, const struct reading *reading, enum syntax *syntax);
/* The grid needs freeing even if this fails. */
kiln_code fill_grid(struct grid *grid, const struct source *source, enum syntax syntax,
                    const struct reading *reading, unsigned needed);
/* For a file that comes with an instance: most options describe the instance's own. */
struct reading reading_beside(const struct source *source, const struct reading *reading);

#endif
