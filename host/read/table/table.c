#include "host/read/table/table.h"

#include "host/model/shop.h"
#include "host/model/text.h"
#include "host/read/bad_rows.h"

#include <stdio.h>
#include <strings.h>

kiln_code table_open(struct table *table, const struct grid *grid, const struct reading *reading,
                     unsigned needed) {
    *table = (struct table){.grid = grid,
                            .reading = reading,
                            .mark = (enum decimal_mark)reading->decimal,
                            .order = (enum date_order)reading->date_order,
                            .dating.end_of_day = reading->end_of_day};
    for (int field = 0; field < FIELDS; field++)
        table->column[field].unit_column = table->column[field].clock_column = -1;
    TRY(header_read(&table->header, grid, reading, needed));
    table->row = table->header.row;
    return KILN_OK;
}

static bool same_rows(const struct grid *grid, int a, int b) {
    bool same = grid->row[a].cells == grid->row[b].cells;
    for (int c = 0; same && c < grid->row[a].cells; c++) {
        const char *own = cell_text(grid, row_begin(grid, a) + c),
                   *other = cell_text(grid, row_begin(grid, b) + c);
        same = *own == *other && strcmp(own, other) == 0;
    }
    return same;
}

/* Whether every cell that counts is merged with the one above it. */
static bool is_merged(const struct table *table, int row) {
    bool has_copy = false;
    for (const struct cell *cell = row_begin(table->grid, row); cell < row_end(table->grid, row);
         cell++)
        has_copy |= cell->is_copy;
    for (const struct cell *cell = row_begin(table->grid, row);
         has_copy && cell < row_end(table->grid, row); cell++)
        has_copy = cell->is_copy || !table_uses(table, cell->column);
    return has_copy;
}

enum row_kind table_row_kind(const struct table *table, int row) {
    const struct grid *grid = table->grid;
    const struct cell *first = row_begin(grid, row);
    if (*cell_text(grid, first) == '#' &&
        (grid->row[row].cells == 1 || (!strpbrk(cell_text(grid, first + 1), "0123456789") &&
                                       cell_check(grid, first, "") == KILN_OK)))
        return COMMENT_ROW;
    if (table->units_row && same_rows(grid, row, table->units_row))
        return UNITS_ROW;
    return same_rows(grid, row, table->header.row)                    ? HEADER_AGAIN
           : grid->row[row].is_hidden && table->reading->visible_rows ? SKIPPED_HIDDEN_ROW
           : !grid->separator && is_merged(table, row)                ? MERGED_ROW
                                                                      : DATA_ROW;
}

bool table_next(struct table *table) {
    while (++table->row < table->grid->rows)
        if (table_row_kind(table, table->row) == DATA_ROW)
            return true;
    table->row = table->header.row;
    return false;
}

kiln_code table_each(struct table *table, kiln_code (*read)(struct table *table, void *context),
                     void *context) {
    struct bad_rows bad = {0};
    while (table_next(table))
        TRY(bad_rows_add(&bad, at_row(table, read(table, context)), table->grid->name));
    return bad_rows_end(&bad, table->grid->name);
}

bool table_uses(const struct table *table, int column) {
    bool used = false;
    for (int field = 0; field < FIELDS; field++)
        used |= table->header.column[field] == column ||
                table->column[field].unit_column == column ||
                table->column[field].clock_column == column;
    return used && column >= 0;
}

kiln_code check_cells(const struct table *table) {
    const struct grid *grid = table->grid;
    for (const struct cell *cell = row_begin(grid, table->row); cell < row_end(grid, table->row);
         cell++)
        if (cell_check(grid, cell, "") != KILN_OK && table_uses(table, cell->column)) {
            char what[80];
            snprintf(what, sizeof what, "cell under \"%.40s\"",
                     heading_text(&table->header, grid, cell->column));
            return cell_check(grid, cell, what);
        }
    return KILN_OK;
}

/* One number or date that can be read in one way only settles it for the whole table. */
kiln_code table_use(struct table *table, unsigned needed, unsigned optional) {
    const unsigned texts = FIELD(JOB) | FIELD(FAMILY) | FIELD(FORMAT) | FIELD(OVENS) | FIELD(OVEN) |
                           FIELD(LAST_FAMILY) | FIELD(SHIFTS) | FIELD(AVAILABLE) | FIELD(PIN);
    TRY(header_find(&table->header, table->grid, table->reading, needed, optional));
    TRY(find_units(table, needed | optional));
    unsigned numeric = (needed | optional) & ~texts;
    for (enum field field = 0; field < FIELDS; field++)
        numeric &= ~((unsigned)(table->header.column[field] < 0) << field);
    while (numeric && table_next(table))
        for (unsigned rest = numeric; rest; rest &= rest - 1) {
            const struct cell *cell = cell_of(table, (enum field)__builtin_ctz(rest));
            const char *text = cell_text(table->grid, cell);
            if (!cell || cell->native || is_digits(text))
                continue;
            if (is_date(text))
                table->order = table->order ? table->order : date_evidence(text);
            else
                table->mark = table->mark ? table->mark : numeral_evidence(text);
        }
    return KILN_OK;
}

#define PARTINGS ",;|/+& \n"

/* A name may itself hold such marks, so it is the longest that the text begins with. */
static kiln_code next_oven(const kiln_instance *instance, const char **text, int *oven) {
    char name[MAX_ID_BYTES + 1];
    for (size_t length = strnlen(*text, MAX_ID_BYTES); length > 0; length--) {
        if (!strchr(PARTINGS, (*text)[length]))
            continue;
        snprintf(name, length + 1, "%s", *text);
        if ((*oven = names_find(&instance->ovens, name)) >= 0) {
            *text += length;
            return KILN_OK;
        }
    }
    size_t length = text_trimmed(*text, MIN(strcspn(*text, ",;|/+&\n"), MAX_ID_BYTES));
    snprintf(name, length + 1, "%s", *text);
    *text += length;
    return find_oven(instance, name, oven);
}

kiln_code ovens_in(const struct table *table, const kiln_instance *instance, enum field field,
                   struct oven_set *ovens) {
    const char *text = name_in(table, field);
    bool all =
        !*text || (names_find(&instance->ovens, text) < 0 &&
                   (!strcasecmp(text, "all") || !strcasecmp(text, "any") || !strcmp(text, "*")));
    *ovens = (struct oven_set){0};
    for (int k = 0; all && k < oven_count(&instance->core); k++)
        oven_set_flip(ovens, k);
    for (int oven; !all && *text; text += strspn(text, PARTINGS)) {
        TRY(next_oven(instance, &text, &oven));
        if (!oven_set_has(ovens, oven))
            oven_set_flip(ovens, oven);
    }
    return KILN_OK;
}
