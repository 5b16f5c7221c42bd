/* The sequence engine, the search and the polish on ordered problems, against brute force. */
#include "core/rules.h"
#include "exact/engines.h"
#include "host/model/result.h"
#include "tests/support/ordered.h"
#include "tests/support/proofs.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>
#include <stdio.h>

#define ALONE "method=sequence threads=1 "
#define NO_BOUNDS "levels,integrity,edge-finding,not-before,not-first,preemptive"

/* The deadlines of the conflict alone cannot be met, and without any one of them they can. */
static void check_conflict(struct timed timed, const kiln_result *result, int seed) {
    bool listed[TIMED_JOBS] = {false};
    for (int c = 0, job; (job = kiln_result_conflict(result, c)) >= 0; c++)
        listed[job] = true;
    for (int j = 0; j < timed.jobs; j++)
        timed.job[j].deadline = listed[j] ? timed.job[j].deadline : ENDLESS;
    cr_assert_eq(timed_optimum(&timed), ENDLESS, "seed %d", seed);
    for (int j = 0; j < timed.jobs; j++) {
        struct timed eased = timed;
        eased.job[j].deadline = ENDLESS;
        cr_assert(!listed[j] || timed_optimum(&eased) < ENDLESS, "seed %d, job %d", seed, j);
    }
}

static int compare(int first_seed, int count, int fewest, int most, const char *const *options,
                   int variants) {
    int infeasible = 0;
    for (int seed = first_seed; seed < first_seed + SEEDS(count); seed++) {
        struct timed timed;
        timed_make(&timed, seed, fewest, most);
        kiln_instance *instance = timed_instance(&timed);
        int64_t optimum = timed_optimum(&timed);
        infeasible += optimum == ENDLESS;
        for (int v = 0; v < variants; v++) {
            kiln_result *result = solve_with(instance, options[v], NULL);
            cr_assert(result->lmax == optimum && result->lower_bound == optimum,
                      "seed %d, %s: %ld..%ld, not %ld", seed, options[v], result->lower_bound,
                      result->lmax, optimum);
            cr_assert_str_eq(kiln_result_status(result),
                             optimum < ENDLESS ? "optimal" : "infeasible");
            if (optimum == ENDLESS && v == 0)
                check_conflict(timed, result, seed);
            kiln_result_free(result);
        }
        kiln_instance_free(instance);
    }
    return infeasible;
}

Test(sequence, equals_brute_force) {
    const char *const options[] = {ALONE "with=windows-at-nodes", ALONE,
                                   ALONE "without=subsets,backward," NO_BOUNDS, "threads=2"};
    cr_expect_gt(compare(0, 4000, 1, 8, options, COUNT_OF(options)), SEEDS(100));
    compare(10000, 150, 10, 11, options, COUNT_OF(options));
}

Test(sequence, equals_brute_force_without_each_rule) {
    const char *const options[] = {
        ALONE "without=dominance," NO_BOUNDS,
        ALONE "without=memory," NO_BOUNDS,
        ALONE "without=cumulative," NO_BOUNDS,
        ALONE "with=windows-at-nodes without=integrity,not-first,preemptive",
        ALONE "with=windows-at-nodes without=edge-finding,preemptive,polish",
        ALONE "without=dominance,memory,setup-jobs",
        "threads=1"};
    compare(20000, 1200, 2, 7, options, COUNT_OF(options));
}

/* In a whole solve the forward engine ends most of these before the others start. */
Test(sequence, each_engine_alone_stays_true_to_brute_force) {
    const struct engine *const engines[] = {&backward_engine, &subset_engine, &forward_engine};
    int closed[COUNT_OF(engines)] = {0};
    for (int seed = 40000; seed < 43000; seed++) {
        struct timed timed;
        timed_make(&timed, seed, 2, 8);
        kiln_instance *instance = timed_instance(&timed);
        int64_t optimum = timed_optimum(&timed);
        for (int e = 0; e < COUNT_OF(engines); e++) {
            struct rig rig;
            rig_init(&rig, &instance->core,
                     seed % 2 ? ALL_RULES : ALL_RULES & ~(WINDOW_FILTERS | RULE_PREEMPTIVE));
            rig.context.options.memory_limit = seed % 3 ? 0 : 1;
            rig_run(&rig, engines[e]);
            cr_assert(rig.incumbent->bound <= optimum && optimum <= rig.incumbent->best,
                      "seed %d, engine %d", seed, e);
            closed[e] += rig.incumbent->bound == rig.incumbent->best;
            rig_free(&rig);
        }
        kiln_instance_free(instance);
    }
    cr_expect(closed[0] > 2500 && closed[1] == 3000 && closed[2] == 3000, "%d, %d, %d", closed[0],
              closed[1], closed[2]);
}

Test(sequence, solves_the_plain_problem) {
    for (int seed = 0; seed < 2000; seed++) {
        struct small small;
        small_make(&small, seed, 1, seed % 10 ? 9 : 18);
        kiln_instance *instance = small_instance(&small, seed);
        kiln_result *result =
                        solve_with(instance, seed % 2 ? ALONE : ALONE "without=" NO_BOUNDS, NULL),
                    *other = solve_with(instance, "method=price threads=1", NULL);
        int64_t optimum =
            small.problem.jobs <= 9 ? brute_force(&small.problem, NULL, NULL) : other->lmax;
        cr_assert(result->lmax == optimum && result->lower_bound == optimum, "seed %d", seed);
        kiln_result_free(result);
        kiln_result_free(other);
        kiln_instance_free(instance);
    }
}

Test(sequence, bounds_and_searches_stay_on_their_sides_and_the_search_gets_there) {
    int found = 0, feasible = 0, late[2] = {0}, batches[2] = {0};
    for (int seed = 30000; seed < 31000; seed++) {
        struct timed timed;
        timed_make(&timed, seed, 2, 8);
        kiln_instance *instance = timed_instance(&timed);
        int64_t optimum = timed_optimum(&timed);
        kiln_result *result[] = {
            solve_with(instance, "method=search threads=1 walkers=2 iterations=60 without=polish",
                       NULL),
            solve_with(instance, "method=search threads=1 walkers=2 iterations=60 objective=lmax",
                       NULL),
            solve_with(instance, "method=bound", NULL)};
        cr_assert(result[1]->lmax <= result[0]->lmax &&
                      result[1]->plan.late_jobs <= result[0]->plan.late_jobs &&
                      result[1]->plan.batches <= result[0]->plan.batches,
                  "seed %d", seed);
        feasible += optimum < ENDLESS;
        found += optimum < ENDLESS && result[0]->lmax == optimum;
        for (int r = 0; r < COUNT_OF(result); r++) {
            cr_assert(result[r]->lower_bound <= optimum && optimum <= result[r]->lmax, "seed %d",
                      seed);
            late[r % 2] += r < 2 ? result[r]->plan.late_jobs : 0;
            batches[r % 2] += r < 2 ? result[r]->plan.batches : 0;
            kiln_result_free(result[r]);
        }
        kiln_instance_free(instance);
    }
    cr_expect_gt(found, feasible * 9 / 10, "%d of %d", found, feasible);
    cr_expect(late[1] < late[0] && batches[1] < batches[0]);
}

/* Only the chain 0, 1, 2, ... is cheap, so every job is a short cut. */
Test(sequence, hundreds_of_families_without_the_triangle_inequality) {
    enum { FAMILIES = 230 };
    kiln_instance *instance;
    kiln_instance_new(1, &instance);
    for (int to = 0; to < FAMILIES; to++) {
        kiln_instance_add_job(instance, NULL, 1, 1, FAMILIES - to % 2);
        kiln_instance_set_family(instance, to, number_show(to, 1).text);
        for (int from = -1; from < FAMILIES; from++)
            kiln_instance_add_setup(instance, from < 0 ? NULL : number_show(from, 1).text,
                                    number_show(to, 1).text, from + 1 == to ? 0 : 1000);
    }
    kiln_result *result = solve_with(instance, ALONE, NULL);
    cr_expect(result->lmax == 1 && result->lower_bound == 1);
    kiln_result_free(result);
    kiln_instance_free(instance);
}
