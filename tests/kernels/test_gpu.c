/* The whole program on an emulated GPU. */
#include "tests/support/shell.h"

#include <stdlib.h>

TestSuite(gpu, .init = enter_scratch, .fini = leave_scratch);

#define SEARCH                                                                                     \
    "solve jobs.txt --method search --walkers 2 --iterations 3 --without levels --time-limit 0"
#define BATCHES " --json -q | sed -n '/batches/,$p'"

static void make_jobs(void) {
    cr_assert_eq(sh("kiln generate -n 9 --alpha 0.8 --seed 4 -o jobs.txt").code, 0);
}

Test(gpu, gives_the_schedule_of_the_cpu) {
    make_jobs();
    EXPECT_RUN(0, "\"device\": \"cuda\"", "kiln-emulated " SEARCH " --json");
    EXPECT_RUN(0, "same",
               "cmp <(kiln-emulated " SEARCH " --device cuda" BATCHES ") <(kiln " SEARCH
               " --device cpu" BATCHES ") && echo same");
}

Test(gpu, a_failure_in_any_call_keeps_the_schedule) {
    make_jobs();
    for (int call = 1; call <= 19; call++) {
        EXPECT_RUN(0, "the search runs on the CPU: cuda",
                   "KILN_EMULATED_FAILURE=%d kiln-emulated " SEARCH
                   " -o plan.json && kiln check jobs.txt plan.json",
                   call);
        cr_expect(strstr(file_text("plan.json"), "iteration_limit"));
        EXPECT_RUN(3, "emulated failure",
                   "KILN_EMULATED_FAILURE=%d kiln-emulated " SEARCH " --device cuda -o kept.json",
                   call);
    }
    EXPECT_RUN(0, "feasible", "grep -q device_failed kept.json && kiln check jobs.txt kept.json");
}

Test(gpu, auto_goes_on_with_the_cpu_after_a_failure) {
    EXPECT_RUN(
        0, "the search runs on the CPU: cudaLaunchKernelEx: emulated failure",
        "kiln generate -n 400 --alpha 0.8 -o jobs.txt && KILN_EMULATED_FAILURE=15 kiln-emulated "
        "solve jobs.txt --time-limit 2 -o plan.json && kiln check jobs.txt plan.json");
}

Test(gpu, devices_lists_the_visible_ones) {
    EXPECT_RUN(0, "cuda:1   available: emulated GPU 0",
               "KILN_EMULATED_GPUS=3 CUDA_VISIBLE_DEVICES=2,0 kiln-emulated devices");
    EXPECT_RUN(0, "unavailable: no GPU is visible", "CUDA_VISIBLE_DEVICES= kiln-emulated devices");
}

Test(gpu, the_real_build_starts_without_one_and_says_why) {
    make_jobs();
    setenv("CUDA_VISIBLE_DEVICES", "", 1);
    EXPECT_RUN(0, "the search runs on the CPU: ", "kiln " SEARCH);
    EXPECT_RUN(3, "--device cuda cannot be used: ", "kiln " SEARCH " --device cuda");
    EXPECT_RUN(0, "20 of 20 searches match", "kiln devices --self-test");
}
