/* The cells of a workbook's sheet. Dates and times become the text that a CSV file would hold. */
#include "host/model/calendar.h"
#include "host/read/header.h"
#include "host/read/workbook.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>

/* From a workbook's day 0 to 1970. */
enum { DAYS_FROM_1900 = 25569, DAYS_FROM_1904 = 24107, LAST_DAY = 2958465, LAST_ROW = 1 << 24 };

struct sheet_reader {
    const struct workbook *workbook;
    struct grid *grid;
    int row, column;
    char type; /* the first letter of the cell's, or S for a formula's string */
    enum showing showing;
    bool formula;
    struct runs value;
};

static void open_cell(struct sheet_reader *reader, const char **attributes) {
    int column = 0;
    for (const char *at = xml_attribute(attributes, "r");
         *at >= 'A' && *at <= 'Z' && column <= MAX_COLUMNS; at++)
        column = 26 * column + *at - 'A' + 1;
    reader->column = column ? column - 1 : MIN(reader->column + 1, MAX_COLUMNS);
    const char *type = xml_attribute(attributes, "t");
    reader->type = (char)(strcmp(type, "str") == 0 ? 'S' : *type ? *type : 'n');
    unsigned long style = strtoul(xml_attribute(attributes, "s"), NULL, 10);
    reader->showing = style < MAX_STYLES ? reader->workbook->style[style] : AS_NUMBER;
    reader->formula = false;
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
    }
    reader->formula |= strcmp(name, "f") == 0;
    reader->value.phonetic |= strcmp(name, "rPh") == 0;
    return KILN_OK;
}

/* A workbook stores 17 digits, of which it shows 15: 0.1 + 0.2 is 0.3 to its user. */
static struct shown show_cell(const struct sheet_reader *reader, double value, bool *native) {
    struct shown shown;
    *native = reader->showing == AS_NUMBER || !(value >= 0 && value < LAST_DAY);
    long long seconds = *native ? 0 : llround(value * 86400);
    if (*native)
        snprintf(shown.text, sizeof shown.text, "%.15g", value);
    else if (reader->showing == AS_TIME && value < DAYS_FROM_1904)
        snprintf(shown.text, sizeof shown.text, "%lld:%02lld:%02lld", seconds / 3600,
                 seconds / 60 % 60, seconds % 60);
    else
        shown = calendar_show(
            seconds - 86400LL * (reader->workbook->from_1904 ? DAYS_FROM_1904 : DAYS_FROM_1900));
    if (!*native && reader->showing == AS_DATE && seconds % 86400 == 0)
        shown.text[strcspn(shown.text, " ")] = '\0';
    return shown;
}

static kiln_code close_cell(struct sheet_reader *reader) {
    const struct workbook *workbook = reader->workbook;
    const char *text = reader->value.text;
    bool native = false;
    struct shown shown;
    if (!*text && reader->formula && reader->type != 'S') {
        text = "a formula with no saved value";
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
        shown = show_cell(reader, strtod(text, &end), &native);
        text = *end ? text : shown.text;
    }
    return grid_add(reader->grid, reader->row, MAX(reader->column, 0), text, strlen(text), native);
}

static kiln_code close_element(void *context, const char *name, const char *text) {
    struct sheet_reader *reader = context;
    TRY(runs_add(&reader->value, strcmp(name, "v") == 0 ? "t" : name, text));
    return strcmp(name, "c") == 0 ? close_cell(reader) : KILN_OK;
}

static kiln_code read_sheet(struct workbook *workbook, int s, struct grid *grid) {
    struct sheet_reader reader = {.workbook = workbook, .grid = grid};
    kiln_code code = package_parse(&workbook->package, workbook->sheet[s].part,
                                   &(struct xml_handler){open_element, close_element}, &reader);
    free(reader.value.text);
    return code;
}

/* By name, or failing that by number. */
static kiln_code read_named(struct workbook *workbook, const char *name, struct grid *grid) {
    char list[400] = "";
    for (int s = 0, used = 0; s < workbook->sheets; s++) {
        if (strcasecmp(name, workbook->sheet[s].name) == 0)
            return read_sheet(workbook, s, grid);
        if (used < (int)sizeof list - 50)
            used +=
                snprintf(list + used, 50, "%s\"%.40s\"", s ? ", " : "", workbook->sheet[s].name);
    }
    char *end;
    long number = strtol(name, &end, 10);
    if (!*end && number >= 1 && number <= workbook->sheets)
        return read_sheet(workbook, (int)number - 1, grid);
    return BAD_INPUT("there is no sheet \"%.40s\", only %s", name, list);
}

/* The one visible sheet that has the header, or else the one that comes closest. */
static kiln_code read_best(struct workbook *workbook, const struct reading *reading,
                           unsigned needed, struct grid *grid) {
    for (int s = 0, best = 0, most = -1; s < workbook->sheets; s++) {
        struct grid other = {.name = grid->name, .source = grid->source};
        kiln_code code = workbook->sheet[s].hidden ? KILN_OK : read_sheet(workbook, s, &other);
        int row, found = other.rows ? header_search(&other, reading, needed, &row) : -1;
        if (code == KILN_OK && found == most && found == __builtin_popcount(needed))
            code = BAD_INPUT("both \"%.40s\" and \"%.40s\" could be the sheet to read: %s",
                             workbook->sheet[best].name, workbook->sheet[s].name,
                             needed ? "choose one with --sheet"
                                    : "save the setups in a file of their own");
        if (found > most) {
            struct grid worse = *grid;
            *grid = other;
            other = worse;
            most = found;
            best = s;
        }
        grid_free(&other);
        TRY(code);
    }
    return KILN_OK;
}

/* The first visible sheet with a usual name for the side, or -1. */
static int sheet_of(const struct workbook *workbook, enum side side) {
    static const char *const names[SIDES] = {
        " ovens oven machines furnaces autoclaves ", " setups setup setuptimes changeovers ",
        " setupcosts changeovercosts ",
        " closed closeddays closedtimes closures holidays maintenance "};
    for (int s = 0; s < workbook->sheets; s++)
        if (!workbook->sheet[s].hidden && heading_among(workbook->sheet[s].name, names[side]))
            return s;
    return -1;
}

static kiln_code read_chosen(struct workbook *workbook, const struct reading *reading,
                             unsigned needed, struct grid *grid) {
    int own = reading->sheet_of ? sheet_of(workbook, (enum side)(reading->sheet_of - 1)) : -1;
    TRY(own >= 0         ? read_sheet(workbook, own, grid)
        : reading->sheet ? read_named(workbook, reading->sheet, grid)
                         : read_best(workbook, reading, needed, grid));
    for (enum side side = 0; side < SIDES && workbook->sheets > 1; side++)
        grid->sides |= (unsigned)(sheet_of(workbook, side) >= 0) << side;
    return KILN_OK;
}

kiln_code grid_from_xlsx(struct grid *grid, const struct source *source,
                         const struct reading *reading, unsigned needed) {
    struct workbook *workbook = calloc(1, sizeof *workbook);
    if (!workbook)
        return OUT_OF_MEMORY();
    kiln_code code = workbook_open(workbook, source);
    if (code == KILN_OK)
        code = read_chosen(workbook, reading, needed, grid);
    workbook_close(workbook);
    free(workbook);
    return error_at(code, source->name, 0);
}
