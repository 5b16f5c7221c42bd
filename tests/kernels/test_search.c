#include "core/rules.h"
#include "host/model/generate.h"
#include "kernels/bundles.h"
#include "kernels/engines.h"
#include "kernels/task.h"
#include "kernels/trace.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>

Test(search, finds_the_optimum_of_small_instances) {
    int missed = 0, seeds = 600;
    for (int seed = 0; seed < seeds; seed++) {
        struct small small;
        struct rig rig;
        small_make(&small, seed, 1, 9);
        int64_t optimum = brute_force(&small.problem, NULL, NULL);
        small_rig(&rig, &small, ALL_RULES);
        rig.context.options = (struct engine_options){
            .device = DEVICE_SCALAR, .seed = 1, .walkers = 2, .iterations = 2000};
        incumbent_raise(rig.incumbent, optimum,
                        &rig.context.contributor); /* so that it stops there */
        rig_run(&rig, &search_engine);
        cr_assert_geq(rig.incumbent->best, optimum);
        missed += rig.incumbent->best > optimum;
        rig_free(&rig);
    }
    cr_expect_leq(missed, seeds / 100);
}

static bool never(void *context) {
    return context != NULL;
}

Test(search, a_walker_s_score_is_that_of_its_schedule) {
    char why[BACKEND_TEXT];
    struct backend *backend = backend_scalar(why);
    for (int seed = 0; seed < 1500; seed++) {
        struct small small;
        struct walk_task task;
        struct walk_result result;
        small_make(&small, seed, 1, SMALL_JOBS);
        task_from_problem(&task, &small.problem);
        task.chains = seed % 4;
        struct launch launch = {.round = {.seed = seed,
                                          .walkers = 1,
                                          .tasks = 1,
                                          .steps = 20,
                                          .restarts = 1,
                                          .take_guide = 1,
                                          .restart_heat = seed % 257,
                                          .recreate = seed % 3 != 1,
                                          .descend = seed % 3 != 2,
                                          .repack = 1},
                                .task = &task,
                                .result = &result,
                                .stopped = never,
                                .threads = 1};
        cr_assert(backend->run(backend, &launch));
        int leader[SMALL_JOBS];
        int64_t scratch[SMALL_JOBS];
        for (int j = 0; j < small.problem.jobs; j++)
            leader[j] = result.leader[j];
        cr_assert(leaders_fit(&small.problem, leader), "seed %d", seed);
        if (problem_longest(&small.problem) <=
            100000) /* beyond that the walker's times are rounded */
            cr_assert_eq(result.score,
                         65536 * (schedule_profile(&small.problem, leader, scratch) + small.due[0]),
                         "seed %d", seed);
    }
    backend->close(backend);
}

static struct trace trace_on(struct generator generator, struct trace_settings settings) {
    char why[BACKEND_TEXT];
    struct backend *backend = backend_cpu(false, why);
    kiln_instance *instance;
    struct trace trace;
    cr_assert_eq(generate(&generator, &instance), KILN_OK);
    cr_assert(trace_search(backend, instance->core, &settings, &trace));
    kiln_instance_free(instance);
    backend->close(backend);
    return trace;
}

static struct trace trace_with(int shape, struct trace_settings settings) {
    return trace_on(shape_generator(shape), settings);
}

static struct trace trace_of(int shape, uint64_t seed, int threads, uint64_t rules) {
    return trace_with(shape, (struct trace_settings){{seed, 6, 150}, rules, threads, INFINITY});
}

Test(search, the_seed_fixes_the_result_on_any_number_of_threads) {
    for (int shape = 4; shape < SHAPES; shape++) {
        uint64_t digest = trace_of(shape, 1, 1, ALL_RULES).digest;
        cr_expect_eq(trace_of(shape, 1, 2, ALL_RULES).digest, digest);
        cr_expect_eq(trace_of(shape, 1, 5, ALL_RULES).digest, digest);
        cr_expect(shape_generator(shape).jobs == 1 ||
                      trace_of(shape, 2, 1, ALL_RULES).digest != digest,
                  "shape %d", shape);
    }
}

Test(search, the_steps_improve_ordered_problems) {
    for (int shape = 0; shape < SHAPES; shape++) {
        struct generator generator = shape_generator(shape);
        if (generator.distribution == DASTE || generator.distribution == SHOP ||
            generator.jobs < 20)
            continue;
        struct trace start =
            trace_with(shape, (struct trace_settings){{1, 1, 1}, ALL_RULES, 1, INFINITY});
        struct trace end =
            trace_with(shape, (struct trace_settings){{1, 2, 400}, ALL_RULES, 1, INFINITY});
        /* Time windows leave so few schedules that the first may be the best. */
        cr_expect_lt(end.lmax, generator.distribution == VILIM ? ENDLESS : start.lmax, "shape %d",
                     shape);
    }
}

Test(search, each_half_of_a_step_improves_on_its_own) {
    for (int shape = 4; shape_generator(shape).distribution == DASTE; shape++) {
        if (shape_generator(shape).alpha > 1) /* so loose that each job alone is optimal */
            continue;
        int64_t neither = trace_of(shape, 1, 1, 0).lmax;
        cr_expect_lt(trace_of(shape, 1, 1, RULE_RECREATE).lmax, neither, "shape %d", shape);
        cr_expect_lt(trace_of(shape, 1, 1, RULE_DESCENT).lmax, neither, "shape %d", shape);
    }
}

Test(search, repacking_betters_the_other_moves_where_batches_are_full) {
    int64_t with = 0, without = 0;
    for (int seed = 1; seed <= 12; seed++) {
        struct generator generator = shape_generator(8);
        generator.capacity = 60;
        generator.seed = seed;
        with +=
            trace_on(generator, (struct trace_settings){{1, 2, 400}, ALL_RULES, 1, INFINITY}).lmax;
        without +=
            trace_on(generator, (struct trace_settings){{1, 2, 400}, ~RULE_REPACK, 1, INFINITY})
                .lmax;
    }
    cr_expect_lt(with, without);
}

Test(search, it_improves_batches_of_more_jobs_than_a_walker_holds) {
    struct generator generator = shape_generator(11);
    generator.jobs = 3000;
    generator.capacity = 2000;
    generator.alpha = 0.02;
    kiln_instance *instance;
    struct rig rig;
    cr_assert_eq(generate(&generator, &instance), KILN_OK);
    rig_init(&rig, &instance->core, ALL_RULES);
    rig.context.options =
        (struct engine_options){.device = DEVICE_CPU, .seed = 1, .walkers = 2, .iterations = 10000};
    rig_run(&rig, &construct_engine);
    int64_t first = rig.incumbent->best;
    rig_run(&rig, &search_engine);
    cr_expect(jobs_a_batch(&rig.context) > 2 * WALK_JOBS && rig.incumbent->best < first);
    rig_free(&rig);
    kiln_instance_free(instance);
}

Test(search, bundles_part_a_batch_and_stand_for_their_jobs) {
    enum { JOBS = 300 };
    for (uint64_t seed = 0, random = 0; seed < 300; seed++) {
        int64_t duration[JOBS], size[JOBS];
        int next[JOBS], first[MOST_BUNDLES], jobs = (int)seed + 1, seen[JOBS] = {0};
        for (int j = 0; j < jobs; j++) {
            duration[j] = random_between(&random, 0, 20);
            size[j] = random_between(&random, 0, 5);
            next[j] = j + 1 < jobs ? j + 1 : -1;
        }
        struct arena arena = {0};
        struct bundles bundles;
        bundles_init(&bundles, jobs, &arena);
        int count = bundle_batch(&bundles, &(struct problem){jobs, 0, duration, size}, next, 0,
                                 &random, first);
        cr_assert(jobs <= MOST_BUNDLES ? count == jobs : count > 1 && count <= MOST_BUNDLES);
        for (int b = 0; b < count; b++) {
            int64_t longest = 0, total = 0;
            for (int job = first[b]; job >= 0; job = bundles.next[job]) {
                seen[job] += job >= first[b];
                longest = MAX(longest, duration[job]);
                total += size[job];
            }
            cr_assert(bundles.duration[first[b]] == longest && bundles.size[first[b]] == total);
        }
        for (int j = 0; j < jobs; j++)
            cr_assert_eq(seen[j], 1);
        arena_free(&arena);
    }
}

Test(search, the_starts_beat_each_job_alone) {
    int better = 0;
    for (int seed = 0; seed < 1000; seed++) {
        struct small small;
        struct rig rig;
        small_make(&small, seed, 1, SMALL_JOBS);
        small_rig(&rig, &small, ALL_RULES);
        int64_t alone = rig.incumbent->best;
        rig_run(&rig, &construct_engine);
        better += rig.incumbent->best < alone;
        rig_free(&rig);
    }
    cr_expect_gt(better, 700);
}

/* A window, against the whole schedule with the same batches put back. */
Test(search, a_window_has_the_lateness_of_the_whole) {
    for (uint64_t seed = 0; seed < 2000; seed++) {
        struct small small, part;
        small_make(&small, seed, 2, SMALL_JOBS);
        part.problem =
            (struct problem){.duration = part.duration, .size = part.size, .due = part.due};
        int leader[SMALL_JOBS], member[SMALL_JOBS] = {0}, inner[SMALL_JOBS], count = 0;
        int64_t lateness[SMALL_JOBS];
        uint64_t random = seed;
        for (int j = 0; j < small.problem.jobs; j++) {
            leader[j] = j == 1 || random_next(&random) % 2 ? -1 : j;
            if (leader[j] < 0)
                member[count++] = j;
        }
        schedule_profile(&small.problem, leader, lateness);
        problem_window(&small.problem, lateness, member, count, &part.problem);
        for (int w = 0; w < count; w++)
            leader[member[w]] = member[inner[w] = w - w % 2];
        int64_t window = schedule_profile(&part.problem, inner, lateness), whole = INT64_MIN;
        schedule_profile(&small.problem, leader, lateness);
        for (int k = member[0]; k < small.problem.jobs; k++)
            whole = MAX(whole, lateness[k]);
        cr_assert_eq(window, whole, "seed %d", (int)seed);
    }
}
