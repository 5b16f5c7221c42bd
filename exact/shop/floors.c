#include "exact/shop/floors.h"

static void lower(struct setup_floor *floor, int64_t setup, bool first) {
    floor->any = MIN(floor->any, setup);
    floor->first = first ? MIN(floor->first, setup) : floor->first;
}

bool floors_init(struct floors *floors, const struct instance *instance, struct arena *arena) {
    bool *used;
    *floors = (struct floors){instance, 1, NULL, NULL};
    for (int j = 0; j < instance->jobs; j++)
        floors->families = MAX(floors->families, (int)instance->job[j].family + 2);
    TAKE(arena, floors->time, floors->families);
    TAKE(arena, floors->cost, floors->families);
    if (!TAKE(arena, used, floors->families))
        return false;
    for (int j = 0; j < instance->jobs; j++)
        used[instance->job[j].family + 1] = true;
    for (int to = 0; to < MIN(floors->families - 1, instance->setup_room); to++) {
        struct setup_floor *time = &floors->time[to + 1], *cost = &floors->cost[to + 1];
        *time = *cost = (struct setup_floor){ENDLESS, ENDLESS};
        for (int k = 0; k < oven_count(instance); k++) {
            lower(time, instance_setup(instance, oven_at(instance, k).family, to), true);
            lower(cost, setup_cost(instance, oven_at(instance, k).family, to), true);
        }
        for (int from = NO_FAMILY; from + 1 < floors->families; from++)
            if (used[from + 1]) {
                lower(time, instance_setup(instance, from, to), from != to);
                lower(cost, setup_cost(instance, from, to), from != to);
            }
    }
    return true;
}

void report_orders(struct engine_report *report, const struct instance *instance,
                   const bool *listed, enum obstacle obstacle) {
    int count = 0;
    for (int j = 0; j < instance->jobs; j = order_end(instance, j))
        count += listed[j];
    if (count == 0 || (report->conflicts > 0 && report->conflicts <= count))
        return;
    free(report->conflict);
    report->conflict = malloc((size_t)count * sizeof *report->conflict);
    report->conflicts = 0;
    report->obstacle = obstacle;
    for (int j = 0; report->conflict && j < instance->jobs; j = order_end(instance, j))
        if (listed[j])
            report->conflict[report->conflicts++] = j;
}
