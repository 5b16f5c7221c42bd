/* The engines that find schedules for an oven, and prove nothing. */
#ifndef KILN_KERNELS_ENGINES_H
#define KILN_KERNELS_ENGINES_H

#include "core/engine.h"

extern const struct engine construct_engine, dispatch_engine,
    shop_start_engine; /* first schedules: plain, ordered, shop */
extern const struct engine search_engine, gpu_search_engine, beam_engine;
extern const struct engine polish_engine;

#endif
