/* What the sheets of an .xlsx workbook have in common: their list, the strings and the styles. */
#ifndef KILN_HOST_READ_WORKBOOK_H
#define KILN_HOST_READ_WORKBOOK_H

#include "host/read/table/grid.h"
#include "host/read/xlsx/cell_formats.h"
#include "host/read/xlsx/package.h"

enum { MAX_SHEETS = 1000, MAX_STYLES = 1 << 16 };

/* Text that is built from runs. Phonetic runs are no part of it. */
struct runs {
    char *text;
    size_t length, room;
    bool phonetic;
};

struct workbook {
    struct package package;
    char book_part[PART_BYTES], styles_part[PART_BYTES], strings_part[PART_BYTES];
    struct sheet {
        char name[128], relation[64], part[PART_BYTES];
        bool hidden, is_empty; /* the latter is known once it has been read */
    } * sheet;
    int sheets;
    bool from_1904, needs_calculating;
    struct runs strings; /* one after another, each with its NUL */
    uint32_t *string;    /* where each ends */
    size_t string_count, sheet_room, string_room;
    struct cell_format format[MAX_STYLES], style[MAX_STYLES];
    int styles;
    bool in_cell_styles;
};

/* It starts zeroed, and needs closing even if this fails. */
kiln_code xlsx_open(struct workbook *workbook, const struct source *source);
void xlsx_close(struct workbook *workbook);
kiln_code xlsx_read_sheet(struct workbook *workbook, int sheet, struct grid *grid);
/* Adds the text of an element that has just closed, if it is a run's. */
kiln_code runs_add(struct runs *runs, const char *element, const char *text);

#endif
