/* The engines for shops, and each of their bounds, against brute force. */
#include "exact/engines.h"
#include "exact/shop/knapsack.h"
#include "exact/shop/paths.h"
#include "host/model/result.h"
#include "tests/support/ordered.h"
#include "tests/support/proofs.h"
#include "tests/support/rig.h"
#include "tests/support/shops.h"

#include <criterion/criterion.h>

static int64_t in_full(const kiln_result *result, int goal, wide value) {
    return value >= ENDLESS ? ENDLESS : (int64_t)value * result->resolved.unit[goal].multiplier;
}

/* Without the other jobs a setup could only be longer, unless one of them is a short cut. */
static void expect_a_true_conflict(const struct toy *toy, const kiln_result *result, int seed) {
    unsigned jobs = 0;
    cr_assert_geq(kiln_result_conflict(result, 0), 0, "seed %d", seed);
    if (!is_shop(
            &(struct instance){.features = instance_features(&result->resolved.core) &
                                           (SHOP_FEATURES & ~FEATURE_WARM & ~FEATURE_OBJECTIVE)}))
        return;
    for (int c = 0, order; (order = kiln_result_conflict(result, c)) >= 0; c++)
        for (int j = 0; j < toy->jobs; j++)
            jobs |= (unsigned)(toy->job[j].order == order) << j;
    cr_assert_eq(toy_optimum(toy, jobs).lmax, ENDLESS, "seed %d", seed);
}

static void expect_optimum(const struct toy *toy, struct toy_best best, const char *settings,
                           int seed) {
    kiln_instance *instance = toy_instance(toy);
    kiln_result *result = solve_with(instance, settings, NULL);
    cr_assert_str_eq(kiln_result_status(result), best.lmax < ENDLESS ? "optimal" : "infeasible",
                     "seed %d, %s", seed, settings);
    cr_assert_str_eq(kiln_result_stop_reason(result), "proved", "seed %d, %s", seed, settings);
    for (int g = 0; g < toy->goals && best.lmax < ENDLESS; g++)
        cr_assert_eq(in_full(result, g, result->score.value[g]), best.value[g],
                     "seed %d, %s, goal %d", seed, settings, g);
    cr_assert_leq(result->lower_bound, best.lmax, "seed %d", seed);
    if (best.lmax == ENDLESS)
        expect_a_true_conflict(toy, result, seed);
    kiln_result_free(result);
    kiln_instance_free(instance);
}

static void compare(int first_seed, int seeds, int fewest, int most, const char *const *settings,
                    int variants) {
    int infeasible = 0;
    for (int seed = first_seed; seed < first_seed + SEEDS(seeds); seed++) {
        struct toy toy;
        toy_make(&toy, seed, fewest, most);
        struct toy_best best = toy_optimum(&toy, ~0U);
        infeasible += best.lmax == ENDLESS;
        for (int v = 0; v < variants; v++)
            expect_optimum(&toy, best, settings[v], seed);
    }
    cr_expect(infeasible > 0 && infeasible < SEEDS(seeds) / 2, "%d", infeasible);
}

Test(shop, the_tree_and_the_portfolio_equal_brute_force) {
    const char *const settings[] = {"method=sequence", "threads=1"};
    compare(0, 2400, 1, 5, settings, COUNT_OF(settings));
    compare(10000, 120, 6, 7, settings, COUNT_OF(settings));
}

Test(shop, they_do_so_without_each_rule_and_on_several_threads) {
    const char *const settings[] = {"method=sequence without=packing",
                                    "method=sequence without=memory",
                                    "method=sequence without=packing,memory", "threads=3"};
    compare(20000, 600, 2, 5, settings, COUNT_OF(settings));
}

/* One term alone, so that no slack in another's bound hides a fault in its own. */
Test(shop, no_bound_passes_brute_force_and_each_is_often_tight) {
    int tight[TERMS] = {0}, feasible[TERMS] = {0}, by_paths = 0;
    for (int seed = 0; seed < SEEDS(4000); seed++) {
        struct toy toy;
        int term = seed % TERMS;
        toy_make(&toy, 30000 + seed, 2, 5);
        toy.goals = 1;
        for (int t = 0; t < TERMS; t++)
            toy.factor[0][t] = t == term;
        toy.ovens = MAX(toy.ovens, 2);
        toy.oven[1] = toy.oven[1].capacity ? toy.oven[1] : toy.oven[0];
        struct toy_best best = toy_optimum(&toy, ~0U);
        kiln_instance *instance = toy_instance(&toy);
        kiln_result *result = solve_with(instance, "method=bound work-limit=2", NULL);
        cr_assert_leq(result->value_bound, best.value[0], "seed %d", seed);
        cr_assert_leq(result->lower_bound, best.lmax, "seed %d", seed);
        feasible[term] += best.lmax < ENDLESS;
        tight[term] += best.lmax < ENDLESS && result->first_bound == best.value[0];
        by_paths += result->value_bound > result->first_bound;
        kiln_result_free(result);
        kiln_instance_free(instance);
    }
    for (int t = 0; t < TERMS; t++)
        cr_expect_gt(tight[t], feasible[t] / 10, "term %d", t);
    cr_expect_gt(by_paths, SEEDS(200));
}

/* The tree closes a toy before the paths have had their say, so they run alone here. From an
 * optimal start, each later goal has the caps that brute force has. */
Test(shop, paths_never_pass_brute_force_in_any_goal_of_a_mixed_objective) {
    for (int seed = 20000; seed < 20000 + SEEDS(2000); seed++) {
        struct toy toy;
        toy_make(&toy, seed, 2, 5);
        struct toy_best best = toy_optimum(&toy, ~0U);
        kiln_instance *instance = toy_instance(&toy);
        kiln_result *start = solve_with(instance, "method=sequence", NULL), *result;
        kiln_options *options = options_from("method=bound work-limit=40");
        const int *schedule = start->schedule;
        if (schedule)
            kiln_options_set_initial(options, schedule, toy.jobs);
        if (schedule && toy.ovens > 1)
            kiln_options_set_initial_ovens(options, schedule + toy.jobs, toy.jobs);
        cr_assert_eq(kiln_solve(instance, options, &result), KILN_OK, "seed %d", seed);
        for (int g = 0; schedule && g < toy.goals; g++)
            cr_assert_leq(g ? result->goal_bound[g] : result->value_bound, start->score.value[g],
                          "seed %d, goal %d", seed, g);
        cr_assert_leq(result->lower_bound, best.lmax, "seed %d", seed);
        kiln_result_free(start);
        kiln_result_free(result);
        kiln_options_free(options);
        kiln_instance_free(instance);
    }
}

/* With huge times, its grid is coarse. */
Test(shop, paths_never_pass_brute_force_on_one_oven_with_setups) {
    int tight = 0, tried = 0;
    for (int seed = 0; seed < SEEDS(500); seed++) {
        struct timed timed;
        struct rig rig;

        timed_make(&timed, seed, 3, 8);
        kiln_instance *instance = timed_instance(&timed);
        kiln_result *start = solve_with(instance, "method=search iterations=2", NULL);
        int64_t optimum = timed_optimum(&timed);
        if (start->schedule && instance->total_duration < (seed % 40 ? 2000 : ENDLESS)) {
            rig_init(&rig, &instance->core, ALL_RULES);
            incumbent_offer(rig.incumbent, start->schedule, &rig.context.contributor);
            rig_run(&rig, &paths_engine);
            cr_assert_leq(rig.incumbent->bound, optimum, "seed %d", seed);
            tight += rig.incumbent->bound == optimum;
            tried++;
            rig_free(&rig);
        }
        kiln_result_free(start);
        kiln_instance_free(instance);
    }
    cr_expect_gt(tight, tried / 2, "%d of %d", tight, tried);
}

Test(shop, paths_break_off_when_the_run_stops_and_keep_out_of_trials) {
    kiln_instance *instance;
    struct paths paths;
    struct rig rig;
    cr_assert_eq(kiln_instance_new(10, &instance), KILN_OK);
    for (int j = 0; j < 40; j++) {
        cr_assert_eq(kiln_instance_add_job(instance, NULL, 10 + j, 1 + j % 4, 100), KILN_OK);
        cr_assert_eq(kiln_instance_set_release(instance, j, j), KILN_OK);
    }
    rig_init(&rig, &instance->core, ALL_RULES);
    cr_expect_gt(paths_engine.claim(&rig.context).share, 0);
    rig.context.patience = 1;
    cr_expect_eq(paths_engine.claim(&rig.context).share, 0);

    cr_assert(paths_init(&paths, &rig.instance, 500, &rig.arena));
    cr_expect(isfinite(best_paths(&paths, rig.incumbent)));
    int64_t work = paths.work;
    incumbent_stop(rig.incumbent, STOP_TIME);
    cr_expect_gt(best_paths(&paths, rig.incumbent), (double)MAX_VALUE);
    cr_expect(work > 0 && paths.work == work);
    rig_free(&rig);
    kiln_instance_free(instance);
}

Test(shop, a_knapsack_is_exact_for_a_small_capacity_and_a_bound_for_a_large_one) {
    for (uint64_t seed = 0, random = 0; seed < 3000; seed++) {
        struct knapsack_item item[8];
        int64_t capacity = random_between(&random, 1, seed % 2 ? EXACT_CAPACITY : 1000), work = 0;
        double best = 0, taken = 0, size = 0;
        for (int i = 0; i < COUNT_OF(item); i++)
            item[i] = (struct knapsack_item){
                seed % 5 || i == 0 ? random_between(&random, 0, capacity) : item->size,
                (double)random_between(&random, 1, 9)};
        for (unsigned set = 0; set < 1U << COUNT_OF(item); set++) {
            double profit = 0;
            int64_t load = 0;
            for (int i = 0; i < COUNT_OF(item); i++) {
                profit += (set >> i & 1) * item[i].profit;
                load += (set >> i & 1) * item[i].size;
            }
            best = load <= capacity ? MAX(best, profit) : best;
        }
        double found = fill_knapsack(item, COUNT_OF(item), capacity, &work);
        for (int i = 0; i < COUNT_OF(item); i++) {
            taken += item[i].taken * item[i].profit;
            size += item[i].taken * (double)item[i].size;
        }
        cr_assert(capacity <= EXACT_CAPACITY ? found == best : found >= best - 1e-9, "seed %lu",
                  seed);
        cr_assert(fabs(taken - found) < 1e-9 && size < (double)capacity + 1e-9, "seed %lu", seed);
    }
}

/* Its assertions compare each move's score with what the move then does. */
Test(shop, the_search_alone_finds_nearly_every_optimum) {
    int missed = 0, feasible = 0;
    for (int seed = 0; seed < SEEDS(400); seed++) {
        struct toy toy;
        toy_make(&toy, 40000 + seed, 3, 6);
        struct toy_best best = toy_optimum(&toy, ~0U);
        kiln_instance *instance = toy_instance(&toy);
        kiln_result *result = solve_with(instance, "method=search iterations=300 walkers=1", NULL);
        int64_t value = in_full(result, 0, result->value);
        cr_assert_geq(value, best.value[0], "seed %d", seed);
        missed += value > best.value[0];
        feasible += best.lmax < ENDLESS;
        kiln_result_free(result);
        kiln_instance_free(instance);
    }
    cr_expect_leq(missed, feasible / 25, "%d of %d", missed, feasible);
}

Test(shop, a_start_with_ovens_is_checked_and_kept) {
    kiln_instance *instance;
    kiln_result *result;
    kiln_instance_new(1, &instance);
    kiln_instance_add_oven(instance, "small", 2);
    kiln_instance_add_oven(instance, "large", 5);
    kiln_instance_add_job(instance, "a", 4, 5, 0);
    kiln_instance_add_order(instance, "b", 3, 1, NULL, 2);
    cr_expect_eq(kiln_instance_add_oven(instance, "late", 9), KILN_BAD_INPUT);
    cr_expect_str_eq(kiln_instance_job_id(instance, 2), "b");
    cr_expect(!strcmp(kiln_instance_oven_id(instance, 1), "large") &&
              !kiln_instance_oven_id(instance, 2));
    kiln_options *options = options_from("objective=makespan+0.5*batches");
    kiln_options_set_initial(options, (int[]){0, 1, 1}, 3);
    cr_expect_eq(kiln_solve(instance, options, &result), KILN_BAD_INPUT);
    kiln_options_set_initial_ovens(options, (int[]){0, 1, 1}, 3);
    cr_expect_eq(kiln_solve(instance, options, &result), KILN_BAD_INPUT);
    cr_expect(strstr(kiln_error(), "over the capacity 2 of oven small"), "%s", kiln_error());
    kiln_options_set_initial_ovens(options, (int[]){1, 0, 0}, 3);
    cr_assert_eq(kiln_solve(instance, options, &result), KILN_OK);
    cr_expect(kiln_result_objective(result) == 5 && kiln_result_objective_bound(result) == 5);
    cr_expect(kiln_result_term(result, "oven-time") == 7 && kiln_result_lmax(result) == 4 &&
              isnan(kiln_result_term(result, "joy")));
    cr_expect_eq(kiln_result_batch_oven(result, kiln_result_batch_of(result, 0)), 1);
    kiln_result_free(result);
    kiln_options_free(options);
    kiln_instance_free(instance);
}
