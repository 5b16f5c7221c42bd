/* Finds the bottleneck, and the pair of batches to order there. */
#ifndef KILN_EXACT_PLANT_CHOICE_H
#define KILN_EXACT_PLANT_CHOICE_H

#include "exact/plant/domain_store.h"
#include "exact/plant/time_windows.h"

/* With a guide, which is a schedule's starts, the suggestion is the order that it has. */
enum finding choose(struct domain_store *store, enum pair_rule rule, const int64_t *guide,
                    struct choice *choice);
/* The same among the materials alone, in stock.c. */
enum finding choose_supply(struct domain_store *store, struct choice *choice);
/* The first of two batches on one unit before the second, or else the reverse. */
struct choice choice_of(const struct domain_store *store, int first, int second);
int count_disjunctions(const struct domain_store *store);

/* Sadeh's aggregate demand is the number of batches to be expected on a unit, if each starts
 * anywhere in its window alike. For Keng's cruciality a batch is spread evenly over its window. */
double unit_load(const struct domain_store *store, enum pair_rule rule, int unit, int64_t time);

#endif
