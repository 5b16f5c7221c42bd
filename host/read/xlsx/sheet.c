/* The cells of a workbook's sheet. Dates and times become the text that a CSV file would hold. */
#include "host/read/xlsx/merges.h"
#include "host/read/xlsx/workbook.h"

#include <math.h>
#include <stdio.h>

enum { LAST_ROW = 1 << 24 };

struct sheet_reader {
    const struct workbook *workbook;
    struct grid *grid;
    struct merges merges;
    int row, column;
    bool row_is_hidden;
    bool has_results[MAX_COLUMNS + 1]; /* some formula in the column has more than a stand-in */

    char type; /* the first letter of the cell's, or S for a formula's string */
    struct cell_format format;
    bool has_formula;
    struct shown arithmetic; /* the formula, if it is as plain as =80/60 */
    struct runs value;
};

static void open_cell(struct sheet_reader *reader, const char **attributes) {
    const char *reference = xml_attribute(attributes, "r"), *type = xml_attribute(attributes, "t");
    int column = reference_column(&reference);
    unsigned long style = strtoul(xml_attribute(attributes, "s"), NULL, 10);
    reader->column = MIN(column >= 0 ? column : reader->column + 1, MAX_COLUMNS);
    reader->type = (char)(strcmp(type, "str") == 0 ? 'S' : *type ? *type : 'n');
    reader->format = style < MAX_STYLES ? reader->workbook->style[style] : (struct cell_format){0};
    reader->has_formula = false;
    reader->value.length = 0;
}

static kiln_code open_element(void *context, const char *name, const char **attributes) {
    struct sheet_reader *reader = context;
    if (strcmp(name, "c") == 0) {
        open_cell(reader, attributes);
    } else if (strcmp(name, "row") == 0) {
        long row = strtol(xml_attribute(attributes, "r"), NULL, 10);
        reader->row = (int)MIN(MAX(row, reader->row + 1), LAST_ROW);
        reader->column = -1;
        reader->row_is_hidden = xml_is_true(attributes, "hidden");
    } else if (strcmp(name, "mergeCell") == 0) {
        return merges_add(&reader->merges, xml_attribute(attributes, "ref"));
    }
    reader->value.phonetic |= strcmp(name, "rPh") == 0;
    return KILN_OK;
}

/* A program that cannot calculate saves nothing for a formula, or a 0 and a request to calculate.
 */
static enum cell_state state_of(struct sheet_reader *reader, const char *text) {
    bool asks = reader->workbook->needs_calculating;
    if (reader->type == 'e')
        return CELL_ERROR;
    if (!reader->has_formula)
        return CELL_SOUND;
    if (!*text)
        return reader->type != 'S' ? CELL_NO_RESULT : asks ? CELL_STAND_IN : CELL_SOUND;
    if (asks && strcmp(text, "0") == 0)
        return CELL_STAND_IN;
    reader->has_results[MAX(reader->column, 0)] = true;
    return CELL_SOUND;
}

static kiln_code close_cell(struct sheet_reader *reader) {
    const struct workbook *workbook = reader->workbook;
    const char *text = reader->value.text;
    enum cell_state state = state_of(reader, text);
    bool native = false;
    struct shown shown;
    if (state >= CELL_NO_RESULT && *reader->arithmetic.text &&
        reader->format.showing == AS_NUMBER && !*reader->format.unit) {
        text = reader->arithmetic.text;
        state = CELL_SOUND;
        native = true;
    } else if (state == CELL_NO_RESULT) {
        text = "a formula";
    } else if (*text && reader->type == 's') {
        unsigned long index = strtoul(text, NULL, 10);
        if (index >= workbook->string_count)
            return BAD_INPUT("the workbook is damaged: row %d has a string that is not there",
                             reader->row);
        text = workbook->strings.text + (index ? workbook->string[index - 1] : 0);
    } else if (*text && reader->type == 'b') {
        text = *text == '0' ? "FALSE" : "TRUE";
    } else if (*text && reader->type == 'n') {
        char *end;
        shown = show_cell(&reader->format, strtod(text, &end), workbook->from_1904, &native);
        text = *end ? text : shown.text;
    } else if (*text && reader->type == 'd') {
        double value = iso_value(text, &reader->format, workbook->from_1904);
        reader->format.showing = reader->format.showing ? reader->format.showing : AS_DATE_AND_TIME;
        shown = show_cell(&reader->format, value, workbook->from_1904, &(bool){false});
        text = isfinite(value) ? shown.text : text;
    }
    struct grid *grid = reader->grid;
    TRY(grid_add(grid, reader->row, MAX(reader->column, 0), text, strlen(text),
                 (struct cell){.native = native, .state = state & 3}));
    if (grid->rows > 0 && grid->row[grid->rows - 1].line == reader->row)
        grid->row[grid->rows - 1].is_hidden = reader->row_is_hidden;
    return KILN_OK;
}

static kiln_code close_element(void *context, const char *name, const char *text) {
    struct sheet_reader *reader = context;
    if (strcmp(name, "f") == 0) {
        bool plain = *text && strlen(text) < 40 && !text[strspn(text, "0123456789.*/")];
        reader->has_formula = true;
        snprintf(reader->arithmetic.text, sizeof reader->arithmetic.text, "%s%.40s",
                 plain ? "=" : "", plain ? text : "");
    }
    TRY(runs_add(&reader->value, strcmp(name, "v") == 0 ? "t" : name, text));
    return strcmp(name, "c") == 0 ? close_cell(reader) : KILN_OK;
}

kiln_code xlsx_read_sheet(struct workbook *workbook, int sheet, struct grid *grid) {
    struct sheet_reader reader = {.workbook = workbook, .grid = grid};
    kiln_code code = package_parse(&workbook->package, workbook->sheet[sheet].part,
                                   &(struct xml_handler){open_element, close_element}, &reader);
    for (int c = 0; c < grid->cells; c++)
        if (grid->cell[c].state == CELL_STAND_IN && reader.has_results[grid->cell[c].column])
            grid->cell[c].state = CELL_SOUND;
    if (code == KILN_OK)
        code = merges_apply(&reader.merges, grid);
    snprintf(grid->sheet, sizeof grid->sheet, "%s", workbook->sheet[sheet].name);
    grid->from_1904 = workbook->from_1904;
    free(reader.merges.merge);
    free(reader.value.text);
    return code;
}
