#include "exact/shop/knapsack.h"

static double fill_by_table(struct knapsack_item *item, int items, int capacity) {
    assert(capacity >= 0 && capacity <= EXACT_CAPACITY && items >= 0 && items <= KNAPSACK_ITEMS);
    double best[EXACT_CAPACITY + 1] = {0};
    uint64_t takes[KNAPSACK_ITEMS]; /* a bit for each room, from 1 on */
    for (int i = 0; i < items; i++) {
        takes[i] = 0;
        assert(item[i].size >= 0);
        for (int room = capacity, size = (int)MIN(item[i].size, capacity + 1); room >= size;
             room--) {
            double with = best[room - size] + item[i].profit;
            takes[i] |= room > 0 && with > best[room] ? UINT64_C(1) << (room - 1) : 0;
            best[room] = MAX(best[room], with);
        }
    }
    for (int i = items - 1, room = capacity; i >= 0; i--) {
        item[i].taken = item[i].size == 0 || (room > 0 && takes[i] >> (room - 1) & 1);
        room -= item[i].taken > 0 ? (int)item[i].size : 0;
    }
    return best[capacity];
}

/* Dantzig's bound: the densest first, and a part of the last. Few are taken, so each is sought in
 * turn.
 */
static double fill_by_density(struct knapsack_item *item, int items, int64_t room, int64_t *work) {
    double profit = 0;
    for (int i = 0; i < items; i++) {
        profit += item[i].size == 0 ? item[i].profit : 0;
        item[i].taken = item[i].size == 0;
    }
    while (room > 0) {
        struct knapsack_item *densest = NULL;
        for (struct knapsack_item *own = item; own < item + items; own++)
            if (own->taken == 0 && (!densest || own->profit * (double)densest->size >
                                                    densest->profit * (double)own->size))
                densest = own;
        if (!densest)
            break;
        densest->taken = (double)MIN(room, densest->size) / (double)densest->size;
        profit += densest->taken * densest->profit;
        room -= densest->size;
        *work += 2 * items;
    }
    return profit;
}

double fill_knapsack(struct knapsack_item *item, int items, int64_t capacity, int64_t *work) {
    int64_t size = 0;
    double profit = 0;
    bool alike = true;
    assert(items <= KNAPSACK_ITEMS);
    for (int i = 0; i < items; i++) {
        size += item[i].size;
        profit += item[i].profit;
        alike &= item[i].size == item->size;
        item[i].taken = 1;
    }
    if (size <= capacity)
        return profit;
    if (alike || capacity > EXACT_CAPACITY)
        return fill_by_density(item, items, alike ? capacity - capacity % item->size : capacity,
                               work);
    *work += 2 * items * capacity;
    return fill_by_table(item, items, (int)capacity);
}
