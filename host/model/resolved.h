/* An instance as the engines and the evaluator take it: its opening hours have become calendars,
 * and its objective whole numbers. Both depend on the scales, which are final only now. */
#ifndef KILN_HOST_MODEL_RESOLVED_H
#define KILN_HOST_MODEL_RESOLVED_H

#include "host/model/instance.h"

/* A value in the user's unit is value * multiplier / scale. */
struct value_unit {
    int64_t multiplier, scale;
};

struct resolved {
    struct instance core;              /* its jobs and setups are the named instance's own */
    struct stated_objective objective; /* it has a goal */
    struct value_unit unit[MOST_GOALS];
    int64_t term_scale[TERMS];
    int64_t horizon; /* no batch that runs as early as it can ends later */
};

/* The objective may be NULL, for the instance's own. Refuses a shop whose times or values could
 * overflow. The rest of it lives in the arena. */
kiln_code resolve(struct resolved *resolved, const kiln_instance *instance, const char *objective,
                  struct arena *arena);

static inline bool aims_at_lmax(const struct resolved *resolved) {
    return is_lmax(&resolved->objective, 0);
}

static inline double real_value(struct value_unit unit, int64_t value) {
    return (double)((wide)value * unit.multiplier) / (double)unit.scale;
}

/* One beyond 64 bits, which only a plan with stated times can have, is rounded. */
struct shown show_value(struct value_unit unit, wide value);

#endif
