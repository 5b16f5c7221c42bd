/* Seeded instances from the papers' distributions. */
#ifndef KILN_HOST_MODEL_GENERATE_H
#define KILN_HOST_MODEL_GENERATE_H

#include "host/model/instance.h"
#include "host/model/setting.h"

struct generator {
    enum distribution { DASTE, KOSCH, SCHUTTEN, VILIM, FULL, SHOP } distribution;
    int64_t jobs, seed;
    /* Those left unset take the distribution's own value. */
    int64_t capacity, min_duration, max_duration, min_size, max_size, min_due, max_due, families;
    double alpha, beta;
    double setup, setup_share, load, slack;
    int64_t window, ovens, max_quantity;
    const char *objective;
};

extern const struct setting generator_settings[];

void generator_init(struct generator *generator);
/* Fills in what is unset. */
kiln_code generate(struct generator *generator, kiln_instance **instance);

enum { SHAPES = 24 };
/* For self-tests: instances that differ in every way that the kernels care about. */
struct generator shape_generator(int shape);

struct shown name_family(int64_t family);
/* A job's duration and size. */
struct job draw_job(const struct generator *generator, uint64_t *random);
/* The distributions with families, in generate_ordered.c. The instance is new. */
kiln_code generate_ordered(const struct generator *generator, kiln_instance *instance);
/* In generate_shop.c, likewise. */
kiln_code generate_shop(const struct generator *generator, kiln_instance *instance);

#endif
