/* The writers of a plant's result. */
#ifndef KILN_HOST_WRITE_PLANT_H
#define KILN_HOST_WRITE_PLANT_H

#include "exact/plant/time_windows.h"
#include "host/model/plant.h"
#include "host/write/markup.h"

report_writer write_plant_table, write_plant_json, write_plant_svg, write_plant_html;

kiln_code write_decisions(const char *path, const kiln_instance *instance);

void summarise_plant(struct summary *summary, const struct report *report);
/* The windows in which no demand is later than in the plan, or late at all if none is there. NULL
 * if there is no plan, or memory ran out. */
struct time_windows *plan_windows(const struct report *report);

/* Each an <svg> element, over the same span of time. */
void draw_gantt(FILE *out, const struct report *report, const struct time_windows *windows,
                bool with_heading);
void draw_windows(FILE *out, const struct report *report, const struct time_windows *windows);
void draw_loads(FILE *out, const struct report *report, const struct time_windows *windows);
void draw_stocks(FILE *out, const struct report *report, const struct time_windows *windows);

#endif
