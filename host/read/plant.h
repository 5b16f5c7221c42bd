/* The files that go with a plant. The parsers may change the bytes. */
#ifndef KILN_HOST_READ_PLANT_H
#define KILN_HOST_READ_PLANT_H

#include "host/check/stated_timetable.h"
#include "host/read/source.h"

/* kiln-plant-result/1, or the table kiln-plant-plan/1. */
kiln_code parse_plant_plan(struct source *source, struct stated_timetable *stated);
/* Whether the bytes say that they are one of those. */
bool is_plant_plan(const struct source *source);

/* kiln-decisions/1. It adds all of the file's decisions to the plant's, or none. */
kiln_code parse_decisions(struct source *source, kiln_instance *instance);

#endif
