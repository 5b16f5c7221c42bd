/* Seeded instances from the papers' distributions. */
#ifndef KILN_HOST_GENERATE_H
#define KILN_HOST_GENERATE_H

#include "host/model/instance.h"
#include "host/model/setting.h"

struct recipe {
    enum distribution { DASTE, KOSCH } distribution;
    int64_t jobs, seed;
    /* Those left at UNSET take the distribution's own value. */
    int64_t capacity, min_duration, max_duration, min_size, max_size, min_due, max_due;
    double alpha, beta;
};

extern const struct setting recipe_settings[];

void recipe_init(struct recipe *recipe);
/* Fills in what is unset. */
kiln_code generate(struct recipe *recipe, kiln_instance **instance);

#endif
