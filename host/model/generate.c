#include "host/model/generate.h"

#define UNSET INT64_MIN
#define AT(field) offsetof(struct recipe, field)

const struct setting recipe_settings[] = {
    {"distribution", SET_CHOICE, AT(distribution), "daste|kosch", "whose due dates and defaults",
     .initial = "daste"},
    {"jobs", SET_INTEGER, AT(jobs), "N", "the number of jobs", "50", 1, MAX_JOBS, .letter = 'n'},
    {"seed", SET_INTEGER, AT(seed), "N", "the same seed gives the same instance", "1",
     .high = 0x1p63},
    {"capacity", SET_INTEGER, AT(capacity), "N", "default: 10 for daste, 20 for kosch", .low = 1,
     .high = 1e9},
    {"min-duration", SET_INTEGER, AT(min_duration), "N", "the shortest job", "1", .high = 1e15},
    {"max-duration", SET_INTEGER, AT(max_duration), "N", "default: 99 for daste, 20 for kosch",
     .high = 1e15},
    {"min-size", SET_INTEGER, AT(min_size), "N", "the smallest job", "1", .high = 1e9},
    {"max-size", SET_INTEGER, AT(max_size), "N",
     "default: 10 or 20 likewise, or the capacity if less", .high = 1e9},
    {"alpha", SET_REAL, AT(alpha), "X",
     "daste: due = U[0, alpha] * makespan + U[1, beta] * duration", "0.1", .high = 100},
    {"beta", SET_REAL, AT(beta), "X", "daste: see alpha", "3", 1, .high = 100},
    {"min-due", SET_INTEGER, AT(min_due), "N", "kosch: the earliest due date", "1", -1e15,
     .high = 1e15},
    {"max-due", SET_INTEGER, AT(max_due), "N", "kosch: the latest; default 10 * jobs", .low = -1e15,
     .high = 1e15},
    {0}};

void recipe_init(struct recipe *recipe) {
    *recipe = (struct recipe){
        .capacity = UNSET, .max_duration = UNSET, .max_size = UNSET, .max_due = UNSET};
    settings_reset(recipe_settings, recipe);
}

static int64_t unless_unset(int64_t value, int64_t otherwise) {
    return value == UNSET ? otherwise : value;
}

static kiln_code complete(struct recipe *recipe) {
    bool daste = recipe->distribution == DASTE;
    recipe->capacity = unless_unset(recipe->capacity, daste ? 10 : 20);
    recipe->max_duration = unless_unset(recipe->max_duration, daste ? 99 : 20);
    recipe->max_size = unless_unset(recipe->max_size, MIN(recipe->capacity, daste ? 10 : 20));
    recipe->max_due = unless_unset(recipe->max_due, 10 * recipe->jobs);
    if (recipe->min_duration > recipe->max_duration)
        return BAD_INPUT("--min-duration is above --max-duration");
    if (recipe->min_size > recipe->max_size)
        return BAD_INPUT("--min-size is above --max-size");
    if (recipe->max_size > recipe->capacity)
        return BAD_INPUT("--max-size is above --capacity");
    if (!daste && recipe->min_due > recipe->max_due)
        return BAD_INPUT("--min-due is above --max-due");
    return KILN_OK;
}

static struct job draw_job(const struct recipe *recipe, uint64_t *random) {
    struct job job = {.duration =
                          random_between(random, recipe->min_duration, recipe->max_duration)};
    job.size = random_between(random, recipe->min_size, recipe->max_size);
    return job;
}

kiln_code generate(struct recipe *recipe, kiln_instance **instance) {
    *instance = NULL;
    TRY(complete(recipe));
    uint64_t jobs_seed = (uint64_t)recipe->seed, random = jobs_seed, due_seed = ~jobs_seed;
    double durations = 0, sizes = 0;
    for (int j = 0; j < recipe->jobs; j++) {
        struct job job = draw_job(recipe, &random);
        durations += (double)job.duration;
        sizes += (double)job.size;
    }
    /* Daste's estimate of the makespan. */
    double makespan = durations * sizes / (double)(recipe->capacity * recipe->jobs);
    TRY(instance_new(whole_number(recipe->capacity), instance));
    for (int j = 0; j < recipe->jobs; j++) {
        struct job job = draw_job(recipe, &jobs_seed);
        if (recipe->distribution == DASTE) {
            double due = random_unit(&due_seed) * recipe->alpha * makespan;
            due += (1 + random_unit(&due_seed) * (recipe->beta - 1)) * (double)job.duration;
            job.due = (int64_t)MIN(due, 1e18);
        } else {
            job.due = random_between(&due_seed, recipe->min_due, recipe->max_due);
        }
        TRY(instance_add(*instance, NULL, whole_number(job.duration), whole_number(job.size),
                         whole_number(job.due)));
    }
    return KILN_OK;
}
