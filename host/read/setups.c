/* --setups and --setup-costs: a matrix with a row for each previous family and a column for each
 * next one, or a list under the header from, to, time. A list of times may have a column of costs
 * too. */
#include "host/model/shop.h"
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
    bool costs;  /* in place of times */
    int list[4]; /* the columns from, to, time and cost; or -1 in a matrix */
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
    static const char *const headings[4][6] = {
        {"from", "previous"},
        {"to", "next"},
        {"time", "setup", "setup time", "setup_time", "duration"},
        {"cost", "setup cost", "setup_cost"}};
    const struct grid *grid = matrix->grid;
    for (matrix->header = 0; matrix->header < grid->rows; matrix->header++) {
        const struct grid_row *row = &grid->row[matrix->header];
        bool names_family = false;
        matrix->list[0] = matrix->list[1] = matrix->list[2] = matrix->list[3] = -1;
        for (const struct cell *cell = grid->cell + row->first;
             cell < grid->cell + row->first + row->cells; cell++) {
            names_family |= cell->column > 0 && is_family(matrix, cell_name(grid, cell));
            for (int h = 0; h < 4; h++)
                matrix->list[h] =
                    is_one_of(cell_text(grid, cell), headings[h]) ? cell->column : matrix->list[h];
        }
        if (MIN(matrix->list[0], MIN(matrix->list[1], matrix->list[2 + matrix->costs])) >= 0)
            return true;
        matrix->list[0] = -1;
        if (names_family)
            return true;
    }
    return false;
}

/* Families that no job has are passed over, so that one matrix serves every day's jobs. */
static kiln_code read_setup(const struct matrix *matrix, const char *from, const char *to,
                            const struct cell *cell, bool cost) {
    const char *text = cell_text(matrix->grid, cell);
    struct fraction time = whole_number(0);
    int64_t seconds;
    if ((from && !is_family(matrix, from)) || !is_family(matrix, to))
        return KILN_OK;
    bool blank = !*text || strcmp(text, "-") == 0;
    if (blank && (!from || strcmp(from, to) != 0))
        return BAD_INPUT("the setup from %.60s to %.60s is empty: write 0 if there is none",
                         from ? from : "the cold oven", to);
    if (!cost && clock_span(text, &seconds))
        TRY(in_units(matrix->instance, whole_number(seconds), &time));
    else if (!blank)
        TRY(cell_number(matrix->grid, cell, matrix->mark, cost ? "setup cost" : "setup time",
                        &time));
    return (cost ? instance_set_setup_cost : instance_set_setup)(matrix->instance, from, to, time);
}

/* Beside times, costs are read only where a shop asks for them. */
static kiln_code read_listed(const struct matrix *matrix) {
    const kiln_instance *instance = matrix->instance;
    const char *from = previous_family(matrix, matrix->list[0]),
               *to = text_at(matrix, matrix->row, matrix->list[1]);
    const struct cell *cost = grid_cell(matrix->grid, matrix->row, matrix->list[3]);
    bool asked = instance->core.ovens > 0 || objective_has(&instance->objective, TERM_SETUP_COST);
    if (!matrix->costs)
        TRY(read_setup(matrix, from, to, grid_cell(matrix->grid, matrix->row, matrix->list[2]),
                       false));
    return matrix->costs || (cost && asked) ? read_setup(matrix, from, to, cost, true) : KILN_OK;
}

static kiln_code read_row(const struct matrix *matrix) {
    const struct grid *grid = matrix->grid;
    const struct grid_row *head = &grid->row[matrix->header];
    if (grid->row[matrix->row].cells == 1 &&
        *cell_text(grid, &grid->cell[grid->row[matrix->row].first]) == '#')
        return KILN_OK;
    if (matrix->list[0] >= 0)
        return read_listed(matrix);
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
                           grid_cell(grid, matrix->row, to->column), matrix->costs));
    return KILN_OK;
}

static bool is_given(const struct matrix *matrix, int from, int to) {
    return (matrix->costs ? given_cost : given_setup)(&matrix->instance->core, from, to) >= 0;
}

/* A misspelt family would otherwise get no setups. A list may leave out pairs, and a matrix may
 * not. */
static kiln_code check_complete(const struct matrix *matrix, const struct reading *reading) {
    const kiln_instance *instance = matrix->instance;
    bool cold = false, starts_cold = false;
    for (int k = 0; k < oven_count(&instance->core); k++)
        starts_cold |= oven_at(&instance->core, k).family == COLD_OVEN;
    for (int family = 0; family < instance->families.count; family++) {
        bool named = is_given(matrix, COLD_OVEN, family);
        cold |= named;
        for (int other = 0; other < instance->core.setup_room && !named; other++)
            named = is_given(matrix, family, other) || is_given(matrix, other, family);
        if (!named)
            return BAD_INPUT("no setup names the jobs' family \"%.60s\"",
                             family_name(instance, family));
    }
    for (int family = 0; family < instance->families.count; family++) {
        for (int other = 0; matrix->list[0] < 0 && other < instance->families.count; other++) {
            if (!is_given(matrix, family, other))
                return BAD_INPUT("there is no setup from %.60s to %.60s: every family of the jobs "
                                 "needs a row and a column",
                                 family_name(instance, family), family_name(instance, other));
        }
    }
    for (int j = 0; j < instance->core.jobs; j++)
        if (instance->core.job[j].family == NO_FAMILY)
            return BAD_INPUT("job %.60s has no family, and so no setups: give it one",
                             instance_id(instance, j));
    if (!cold && starts_cold)
        reading_notice(reading, "%s has no row \"cold\", so the first batch needs no setup",
                       matrix->grid->name);
    return KILN_OK;
}

static kiln_code parse(const struct grid *grid, const struct reading *reading,
                       kiln_instance *instance, bool costs) {
    struct matrix matrix = {.grid = grid,
                            .instance = instance,
                            .costs = costs,
                            .mark = (enum decimal_mark)reading->decimal};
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

kiln_code parse_setups(const struct grid *grid, const struct reading *reading,
                       kiln_instance *instance) {
    return parse(grid, reading, instance, false);
}

kiln_code parse_setup_costs(const struct grid *grid, const struct reading *reading,
                            kiln_instance *instance) {
    return parse(grid, reading, instance, true);
}
