/* A shop with every feature, in minutes from a Monday morning. Its ovens differ in size and hours,
 * and orders arrive as fast as `load` of them can work. */
#include "host/model/generate.h"
#include "host/model/hours.h"
#include "host/model/shop.h"

#include <math.h>

#define START INT64_C(1803880800) /* 2027-03-01 06:00 */
/* About the share of the week that an oven works, and of its capacity that it then uses. */
#define OPEN_SHARE 0.45
#define FILL_SHARE 0.7
enum { USUAL_OVENS = 3, HEAVIEST = 9 };

/* The first oven takes every job. */
static kiln_code add_ovens(const struct generator *generator, uint64_t *random,
                           kiln_instance *instance) {
    static const char *const shifts[] = {"Mon-Fri 06:00-22:00", "Mon-Sat 06:00-22:00",
                                         "Mon-Fri 06:00-14:00"};
    for (int k = 0; k < (generator->ovens ? generator->ovens : USUAL_OVENS); k++) {
        int64_t capacity =
            k ? random_between(random, (generator->capacity + 1) / 2, generator->capacity)
              : generator->capacity;
        int64_t service = 24 * 60 * random_between(random, 1, 10);
        TRY(instance_add_oven(instance, NULL, whole_number(capacity)));
        TRY(oven_set_second_capacity(
            instance, k,
            whole_number(MAX(HEAVIEST, HEAVIEST * capacity / MAX(generator->max_size, 1)))));
        TRY(oven_set_family(instance, k,
                            name_family(random_between(random, 0, generator->families - 1)).text));
        TRY(hours_set_shifts(instance, k, shifts[k % COUNT_OF(shifts)]));
        TRY(hours_add_closure(instance, k, whole_number(service), whole_number(service + 240)));
    }
    return KILN_OK;
}

static kiln_code add_setups(const struct generator *generator, int64_t longest, uint64_t *random,
                            kiln_instance *instance) {
    for (int64_t to = 0; to < generator->families; to++)
        for (int64_t from = 0; from < generator->families; from++) {
            int64_t time = from == to ? 0 : random_between(random, longest / 4, longest);
            TRY(instance_set_setup(instance, name_family(from).text, name_family(to).text,
                                   whole_number(time)));
            TRY(instance_set_setup_cost(
                instance, name_family(from).text, name_family(to).text,
                whole_number(from == to ? 0 : random_between(random, 1, 20))));
        }
    return KILN_OK;
}

static kiln_code add_order(const struct generator *generator, uint64_t *random,
                           kiln_instance *instance, int64_t release, int64_t slack) {
    struct job job = draw_job(generator, random);
    struct oven_set allowed = {0};
    int j = instance->core.jobs;
    bool choosy = random_between(random, 0, 3) == 0;
    TRY(instance_add(instance, NULL, whole_number(job.duration), whole_number(job.size),
                     whole_number(release + job.duration + random_between(random, 0, slack))));
    TRY(instance_set_date(instance, j, RELEASE_DATE, whole_number(release)));
    TRY(instance_set_family(instance, j,
                            name_family(random_between(random, 0, generator->families - 1)).text));
    TRY(instance_set_weight(instance, j, whole_number(random_between(random, 1, 5))));
    TRY(instance_set_second_size(instance, j, whole_number(random_between(random, 1, HEAVIEST))));
    if (random_between(random, 0, 3) == 0)
        TRY(instance_set_stay(instance, j, whole_number(2 * job.duration)));
    for (int k = 0; k < instance->core.ovens; k++)
        if (k == 0 || !choosy || random_between(random, 0, 1))
            oven_set_flip(&allowed, k);
    TRY(instance_set_ovens(instance, j, allowed));
    return instance_set_quantity(
        instance, whole_number(random_between(random, 0, 3)
                                   ? 1
                                   : random_between(random, 1, generator->max_quantity)));
}

kiln_code generate_shop(const struct generator *generator, kiln_instance *instance) {
    uint64_t random = ~(uint64_t)generator->seed;
    double duration = (double)(generator->min_duration + generator->max_duration) / 2, capacity = 0,
           time = 0;
    double size = (double)(generator->min_size + generator->max_size) / 2 *
                  (double)(7 + generator->max_quantity) / 8;
    instance->on_clock = true;
    instance->start = START;
    instance->unit_seconds = 60;
    if (!generator->objective)
        TRY(objective_parse(term_names[TERM_TARDINESS], &instance->objective));
    TRY(add_ovens(generator, &random, instance));
    TRY(add_setups(generator, llround(generator->setup * duration), &random, instance));
    for (int k = 0; k < instance->core.ovens; k++)
        capacity += (double)instance->core.oven[k].capacity;
    double gap = 1.5 * duration * size / (capacity * OPEN_SHARE * FILL_SHARE * generator->load);
    for (int j = 0; j < generator->jobs; j++) {
        TRY(add_order(generator, &random, instance, llround(MIN(time, 1e17)),
                      llround(MIN(generator->slack * duration / OPEN_SHARE, 1e17))));
        time -= gap * log(1 - random_unit(&random));
    }
    return KILN_OK;
}
