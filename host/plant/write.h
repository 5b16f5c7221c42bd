/* The writers of a plant's result. A report's `campaign` is set, and its instance is the plant's
 * clock. */
#ifndef KILN_HOST_PLANT_WRITE_H
#define KILN_HOST_PLANT_WRITE_H

#include "host/plant/campaign.h"
#include "host/write/markup.h"

report_writer write_plant_table, write_plant_json, write_plant_csv, write_plant_svg,
    write_plant_html;
void summarise_plant(struct summary *summary, const struct report *report);

/* The windows in which no demand is later than in the plan, or late at all if none is there. NULL
 * if memory ran out. The incumbent is the store's to use. */
struct domain_store *plan_windows(const struct campaign *campaign, struct incumbent *incumbent);

/* Each an <svg> element, over the same span of time. */
void draw_gantt(FILE *out, const struct report *report, const struct domain_store *windows,
                bool with_heading);
void draw_windows(FILE *out, const struct report *report, const struct domain_store *windows);
void draw_loads(FILE *out, const struct report *report, const struct domain_store *windows);
void draw_stocks(FILE *out, const struct report *report, const struct domain_store *windows);

static inline int activity_of(const struct campaign *campaign, const struct slot *slot) {
    return campaign->first_batch[slot->task] + slot->number - 1;
}

#endif
