#include "host/read/table/table_account.h"

#include "host/model/calendar.h"

#include <stdarg.h>
#include <stdio.h>

enum { LIST_BYTES = 400, MOST_SUGGESTIONS = 20 };

PRINTF_LIKE(2) static void extend(char text[LIST_BYTES], const char *format, ...) {
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, LIST_BYTES - used, format, arguments);
    va_end(arguments);
}

void list_line(struct line_list *list, int line) {
    if (list->count < LISTED_LINES)
        list->line[list->count] = line;
    list->count++;
}

void tell_of_lines(const struct table *table, const struct line_list *list, const char *one,
                   const char *several, const char *fate) {
    char lines[LIST_BYTES] = "";
    for (int i = 0; i < MIN(list->count, LISTED_LINES); i++)
        extend(lines, "%s%d", i == 0 ? "" : i + 1 == list->count ? " and " : ", ", list->line[i]);
    if (list->count > LISTED_LINES)
        extend(lines, " and %d more", list->count - LISTED_LINES);
    if (list->count == 1)
        reading_notice(table->reading, "%s:%s: %s is %s", table->grid->name, lines, one, fate);
    else if (list->count > 1)
        reading_notice(table->reading, "%s: %s on lines %s are %s", table->grid->name, several,
                       lines, fate);
}

static void describe_unit(const struct table *table, const kiln_instance *instance,
                          enum field field, char text[LIST_BYTES]) {
    const struct column *column = &table->column[field];
    const struct grid *grid = table->grid;
    bool of_time = TIME_FIELDS >> field & 1, has_dates = column->days, has_colons = false,
         has_units = false, has_numbers = false;
    for (int row = MAX(table->header.row, table->units_row) + 1;
         row < MIN(grid->rows, table->header.row + SAMPLE_ROWS); row++) {
        const char *cell = cell_text(grid, grid_cell(grid, row, table->header.column[field]));
        if (strpbrk(cell, "0123456789") && !column->days)
            *(is_date(cell)                                      ? &has_dates
              : strchr(cell, ':')                                ? &has_colons
              : cell[numeral_length(cell)] > '9' && *cell != '=' ? &has_units
                                                                 : &has_numbers) = true;
    }
    const struct unit *shared = field == FIELD_SECOND_SIZE || field == FIELD_SECOND_CAPACITY
                                    ? &instance->second_unit
                                    : &instance->size_unit;
    const char *usual = !of_time                 ? shared->name
                        : instance->unit_seconds ? unit_symbol(instance->unit_seconds)
                                                 : "";
    extend(text, "%s%s", has_dates ? ", as dates" : "",
           has_units ? ", with units in the cells" : "");
    if (has_colons)
        extend(text, ", as %s",
               column->label.colon == MINUTE ? "minutes and seconds"
               : column->label.colon == DAY  ? "days and hours"
                                             : "hours and minutes");
    if (column->clock_column >= 0)
        extend(text, ", with the time of day from \"%.40s\"",
               heading_text(&table->header, grid, column->clock_column));
    if (column->unit_column >= 0)
        extend(text, ", in the units of column %d", column->unit_column + 1);
    else if (has_numbers && column->label.unit.measure)
        extend(text,
               *usual && strcmp(usual, column->label.unit.name) != 0 ? ", converted from %s"
                                                                     : ", in %s",
               column->label.unit.name);
    else if (has_numbers && *usual)
        extend(text, ", taken to be in %s", usual);
}

void tell_of_fields(const struct table *table, const kiln_instance *instance, int rows) {
    const struct grid *grid = table->grid;
    char text[LIST_BYTES] = "";
    if (*grid->sheet)
        extend(text, " of the sheet \"%.60s\"", grid->sheet);
    if (table->reading->sheet_of && !*grid->sheet)
        extend(text, " of %.200s", grid->name);
    reading_understood(table->reading, "  %d %s%s, below the header on line %d%s", rows,
                       rows == 1 ? "row" : "rows", text, grid->row[table->header.row].line,
                       table->units_row ? " and its row of units" : "");
    for (enum field field = 0; field < FIELDS; field++) {
        *text = '\0';
        if (has_column(table, field) && (TIME_FIELDS | SIZE_FIELDS) >> field & 1)
            describe_unit(table, instance, field, text);
        if (has_column(table, field))
            reading_understood(table->reading, "    %s: \"%.40s\"%s", field_names[field],
                               heading_in(table, field), text);
    }
}

static int suggested_field(const struct table *table, const struct heading *heading,
                           unsigned offered) {
    for (int by_hint = 0; by_hint < 2; by_hint++)
        for (int field = FIELDS - 1; field >= 0; field--)
            if (offered >> field & 1 && !(by_hint && has_column(table, (enum field)field)) &&
                (by_hint ? heading_hints(heading, (enum field)field)
                         : heading_rank(heading, (enum field)field) != NO_MATCH))
                return field;
    return -1;
}

static void suggest(const struct table *table, const char *heading, enum field field) {
    if (!has_column(table, field) && (field == FIELD_OVENS || field == FIELD_WEIGHT))
        reading_notice(
            table->reading,
            "%s: the column \"%.40s\" is left out; it counts with %s, and --%s-column names it",
            table->grid->name, heading,
            field == FIELD_OVENS ? "several --ovens" : "--objective tardiness or late-jobs",
            field_names[field]);
    else
        reading_notice(
            table->reading,
            "%s: the column \"%.40s\" is left out; to use it%s, give --%s-column \"%.40s\"",
            table->grid->name, heading, has_column(table, field) ? " instead" : "",
            field_names[field], heading);
}

static void list_column(const struct table *table, char list[LIST_BYTES], const char *heading,
                        int column, const char *advice) {
    if (column >= 0)
        extend(list, *heading ? "%s\"%.40s\"" : "%s%snumber %d", *list ? ", " : "", heading,
               column + 1);
    if (*list && (column < 0 || strlen(list) > LIST_BYTES - 100)) {
        bool several = strstr(list, ", \"") || strstr(list, ", number ");
        reading_notice(table->reading, "%s: the %s %s %s left out; %s", table->grid->name,
                       several ? "columns" : "column", list, several ? "are" : "is", advice);
        *list = '\0';
    }
}

void tell_of_other_columns(struct table *table, unsigned offered, const char *advice) {
    const struct grid *grid = table->grid;
    bool is_filled[MAX_COLUMNS] = {false};
    char list[LIST_BYTES] = "";
    int width = table->header.width, suggestions = 0;
    while (table_next(table))
        for (const struct cell *cell = row_begin(grid, table->row);
             cell < row_end(grid, table->row); cell++) {
            is_filled[cell->column] = true;
            width = MAX(width, cell->column + 1);
        }
    const struct cell *head = row_begin(grid, table->header.row);
    for (int column = 0; column < width; column++) {
        bool is_headed = head < row_end(grid, table->header.row) && head->column == column;
        struct heading heading = heading_of(is_headed ? cell_text(grid, head++) : "");
        if (table_uses(table, column) || (!is_headed && !is_filled[column]) ||
            (!offered && word_among(heading.all, note_headings)))
            continue;
        int field = suggested_field(table, &heading, offered);
        if (is_ignored(table->reading, &heading, column))
            reading_understood(table->reading, "    left out, as asked: column %d, \"%.40s\"",
                               column + 1, heading.text);
        else if (field >= 0 && suggestions++ < MOST_SUGGESTIONS)
            suggest(table, heading.text, (enum field)field);
        else
            list_column(table, list, heading.text, column, advice);
    }
    list_column(table, list, "", -1, advice);
}

void tell_of_other_rows(const struct table *table) {
    const struct grid *grid = table->grid;
    struct line_list lists[ROW_KINDS] = {0}, above = {0}, hidden = {0}, merged = {0};
    for (int row = 0; row < table->header.row; row++)
        if (!table->used_above[row] &&
            strncmp(cell_text(grid, row_begin(grid, row)), "sep=", 4) != 0)
            list_line(&above, grid->row[row].line);
    for (int row = table->header.row + 1; row < grid->rows; row++) {
        enum row_kind kind = table_row_kind(table, row);
        bool has_copy = false;
        for (const struct cell *cell = row_begin(grid, row); cell < row_end(grid, row); cell++)
            has_copy |= cell->is_copy && table_uses(table, cell->column);
        list_line(&lists[kind], grid->row[row].line);
        if (kind == DATA_ROW && grid->row[row].is_hidden)
            list_line(&hidden, grid->row[row].line);
        if (kind == DATA_ROW && has_copy)
            list_line(&merged, grid->row[row].line);
    }
    if (merged.count)
        reading_understood(table->reading, "    a merged cell counts for each row that it spans");
    tell_of_lines(table, &above, "the row above the header", "the rows above the header",
                  "left out");
    tell_of_lines(table, &lists[COMMENT_ROW], "the comment", "the comments",
                  "left out, as # begins one");
    tell_of_lines(table, &lists[HEADER_AGAIN], "the repeated header", "the repeated headers",
                  "left out");
    tell_of_lines(table, &lists[MERGED_ROW], "the row of merged cells", "the rows of merged cells",
                  "taken for part of the row above");
    tell_of_lines(table, &lists[SKIPPED_HIDDEN_ROW], "the hidden row", "the hidden rows",
                  "left out, as --visible-rows asks");
    tell_of_lines(table, &hidden, "the hidden row", "the hidden rows",
                  "read like any other; --visible-rows leaves such rows out");
}
