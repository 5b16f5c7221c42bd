/* Separated text, through libcsv. */
#include "host/read/header.h"

#include <csv.h>

/* The header has to lie within this many bytes of the start. */
enum { HEAD_BYTES = 1 << 16 };

struct filling {
    struct grid *grid;
    int line, lines_within, column;
    kiln_code code;
};

static void end_cell(void *text, size_t length, void *context) {
    struct filling *filling = context;
    for (size_t i = 0; i < length; i++)
        filling->lines_within += ((const char *)text)[i] == '\n';
    if (filling->code == KILN_OK)
        filling->code =
            error_at(grid_add(filling->grid, filling->line, filling->column, text, length, false),
                     filling->grid->name, filling->line);
    filling->column++;
}

static void end_row(int terminator, void *context) {
    struct filling *filling = context;
    struct grid *grid = filling->grid;
    (void)terminator;
    if (grid->rows > 0 && grid->row[grid->rows - 1].line == filling->line)
        grid->row[grid->rows - 1].width = filling->column;
    filling->line += 1 + filling->lines_within;
    filling->column = filling->lines_within = 0;
}

static int is_space(unsigned char c) {
    return c == ' ';
}

/* Not strict, as people write 12" pipe. So a quote that is never closed is caught by hand. */
static kiln_code fill(struct grid *grid, const char *text, size_t length, char separator) {
    struct filling filling = {.grid = grid, .line = 1};
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)separator);
    csv_set_space_func(&parser, is_space);
    csv_set_blk_size(&parser, MAX(length / 8, 256));
    grid->separator = separator;
    bool whole = csv_parse(&parser, text, length, end_cell, end_row, &filling) == length;
    csv_set_opts(&parser, CSV_REPALL_NL | CSV_STRICT | CSV_STRICT_FINI);
    bool closed = csv_fini(&parser, end_cell, end_row, &filling) == 0;
    csv_free(&parser);
    TRY(filling.code);
    if (!whole)
        return OUT_OF_MEMORY();
    return closed ? KILN_OK
                  : error_at(BAD_INPUT("a quote opens here and is never closed"), grid->name,
                             filling.line);
}

/* Decimal commas make as many cells as semicolons may, but none in the header. */
static int evenness(const struct grid *grid) {
    int even = 0, width = 0;
    for (int r = 0; r < grid->rows; r++) {
        int own = grid->cell[grid->row[r].first + grid->row[r].cells - 1].column;
        width = width ? width : own;
        even += own == width ? own : 0;
    }
    return even;
}

kiln_code grid_from_csv(struct grid *grid, const struct source *source,
                        const struct reading *reading, unsigned needed) {
    char best = ',';
    int most = 0;
    for (const char *separator = ",;\t|"; *separator; separator++) {
        kiln_code code = fill(grid, source->text, MIN(source->length, HEAD_BYTES), *separator);
        int row, found = needed ? header_search(grid, reading, needed, &row) : evenness(grid);
        grid_free(grid);
        if (code == KILN_SYSTEM_ERROR)
            return code;
        if (found > most || (!needed && found > 0 && found == most)) {
            most = found;
            best = *separator;
        }
    }
    return fill(grid, source->text, source->length, best);
}
