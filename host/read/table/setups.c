/* --setups and --setup-costs: a matrix with a row for each previous family and a column for each
 * next one, or a list under the header from, to, time. A list of times may have a column of costs
 * too. */
#include "host/model/calendar.h"
#include "host/model/shop.h"
#include "host/read/bad_rows.h"
#include "host/read/table/quantities.h"

#include <stdio.h>

enum { FROM, TO, TIMES, COSTS, UNITS, LIST_COLUMNS };

static const char *const list_headings[LIST_COLUMNS] = {
    " from previous prev before fromrecipe fromfamily previousrecipe previousfamily von vorher "
    "vorganger de depuis desde da van fran z из от 前 从 ",
    " to next after torecipe tofamily nextrecipe nextfamily nach zu nachher nachfolger a vers "
    "hacia para naar till do na в к 後 到 ",
    " time setup setuptime duration changeover changeovertime minutes hours zeit rustzeit dauer "
    "temps duree tiempo tempo tijd время ",
    " cost setupcost kosten rustkosten cout coste costo ", unit_words};
static const char cold_names[] =
    " cold coldoven start initial none null kalt froid frio freddo koud ";
static const char any_names[] =
    " any all other others anyother default else alle andere sonstige beliebig tous toutes autre "
    "autres todos todas otros cualquiera tutti altri ";

/* Beside the numbers of the families. */
enum { ANY_FAMILY = -10, OTHER_FAMILY };

struct matrix {
    const struct grid *grid;
    const struct reading *reading;
    kiln_instance *instance;
    enum decimal_mark mark;
    struct label label; /* of the times */
    int header, row;
    bool costs;             /* in place of times */
    bool transposed;        /* its rows are the next family */
    int list[LIST_COLUMNS]; /* the columns; -1 in a matrix */
    bool has_wildcard;
    struct names passed_over;
};

static const char *text_at(const struct matrix *matrix, int row, int column) {
    return cell_name(matrix->grid, grid_cell(matrix->grid, row, column));
}

static int family_named(const struct matrix *matrix, const char *name) {
    int family = names_find(&matrix->instance->families, name);
    if (family >= 0)
        return family;
    if (!*name || strcmp(name, "-") == 0 || text_among(name, cold_names))
        return COLD_OVEN;
    return !name[strspn(name, "*%?()")] || text_among(name, any_names) ? ANY_FAMILY : OTHER_FAMILY;
}

/* The first row that is a list's header, or that names one of the jobs' families above a column. */
static bool find_header(struct matrix *matrix) {
    const struct grid *grid = matrix->grid;
    for (matrix->header = 0; matrix->header < MIN(grid->rows, HEADER_ROWS); matrix->header++) {
        bool names_family = false;
        memset(matrix->list, -1, sizeof matrix->list);
        for (const struct cell *cell = row_begin(grid, matrix->header);
             cell < row_end(grid, matrix->header); cell++) {
            struct heading heading = heading_of(cell_text(grid, cell));
            names_family |= cell->column > 0 && family_named(matrix, cell_name(grid, cell)) >= 0;
            for (int h = 0; h < LIST_COLUMNS; h++)
                if (word_among(heading.stem, list_headings[h]) ||
                    word_among(heading.all, list_headings[h]))
                    matrix->list[h] = cell->column;
        }
        if (MIN(matrix->list[FROM], MIN(matrix->list[TO], matrix->list[TIMES + matrix->costs])) >=
            0)
            return true;
        memset(matrix->list, -1, sizeof matrix->list);
        if (names_family)
            return true;
    }
    return false;
}

/* In a corner such as "to \ from" the rows come first, unless arrows or words say otherwise. */
static bool corner_transposes(const char *corner) {
    char folded[WORD_BYTES], word[WORD_BYTES];
    int place[2] = {0}, words = 0, rows = 0, columns = 0;
    fold_words(folded, sizeof folded, corner);
    for (const char *at = folded; next_word(&at, word);) {
        words++;
        for (int h = FROM; h <= TO; h++)
            place[h] = !place[h] && word_among(word, list_headings[h]) ? words : place[h];
        rows = word_among(word, " row rows zeile zeilen ligne lignes ") ? words : rows;
        columns =
            word_among(word, " column columns spalte spalten colonne colonnes ") ? words : columns;
    }
    const char *down = strstr(corner, "\u2193"), *right = strstr(corner, "\u2192");
    bool columns_first = (down && right && right < down) || (rows && columns && columns < rows);
    return place[FROM] && place[TO] && (place[TO] < place[FROM]) != columns_first;
}

/* From the heading of the times or the corner, a title above them, or the sheet's name. */
static kiln_code find_unit(struct matrix *matrix) {
    const struct grid *grid = matrix->grid;
    const char *heading = text_at(matrix, matrix->header, MAX(matrix->list[TIMES], 0));
    struct column column = {.label = label_of_heading(heading, true)};
    for (const struct cell *cell = grid->cell;
         cell <= row_begin(grid, matrix->header) && !label_is_known(&column.label); cell++) {
        const char *text =
            cell < row_begin(grid, matrix->header) ? cell_text(grid, cell) : grid->sheet;
        struct label title =
            label_of_heading(strpbrk(text, "0123456789") && !strpbrk(text, "([") ? "" : text, true);
        column.label = title.unit.measure == TIME || title.colon ? title : column.label;
    }
    TRY(given_label(matrix->reading, heading, -2, "setups", true, &column));
    matrix->label = column.label;
    if (column.label.unit.measure == TIME && !matrix->instance->unit_seconds) {
        reading_notice(matrix->reading,
                       "%s: the setups are in %s, so the jobs' times are taken to be too; if not, "
                       "give their --unit",
                       grid->name, column.label.unit.name);
        matrix->label = (struct label){0};
    }
    return KILN_OK;
}

static int64_t given(const struct matrix *matrix, bool cost, int from, int to) {
    return (cost ? given_cost : given_setup)(&matrix->instance->core, from, to);
}

static kiln_code set(const struct matrix *matrix, bool cost, int from, int to,
                     struct fraction value) {
    kiln_instance *instance = matrix->instance;
    return (cost ? instance_set_setup_cost : instance_set_setup)(
        instance, from == COLD_OVEN ? NULL : family_name(instance, from), family_name(instance, to),
        value);
}

/* A wildcard stands for each other family that has no setup of its own. */
static kiln_code set_any(struct matrix *matrix, bool cost, int from, int to,
                         struct fraction value) {
    const kiln_instance *instance = matrix->instance;
    int families = instance->families.count;
    if (families > MAX_SETUP_FAMILIES)
        return set(matrix, cost, 0, 0, value);
    for (int after = MAX(to, 0); after < (to == ANY_FAMILY ? families : to + 1); after++)
        for (int before = from == ANY_FAMILY ? 0 : from;
             before < (from == ANY_FAMILY ? families : from + 1); before++)
            if (before != after && given(matrix, cost, before, after) < 0)
                TRY(set(matrix, cost, before, after, value));
    return KILN_OK;
}

static kiln_code read_value(const struct matrix *matrix, const struct cell *cell, bool cost,
                            struct fraction *value) {
    const struct cell *unit = grid_cell(matrix->grid, matrix->row, matrix->list[UNITS]);
    struct label label = unit ? label_of(cell_text(matrix->grid, unit), true) : matrix->label;
    TRY(cell_check(matrix->grid, cell, "setup"));
    return cost ? cell_number(matrix->grid, cell, matrix->mark, "setup cost", value)
                : cell_time(matrix->grid, cell, matrix->mark, &label, matrix->instance,
                            "setup time", "setups", value);
}

/* The pairs come first, in pass 0; then "from any", "to any" and "any to any". Families that no job
 * has are passed over, so that one matrix serves every day's jobs. */
static kiln_code read_setup(struct matrix *matrix, int pass, const char *from, const char *to,
                            const struct cell *cell, bool cost) {
    const char *text = cell_text(matrix->grid, cell);
    struct fraction value = whole_number(0);
    int before = family_named(matrix, from), after = family_named(matrix, to), number;
    if (before == OTHER_FAMILY || after == OTHER_FAMILY || after == COLD_OVEN) {
        const char *name = before == OTHER_FAMILY ? from : to;
        return pass == 0 && *name && strlen(name) <= MAX_ID_BYTES
                   ? names_intern(&matrix->passed_over, "family", name, &number)
                   : KILN_OK;
    }
    matrix->has_wildcard |= before == ANY_FAMILY || after == ANY_FAMILY;
    if (pass != (before == ANY_FAMILY) + 2 * (after == ANY_FAMILY))
        return KILN_OK;
    bool blank = !*text || strcmp(text, "-") == 0;
    if (blank && before != after)
        return BAD_INPUT("the setup from %.60s to %.60s is empty: write 0 if there is none",
                         before == COLD_OVEN ? "the cold oven" : from, to);
    if (!blank)
        TRY(read_value(matrix, cell, cost, &value));
    if (pass > 0)
        return set_any(matrix, cost, before, after, value);
    return (cost ? instance_set_setup_cost : instance_set_setup)(
        matrix->instance, before == COLD_OVEN ? NULL : from, to, value);
}

/* Beside times, costs are read only where a shop asks for them. */
static bool wants_costs(const struct matrix *matrix) {
    return matrix->costs || matrix->instance->core.ovens > 0 ||
           objective_has(&matrix->instance->objective, TERM_SETUP_COST);
}

static kiln_code read_listed(struct matrix *matrix, int pass) {
    const struct grid *grid = matrix->grid;
    const char *from = text_at(matrix, matrix->row, matrix->list[FROM]),
               *to = text_at(matrix, matrix->row, matrix->list[TO]);
    const struct cell *cost = grid_cell(grid, matrix->row, matrix->list[COSTS]);
    for (int h = FROM; h <= TO && pass == 0; h++)
        TRY(cell_check(grid, grid_cell(grid, matrix->row, matrix->list[h]), "family"));
    if (!matrix->costs)
        TRY(read_setup(matrix, pass, from, to, grid_cell(grid, matrix->row, matrix->list[TIMES]),
                       false));
    return matrix->costs || (cost && wants_costs(matrix))
               ? read_setup(matrix, pass, from, to, cost, true)
               : KILN_OK;
}

static kiln_code read_row(struct matrix *matrix, int pass) {
    const struct grid *grid = matrix->grid;
    const struct cell *first = row_begin(grid, matrix->header),
                      *end = row_end(grid, matrix->header);
    if (grid->row[matrix->row].cells == 1 && *cell_text(grid, row_begin(grid, matrix->row)) == '#')
        return KILN_OK;
    const struct cell *last = row_end(grid, matrix->row) - 1;
    if (pass == 0 && grid->separator == ',' && last->column > end[-1].column &&
        is_digits(cell_text(grid, last)))
        return BAD_INPUT("the row has more cells than the header: if a comma has split a number, "
                         "put that in quotes");
    if (matrix->list[FROM] >= 0)
        return read_listed(matrix, pass);
    const char *own = text_at(matrix, matrix->row, 0);
    int family = family_named(matrix, own);
    bool has_column = pass > 0 || family == COLD_OVEN || family == ANY_FAMILY;
    char key[WORD_BYTES], other[WORD_BYTES];
    fold_name(key, sizeof key, own);
    for (const struct cell *head = first; head < end && !has_column; head++) {
        fold_name(other, sizeof other, cell_name(grid, head));
        has_column =
            strcmp(key, other) == 0 || family_named(matrix, cell_name(grid, head)) == ANY_FAMILY;
    }
    if (!has_column)
        return BAD_INPUT(
            "the row \"%.60s\" has no column of its name; if it is the cold oven's, name it cold",
            own);
    for (const struct cell *head = first + (first->column == 0); head < end; head++)
        TRY(read_setup(matrix, pass, matrix->transposed ? cell_name(grid, head) : own,
                       matrix->transposed ? own : cell_name(grid, head),
                       grid_cell(grid, matrix->row, head->column), matrix->costs));
    return KILN_OK;
}

/* A misspelt family would otherwise get no setups. A list may leave out pairs, and a matrix may
 * not. */
static kiln_code check_complete(const struct matrix *matrix) {
    const kiln_instance *instance = matrix->instance;
    bool cold = false, starts_cold = false;
    for (int k = 0; k < oven_count(&instance->core); k++)
        starts_cold |= oven_at(&instance->core, k).family == COLD_OVEN;
    for (int family = 0; family < instance->families.count; family++) {
        bool named = given(matrix, matrix->costs, COLD_OVEN, family) >= 0;
        cold |= named;
        for (int other = 0; other < instance->core.setup_room && !named; other++)
            named = given(matrix, matrix->costs, family, other) >= 0 ||
                    given(matrix, matrix->costs, other, family) >= 0;
        if (!named && !(matrix->has_wildcard && instance->families.count == 1))
            return BAD_INPUT("no setup names the jobs' family \"%.60s\"",
                             family_name(instance, family));
    }
    for (int family = 0; family < instance->families.count; family++)
        for (int other = 0; matrix->list[FROM] < 0 && other < instance->families.count; other++)
            if (given(matrix, matrix->costs, family, other) < 0 &&
                !(matrix->has_wildcard && family == other))
                return BAD_INPUT("there is no setup from %.60s to %.60s: every family of the jobs "
                                 "needs a row and a column",
                                 family_name(instance, family), family_name(instance, other));
    for (int j = 0; j < instance->core.jobs; j++)
        if (instance->core.job[j].family == NO_FAMILY)
            return BAD_INPUT("job %.60s has no family, and so no setups: give it one",
                             instance_id(instance, j));
    if (!cold && starts_cold)
        reading_notice(matrix->reading, "%s has no %s \"cold\", so the first batch needs no setup",
                       matrix->grid->name, matrix->transposed ? "column" : "row");
    return KILN_OK;
}

static void tell_of_setups(const struct matrix *matrix) {
    const struct grid *grid = matrix->grid;
    const struct reading *reading = matrix->reading;
    const struct names *others = &matrix->passed_over;
    const char *unit = matrix->costs                ? ""
                       : matrix->label.unit.measure ? matrix->label.unit.name
                       : matrix->instance->unit_seconds
                           ? unit_symbol(matrix->instance->unit_seconds)
                           : "";
    char list[400] = "";
    reading_understood(reading, "  setup %s from %s: %s%s%s", matrix->costs ? "costs" : "times",
                       grid->name,
                       matrix->list[FROM] >= 0 ? "a list"
                       : matrix->transposed    ? "a row for each next family"
                                               : "a row for each previous family",
                       !*unit || matrix->list[UNITS] >= 0 ? ""
                       : matrix->label.unit.measure       ? ", in "
                                                          : ", taken to be in ",
                       matrix->list[UNITS] >= 0 ? "" : unit);
    for (int n = 0; n < MIN(others->count, 8); n++)
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s\"%.40s\"", n ? ", " : "",
                 name_of(others, n));
    if (others->count)
        reading_notice(reading, "%s: the setups of %s%s are left out, as no job has that family",
                       grid->name, list, others->count > 8 ? " and more" : "");
    if (matrix->has_wildcard)
        reading_notice(reading,
                       "%s: a wildcard such as * stands for each other family that has no row of "
                       "its own, and not for the cold oven",
                       grid->name);
    for (const struct cell *cell = row_begin(grid, matrix->header);
         matrix->list[FROM] >= 0 &&
         cell < MIN(row_end(grid, matrix->header), row_begin(grid, matrix->header) + 20);
         cell++) {
        bool used = text_among(cell_text(grid, cell), note_headings);
        for (int h = 0; h < LIST_COLUMNS; h++)
            used |= matrix->list[h] == cell->column && (h != COSTS || wants_costs(matrix));
        if (!used)
            reading_notice(reading,
                           "%s: the column \"%.40s\" is left out; a setup has from, to and time, "
                           "and under --objective setup-cost a cost",
                           grid->name, cell_text(grid, cell));
    }
}

static kiln_code read_matrix(struct matrix *matrix) {
    const struct grid *grid = matrix->grid;
    struct bad_rows bad = {0};
    int line = grid->row[matrix->header].line;
    matrix->transposed =
        matrix->list[FROM] < 0 && corner_transposes(text_at(matrix, matrix->header, 0));
    if (!matrix->costs)
        TRY(error_at(find_unit(matrix), grid->name, line));
    for (const struct cell *cell = row_begin(grid, matrix->header);
         !matrix->mark && cell < grid->cell + grid->cells; cell++)
        if (!cell->native && numeral_length(cell_text(grid, cell)) > 0 && cell->column > 0 &&
            cell >= row_end(grid, matrix->header) &&
            family_named(matrix, cell_name(grid, cell)) < 0)
            matrix->mark = numeral_evidence(cell_text(grid, cell));
    for (int pass = 0; pass < (matrix->has_wildcard ? 4 : 1); pass++)
        for (matrix->row = matrix->header + 1; matrix->row < grid->rows; matrix->row++)
            TRY(bad_rows_add(
                &bad, error_at(read_row(matrix, pass), grid->name, grid->row[matrix->row].line),
                grid->name));
    TRY(bad_rows_end(&bad, grid->name));
    tell_of_setups(matrix);
    return error_at(check_complete(matrix), grid->name, line);
}

static kiln_code parse(const struct grid *grid, const struct reading *reading,
                       kiln_instance *instance, bool costs) {
    struct matrix matrix = {.grid = grid,
                            .reading = reading,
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
    kiln_code code = read_matrix(&matrix);
    names_free(&matrix.passed_over);
    return code;
}

kiln_code parse_setups(const struct grid *grid, const struct reading *reading,
                       kiln_instance *instance) {
    return parse(grid, reading, instance, false);
}

kiln_code parse_setup_costs(const struct grid *grid, const struct reading *reading,
                            kiln_instance *instance) {
    return parse(grid, reading, instance, true);
}
