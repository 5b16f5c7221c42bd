#include "host/read/table/grid.h"

#include "host/model/text.h"
#include "host/read/words.h"

kiln_code grid_add(struct grid *grid, int line, int column, const char *text, size_t length,
                   struct cell cell) {
    for (size_t blank; length > 0 && (blank = text_blank(text, text + length)); length -= blank)
        text += blank;
    /* After a guard, blanks belong to the name. */
    if (length > 0 && *text != '\'')
        length = text_trimmed(text, length);
    if (length == 0)
        return KILN_OK;
    if (column >= MAX_COLUMNS)
        return BAD_INPUT("there are over %d columns, which is the limit", MAX_COLUMNS);
    if (grid->cells == MAX_CELLS || grid->bytes + length >= (size_t)MAX_GRID_MEGABYTES << 20)
        return BAD_INPUT("there are over %d cells or %d MB of text, which is the limit", MAX_CELLS,
                         MAX_GRID_MEGABYTES);
    if (grid->rows > 2 * MAX_JOBS)
        return BAD_INPUT("there are over %d jobs, which is the limit", MAX_JOBS);
    if (!RESERVE(grid->row, grid->row_room, grid->rows + 1) ||
        !RESERVE(grid->cell, grid->cell_room, grid->cells + 1) ||
        !RESERVE(grid->text, grid->text_room, grid->bytes + length + 1))
        return OUT_OF_MEMORY();
    if (grid->rows == 0 || grid->row[grid->rows - 1].line != line)
        grid->row[grid->rows++] = (struct grid_row){line, grid->cells, 0, MAX_COLUMNS, false};
    grid->row[grid->rows - 1].cells++;
    cell.text = (uint32_t)grid->bytes;
    cell.column = (uint16_t)column;
    grid->cell[grid->cells++] = cell;
    memcpy(grid->text + grid->bytes, text, length);
    grid->bytes += length;
    grid->text[grid->bytes++] = '\0';
    return KILN_OK;
}

void grid_free(struct grid *grid) {
    free(grid->row);
    free(grid->cell);
    free(grid->text);
    *grid = (struct grid){.name = grid->name, .source = grid->source};
}

const struct cell *grid_cell(const struct grid *grid, int row, int column) {
    const struct cell *cell = grid->cell + grid->row[row].first, *end = cell + grid->row[row].cells;
    while (cell < end && cell->column != column)
        cell++;
    return cell < end ? cell : NULL;
}

const char *cell_name(const struct grid *grid, const struct cell *cell) {
    const char *text = cell_text(grid, cell);
    return text + (*text == '\'' && text_needs_guard(text + 1));
}

/* As a spreadsheet of any language saves them: #N/A, #NV, #DIV/0!, #¿NOMBRE?, Err:502, ####. */
static bool is_error_text(const char *text) {
    if (*text != '#')
        return *text == 'E' && strncmp(text, "Err:5", 5) == 0;
    size_t length = strlen(text);
    return (length > 2 && !text[strspn(text, "#")]) ||
           (length > 3 && strchr("!?", text[length - 1]) &&
            !strpbrk(text, "abcdefghijklmnopqrstuvwxyz123456789")) ||
           (text[1] != ' ' && text_among(text, " na nv nd nb it нд saknas hianyzik nenik yok "));
}

kiln_code cell_check(const struct grid *grid, const struct cell *cell, const char *what) {
    if (cell && cell->state >= CELL_NO_RESULT)
        return BAD_INPUT("the %s is a formula with no saved value: open the workbook in a "
                         "spreadsheet program, and save it again",
                         what);
    if (cell && (cell->state == CELL_ERROR || is_error_text(cell_text(grid, cell))))
        return BAD_INPUT("the %s is the spreadsheet's error %.40s: mend the formula there", what,
                         cell_text(grid, cell));
    return KILN_OK;
}

bool looks_numeric(const char *text) {
    return !text[strspn(text, "0123456789+-.,:/ ")] && strpbrk(text, "0123456789");
}

kiln_code cell_number(const struct grid *grid, const struct cell *cell, enum decimal_mark mark,
                      const char *what, struct fraction *number) {
    /* Semicolons come from the countries that write 1.250 for a thousand and a quarter. */
    return numeral_parse(cell_text(grid, cell), what, cell && cell->native ? MARK_POINT : mark,
                         grid->separator == ';', number);
}
