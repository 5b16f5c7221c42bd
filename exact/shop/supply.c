#include "exact/shop/supply.h"

#include "core/sort.h"

/* In all. After its last, an oven counts as always open. */
enum { MOST_OPENINGS = 100000 };

/* Adds the times at which an oven opens, with index 1, and closes, with -1. */
static int list_changes(const struct calendar *calendar, int most, struct keyed *change) {
    int changes = 0;
    for (int number = 0; has_opening(calendar, number); number++) {
        struct opening opening = opening_at(calendar, number);
        if (changes > 0 && opening.from <= change[changes - 1].key)
            changes--;
        else
            change[changes++] = (struct keyed){opening.from, 1};
        if (opening.until == ENDLESS || number + 1 == most)
            break;
        change[changes++] = (struct keyed){opening.until, -1};
    }
    return changes;
}

bool supply_init(struct supply *supply, const struct instance *instance, struct arena *arena) {
    int ovens = oven_count(instance), most = MIN(MOST_OPENINGS / ovens, 4 * instance->jobs + 256),
        changes = 0;
    struct keyed *change;
    most = instance->features & FEATURE_OPENINGS ? most : 1;
    TAKE(arena, change, 2 * most * ovens);
    if (!TAKE(arena, supply->step, 2 * most * ovens + 1))
        return false;
    for (int k = 0; k < ovens; k++)
        changes += list_changes(oven_at(instance, k).calendar, most, change + changes);
    keyed_sort(change, changes);
    struct supply_step *step = supply->step;
    for (int c = 0; c < changes; c++) {
        if (change[c].key > step->time) {
            step[1] = (struct supply_step){
                change[c].key, step->before + (wide)step->ovens * (change[c].key - step->time),
                step->ovens};
            step++;
        }
        step->ovens += change[c].index;
    }
    supply->steps = (int)(step - supply->step) + 1;
    return true;
}

/* The last step that begins before a time, or before an amount is reached; or else the first. */
static const struct supply_step *last_step(const struct supply *supply, wide value, bool by_time) {
    int low = 0, high = supply->steps - 1;
    while (low < high) {
        int middle = (low + high + 1) / 2;
        if ((by_time ? supply->step[middle].time : supply->step[middle].before) < value)
            low = middle;
        else
            high = middle - 1;
    }
    return &supply->step[low];
}

int64_t supply_finish(const struct supply *supply, int64_t from, int64_t work) {
    from = MAX(from, 0);
    if (work <= 0)
        return from;
    const struct supply_step *step = last_step(supply, from, true);
    wide wanted = step->before + (wide)step->ovens * (from - step->time) + work;
    step = last_step(supply, wanted, false);
    return step->ovens > 0 ? step->time + divide_up((int64_t)(wanted - step->before), step->ovens)
                           : ENDLESS;
}
