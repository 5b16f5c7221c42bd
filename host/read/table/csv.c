/* Separated text, through libcsv. */
#include "host/read/formats.h"
#include "host/read/table/header.h"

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
        filling->code = error_at(
            grid_add(filling->grid, filling->line, filling->column, text, length, (struct cell){0}),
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

/* Whether a cell has swallowed the end of its row and the start of another. */
static bool holds_rows(const char *text, char separator, int width) {
    int separators = 0, breaks = 0, numbers = 0;
    for (const char *at = text; *at; at++) {
        separators += *at == separator;
        breaks += *at == '\n';
        numbers +=
            (*at == separator || *at == '\n') && strspn(at + 1 + (at[1] == '"'), "-0123456789") > 0;
    }
    return numbers >= 2 && separators >= width - 1 &&
           (strchr(text, '"') || separators == (width - 1) * breaks);
}

static kiln_code fill_whole_rows(struct grid *grid, const char *text, size_t length, char separator,
                                 const struct reading *reading, unsigned needed) {
    int header;
    TRY(fill(grid, text, length, separator));
    if (grid->rows == 0 || !memchr(text, '"', length))
        return KILN_OK;
    header_search(grid, reading, needed, &header);
    int width = row_end(grid, header)[-1].column + 1;
    for (int r = header + 1; r < grid->rows && width > 2; r++)
        for (const struct cell *cell = row_begin(grid, r); cell < row_end(grid, r); cell++)
            if (strchr(cell_text(grid, cell), '\n') &&
                holds_rows(cell_text(grid, cell), separator, width))
                return error_at(
                    BAD_INPUT("a quote opens here and takes the next rows into its cell: close it, "
                              "and write an inch mark within quotes as \"\""),
                    grid->name, grid->row[r].line);
    return KILN_OK;
}

/* Makes "ring 3"" into "ring 3""" on each line with an odd number of quotes. Returns the first line
 * that it has changed, or 0. */
static long double_inch_marks(const char *from, char separator, char *to) {
    long first = 0;
    for (long line = 1; *from; line++) {
        const char *begin = from, *end = from + strcspn(from, "\n");
        int quotes = 0;
        for (const char *at = begin; at < end; at++)
            quotes += *at == '"';
        for (end += *end == '\n'; from < end; from++) {
            *to++ = *from;
            if (quotes % 2 && from > begin && from[-1] != '"' && from[-1] != separator &&
                strncmp(from, "\"\"", 2) == 0 &&
                (!from[2] || from[2] == separator || from[2] == '\n')) {
                *to++ = '"';
                first = first ? first : line;
            }
        }
    }
    *to = '\0';
    return first;
}

static kiln_code fill_mended(struct grid *grid, const struct source *source, char separator,
                             const struct reading *reading, unsigned needed) {
    kiln_code code =
        fill_whole_rows(grid, source->text, source->length, separator, reading, needed);
    char *mended = code == KILN_BAD_INPUT ? malloc(source->length + source->length / 2 + 2) : NULL;
    long line = mended ? double_inch_marks(source->text, separator, mended) : 0;
    if (line > 0) {
        grid_free(grid);
        code = fill_whole_rows(grid, mended, strlen(mended), separator, reading, needed);
    }
    if (line > 0 && code == KILN_OK)
        reading_notice(reading, "%s:%ld: a quote before the closing one is taken for an inch mark",
                       grid->name, line);
    free(mended);
    return code;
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
    return fill_mended(grid, source, best, reading, needed);
}
