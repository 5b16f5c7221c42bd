/* What a shop adds to an instance, in the user's units: ovens, and more about jobs and setups. */
#ifndef KILN_HOST_MODEL_SHOP_H
#define KILN_HOST_MODEL_SHOP_H

#include "host/model/instance.h"

/* Ovens come before jobs. The first takes the place of the one that the instance began with. With
 * NULL it is named by its number. */
kiln_code instance_add_oven(kiln_instance *instance, const char *id, struct fraction capacity);
kiln_code oven_set_second_capacity(kiln_instance *instance, int oven, struct fraction capacity);
/* NULL or "" is a cold oven. */
kiln_code oven_set_family(kiln_instance *instance, int oven, const char *family);
/* The oven with this name. */
kiln_code find_oven(const kiln_instance *instance, const char *name, int *oven);

/* Makes the job that was added last an order of so many pieces. */
kiln_code instance_set_quantity(kiln_instance *instance, struct fraction quantity);
kiln_code instance_set_stay(kiln_instance *instance, int job, struct fraction stay);
kiln_code instance_set_weight(kiln_instance *instance, int job, struct fraction weight);
kiln_code instance_set_second_size(kiln_instance *instance, int job, struct fraction size);
kiln_code instance_set_ovens(kiln_instance *instance, int job, struct oven_set allowed);
/* Refuses a job that no oven can take, and says why. */
kiln_code check_job_has_oven(const kiln_instance *instance, int job);

/* From NULL is from the cold oven. */
kiln_code instance_set_setup_cost(kiln_instance *instance, const char *from, const char *to,
                                  struct fraction cost);

/* What only some shops state. Unlike features, they need not change a schedule. */
struct shop_columns {
    bool stays, weights, second_sizes, ovens, quantities, undated;
};

struct shop_columns shop_columns(const kiln_instance *instance);

#endif
