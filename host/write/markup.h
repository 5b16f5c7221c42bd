/* The pictures, for an SVG file and for the page alike. */
#ifndef KILN_HOST_WRITE_MARKUP_H
#define KILN_HOST_WRITE_MARKUP_H

#include "host/write/summary.h"

enum { PICTURE_WIDTH = 1100, MARGIN = 56, HEADING_HEIGHT = 84 };

/* As text, for an element or a quoted attribute. Control characters are spelt out. */
void write_markup(FILE *out, const char *text);
/* A round step, 1, 2 or 5 times a power of ten, that cuts a span into at most `steps`. */
double round_step(double span, int steps);
/* To a tenth of a pixel. Much quicker than printf's %f, and the same in any locale. */
struct shown pixels(double value);
/* Opens a <rect>, for the caller to give a title and close. */
void open_box(FILE *out, const char *class, double x, double y, double width, double height);
/* Frames a batch that breaks a rule. */
void mark_fault(FILE *out, double x, double y, double width, double height);
/* As much of the text as fits a width, or nothing if that is too little to tell it by. */
void label(FILE *out, const char *class, double x, double y, double width, const char *text,
           bool may_cut);
/* Opens an <svg>, with the styles of all charts. */
void open_picture(FILE *out, const char *description, int height);
void draw_heading(FILE *out, const char *title, const struct summary *summary);

/* An <svg> element. It runs in rows, like text, so that batches keep a readable width. */
void draw_plan(FILE *out, const struct report *report, bool with_heading);
/* An <svg> element: the best schedule and the bound over the solve's time. */
void draw_bounds(FILE *out, const struct report *report);

#endif
