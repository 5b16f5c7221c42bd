/* Chooses the sheet of a workbook that a table is read from. */
#include "host/read/table/header.h"
#include "host/read/words.h"
#include "host/read/xlsx/workbook.h"

#include <stdio.h>
#include <strings.h>

/* By name, or failing that by number. */
static kiln_code read_named(struct workbook *workbook, const char *name, struct grid *grid) {
    char list[400] = "";
    for (int s = 0, used = 0; s < workbook->sheets; s++) {
        if (strcasecmp(name, workbook->sheet[s].name) == 0)
            return xlsx_read_sheet(workbook, s, grid);
        if (used < (int)sizeof list - 50)
            used +=
                snprintf(list + used, 50, "%s\"%.40s\"", s ? ", " : "", workbook->sheet[s].name);
    }
    char *end;
    long number = strtol(name, &end, 10);
    if (!*end && number >= 1 && number <= workbook->sheets)
        return xlsx_read_sheet(workbook, (int)number - 1, grid);
    return BAD_INPUT("there is no sheet \"%.40s\", only %s", name, list);
}

/* The one visible sheet that has the header, or else the one that comes closest. */
static kiln_code read_best(struct workbook *workbook, const struct reading *reading,
                           unsigned needed, struct grid *grid) {
    for (int s = 0, best = 0, most = -1; s < workbook->sheets; s++) {
        struct grid other = {.name = grid->name, .source = grid->source};
        kiln_code code = workbook->sheet[s].hidden ? KILN_OK : xlsx_read_sheet(workbook, s, &other);
        workbook->sheet[s].is_empty = other.rows == 0;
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

static const char *const side_names[SIDES] = {
    " ovens oven machines furnaces autoclaves ", " setups setup setuptimes changeovers ",
    " setupcosts changeovercosts ",
    " closed closeddays closedtimes closures holidays maintenance "};

/* The first visible sheet with a usual name for the side, or -1. */
static int sheet_of(const struct workbook *workbook, enum side side) {
    for (int s = 0; s < workbook->sheets; s++)
        if (!workbook->sheet[s].hidden && text_among(workbook->sheet[s].name, side_names[side]))
            return s;
    return -1;
}

static kiln_code read_chosen(struct workbook *workbook, const struct reading *reading,
                             unsigned needed, struct grid *grid) {
    int own = reading->sheet_of ? sheet_of(workbook, (enum side)(reading->sheet_of - 1)) : -1;
    TRY(own >= 0         ? xlsx_read_sheet(workbook, own, grid)
        : reading->sheet ? read_named(workbook, reading->sheet, grid)
                         : read_best(workbook, reading, needed, grid));
    for (int s = 0; s < workbook->sheets; s++) {
        const struct sheet *sheet = &workbook->sheet[s];
        size_t used = strlen(grid->other_sheets);
        unsigned sides = 0;
        if (sheet->hidden || sheet->is_empty || strcmp(sheet->name, grid->sheet) == 0)
            continue;
        for (enum side side = 0; side < SIDES; side++)
            sides |= (unsigned)(text_among(sheet->name, side_names[side]) &&
                                sheet_of(workbook, side) == s)
                     << side;
        grid->sides |= sides;
        if (!sides && used + 50 < sizeof grid->other_sheets)
            snprintf(grid->other_sheets + used, 50, "%s\"%.40s\"", used ? ", " : "", sheet->name);
    }
    return KILN_OK;
}

kiln_code grid_from_xlsx(struct grid *grid, const struct source *source,
                         const struct reading *reading, unsigned needed) {
    struct workbook *workbook = calloc(1, sizeof *workbook);
    if (!workbook)
        return OUT_OF_MEMORY();
    kiln_code code = xlsx_open(workbook, source);
    if (code == KILN_OK)
        code = read_chosen(workbook, reading, needed, grid);
    xlsx_close(workbook);
    free(workbook);
    return error_at(code, source->name, 0);
}
