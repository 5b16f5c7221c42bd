/* The most profitable batch of some jobs, or a bound on it. */
#ifndef KILN_EXACT_SHOP_KNAPSACK_H
#define KILN_EXACT_SHOP_KNAPSACK_H

#include "core/base.h"

/* Up to this capacity, the answer is exact. */
enum { EXACT_CAPACITY = 64, KNAPSACK_ITEMS = 1024 };

struct knapsack_item {
    int64_t size;
    double profit; /* positive */
    int job;
    double taken; /* from 0 to 1 */
};

/* It may reorder the items, and adds to the work. */
double fill_knapsack(struct knapsack_item *item, int items, int64_t capacity, int64_t *work);

#endif
