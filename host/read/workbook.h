/* What the sheets of an .xlsx workbook have in common: their list, the strings and the styles. */
#ifndef KILN_HOST_READ_WORKBOOK_H
#define KILN_HOST_READ_WORKBOOK_H

#include "host/read/grid.h"
#include "host/read/package.h"

enum { MAX_SHEETS = 1000, MAX_STYLES = 1 << 16, PART_BYTES = 200 };

/* What a style shows a number as. */
enum showing { AS_NUMBER, AS_DATE, AS_TIME };

/* Text that is built from runs. Phonetic runs are no part of it. */
struct runs {
    char *text;
    size_t length, room;
    bool phonetic;
};

struct workbook {
    struct package package;
    struct sheet {
        char name[128], relation[64], part[PART_BYTES];
        bool hidden;
    } * sheet;
    int sheets;
    bool from_1904;
    struct runs strings; /* one after another, each with its NUL */
    uint32_t *string;    /* where each ends */
    size_t string_count, sheet_room, string_room;
    unsigned char format[MAX_STYLES], style[MAX_STYLES]; /* enum showing */
    int styles;
    bool in_cell_styles;
};

/* It starts zeroed, and needs closing even if this fails. */
kiln_code workbook_open(struct workbook *workbook, const struct source *source);
void workbook_close(struct workbook *workbook);
/* Adds the text of an element that has just closed, if it is a run's. */
kiln_code runs_add(struct runs *runs, const char *element, const char *text);

#endif
