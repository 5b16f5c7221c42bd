#include "host/read/table/totals.h"

#include "host/read/table/quantities.h"

#include <math.h>

enum wording { NO_WORD, SOME_WORD, ONLY_WORD };
enum { DURATIONS_ADD_UP = 1, SIZES_ADD_UP = 2, BOTH_ADD_UP = 3 };

static enum wording wording_of(const char *text) {
    char ending[WORD_BYTES];
    if (is_digits(text) || looks_numeric(text))
        return NO_WORD;
    for (const char *at = total_endings;
         *text && text[strlen(text) - 1] & 0x80 && next_word(&at, ending);)
        if (strstr(text, ending))
            return strcmp(text, ending) ? SOME_WORD : ONLY_WORD;
    if (strcmp(text, "\u03A3") == 0 || strcmp(text, "\u2211") == 0)
        return ONLY_WORD;
    return !has_word_among(text, total_words) ? NO_WORD
           : text_among(text, total_words)    ? ONLY_WORD
                                              : SOME_WORD;
}

/* Of the row's first cell and its name; or with `widely`, of all its cells. */
static enum wording wording_in(const struct table *table, bool widely) {
    const struct grid *grid = table->grid;
    enum wording most = NO_WORD;
    for (const struct cell *cell = row_begin(grid, table->row); cell < row_end(grid, table->row);
         cell++)
        if (widely || cell == row_begin(grid, table->row) ||
            cell->column == table->header.column[FIELD_JOB]) {
            enum wording own = wording_of(cell_text(grid, cell));
            most = MAX(most, own);
        }
    return most;
}

/* A total that was saved as it is shown has been rounded. */
static int compare(struct sums row, struct sums all, struct sums before, double tolerance) {
    return (fabs(all.duration - before.duration - row.duration) <= tolerance * row.duration
                ? DURATIONS_ADD_UP
                : 0) |
           (fabs(all.size - before.size - row.size) <= tolerance * row.size ? SIZES_ADD_UP : 0);
}

/* How the row adds up the jobs since some subtotal, or since the top, if there are so many. */
static int sums_above(const struct totals *totals, struct sums row, int fewest, double tolerance) {
    int best = 0;
    for (int s = -1; s < MIN(totals->subtotals, KEPT_SUBTOTALS) && best != BOTH_ADD_UP; s++) {
        struct sums before = s < 0 ? (struct sums){0} : totals->before[s];
        int own = totals->jobs.rows - before.rows >= fewest
                      ? compare(row, totals->jobs, before, tolerance)
                      : 0;
        best = own == BOTH_ADD_UP || best != DURATIONS_ADD_UP ? (own ? own : best) : best;
    }
    return best;
}

/* Whether it adds up the group below it, or as the first row all that follow. */
static bool sums_below(const struct totals *totals, struct table *table, kiln_instance *instance,
                       struct sums row) {
    int own = table->row;
    struct sums below = {0};
    bool found = false;
    for (struct fraction duration, size; table_next(table);) {
        bool is_labelled = wording_in(table, false) != NO_WORD;
        found |= is_labelled && below.rows > 1 &&
                 compare(row, below, (struct sums){0}, 2e-3) == BOTH_ADD_UP;
        if (is_labelled && totals->jobs.rows + totals->subtotals > 0)
            break;
        if (!is_labelled && time_in(table, instance, FIELD_DURATION, "", &duration) == KILN_OK &&
            size_in(table, instance, FIELD_SIZE, "", &size) == KILN_OK)
            below = (struct sums){below.duration + fraction_value(duration),
                                  below.size + fraction_value(size), below.rows + 1};
    }
    table->row = own;
    return found || (below.rows > 1 && compare(row, below, (struct sums){0}, 2e-3) == BOTH_ADD_UP);
}

static bool judge(struct totals *totals, struct table *table, kiln_instance *instance,
                  struct sums row) {
    bool is_undated = has_column(table, FIELD_DUE) && !cell_of(table, FIELD_DUE),
         is_last = table->row + 1 == table->grid->rows;
    bool is_nameless = has_column(table, FIELD_JOB) &&
                       (!cell_of(table, FIELD_JOB) || cell_of(table, FIELD_JOB)->is_copy);
    bool has_gap = !cell_of(table, FIELD_DURATION) || !cell_of(table, FIELD_SIZE) ||
                   (isnan(row.duration) && wording_of(text_of(table, FIELD_DURATION)));
    int sums = sums_above(totals, row, is_undated ? 1 : 2, 2e-3);
    enum wording wording = wording_in(table, has_gap || sums == BOTH_ADD_UP || is_nameless);
    if (wording && (has_gap || sums == BOTH_ADD_UP || (is_last && wording == ONLY_WORD) ||
                    (sums && (is_undated || wording == ONLY_WORD)) ||
                    sums_below(totals, table, instance, row)))
        return true;
    if (has_column(table, FIELD_JOB) && !cell_of(table, FIELD_JOB) && sums &&
        (sums == BOTH_ADD_UP || has_gap))
        return true;
    /* With no word for it, it takes more than a coincidence. */
    bool overfills = row.size > (double)instance->core.capacity / (double)instance->size_scale;
    if (sums == BOTH_ADD_UP && has_column(table, FIELD_JOB) &&
        !looks_numeric(text_of(table, FIELD_JOB)) &&
        sums_above(totals, row,
                   is_undated  ? 2
                   : overfills ? 3
                               : 5,
                   1e-9) == BOTH_ADD_UP &&
        (is_undated || overfills || is_last))
        return true;
    if (!totals->doubted_row &&
        (wording == ONLY_WORD || (is_last && sums_above(totals, row, 3, 1e-9) == BOTH_ADD_UP)))
        totals->doubted_row = table->row;
    return false;
}

bool is_total(struct totals *totals, struct table *table, kiln_instance *instance,
              struct sums row) {
    if (table->reading->keeps_totals)
        return false;
    if (judge(totals, table, instance, row)) {
        totals->before[totals->subtotals++ % KEPT_SUBTOTALS] = totals->jobs;
        return true;
    }
    totals->jobs.duration += isnan(row.duration) ? 0 : row.duration;
    totals->jobs.size += isnan(row.size) ? 0 : row.size;
    totals->jobs.rows++;
    return false;
}
