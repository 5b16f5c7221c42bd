#include "host/read/table/header.h"

#include "host/read/table/label.h"

#include <stdio.h>

bool is_ignored(const struct reading *reading, const struct heading *heading, int column) {
    for (int i = 0; i < reading->ignored.count; i++)
        if (option_names(reading->ignored.text[i], heading, column))
            return true;
    return false;
}

static enum rank rank(const struct reading *reading, const struct heading *heading, int column,
                      enum field field) {
    if (reading->column[field])
        return option_names(reading->column[field], heading, column) ? USUAL_MATCH : NO_MATCH;
    for (int other = 0; other < FIELDS; other++)
        if (option_names(reading->column[other], heading, column))
            return NO_MATCH;
    return is_ignored(reading, heading, column) ? NO_MATCH : heading_rank(heading, field);
}

int header_search(const struct grid *grid, const struct reading *reading, unsigned needed,
                  int *row) {
    int most = 0;
    *row = 0;
    for (int r = 0; r < MIN(grid->rows, HEADER_ROWS) && most < __builtin_popcount(needed); r++) {
        unsigned found = 0;
        for (const struct cell *cell = row_begin(grid, r); cell < row_end(grid, r); cell++) {
            struct heading heading = heading_of(cell_text(grid, cell));
            for (enum field field = 0; field < FIELDS; field++)
                if (needed >> field & 1 && rank(reading, &heading, cell->column, field))
                    found |= 1U << field;
        }
        if (__builtin_popcount(found) > most) {
            most = __builtin_popcount(found);
            *row = r;
        }
    }
    return most;
}

static bool is_clock(const char *text) {
    return time_of_day(text, &(int){0});
}

static bool is_day(const char *text) {
    return is_date(text) ? !strchr(text, ':')
                         : strspn(text, "0123456789") == strlen(text) &&
                               (strlen(text) == 5 || strlen(text) == 8);
}

/* Whether most of the column's first cells pass the test. */
static bool holds(const struct header *header, const struct grid *grid, int column,
                  bool (*test)(const char *)) {
    int lead = 0;
    for (int r = header->row + 1; r < MIN(grid->rows, header->row + SAMPLE_ROWS); r++) {
        const struct cell *cell = grid_cell(grid, r, column);
        lead += !cell ? 0 : test(cell_text(grid, cell)) ? 2 : -1;
    }
    return lead > 0;
}

bool completes_dates(const struct header *header, const struct grid *grid, int column) {
    const char *text = heading_text(header, grid, column);
    struct heading heading = heading_of(text);
    bool is_named = word_among(heading.bare, clock_headings) ||
                    (has_word_among(text, clock_headings) &&
                     heading_rank(&heading, FIELD_DURATION) == NO_MATCH);
    return column > 0 && is_named && holds(header, grid, column, is_clock) &&
           holds(header, grid, column - 1, is_day);
}

/* A "Time" of 8:30 is no duration if it belongs to a date, or if another column may be that. */
static bool is_time_of_day(const struct header *header, const struct grid *grid, int column) {
    if (!holds(header, grid, column, is_clock))
        return false;
    for (const struct cell *cell = row_begin(grid, header->row); cell < row_end(grid, header->row);
         cell++) {
        struct heading other = heading_of(cell_text(grid, cell));
        bool is_due = heading_rank(&other, FIELD_DUE) || heading_rank(&other, FIELD_RELEASE) ||
                      heading_rank(&other, FIELD_DEADLINE);
        if (cell->column != column && !is_due &&
            (heading_rank(&other, FIELD_DURATION) ||
             label_of_heading(other.text, true).unit.measure == TIME))
            return true;
    }
    return holds(header, grid, column - 1, is_date) && holds(header, grid, column - 1, is_day);
}

static kiln_code missing(const struct header *header, const struct grid *grid,
                         const struct reading *reading, enum field field) {
    char list[300] = "";
    const struct grid_row *row = &grid->row[header->row];
    for (int c = 0, used = 0; c < row->cells && used < (int)sizeof list - 50; c++)
        used += snprintf(list + used, sizeof list - (size_t)used, "%s\"%.40s\"", c ? ", " : "",
                         cell_text(grid, &grid->cell[row->first + c]));
    if (reading->column[field])
        return BAD_INPUT("--%s-column names \"%.60s\", but the header has %s", field_names[field],
                         reading->column[field], list);
    if (field == FIELD_BATCH || field == FIELD_JOB || field == FIELD_OVENS)
        return BAD_INPUT("a plan needs a header with a \"%s\" column, and this has %s",
                         field_names[field], list);
    if (field > FIELD_DUE)
        return BAD_INPUT("the header has no \"%s\" column, only %s", field_names[field], list);
    return BAD_INPUT(
        "the header has no \"%s\" column, only %s: add one, or name it with --%s-column",
        field_names[field], list, field_names[field]);
}

static enum rank rank_in_table(const struct header *header, const struct grid *grid,
                               const struct reading *reading, const struct cell *cell,
                               enum field field) {
    struct heading heading = heading_of(cell_text(grid, cell));
    enum rank own = rank(reading, &heading, cell->column, field);
    if (!own || reading->column[field] || !(TIME_FIELDS >> field & 1))
        return own;
    bool is_clock_column = field == FIELD_DURATION ? word_among(heading.bare, clock_headings) &&
                                                         is_time_of_day(header, grid, cell->column)
                                                   : completes_dates(header, grid, cell->column);
    return is_clock_column ? NO_MATCH : own;
}

static kiln_code find_column(struct header *header, const struct grid *grid,
                             const struct reading *reading, enum field field, bool is_main) {
    const struct cell *best = NULL, *rival = NULL;
    bool widely = is_main || header->is_foreign || (field == FIELD_CAPACITY && !reading->capacity);
    enum rank highest = widely ? FOREIGN_MATCH : VAGUE_MATCH;
    for (const struct cell *cell = row_begin(grid, header->row); cell < row_end(grid, header->row);
         cell++) {
        enum rank own = rank_in_table(header, grid, reading, cell, field);
        if (own > highest || (own == highest && !best)) {
            highest = own;
            best = cell;
            rival = NULL;
        } else if (own == highest) {
            rival = cell;
        }
    }
    header->column[field] = best ? best->column : -1;
    header->is_foreign |= is_main && best && highest == FOREIGN_MATCH;
    if (!rival)
        return KILN_OK;
    char option[40] = "drop one with --ignore-column";
    if (OPTION_FIELDS >> field & 1)
        snprintf(option, sizeof option, "choose one with --%s-column", field_names[field]);
    return BAD_INPUT(
        "both \"%.40s\" (column %d) and \"%.40s\" (column %d) could be the %s column: %s",
        cell_text(grid, best), best->column + 1, cell_text(grid, rival), rival->column + 1,
        field_names[field], option);
}

kiln_code header_find(struct header *header, const struct grid *grid, const struct reading *reading,
                      unsigned needed, unsigned optional) {
    unsigned main = needed | (optional & INSTANCE_FIELDS), turns[] = {main, optional & ~main};
    for (int turn = 0; turn < COUNT_OF(turns); turn++)
        for (unsigned rest = turns[turn]; rest; rest &= rest - 1) {
            enum field field = (enum field)__builtin_ctz(rest);
            TRY(find_column(header, grid, reading, field, turn == 0));
            if (header->column[field] < 0 && (needed >> field & 1 || reading->column[field]))
                return missing(header, grid, reading, field);
        }
    return KILN_OK;
}

kiln_code header_read(struct header *header, const struct grid *grid, const struct reading *reading,
                      unsigned needed) {
    if (grid->rows == 0)
        return error_at(BAD_INPUT("the file is empty"), grid->name, 1);
    *header = (struct header){0};
    header_search(grid, reading, needed, &header->row);
    header->width = row_end(grid, header->row)[-1].column + 1;
    for (int field = 0; field < FIELDS; field++)
        header->column[field] = -1;
    return KILN_OK;
}
