/* A first schedule for a shop, by dispatching. */
#ifndef KILN_KERNELS_SHOP_START_H
#define KILN_KERNELS_SHOP_START_H

#include "core/instance.h"

/* There are so many rules to dispatch by. The first heeds deadlines and fills its batches well. */
enum { START_RULES = 6 };

/* The schedule may miss deadlines, or overrun an oven's last opening. False if memory ran out. */
bool dispatch_shop(const struct instance *instance, int rule, int *schedule);

#endif
