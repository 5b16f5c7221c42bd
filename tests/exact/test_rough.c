/* The rough LP and its dives, against brute force and the simplex. */
#include "exact/engines.h"
#include "exact/price/master.h"
#include "host/model/generate.h"
#include "tests/support/proofs.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>

static void ignore_bound(void *context) {
    (void)context;
}

Test(rough, its_bounds_never_pass_brute_force_and_its_dives_come_near) {
    int tight = 0, dived = 0, seeds = 1200;
    for (int seed = 0; seed < seeds; seed++) {
        struct small small;
        struct rig rig;
        struct master master;
        if (seed % 3)
            small_make(&small, seed, 1, 9);
        else
            small_copies(&small, seed, 9);
        int64_t optimum = brute_force(&small.problem, NULL, NULL);
        small_rig(&rig, &small, ALL_RULES);
        cr_assert(master_init(&master, &rig.context));
        master.on_bound = ignore_bound;
        master_enter(&master, NULL, -ENDLESS);
        root_load(&master, true, true);
        while (root_refine(&master))
            continue;
        cr_assert_leq(master.best_bound, optimum, "seed %d", seed);
        tight += master.best_bound == optimum;
        dive_round(&master);
        dive_begin(&master);
        while (dive_step(&master))
            continue;
        cr_assert_geq(rig.incumbent->best, optimum, "seed %d", seed);
        dived += rig.incumbent->best == optimum;
        master_release(&master);
        rig_free(&rig);
    }
    cr_expect(tight > seeds / 2 && dived > seeds * 3 / 4, "%d, %d", tight, dived);
}

static kiln_instance *generated(int jobs, int64_t capacity, double alpha, int64_t longest) {
    struct generator generator;
    generator_init(&generator);
    generator.jobs = jobs;
    generator.capacity = generator.max_size = capacity;
    generator.max_duration = longest;
    generator.alpha = alpha;
    kiln_instance *instance;
    cr_assert_eq(generate(&generator, &instance), KILN_OK);
    return instance;
}

Test(rough, a_simplex_takes_over_and_proves_the_same_optimum) {
    kiln_instance *instances[] = {generated(160, 10, 0.1, 99), generated(160, 1000, 0.1, 9)};
    for (int i = 0; i < COUNT_OF(instances); i++) {
        char *proof, *text = instance_text(instances[i]);
        kiln_result *rough = solve_with(instances[i], "method=price", &proof);
        kiln_result *exact = solve_with(instances[i], "method=price without=lagrangian", NULL);
        struct verdict verdict = verify_text(text, proof);
        cr_expect(verdict.optimal && verdict.bound == kiln_result_lmax(exact) &&
                      verdict.bound == kiln_result_lower_bound(exact),
                  "%d: %s", i, verdict.log);
        free(proof);
        free(text);
        kiln_result_free(rough);
        kiln_result_free(exact);
        kiln_instance_free(instances[i]);
    }
}

/* So that it never reports a bound that the proof lacks. */
Test(rough, the_dives_bound_only_where_no_proof_is_written) {
    kiln_instance *instance = generated(300, 10, 0.8, 99);
    char *proof, *text = instance_text(instance);
    const char *settings = "without=price,search,cp work-limit=100";
    kiln_result *proved = solve_with(instance, settings, &proof),
                *free_run = solve_with(instance, settings, NULL);
    kiln_result *bare =
        solve_with(instance, "without=price,search,cp,dive,durations work-limit=100", NULL);
    cr_expect_eq(verify_text(text, proof).bound, kiln_result_lower_bound(proved));
    cr_expect_gt(kiln_result_lower_bound(free_run), kiln_result_lower_bound(bare));
    cr_expect_lt(kiln_result_lmax(proved), kiln_result_lmax(bare));
    free(proof);
    free(text);
    kiln_result_free(proved);
    kiln_result_free(free_run);
    kiln_result_free(bare);
    kiln_instance_free(instance);
}
