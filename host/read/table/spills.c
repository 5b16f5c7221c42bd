#include "host/read/table/spills.h"

#define DIGITS "0123456789"

static bool is_usual(const struct spills *spills, const struct table *table) {
    return table->grid->row[table->row].width <= spills->usual_width &&
           row_end(table->grid, table->row)[-1].column < table->header.width;
}

/* As 185 does after 1. */
static bool continues_number(const struct grid *grid, int row, const struct cell *cell) {
    if (cell == row_begin(grid, row) || cell[-1].column + 1 != cell->column)
        return false;
    const char *text = cell_text(grid, cell), *before = cell_text(grid, cell - 1);
    before += *before == '-';
    return strspn(text, DIGITS) == 3 && (!text[3] || text[3] == '.') && strlen(before) <= 3 &&
           !before[strspn(before, DIGITS)];
}

static bool is_for_notes(const struct table *table, int column) {
    const char *heading = heading_text(&table->header, table->grid, column);
    return !*heading || text_among(heading, note_headings);
}

void spills_survey(struct spills *spills, struct table *table) {
    const struct grid *grid = table->grid;
    *spills = (struct spills){.narrowest = MAX_COLUMNS};
    int header_width = grid->row[table->header.row].width, widest = 0;
    while (grid->separator && table_next(table)) {
        spills->narrowest = MIN(spills->narrowest, grid->row[table->row].width);
        widest =
            MAX(widest, MAX(grid->row[table->row].width, row_end(grid, table->row)[-1].column + 1));
    }
    spills->usual_width = MAX(header_width, spills->narrowest);
    bool is_even = widest == spills->narrowest && widest <= table->header.width;
    while (grid->separator && !is_even && table_next(table)) {
        bool usual = is_usual(spills, table);
        spills->has_usual_rows |= usual;
        for (const struct cell *cell = row_begin(grid, table->row);
             cell < row_end(grid, table->row); cell++) {
            spills->has_numbers[cell->column] |= usual && looks_numeric(cell_text(grid, cell));
            spills->has_others[cell->column] |=
                !continues_number(grid, table->row, cell) ||
                (grid->row[table->row].width == spills->narrowest &&
                 !spills->has_others[cell->column] && !is_for_notes(table, cell->column));
        }
    }
}

/* Up to this cell, in a row whose extra cells are empty. */
static bool has_split_number(const struct table *table, const struct cell *last) {
    const struct grid *grid = table->grid;
    bool found = false;
    for (const struct cell *cell = row_begin(grid, table->row); cell <= last; cell++)
        found |= continues_number(grid, table->row, cell);
    return found && row_end(grid, table->row)[-1].column < table->header.width;
}

static bool has_shifted(const struct spills *spills, const struct table *table,
                        const struct cell *cell) {
    const struct grid *grid = table->grid;
    int width = grid->row[table->row].width;
    bool commas = grid->separator == ',', is_beyond = cell->column >= table->header.width;
    if (!looks_numeric(cell_text(grid, cell)))
        return false;
    if (commas && !table_uses(table, cell->column) && table_uses(table, cell->column - 1) &&
        !spills->has_others[cell->column] &&
        (width > spills->narrowest || width > grid->row[table->header.row].width))
        return true;
    if (is_usual(spills, table))
        return false;
    if (spills->has_numbers[cell->column])
        return commas && !table_uses(table, cell->column) && table_uses(table, cell->column - 1) &&
               has_split_number(table, cell);
    /* A number in a column of text that counts, or right after the last that does. */
    return (table_uses(table, cell->column) || table_uses(table, cell->column - 1))
               ? spills->has_usual_rows || (commas && is_beyond)
               : commas && is_beyond;
}

kiln_code spills_check(const struct spills *spills, const struct table *table) {
    const struct grid *grid = table->grid;
    const struct grid_row *row = &grid->row[table->row];
    if (!grid->separator ||
        (row->width == spills->narrowest && row->width <= grid->row[table->header.row].width &&
         is_usual(spills, table)))
        return KILN_OK;
    for (const struct cell *cell = row_begin(grid, table->row); cell < row_end(grid, table->row);
         cell++) {
        if (!has_shifted(spills, table, cell))
            continue;
        struct heading heading = heading_of(heading_text(&table->header, grid, cell->column));
        if (!is_ignored(table->reading, &heading, cell->column))
            return BAD_INPUT("this row has more cells than the %s: put quotes around a cell with a "
                             "%s in it, or if %.20s belongs in column %d, give --ignore-column %d",
                             is_usual(spills, table) &&
                                     row->width <= grid->row[table->header.row].width
                                 ? "others"
                                 : "header",
                             grid->separator == ',' ? "comma" : "separator", cell_text(grid, cell),
                             cell->column + 1, cell->column + 1);
    }
    return KILN_OK;
}
