/* Opening hours: how they are given, and the calendars that follow from them. An oven may be
 * ALL_OVENS, but for a list of openings. */
#ifndef KILN_HOST_MODEL_HOURS_H
#define KILN_HOST_MODEL_HOURS_H

#include "host/model/instance.h"

enum { MAX_OPENINGS = 2000000 };

/* From now on the oven is open only in the spans that it is given. */
kiln_code hours_list_openings(kiln_instance *instance, int oven);
/* An empty span is passed over. */
kiln_code hours_add_opening(kiln_instance *instance, int oven, struct fraction from,
                            struct fraction to);
kiln_code hours_add_closure(kiln_instance *instance, int oven, struct fraction from,
                            struct fraction to);
/* The instance is on the clock. An oven's own hours take the place of those for all. */
kiln_code hours_set_shifts(kiln_instance *instance, int oven, const char *text);

/* Those that were given for just this oven, or for all; or NULL. */
static inline const char *shifts_of(const kiln_instance *instance, int oven) {
    int pattern = instance->hours.shifts[oven + 1];
    return pattern ? name_of(&instance->hours.patterns, pattern - 1) : NULL;
}

bool has_hours(const kiln_instance *instance);

/* Gives each oven its calendar, which lives in the arena. */
kiln_code make_calendars(const kiln_instance *instance, struct shop_oven *oven,
                         struct arena *arena);

#endif
