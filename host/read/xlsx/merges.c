#include "host/read/xlsx/merges.h"

enum { MAX_MERGES = 4 * MAX_JOBS };

int reference_column(const char **reference) {
    int column = 0;
    for (; **reference >= 'A' && **reference <= 'Z' && column <= MAX_COLUMNS; ++*reference)
        column = 26 * column + **reference - 'A' + 1;
    return column - 1;
}

static int reference_line(const char **reference) {
    char *end;
    long line = strtol(*reference, &end, 10);
    *reference = end + (*end == ':');
    return (int)MIN(MAX(line, 0), INT32_MAX);
}

kiln_code merges_add(struct merges *merges, const char *range) {
    struct merge merge = {.column = reference_column(&range)};
    merge.line = reference_line(&range);
    reference_column(&range);
    merge.last_line = reference_line(&range);
    if (merge.last_line <= merge.line)
        return KILN_OK;
    if (merges->count == MAX_MERGES)
        return BAD_INPUT("there are over %d merged cells, which is the limit", MAX_MERGES);
    if (!RESERVE(merges->merge, merges->room, merges->count + 1))
        return OUT_OF_MEMORY();
    merges->merge[merges->count++] = merge;
    return KILN_OK;
}

static int by_corner(const void *left, const void *right) {
    const struct merge *a = left, *b = right;
    return a->line != b->line ? (a->line > b->line) - (a->line < b->line) : a->column - b->column;
}

/* The cells of the rows so far, each with the last line that it reaches. */
struct filling {
    struct cell *cell;
    int *reach;
    int cells;
    size_t cell_room, reach_room;
};

static kiln_code put(struct filling *filling, struct cell cell, int reach) {
    if (filling->cells == MAX_CELLS)
        return BAD_INPUT("there are over %d cells, which is the limit", MAX_CELLS);
    if (!RESERVE(filling->cell, filling->cell_room, filling->cells + 1) ||
        !RESERVE(filling->reach, filling->reach_room, filling->cells + 1))
        return OUT_OF_MEMORY();
    filling->cell[filling->cells] = cell;
    filling->reach[filling->cells++] = reach;
    return KILN_OK;
}

/* Interleaves a row's own cells with those of the row above that reach it, which hide any own. */
static kiln_code fill_row(struct filling *filling, const struct merges *merges, int above,
                          const struct cell *own, struct grid_row *row) {
    const struct cell *end = own + row->cells;
    row->first = filling->cells;
    while (own < end || above < row->first) {
        if (above < row->first && filling->reach[above] < row->line) {
            above++;
        } else if (above < row->first &&
                   (own == end || filling->cell[above].column <= own->column)) {
            struct cell copy = filling->cell[above];
            copy.is_copy = true;
            own += own < end && own->column == copy.column;
            TRY(put(filling, copy, filling->reach[above++]));
        } else {
            const struct merge *merge =
                bsearch(&(struct merge){row->line, own->column, 0}, merges->merge,
                        (size_t)merges->count, sizeof *merge, by_corner);
            TRY(put(filling, *own++, merge ? merge->last_line : 0));
        }
    }
    row->cells = filling->cells - row->first;
    return KILN_OK;
}

kiln_code merges_apply(struct merges *merges, struct grid *grid) {
    struct filling filling = {0};
    kiln_code code = KILN_OK;
    if (merges->count == 0)
        return KILN_OK;
    qsort(merges->merge, (size_t)merges->count, sizeof *merges->merge, by_corner);
    for (int r = 0; r < grid->rows && code == KILN_OK; r++)
        code = fill_row(&filling, merges, r ? grid->row[r - 1].first : 0,
                        grid->cell + grid->row[r].first, &grid->row[r]);
    free(filling.reach);
    free(grid->cell);
    grid->cell = filling.cell;
    grid->cells = filling.cells;
    grid->cell_room = filling.cell_room;
    return code;
}
