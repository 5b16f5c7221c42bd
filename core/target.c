#include "core/target.h"

struct target_driver target_driver(struct engine_context *context, enum approach approach,
                                   int64_t loosest) {
    assert(context->incumbent->bound > -ENDLESS && loosest < ENDLESS);
    return (struct target_driver){context, approach, loosest, .ceiling = loosest + 1,
                                  .stride = approach == DOWN_FROM_BEST};
}

int64_t highest_target(const struct target_driver *driver) {
    int64_t best = driver->context->incumbent->best;
    return MIN(best, driver->ceiling) - 1;
}

bool next_target(const struct target_driver *driver, int64_t *target) {
    const struct incumbent *incumbent = driver->context->incumbent;
    bool scheduled = incumbent->best < ENDLESS;
    int64_t lowest = incumbent->bound, highest = highest_target(driver);
    if (lowest > highest)
        return false;
    if (driver->approach == BISECT)
        *target = lowest + (highest + 1 - lowest) / 2;
    else if (!scheduled) /* the first question is whether there is any schedule at all */
        *target = highest;
    else if (driver->approach == UP_FROM_BOUND)
        *target = MIN(lowest + driver->stride, highest);
    else
        *target = MAX(highest + 1 - driver->stride, lowest);
    assert(lowest <= *target && *target <= highest);
    return true;
}

void report_answer(struct target_driver *driver, int64_t target, enum answer answer) {
    struct incumbent *incumbent = driver->context->incumbent;
    bool any_schedule = target >= driver->loosest; /* that was the question */
    if (answer == REFUTED)
        incumbent_raise(incumbent, any_schedule ? ENDLESS : target + 1,
                        &driver->context->contributor);
    int64_t gap = incumbent->best - incumbent->bound;
    switch (driver->approach) {
    case BISECT:
        driver->ceiling = answer == REFUTED ? driver->ceiling : target;
        break;
    case UP_FROM_BOUND:
        if (answer == FOUND)
            driver->ceiling = any_schedule && incumbent->best == ENDLESS ? -ENDLESS : target;
        driver->stride = answer == REFUTED ? 2 * driver->stride + 1 : driver->stride / 4;
        break;
    case DOWN_FROM_BEST:
        driver->stride = answer == FOUND ? MAX(MIN(2 * driver->stride, gap / 2), 1) : 1;
        break;
    }
}
