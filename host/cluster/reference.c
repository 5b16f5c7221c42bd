#include "host/cluster/reference.h"

#include <math.h>
#include <strings.h>

static int by_name(const void *left, const void *right) {
    return strcmp(((const struct known *)left)->name, ((const struct known *)right)->name);
}

static bool is_one_of(const char *text, const char *a, const char *b, const char *c) {
    return !strcasecmp(text, a) || !strcasecmp(text, b) || !strcasecmp(text, c);
}

static kiln_code read_row(const struct grid *grid, int row, struct known *known) {
    *known = (struct known){NULL, -(double)INFINITY, (double)INFINITY};
    for (int c = 0; c < grid->row[row].cells; c++) {
        const struct cell *cell = &grid->cell[grid->row[row].first + c];
        const char *heading = cell_text(grid, grid_cell(grid, 0, cell->column));
        bool low = is_one_of(heading, "optimum", "lb", "published_lb");
        bool high = is_one_of(heading, "optimum", "ub", "published_ub") ||
                    !strcasecmp(heading, "best_known");
        struct fraction number = {0, 1};
        if (low || high)
            TRY(number_parse(cell_text(grid, cell), heading, &number));
        double value = (double)number.numerator / (double)number.denominator;
        known->low = low ? MAX(known->low, value) : known->low;
        known->high = high ? MIN(known->high, value) : known->high;
        known->name = strcasecmp(heading, "instance") == 0 ? cell_text(grid, cell) : known->name;
    }
    return known->name ? KILN_OK : BAD_INPUT("this row has nothing under \"instance\"");
}

static kiln_code read_table(struct reference *reference, struct source *source, const char *path) {
    struct grid *grid = &reference->grid;
    TRY(source_load(source, path));
    TRY(source_decode(source, NULL));
    TRY(grid_from_csv(grid, source, &(struct reading){.column[FIELD_JOB] = "instance"},
                      1U << FIELD_JOB));
    if (!(reference->known = calloc((size_t)grid->rows + 1, sizeof *reference->known)))
        return OUT_OF_MEMORY();
    bool any = false;
    for (int row = 1; row < grid->rows; row++) {
        struct known *known = &reference->known[reference->count++];
        TRY(error_at(read_row(grid, row, known), path, grid->row[row].line));
        any |= isfinite(known->low) || isfinite(known->high);
    }
    qsort(reference->known, (size_t)reference->count, sizeof *reference->known, by_name);
    return any ? KILN_OK
               : error_at(BAD_INPUT("a reference needs values under \"optimum\", \"lb\" or \"ub\""),
                          path, 1);
}

kiln_code reference_load(struct reference *reference, const char *path) {
    *reference = (struct reference){.grid.name = path};
    struct source source = {0};
    kiln_code code = path ? read_table(reference, &source, path) : KILN_OK;
    free(source.text);
    return code;
}

void reference_free(struct reference *reference) {
    grid_free(&reference->grid);
    free(reference->known);
}

const struct known *reference_find(const struct reference *reference, const char *name) {
    return reference->count ? bsearch(&(struct known){.name = name}, reference->known,
                                      (size_t)reference->count, sizeof *reference->known, by_name)
                            : NULL;
}
