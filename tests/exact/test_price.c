/* Branch-and-price as a whole, against brute force, the CP and the verifier. */
#include "exact/price/tree.h"
#include "host/model/generate.h"
#include "tests/support/proofs.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>

/* Solves with a proof, which has to verify. Returns the optimum. */
static int64_t proved_optimum(const kiln_instance *instance, const char *settings, int seed) {
    char *proof, *text = instance_text(instance);
    kiln_result *result = solve_with(instance, settings, &proof);
    int64_t lmax = kiln_result_lmax(result);
    struct verdict verdict = verify_text(text, proof);
    cr_assert(verdict.status == 0 && verdict.optimal && verdict.bound == lmax,
              "seed %d, %s: %s %s\n%s", seed, settings, kiln_result_stop_reason(result),
              verdict.log, text);
    free(proof);
    free(text);
    kiln_result_free(result);
    return lmax;
}

static int64_t optimum_by(const kiln_instance *instance, const char *settings) {
    kiln_result *result = solve_with(instance, settings, NULL);
    int64_t lmax = kiln_result_lmax(result);
    cr_assert_eq(kiln_result_lower_bound(result), lmax, "%s", settings);
    kiln_result_free(result);
    return lmax;
}

static void expect_brute_force(const char *settings, int first_seed, int seeds) {
    for (int seed = first_seed; seed < first_seed + SEEDS(seeds); seed++) {
        struct small small;
        small_make(&small, seed, 3, 9);
        kiln_instance *instance = small_instance(&small, seed);
        int64_t optimum = brute_force(&small.problem, NULL, NULL);
        cr_assert_eq(proved_optimum(instance, settings, seed), optimum, "seed %d, %s", seed,
                     settings);
        cr_assert_eq(optimum_by(instance, settings), optimum, "seed %d, %s", seed, settings);
        kiln_instance_free(instance);
    }
}

Test(price, equals_brute_force) {
    expect_brute_force("method=price without=levels", 0, 3000);
}

Test(price, equals_brute_force_on_clp) {
    expect_brute_force("method=price without=levels,dense-lp", 3000, 1000);
}

Test(price, equals_brute_force_without_each_rule) {
    expect_brute_force("method=price without=levels,cuts", 4000, 500);
    expect_brute_force("method=price without=levels,strong-branching", 4500, 500);
    expect_brute_force("method=price without=levels,dive,tail,polish,cuts,strong-branching", 5000,
                       500);
}

Test(price, auto_equals_brute_force_on_any_number_of_threads) {
    expect_brute_force("threads=1", 6000, 700);
    expect_brute_force("threads=2", 7000, 700);
    expect_brute_force("threads=5 without=levels,cp", 8000, 300);
}

Test(price, merged_copies_equal_brute_force_and_single_jobs) {
    for (int seed = 0; seed < SEEDS(600); seed++) {
        struct small small;
        small_copies(&small, seed, seed % 3 ? 9 : 18);
        /* With such times the multipliers are too coarse to close a tree of many copies. */
        if (seed % 3 == 0 && problem_span(&small.problem) > 100000000)
            continue;
        kiln_instance *instance = small_instance(&small, seed);
        int64_t optimum = seed % 3 ? brute_force(&small.problem, NULL, NULL)
                                   : optimum_by(instance, "without=kinds");
        const char *settings = seed % 4 == 0 ? "method=price without=levels,dense-lp"
                               : seed % 4 == 1 && seed % 3
                                   ? "method=price without=levels,dive,cuts"
                                   : "method=price without=levels threads=2";
        cr_assert_eq(proved_optimum(instance, settings, seed), optimum, "seed %d", seed);
        cr_assert_eq(optimum_by(instance, settings), optimum, "seed %d", seed);
        kiln_instance_free(instance);
    }
}

Test(price, its_work_follows_the_kinds_of_job_and_not_their_number) {
    static const int kind[][3] = {{9, 7, 0},    {9, 3, 0},    {7, 6, 0},
                                  {5, 4, 3000}, {4, 3, 3000}, {8, 2, 9000}};
    kiln_instance *instance;
    kiln_instance_new(10, &instance);
    for (int j = 0; j < 30000; j++)
        kiln_instance_add_job(instance, NULL, kind[j % 6][0], kind[j % 6][1], kind[j % 6][2]);
    kiln_result *result =
        solve_with(instance, "method=price without=levels,polish work-limit=100", NULL);
    cr_expect_leq(kiln_result_lmax(result) - kiln_result_lower_bound(result), 9);
    cr_expect_str_neq(kiln_result_stop_reason(result), "work_limit");
    kiln_result_free(result);
    kiln_instance_free(instance);
}

/* The LP has 1,500.5 batches of one column, and then as many of another. */
Test(price, it_branches_on_a_fraction_of_a_column_with_many_copies) {
    kiln_instance *instance;
    kiln_instance_new(10, &instance);
    for (int j = 0; j < 3001; j++)
        kiln_instance_add_job(instance, NULL, 900, 4, 0);
    cr_expect_eq(optimum_by(instance, "method=price without=levels,cuts"), 1501 * 900);
    kiln_instance_free(instance);
}

Test(price, a_node_that_is_set_aside_caps_the_bound_and_the_others_go_on) {
    struct small small;
    struct rig rig;
    struct tree tree;
    struct node node;
    small_make(&small, 1, 3, 3);
    small_rig(&rig, &small, ALL_RULES);
    int64_t low = brute_force(&small.problem, NULL, NULL) - 10;
    cr_assert(tree_init(&tree, &rig.context, 1, SIZE_MAX) && tree_pop(&tree, 0, &node));
    cr_assert(tree_push(&tree, (struct node){.bound = low}));
    tree_set_aside(&tree, low + 5);
    tree_report(&tree, 0, ENDLESS);
    cr_expect(rig.incumbent->bound == low && !tree_is_exhausted(&tree));
    cr_expect(tree_pop(&tree, 0, &node) && !tree_is_exhausted(&tree));
    tree_report(&tree, 0, ENDLESS);
    cr_expect(rig.incumbent->bound == low + 5 && tree_is_exhausted(&tree));
    tree_release(&tree);
    rig_free(&rig);
}

Test(price, agrees_with_the_cp_beyond_brute_force) {
    for (int seed = 0; seed < SEEDS(1000); seed++) {
        struct small small;
        small_make(&small, seed, 10, 16);
        kiln_instance *instance = small_instance(&small, seed);
        const char *settings =
            seed % 4 ? "method=price threads=2" : "method=price without=dense-lp";
        cr_assert_eq(proved_optimum(instance, settings, seed), optimum_by(instance, "method=cp"),
                     "seed %d", seed);
        kiln_instance_free(instance);
    }
}

static kiln_instance *generated(int jobs, int64_t capacity, int64_t max_size, double alpha,
                                int seed) {
    struct generator generator;
    generator_init(&generator);
    generator.jobs = jobs;
    generator.capacity = capacity;
    generator.max_size = max_size;
    generator.alpha = alpha;
    generator.seed = seed;
    kiln_instance *instance;
    cr_assert_eq(generate(&generator, &instance), KILN_OK);
    return instance;
}

Test(price, both_engines_prove_the_same_optimum_in_deep_trees) {
    for (int seed = 1; seed <= SEEDS(24); seed++) {
        kiln_instance *instance = seed % 3 ? generated(40, 10, 10, seed % 2 ? 0.8 : 0.1, seed)
                                           : generated(24, 40, 10, 0.8, seed);
        int64_t optimum = proved_optimum(instance, "threads=2", seed);
        cr_assert_eq(proved_optimum(instance, "method=price without=dense-lp", seed), optimum);
        cr_assert_eq(optimum_by(instance, "method=price"), optimum);
        kiln_instance_free(instance);
    }
}

Test(price, copes_with_extreme_capacities_and_identical_jobs) {
    kiln_instance *instances[] = {
        generated(60, 1, 1, 0.8, 1), generated(40, 1000000000, 1000000000, 0.5, 2),
        generated(24, 1000000000, 300000000, 0.5, 3), generated(30, 1000, 10, 0.8, 4)};
    for (int i = 0; i < COUNT_OF(instances); i++) {
        cr_expect_eq(proved_optimum(instances[i], "method=price", i),
                     optimum_by(instances[i], "threads=2"));
        kiln_instance_free(instances[i]);
    }
    kiln_instance *same;
    kiln_instance_new(10, &same);
    for (int j = 0; j < 100; j++)
        kiln_instance_add_job(same, NULL, 7, 3, 5);
    cr_expect_eq(proved_optimum(same, "method=price", 0), 34 * 7 - 5);
    kiln_instance_free(same);
}

Test(price, a_run_cut_short_proves_the_bound_that_it_reached) {
    const char *const limits[] = {"time-limit=0.000001", "work-limit=3 threads=2", "work-limit=30",
                                  "work-limit=300 threads=3", "work-limit=200 without=dense-lp"};
    kiln_instance *instance = generated(250, 40, 12, 0.8, 5);
    char *text = instance_text(instance);
    for (int i = 0; i < COUNT_OF(limits); i++) {
        char *proof;
        kiln_result *result = solve_with(instance, limits[i], &proof);
        struct verdict verdict = verify_text(text, proof);
        cr_expect_str_eq(kiln_result_stop_reason(result), i == 0 ? "time_limit" : "work_limit");
        cr_expect(verdict.status == 0 && !verdict.optimal &&
                      verdict.bound == kiln_result_lower_bound(result),
                  "%s: %s", limits[i], verdict.log);
        free(proof);
        kiln_result_free(result);
    }
    free(text);
    kiln_instance_free(instance);
}

/* The linker sends lp_solve here. When asked, it spoils the solution as a failing LP solver might.
 */
static uint64_t sabotage;
// NOLINTBEGIN(bugprone-reserved-identifier)
bool __real_lp_solve(struct lp *lp);
bool __wrap_lp_solve(struct lp *lp) {
    bool solved = __real_lp_solve(lp);
    // NOLINTEND(bugprone-reserved-identifier)
    const double rubbish[] = {NAN, INFINITY, -1e300, 1e12, 0, -3, 0.5, 1e-3};
    for (int hits = 0; solved && sabotage && hits < 2; hits++) {
        double value = rubbish[random_next(&sabotage) % COUNT_OF(rubbish)];
        uint64_t target = random_next(&sabotage) % 4;
        if (target == 0)
            lp->column[random_next(&sabotage) % lp->columns].value += value;
        else if (target == 1)
            lp->objective += value;
        else
            lp->row[random_next(&sabotage) % lp->rows].dual += value;
    }
    return solved;
}

Test(price, a_broken_lp_costs_time_but_never_correctness) {
    for (int seed = 0; seed < 500; seed++) {
        struct small small;
        small_make(&small, seed, 3, 6);
        kiln_instance *instance = small_instance(&small, seed);
        sabotage = seed + 1;
        cr_assert_eq(proved_optimum(instance, "method=price without=levels", seed),
                     brute_force(&small.problem, NULL, NULL), "seed %d", seed);
        kiln_instance_free(instance);
    }
}
