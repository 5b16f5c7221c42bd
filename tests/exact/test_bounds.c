#include "exact/engines.h"
#include "exact/propagators/dual_feasible.h"
#include "tests/support/proofs.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>

Test(bounds, no_batch_measures_more_than_the_oven) {
    enum { MOST = 100 };
    int64_t size[MOST + 1];
    for (int s = 0; s <= MOST; s++)
        size[s] = s;
    for (int capacity = 1; capacity <= MOST; capacity++) {
        struct dffs dffs;
        dffs_choose(&dffs, &(struct problem){capacity + 1, capacity, size, size, size});
        for (int m = 0; m < dffs.count; m++) {
            int64_t most[MOST + 1] = {0}; /* of any sizes that sum to at most the index */
            for (int load = 1; load <= capacity; load++)
                for (int s = 1; s <= load; s++)
                    most[load] = MAX(most[load], most[load - s] + dff_value(&dffs, m, s));
            cr_assert(dff_value(&dffs, m, 0) == 0 && dffs.full[m] > 0 &&
                          most[capacity] == dffs.full[m],
                      "capacity %d, measure %d", capacity, m);
        }
    }
}

Test(bounds, levels_lie_between_the_area_bound_and_the_optimum) {
    int tight = 0, seeds = 4000;
    for (int seed = 0; seed < seeds; seed++) {
        struct small small;
        struct rig rig;
        small_make(&small, seed, 1, 8);
        small_rig(&rig, &small, ALL_RULES);
        rig_run(&rig, &longest_job_engine);
        rig_run(&rig, &levels_engine);
        int64_t optimum = brute_force(&small.problem, NULL, NULL);
        cr_assert_leq(rig.incumbent->bound, optimum, "seed %d", seed);
        wide area = 0;
        for (int k = 0; k < small.problem.jobs; k++) {
            area += (wide)small.duration[k] * small.size[k];
            cr_assert(area <= (wide)(rig.incumbent->bound + small.due[k]) * small.problem.capacity,
                      "seed %d", seed);
        }
        tight += rig.incumbent->bound == optimum;
        rig_free(&rig);
    }
    cr_expect_gt(tight, seeds / 2);
}

Test(bounds, the_first_bounds_come_with_a_proof) {
    for (int seed = 0; seed < 1500; seed++) {
        struct small small;
        small_make(&small, seed, 1, 16);
        kiln_instance *instance = small_instance(&small, seed);
        char *proof, *text = instance_text(instance);
        kiln_result *result = solve_with(instance, "without=search,price", &proof);
        struct verdict verdict = verify_text(text, proof);
        cr_assert(verdict.status == 0 && verdict.bound == kiln_result_lower_bound(result),
                  "seed %d: %s", seed, verdict.log);
        free(proof);
        free(text);
        kiln_result_free(result);
        kiln_instance_free(instance);
    }
}
