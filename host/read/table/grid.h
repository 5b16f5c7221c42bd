/* The cells of a table, from CSV or a workbook. Empty cells and rows take no room. */
#ifndef KILN_HOST_READ_GRID_H
#define KILN_HOST_READ_GRID_H

#include "host/read/numerals.h"
#include "host/read/read.h"

enum { MAX_COLUMNS = 16384, MAX_CELLS = 30000000, MAX_GRID_MEGABYTES = 512 };

/* The last two are formulas that were never calculated: with no value, or with a 0 in its place. */
enum cell_state { CELL_SOUND, CELL_ERROR, CELL_NO_RESULT, CELL_STAND_IN };

struct cell {
    uint32_t text; /* where in the grid's text */
    uint16_t column;
    bool native : 1;  /* a workbook's own number, which has a decimal point whatever the language */
    bool is_copy : 1; /* of a merged cell above */
    unsigned state : 2;
};

struct grid {
    const char *name;
    const struct source *source;
    /* Of a workbook: the sheet, a bit for each side that has one, and the names of the other
     * sheets. */
    char sheet[128], other_sheets[300];
    unsigned sides;
    bool from_1904;
    char separator; /* 0 for a workbook */
    struct grid_row {
        int line, first, cells;
        int width; /* its columns, with the empty ones at its end */
        bool is_hidden;
    } * row;
    struct cell *cell;
    char *text;
    int rows, cells;
    size_t bytes, row_room, cell_room, text_room;
};

/* Cells come in reading order. `line` is the row's in the file, and tells the rows apart. */
kiln_code grid_add(struct grid *grid, int line, int column, const char *text, size_t length,
                   struct cell cell);
void grid_free(struct grid *grid);
/* NULL for an empty cell, and for column -1. */
const struct cell *grid_cell(const struct grid *grid, int row, int column);

static inline const struct cell *row_begin(const struct grid *grid, int row) {
    return grid->cell + grid->row[row].first;
}

static inline const struct cell *row_end(const struct grid *grid, int row) {
    return row_begin(grid, row) + grid->row[row].cells;
}

static inline const char *cell_text(const struct grid *grid, const struct cell *cell) {
    return cell ? grid->text + cell->text : "";
}

/* Its text without the apostrophe that guards a name in a spreadsheet. */
const char *cell_name(const struct grid *grid, const struct cell *cell);
/* Fails for #N/A and its like, and for a formula that was never calculated. */
kiln_code cell_check(const struct grid *grid, const struct cell *cell, const char *what);
/* Whether the text has a digit, and nothing that no number has. */
bool looks_numeric(const char *text);
kiln_code cell_number(const struct grid *grid, const struct cell *cell, enum decimal_mark mark,
                      const char *what, struct fraction *number);

/* These two pick the separator, or the sheet, that gives the best header with the `needed` fields.
 * With none needed, it is the separator that gives the evenest rows, or the only sheet. */
kiln_code grid_from_csv(struct grid *grid, const struct source *source,
                        const struct reading *reading, unsigned needed);
kiln_code grid_from_xlsx(struct grid *grid, const struct source *source,
                         const struct reading *reading, unsigned needed);

#endif
