#include "core/rules.h"
#include "host/model/generate.h"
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
        struct launch launch = {.round = {.seed = seed,
                                          .walkers = 1,
                                          .tasks = 1,
                                          .steps = 20,
                                          .restarts = 1,
                                          .take_guide = 1,
                                          .restart_heat = seed % 257,
                                          .recreate = seed % 3 != 1,
                                          .descend = seed % 3 != 2},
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

static struct trace trace_with(int shape, struct trace_settings settings) {
    char why[BACKEND_TEXT];
    struct backend *backend = backend_avx2(why);
    backend = backend ? backend : backend_scalar(why);
    struct generator generator = shape_generator(shape);
    kiln_instance *instance;
    struct trace trace;
    cr_assert_eq(generate(&generator, &instance), KILN_OK);
    cr_assert(trace_search(backend, instance->core, &settings, &trace));
    kiln_instance_free(instance);
    backend->close(backend);
    return trace;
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
        if (generator.distribution == DASTE || generator.jobs < 20)
            continue;
        struct trace start =
            trace_with(shape, (struct trace_settings){{1, 1, 1}, ALL_RULES, 1, INFINITY});
        struct trace end =
            trace_with(shape, (struct trace_settings){{1, 2, 2000}, ALL_RULES, 1, INFINITY});
        cr_expect_lt(end.lmax, start.lmax, "shape %d", shape);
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
