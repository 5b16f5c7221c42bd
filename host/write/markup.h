/* The pictures, for an SVG file and for the page alike. */
#ifndef KILN_HOST_MARKUP_H
#define KILN_HOST_MARKUP_H

#include "host/write/write.h"

enum { PICTURE_WIDTH = 1100 };

/* As text, for an element or a quoted attribute. Control characters are spelt out. */
void write_markup(FILE *out, const char *text);
/* A round step, 1, 2 or 5 times a power of ten, that cuts a span into at most `steps`. */
double round_step(double span, int steps);
/* An <svg> element. It runs in rows, like text, so that batches keep a readable width. */
void draw_plan(FILE *out, const struct report *report, bool with_heading);
/* An <svg> element: the best schedule and the bound over the solve's time. */
void draw_bounds(FILE *out, const struct report *report);

#endif
