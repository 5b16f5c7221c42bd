#include "host/model/generate.h"

#include "host/model/shop.h"

#define UNSET INT64_MIN
#define AT(field) offsetof(struct generator, field)

const struct setting generator_settings[] = {
    {"distribution", SET_CHOICE, AT(distribution), "daste|kosch|schutten|vilim|full|shop",
     "whose dates and defaults", .initial = "daste"},
    {"jobs", SET_INTEGER, AT(jobs), "N", "the number of jobs", "50", 1, MAX_JOBS, .letter = 'n'},
    {"seed", SET_INTEGER, AT(seed), "N", "the same seed gives the same instance", "1",
     .high = 0x1p63},
    {"capacity", SET_INTEGER, AT(capacity), "N",
     "default: 10; 20 for kosch and shop, 1 for schutten", .low = 1, .high = 1e9},
    {"min-duration", SET_INTEGER, AT(min_duration), "N", "the shortest job", "1", .high = 1e15},
    {"max-duration", SET_INTEGER, AT(max_duration), "N",
     "default: 99; 20 for kosch and vilim, 100 for schutten, 240 for shop", .high = 1e15},
    {"min-size", SET_INTEGER, AT(min_size), "N", "the smallest job", "1", .high = 1e9},
    {"max-size", SET_INTEGER, AT(max_size), "N",
     "default: 10, or 20 for kosch, or the capacity if less", .high = 1e9},
    {"alpha", SET_REAL, AT(alpha), "X",
     "daste: due = U[0, alpha] * makespan + U[1, beta] * duration", "0.1", .high = 100},
    {"beta", SET_REAL, AT(beta), "X", "daste: see alpha", "3", 1, .high = 100},
    {"min-due", SET_INTEGER, AT(min_due), "N", "kosch: the earliest due date", "1", -1e15,
     .high = 1e15},
    {"max-due", SET_INTEGER, AT(max_due), "N", "kosch: the latest; default 10 * jobs", .low = -1e15,
     .high = 1e15},
    {"families", SET_INTEGER, AT(families), "N",
     "default: 2 to jobs / 5 for schutten, 5 for the others", .low = 1, .high = MAX_SETUP_FAMILIES},
    {"setup", SET_REAL, AT(setup), "X", "the longest setup, in mean durations: Schutten's s", "0.5",
     .high = 100},
    {"setup-share", SET_REAL, AT(setup_share), "X",
     "schutten, full: setups a job that the load allows for: his a", "0.33", .high = 100},
    {"load", SET_REAL, AT(load), "X", "schutten, full: how fast jobs arrive: his k", "0.9", 0.001,
     .high = 1e6},
    {"slack", SET_REAL, AT(slack), "X", "schutten, full: the most slack, in mean durations: his d",
     "4", .high = 1e6},
    {"window", SET_INTEGER, AT(window), "N",
     "vilim: windows are widened by less than this each way: his m", "30", 1, .high = 1e15},
    {"ovens", SET_INTEGER, AT(ovens), "N", "so many alike; for shop, 3 that differ", .low = 1,
     .high = MAX_OVENS},
    {"max-quantity", SET_INTEGER, AT(max_quantity), "N",
     "shop: every fourth order has up to so many pieces", "1", 1, .high = 1000},
    {"objective", SET_TEXT, AT(objective), "EXPR",
     .help = "as for solve; default: lmax, or tardiness for shop"},
    {0}};

void generator_init(struct generator *generator) {
    *generator = (struct generator){.capacity = UNSET,
                                    .max_duration = UNSET,
                                    .max_size = UNSET,
                                    .max_due = UNSET,
                                    .families = UNSET};
    settings_reset(generator_settings, generator);
}

static int64_t unless_unset(int64_t value, int64_t otherwise) {
    return value == UNSET ? otherwise : value;
}

static kiln_code complete(struct generator *generator) {
    static const struct {
        int64_t capacity, duration;
    } usual[] = {[DASTE] = {10, 99}, [KOSCH] = {20, 20}, [SCHUTTEN] = {1, 100},
                 [VILIM] = {10, 20}, [FULL] = {10, 99},  [SHOP] = {20, 240}};
    bool kosch = generator->distribution == KOSCH;
    uint64_t random = (uint64_t)generator->seed;
    int64_t drawn =
        random_between(&random, 2, MIN(MAX(generator->jobs / 5, 2), MAX_SETUP_FAMILIES));
    if (generator->distribution <= KOSCH && generator->families != UNSET)
        return BAD_INPUT("--families needs --distribution schutten, vilim, full or shop");
    generator->families =
        unless_unset(generator->families, generator->distribution == SCHUTTEN ? drawn : 5);
    generator->capacity =
        unless_unset(generator->capacity, usual[generator->distribution].capacity);
    generator->max_duration =
        unless_unset(generator->max_duration, usual[generator->distribution].duration);
    generator->max_size =
        unless_unset(generator->max_size, MIN(generator->capacity, kosch ? 20 : 10));
    generator->max_due = unless_unset(generator->max_due, 10 * generator->jobs);
    if (generator->min_duration > generator->max_duration)
        return BAD_INPUT("--min-duration is above --max-duration");
    if (generator->min_size > generator->max_size)
        return BAD_INPUT("--min-size is above --max-size");
    if (generator->max_size > generator->capacity)
        return BAD_INPUT("--max-size is above --capacity");
    if (kosch && generator->min_due > generator->max_due)
        return BAD_INPUT("--min-due is above --max-due");
    return KILN_OK;
}

struct job draw_job(const struct generator *generator, uint64_t *random) {
    struct job job = {.duration =
                          random_between(random, generator->min_duration, generator->max_duration)};
    job.size = random_between(random, generator->min_size, generator->max_size);
    return job;
}

kiln_code generate(struct generator *generator, kiln_instance **instance) {
    *instance = NULL;
    TRY(complete(generator));
    TRY(instance_new(whole_number(generator->capacity), instance));
    if (generator->objective)
        TRY(objective_parse(generator->objective, &(*instance)->objective));
    if (generator->distribution == SHOP)
        return generate_shop(generator, *instance);
    for (int k = 0; k < generator->ovens; k++)
        TRY(instance_add_oven(*instance, NULL, whole_number(generator->capacity)));
    if (generator->distribution > KOSCH)
        return generate_ordered(generator, *instance);
    uint64_t jobs_seed = (uint64_t)generator->seed, random = jobs_seed, due_seed = ~jobs_seed;
    double durations = 0, sizes = 0;
    for (int j = 0; j < generator->jobs; j++) {
        struct job job = draw_job(generator, &random);
        durations += (double)job.duration;
        sizes += (double)job.size;
    }
    /* Daste's estimate of the makespan. */
    double makespan = durations * sizes / (double)(generator->capacity * generator->jobs) /
                      oven_count(&(*instance)->core);
    for (int j = 0; j < generator->jobs; j++) {
        struct job job = draw_job(generator, &jobs_seed);
        if (generator->distribution == DASTE) {
            double due = random_unit(&due_seed) * generator->alpha * makespan;
            due += (1 + random_unit(&due_seed) * (generator->beta - 1)) * (double)job.duration;
            job.due = (int64_t)MIN(due, 1e18);
        } else {
            job.due = random_between(&due_seed, generator->min_due, generator->max_due);
        }
        TRY(instance_add(*instance, NULL, whole_number(job.duration), whole_number(job.size),
                         whole_number(job.due)));
    }
    return KILN_OK;
}
