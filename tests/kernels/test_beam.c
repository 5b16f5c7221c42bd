#include "host/model/generate.h"
#include "kernels/beam/horizon.h"
#include "kernels/engines.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>

enum { JOBS = 9, LEVELS = 12 };

/* The most value of the jobs below a place, within a load. */
static int32_t best_fill(const struct fill_job *job, int below, int room) {
    int32_t best = 0;
    for (unsigned set = 0; set < 1U << below; set++) {
        int32_t load = 0, value = 0;
        for (int j = 0; j < below; j++) {
            load += set >> j & 1 ? job[j].load : 0;
            value += set >> j & 1 ? job[j].value : 0;
        }
        best = load <= room ? MAX(best, value) : best;
    }
    return best;
}

static void expect_child(const struct fill_launch *launch, int r) {
    const struct fill_job *job = launch->job;
    const struct fill_result *result = &launch->result[r];
    int32_t best = job[r].value + best_fill(job, r, launch->capacity - job[r].load);
    cr_assert_eq(result->value, best);
    cr_assert_eq(result->members > 0, best > launch->request[r].needed);
    int32_t load = 0, value = 0, loss = 0, taken[LEVELS] = {0};
    for (int m = 0; m < result->members; m++) {
        int place = launch->member[r * JOBS + m];
        cr_assert(m == 0 ? place == r : place < launch->member[r * JOBS + m - 1]);
        load += job[place].load;
        value += job[place].value;
        for (int level = 0; level <= job[place].level; level++)
            taken[level] += job[place].share;
    }
    for (int level = 0; level <= job[r].level; level++)
        loss += taken[level] < launch->level[LEVELS + level] ? launch->level[level] : 0;
    cr_assert(result->members == 0 ||
              (load <= launch->capacity && value == best && loss == result->loss));
}

Test(beam, each_child_is_the_best_fill_on_each_back_end) {
    char why[BACKEND_TEXT];
    struct backend *backend[] = {backend_cpu(true, why), backend_cpu(false, why)};
    for (uint64_t seed = 0, random = 0; seed < 1000; seed++) {
        int32_t capacity = (int32_t)random_between(&random, 1, seed % 2 ? 20 : FILL_MOST_LOAD),
                level[2 * LEVELS + 8] = {0};
        struct fill_job job[JOBS];
        struct fill_request request[JOBS];
        struct fill_result result[JOBS];
        int16_t member[JOBS * JOBS];
        for (int l = 0; l < LEVELS; l++) {
            level[l] = (int32_t)random_between(&random, 0, 1000);
            level[LEVELS + l] = (int32_t)random_between(&random, 1, capacity);
        }
        for (int j = 0, at = 0; j < JOBS; j++) {
            int32_t load = (int32_t)random_between(&random, 0, capacity / (1 + (int)seed % 3));
            at += (int)random_between(&random, 0, 2);
            job[j] = (struct fill_job){
                load, load, (int32_t)random_between(&random, 0, 2 * FILL_SCALE / capacity * load),
                MIN(at, LEVELS - 1)};
            request[j] = (struct fill_request){
                (int32_t)random_between(&random, -FILL_SCALE, FILL_SCALE), {(int16_t)j}, 1};
        }
        struct fill_start start = {.jobs = JOBS,
                                   .rows = JOBS - 1,
                                   .requests = JOBS,
                                   .first_level = LEVELS,
                                   .most_members = JOBS};
        struct fill_launch launch = {
            capacity,           capacity,
            .starts = 1,        .largest_table = FILL_TABLE(capacity, JOBS),
            .start = &start,    .job = job,
            .request = request, .level = level,
            .result = result,   .member = member};
        cr_assert(backend[seed / 2 % 2]->fill(backend[seed / 2 % 2], &launch));
        for (int r = 0; r < JOBS; r++)
            expect_child(&launch, r);
    }
    for (int b = 0; b < 2; b++)
        backend[b]->close(backend[b]);
}

static int64_t run_beam(struct rig *rig, int width) {
    char why[BACKEND_TEXT];
    struct backend *backend = backend_cpu(false, why);
    struct problem problem;
    struct horizon horizon;
    cr_assert(plain_problem(&problem, &rig->context, &rig->arena) &&
              horizon_init(&horizon, &problem, backend, &rig->arena));
    horizon_begin(&horizon, (struct beam_settings){width, 0.2, 0.1, 0.05, 1});
    enum horizon_status status;
    while ((status = horizon_run(&horizon, 1000, SIZE_MAX)) == HORIZON_GOES_ON)
        continue;
    cr_assert_eq(status, HORIZON_THROUGH);
    horizon_release(&horizon);
    backend->close(backend);
    return rig->incumbent->best;
}

Test(beam, alone_it_finds_nearly_every_optimum) {
    int optimal = 0;
    for (int seed = 0; seed < 1000; seed++) {
        struct small small;
        struct rig rig;
        if (seed % 2)
            small_make(&small, seed, 1, 9);
        else
            small_crowded(&small, seed, 9, 1 + seed % 5);
        small_rig(&rig, &small, ALL_RULES);
        int64_t optimum = brute_force(&small.problem, NULL, NULL), lmax = run_beam(&rig, 50);
        cr_assert_geq(lmax, optimum, "seed %d", seed);
        optimal += lmax == optimum;
        rig_free(&rig);
    }
    cr_expect_geq(optimal, 950);
}

Test(beam, in_stretches_it_beats_the_first_schedules_of_large_problems) {
    const int64_t capacities[] = {20, 40, 300, 1000003};
    for (int c = 0; c < COUNT_OF(capacities); c++) {
        struct generator generator;
        generator_init(&generator);
        generator.jobs = c == 2 ? 2500 : 1000;
        generator.capacity = capacities[c];
        generator.max_size = c == 3 ? 200000 : 10;
        generator.alpha = c == 0 ? 0 : 0.8;
        kiln_instance *instance;
        struct rig rig;
        cr_assert_eq(generate(&generator, &instance), KILN_OK);
        rig_init(&rig, &instance->core, ALL_RULES);
        rig_run(&rig, &construct_engine);
        int64_t first = rig.incumbent->best;
        cr_expect_lt(run_beam(&rig, c == 0 ? 30 : 3), first, "capacity %d", (int)capacities[c]);
        rig_free(&rig);
        kiln_instance_free(instance);
    }
}
