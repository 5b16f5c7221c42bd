/* What the search pays for each term, and how hot it is, as a cycle of annealing goes on.
 *
 * An objective may value one term a million times above another. At such prices, the temperatures
 * that suit the first leave the second in chaos. So a cycle begins with its terms' prices drawn
 * together, and ends with the true ones. */
#ifndef KILN_KERNELS_SHOP_PRICES_H
#define KILN_KERNELS_SHOP_PRICES_H

#include "core/instance.h"

/* The typical size of each term's change in one move. */
struct grains {
    double term[TERMS];
    double crowding; /* about how many orders share a batch */
};

/* For a tick, a weight or a cost, as the instance counts them. L_max and the makespan have none:
 * warp stands for them. */
struct prices {
    double term[TERMS], warp;
    double temperature;
};

/* How a cycle goes. */
struct climate {
    double heat;       /* the share of the full range of temperatures that it starts with */
    double strictness; /* a factor on warp's price, and on the prices of earlier goals */
};

struct grains grains_of(const struct instance *instance);
/* Progress goes from 0 to 1. */
struct prices prices_at(const struct objective *objective, const struct grains *grains,
                        struct climate climate, double progress);

#endif
