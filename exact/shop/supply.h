/* How much oven time all ovens together have had by each moment. */
#ifndef KILN_EXACT_SHOP_SUPPLY_H
#define KILN_EXACT_SHOP_SUPPLY_H

#include "core/instance.h"

struct supply {
    int steps;
    struct supply_step {
        int64_t time;
        wide before;
        int ovens; /* that can work from then on */
    } * step;
};

/* It may overstate what lies far ahead. False if memory ran out. */
bool supply_init(struct supply *supply, const struct instance *instance, struct arena *arena);
/* When so much work, begun at a time, is done at the soonest; or ENDLESS. */
int64_t supply_finish(const struct supply *supply, int64_t from, int64_t work);

#endif
