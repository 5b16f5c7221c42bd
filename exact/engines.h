/* The engines that raise the lower bound, and may prove a schedule optimal. */
#ifndef KILN_EXACT_ENGINES_H
#define KILN_EXACT_ENGINES_H

#include "core/engine.h"

/* First bounds: for any oven, for a plain problem, and for an ordered one. */
extern const struct engine longest_job_engine, levels_engine, carlier_engine;
/* Plain problems. */
extern const struct engine cp_engine, price_engine, dive_engine, densest_prefix_engine,
    shortest_prefix_engine, whole_jobs_engine;

/* Ordered problems, and plain ones if they are asked for. */
extern const struct engine forward_engine, backward_engine, subset_engine, destructive_engine;
/* Shops. The last also takes ordered problems. */
extern const struct engine shop_bound_engine, shop_tree_engine, paths_engine;
/* A quick bound on L_max for any ovens, whatever their objective; -ENDLESS if no job has a due
 * date. False if memory ran out. */
bool bound_lmax(const struct instance *instance, int64_t *bound);
/* Plants. */
extern const struct engine plant_bound_engine, plant_start_engine, plant_tree_engine,
    plant_search_engine;

#endif
