/* Where a column's unit comes from: an option, a row of units, its heading, or a column beside it.
 */
#include "host/read/table/table.h"

#include <stdio.h>

static bool is_time(enum field field) {
    return TIME_FIELDS >> field & 1;
}

/* The row below the header, if it has no number under any field, and a unit under one. */
static bool is_units_row(const struct table *table, int row) {
    bool has_unit = false;
    for (enum field field = 0; field < FIELDS; field++) {
        const struct cell *cell = grid_cell(table->grid, row, table->header.column[field]);
        const char *text = cell_text(table->grid, cell);
        if (!cell || cell->is_copy || !((TIME_FIELDS | SIZE_FIELDS) >> field & 1))
            continue;
        struct label label = label_of(text, is_time(field));
        if (numeral_length(text) > 0 || is_date(text) ||
            (strpbrk(text, "0123456789") && !label_is_known(&label)))
            return false;
        has_unit |= label_is_known(&label) || strchr("([", *text);
    }
    return has_unit;
}

/* Splits COLUMN=UNIT, and returns the unit or NULL. */
static const char *split_option(const char *option, char column[WORD_BYTES]) {
    const char *sign = strrchr(option, '=');
    snprintf(column, WORD_BYTES, "%.*s", sign ? (int)(sign - option) : 0, option);
    return sign ? sign + 1 : NULL;
}

kiln_code given_label(const struct reading *reading, const char *heading, int column,
                      const char *name, bool of_time, struct column *given) {
    for (int i = 0; i < reading->column_units.count; i++) {
        char named[WORD_BYTES];
        const char *unit = split_option(reading->column_units.text[i], named);
        struct heading own = heading_of(heading);
        if (!unit || (!option_names(named, &own, reading->sheet_of ? -2 : column) &&
                      strcmp(named, name) != 0))
            continue;
        given->label = label_of(unit, of_time);
        given->is_given = true;
        if (of_time && !label_is_known(&given->label) && strcmp(unit, "none") != 0)
            return BAD_INPUT("--column-unit: \"%.40s\" is not s, min, h, d, mm:ss, date or none",
                             unit);
    }
    return KILN_OK;
}

kiln_code check_given_labels(const struct table *table) {
    const struct reading *reading = table->reading;
    for (int i = 0; i < reading->column_units.count; i++) {
        char named[WORD_BYTES];
        bool found = false;
        if (!split_option(reading->column_units.text[i], named))
            return BAD_INPUT("--column-unit takes a column and its unit, as in \"Soak=min\"");
        for (enum field field = 0; field < FIELDS; field++) {
            struct heading heading = heading_of(heading_in(table, field));
            found |= has_column(table, field) && (TIME_FIELDS | SIZE_FIELDS) >> field & 1 &&
                     (option_names(named, &heading, table->header.column[field]) ||
                      strcmp(named, field_names[field]) == 0);
        }
        if (!found && !word_among(named, " setups capacity ") && !side_file(reading, SIDE_OVENS) &&
            !table->grid->sides && !reading->side[SIDE_CLOSED])
            return BAD_INPUT("--column-unit names \"%.60s\", which is no column of times or sizes",
                             named);
    }
    return KILN_OK;
}

/* How many of the column's first cells are known units, and how many are not. */
static void count_units(const struct table *table, int column, bool of_time, int count[2]) {
    count[0] = count[1] = 0;
    for (int row = MAX(table->header.row, table->units_row) + 1;
         row < MIN(table->grid->rows, table->header.row + SAMPLE_ROWS); row++) {
        const char *text = cell_text(table->grid, grid_cell(table->grid, row, column));
        if (*text && table_row_kind(table, row) == DATA_ROW)
            count[unit_named(text, of_time).measure == NO_MEASURE]++;
    }
}

/* As in "Duration unit" or "Unit of size". */
static bool names_field(const char *heading, enum field field) {
    char folded[WORD_BYTES], word[WORD_BYTES];
    fold_words(folded, sizeof folded, heading);
    for (const char *at = folded; next_word(&at, word);) {
        struct heading own = heading_of(word);
        if (strlen(word) > 2 &&
            (heading_rank(&own, field) ||
             (field == FIELD_DURATION && word_among(word, " timeunit zeiteinheit "))))
            return true;
    }
    return false;
}

/* One that names the field; or that holds units and is next to it; or the units of time that are
 * next to no other number. */
static bool holds_units_of(const struct table *table, enum field field, int column) {
    const struct grid *grid = table->grid;
    const char *text = heading_text(&table->header, grid, column);
    struct heading heading = heading_of(text);
    bool is_named = has_word_among(text, unit_words),
         is_next = column == table->header.column[field] + 1;
    int count[2];
    if (table_uses(table, column) || (!is_named && !is_next) ||
        is_ignored(table->reading, &heading, column))
        return false;
    count_units(table, column, is_time(field), count);
    const char *first = cell_text(grid, grid_cell(grid, grid->rows - 1, column));
    if (!is_named)
        return count[0] > 0 && count[1] == 0 && (!*text || strlen(first) > 1 || *first >= 'a');
    if (names_field(text, field) || is_next)
        return count[0] > 0 ||
               (names_field(text, field) && is_time(field) && !looks_numeric(first));
    return count[0] > 0 && count[1] == 0 && word_among(heading.all, unit_words) &&
           (field == FIELD_DURATION || field == FIELD_SIZE) &&
           !looks_numeric(cell_text(grid, grid_cell(grid, grid->rows - 1, column - 1)));
}

static kiln_code label_column(struct table *table, enum field field) {
    struct column *own = &table->column[field];
    int column = table->header.column[field];
    const struct cell *below =
        table->units_row ? grid_cell(table->grid, table->units_row, column) : NULL;
    own->label = label_of_heading(heading_in(table, field), is_time(field));
    if (below && !below->is_copy) {
        struct label label = label_of(cell_text(table->grid, below), is_time(field));
        own->label = label_is_known(&label) || label.unit.measure ? label : own->label;
    }
    TRY(given_label(table->reading, heading_in(table, field), column, field_names[field],
                    is_time(field), own));
    if (!own->is_given && holds_units_of(table, field, column + 1))
        own->unit_column = column + 1;
    for (const struct cell *cell = row_begin(table->grid, table->header.row);
         !own->is_given && own->unit_column < 0 && cell < row_end(table->grid, table->header.row);
         cell++)
        if (holds_units_of(table, field, cell->column))
            own->unit_column = cell->column;
    if (DATE_FIELDS >> field & 1 && !table_uses(table, column + 1) &&
        completes_dates(&table->header, table->grid, column + 1)) {
        struct heading heading = heading_of(heading_text(&table->header, table->grid, column + 1));
        own->clock_column = is_ignored(table->reading, &heading, column + 1) ? -1 : column + 1;
    }
    return KILN_OK;
}

kiln_code find_units(struct table *table, unsigned fields) {
    if (table->header.row + 1 < table->grid->rows && is_units_row(table, table->header.row + 1))
        table->units_row = table->header.row + 1;
    for (enum field field = 0; field < FIELDS; field++)
        if ((fields & (TIME_FIELDS | SIZE_FIELDS)) >> field & 1 && has_column(table, field))
            TRY(label_column(table, field));
    return KILN_OK;
}
