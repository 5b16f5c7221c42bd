/* What the charts of a plan share. Time runs along rows, and a batch's jobs are stacked by size up
 * to its oven's capacity. */
#ifndef KILN_HOST_WRITE_CHART_H
#define KILN_HOST_WRITE_CHART_H

#include "host/write/markup.h"

enum { BATCHES_A_ROW = 22 };

struct canvas {
    FILE *out;
    const struct report *report;
    struct extent shown;
    int left;
    int64_t row_time, row_start; /* that each row spans, and where this one begins */
    int top, height;             /* of the oven in hand */
    int above;                   /* the room over it, for the batches' numbers and lateness */
};

/* A time outside the row lies on its edge. */
static inline double x_at(const struct canvas *canvas, int64_t time) {
    double share = (double)(time - canvas->row_start) / (double)canvas->row_time;
    return canvas->left + MIN(MAX(share, 0), 1) * (PICTURE_WIDTH - MARGIN - canvas->left);
}

static inline int family_hue(int64_t family) {
    return (int)((family * 137 + 100) % 360);
}

/* Opens the <svg> with room for rows of that height in all. Returns where they begin. */
int open_chart(const struct canvas *canvas, bool with_heading, int height, bool closed_hours);
/* Ends the <title> of a box, and the box. */
void close_title(const struct canvas *canvas, int64_t family);
/* As much of it and of its setup as lies in the row. */
void draw_batch(const struct canvas *canvas, int batch);
/* From the row's start to a time. */
void draw_ticks(const struct canvas *canvas, int y, int64_t end);

/* In lanes.c: a shop, with a lane for each oven. */
void draw_lanes(FILE *out, const struct report *report, bool with_heading);

#endif
