/* The parts of a page, of an oven or a plant. It needs nothing else: no script, no font, no
 * request. */
#ifndef KILN_HOST_WRITE_PAGE_H
#define KILN_HOST_WRITE_PAGE_H

#include "host/write/markup.h"

/* Nothing if the text is empty. */
void write_element(FILE *out, const char *open, const char *text, const char *close);
/* Up to the end of its summary. */
void open_page(FILE *out, const char *kind, const struct report *report,
               const struct summary *summary);
/* What was read, and how the solver closed in. */
void close_page(FILE *out, const struct report *report);

/* On a narrow screen, a picture between these keeps its size and scrolls. */
#define OPEN_FIGURE "<div class=\"figure\">"
#define CLOSE_FIGURE "</div>\n"

/* In late_jobs.c, changes.c and load_sheets.c. */
void write_late_jobs(FILE *out, const struct report *report);
void write_changes_html(FILE *out, const struct report *report);
void write_load_sheets(FILE *out, const struct report *report, struct extent shown);

#endif
