/* --setups: a matrix with a row for each previous family and a column for each next one, or a list
 * under the header from, to, time. */
#include "host/read/dates.h"
#include "host/read/formats.h"
#include "host/read/header.h"
#include "host/read/numerals.h"

#include <strings.h>

struct matrix {
    const struct grid *grid;
    kiln_instance *instance;
    enum decimal_mark mark;
    int header, row;
    int list[3]; /* the columns from, to and time; or -1 in a matrix */
};

static const char *text_at(const struct matrix *matrix, int row, int column) {
    return cell_name(matrix->grid, grid_cell(matrix->grid, row, column));
}

static bool is_family(const struct matrix *matrix, const char *name) {
    return names_find(&matrix->instance->families, name) >= 0;
}

static bool is_one_of(const char *text, const char *const *words) {
    while (*words && strcasecmp(text, *words) != 0)
        words++;
    return *words != NULL;
}

/* NULL for the cold oven. */
static const char *previous_family(const struct matrix *matrix, int column) {
    static const char *const cold[] = {"",        "-",    "cold", "cold oven", "start",
                                       "initial", "none", "null", NULL};
    const char *name = text_at(matrix, matrix->row, column);
    return !is_family(matrix, name) && is_one_of(name, cold) ? NULL : name;
}

/* The first row that is a list's header, or that names one of the jobs' families above a column. */
static bool find_header(struct matrix *matrix) {
    static const char *const headings[3][6] = {
        {"from", "previous"},
        {"to", "next"},
        {"time", "setup", "setup time", "setup_time", "duration"}};
    const struct grid *grid = matrix->grid;
    for (matrix->header = 0; matrix->header < grid->rows; matrix->header++) {
        const struct grid_row *row = &grid->row[matrix->header];
        bool names_family = false;
        matrix->list[0] = matrix->list[1] = matrix->list[2] = -1;
        for (const struct cell *cell = grid->cell + row->first;
             cell < grid->cell + row->first + row->cells; cell++) {
            names_family |= cell->column > 0 && is_family(matrix, cell_name(grid, cell));
            for (int h = 0; h < 3; h++)
                matrix->list[h] =
                    is_one_of(cell_text(grid, cell), headings[h]) ? cell->column : matrix->list[h];
        }
        if (MIN(matrix->list[0], MIN(matrix->list[1], matrix->list[2])) >= 0)
            return true;
        matrix->list[0] = -1;
        if (names_family)
            return true;
    }
    return false;
}

/* Families that no job has are passed over, so that one matrix serves every day's jobs. */
static kiln_code read_setup(const struct matrix *matrix, const char *from, const char *to,
                            const struct cell *cell) {
    const char *text = cell_text(matrix->grid, cell);
    struct fraction time = whole_number(0);
    int64_t seconds;
    if ((from && !is_family(matrix, from)) || !is_family(matrix, to))
        return KILN_OK;
    bool blank = !*text || strcmp(text, "-") == 0;
    if (blank && (!from || strcmp(from, to) != 0))
        return BAD_INPUT("the setup from %.60s to %.60s is empty: write 0 if there is none",
                         from ? from : "the cold oven", to);
    if (clock_span(text, &seconds))
        TRY(in_units(matrix->instance, whole_number(seconds), &time));
    else if (!blank)
        TRY(cell_number(matrix->grid, cell, matrix->mark, "setup time", &time));
    return instance_set_setup(matrix->instance, from, to, time);
}

static kiln_code read_row(const struct matrix *matrix) {
    const struct grid *grid = matrix->grid;
    const struct grid_row *head = &grid->row[matrix->header];
    if (grid->row[matrix->row].cells == 1 &&
        *cell_text(grid, &grid->cell[grid->row[matrix->row].first]) == '#')
        return KILN_OK;
    if (matrix->list[0] >= 0)
        return read_setup(matrix, previous_family(matrix, matrix->list[0]),
                          text_at(matrix, matrix->row, matrix->list[1]),
                          grid_cell(grid, matrix->row, matrix->list[2]));
    const char *from = previous_family(matrix, 0);
    bool has_column = !from;
    for (int c = 0; c < head->cells && !has_column; c++)
        has_column = strcmp(cell_name(grid, &grid->cell[head->first + c]), from) == 0;
    if (!has_column)
        return BAD_INPUT(
            "the row \"%.60s\" has no column of its name; if it is the cold oven's, name it cold",
            from);
    for (const struct cell *to = grid->cell + head->first;
         to < grid->cell + head->first + head->cells; to++)
        if (to->column > 0)
            TRY(read_setup(matrix, from, cell_name(grid, to),
                           grid_cell(grid, matrix->row, to->column)));
    return KILN_OK;
}

/* A misspelt family would otherwise get no setups. A list may leave out pairs, and a matrix may
 * not. */
static kiln_code check_complete(const struct matrix *matrix, const struct reading *reading) {
    const kiln_instance *instance = matrix->instance;
    bool cold = false;
    for (int family = 0; family < instance->families.count; family++) {
        cold |= given_setup(&instance->core, COLD_OVEN, family) >= 0;
        if (!has_setups(instance, family))
            return BAD_INPUT("no setup names the jobs' family \"%.60s\"",
                             family_name(instance, family));
    }
    for (int family = 0; family < instance->families.count; family++) {
        for (int other = 0; matrix->list[0] < 0 && other < instance->families.count; other++) {
            if (given_setup(&instance->core, family, other) < 0)
                return BAD_INPUT("there is no setup from %.60s to %.60s: every family of the jobs "
                                 "needs a row and a column",
                                 family_name(instance, family), family_name(instance, other));
        }
    }
    for (int j = 0; j < instance->core.jobs; j++)
        if (instance->core.job[j].family == NO_FAMILY)
            return BAD_INPUT("job %.60s has no family, and so no setups: give it one",
                             instance_id(instance, j));
    if (!cold)
        reading_notice(reading, "%s has no row \"cold\", so the first batch needs no setup",
                       matrix->grid->name);
    return KILN_OK;
}

kiln_code parse_setups(const struct grid *grid, const struct reading *reading,
                       kiln_instance *instance) {
    struct matrix matrix = {
        .grid = grid, .instance = instance, .mark = (enum decimal_mark)reading->decimal};
    if (instance->families.count == 0)
        return error_at(
            BAD_INPUT(
                "these are setups between families, but the jobs have none; see --family-column"),
            grid->name, 0);
    if (!find_header(&matrix))
        return error_at(BAD_INPUT("no row names the jobs' families, such as %.60s, above their "
                                  "columns, or reads from, to, time",
                                  family_name(instance, 0)),
                        grid->name, 1);
    for (const struct cell *cell = grid->cell + grid->row[matrix.header].first;
         !matrix.mark && cell < grid->cell + grid->cells; cell++)
        if (!cell->native && !is_family(&matrix, cell_name(grid, cell)) &&
            !cell_text(grid, cell)[strspn(cell_text(grid, cell), "0123456789.,")])
            matrix.mark = numeral_evidence(cell_text(grid, cell));
    for (matrix.row = matrix.header + 1; matrix.row < grid->rows; matrix.row++)
        TRY(error_at(read_row(&matrix), grid->name, grid->row[matrix.row].line));
    return error_at(check_complete(&matrix, reading), grid->name, grid->row[matrix.header].line);
}
