#include "host/model/result.h"
#include "tests/support/proofs.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>

Test(api, bad_calls_fail_with_a_message_and_change_nothing) {
    kiln_instance *instance;
    kiln_result *result;
    cr_expect_eq(kiln_instance_new(0, &instance), KILN_BAD_INPUT);
    cr_assert_eq(kiln_instance_new(10, &instance), KILN_OK);
    cr_expect_eq(kiln_solve(instance, NULL, &result), KILN_BAD_INPUT);
    cr_expect_eq(kiln_instance_add_job(instance, "a", 1, 11, 0), KILN_BAD_INPUT);
    cr_expect_str_eq(kiln_error(), "job a: the size 11 is over the capacity 10");
    cr_expect_eq(kiln_instance_add_job(instance, "a", 1, 1, INT64_MIN), KILN_BAD_INPUT);
    cr_expect_eq(kiln_instance_add_job(instance, "\xFF", 1, 1, 0), KILN_BAD_INPUT);
    cr_expect_eq(kiln_instance_add_job(instance, "a", 3, 6, 0), KILN_OK);
    cr_expect_eq(kiln_instance_add_job(instance, NULL, 4, 6, 0), KILN_OK);
    cr_expect(kiln_instance_jobs(instance) == 2 && !kiln_instance_job_id(instance, 2));
    cr_expect_str_eq(kiln_instance_job_id(instance, 1), "2");

    kiln_options *options = options_from("");
    cr_expect_eq(kiln_options_set(options, "speed", "11"), KILN_BAD_INPUT);
    cr_expect_eq(kiln_options_set(options, "method", "guess"), KILN_BAD_INPUT);
    const int bad[][2] = {{0, 0}, {0, 2}, {-1, 0}};
    for (int b = 0; b <= COUNT_OF(bad); b++) {
        kiln_options_set_initial(options, bad[b % 3], b < 3 ? 2 : 1);
        cr_expect(kiln_solve(instance, options, &result) == KILN_BAD_INPUT && !result);
    }
    cr_assert_eq(kiln_solve(instance, NULL, &result), KILN_OK);
    cr_expect(kiln_result_lmax(result) == 7 && kiln_result_batches(result) == 2 &&
              kiln_result_batch_end(result, 1) == 7);
    cr_expect(kiln_result_batch_of(result, 2) == -1 && kiln_result_batch_start(result, -1) == -1);
    kiln_result_free(result);
    kiln_options_free(options);
    kiln_instance_free(instance);
}

struct watcher {
    pthread_t thread;
    int64_t lmax, bound;
    int moves;
};

static int cancel_after_some_moves(const kiln_progress *progress, void *user) {
    struct watcher *watcher = user;
    cr_expect(pthread_equal(pthread_self(), watcher->thread));
    if (kiln_progress_engine(progress)) {
        cr_expect(kiln_progress_lmax(progress) <= watcher->lmax &&
                  kiln_progress_lower_bound(progress) >= watcher->bound);
        watcher->lmax = kiln_progress_lmax(progress);
        watcher->bound = kiln_progress_lower_bound(progress);
        watcher->moves += strcmp(kiln_progress_engine(progress), "start") != 0;
    }
    return watcher->moves >= 1;
}

Test(api, the_callback_sees_the_bounds_close_in_and_can_cancel) {
    kiln_instance *instance;
    kiln_instance_new(40, &instance);
    uint64_t random = 1;
    for (int j = 0; j < 600; j++)
        kiln_instance_add_job(instance, NULL, 1 + j * 37 % 99, 1 + j % 10,
                              random_between(&random, 0, 3000));
    struct watcher watcher = {pthread_self(), INT64_MAX, INT64_MIN, 0};
    kiln_options *options = options_from("threads=2");
    kiln_options_set_callback(options, cancel_after_some_moves, &watcher);
    kiln_result *result;
    cr_assert_eq(kiln_solve(instance, options, &result), KILN_OK);
    cr_expect_str_eq(kiln_result_stop_reason(result), "interrupted");
    cr_expect(kiln_result_lmax(result) <= watcher.lmax &&
              kiln_result_lower_bound(result) >= watcher.bound);
    kiln_result_free(result);
    kiln_options_free(options);
    kiln_instance_free(instance);
}

Test(api, polish_lowers_lateness_and_batches_but_never_raises_l_max) {
    int late[2] = {0}, batches[2] = {0};
    for (int seed = 0; seed < 1500; seed++) {
        struct small small;
        small_make(&small, seed, 2, SMALL_JOBS);
        kiln_instance *instance = small_instance(&small, seed);
        kiln_result *raw =
            solve_with(instance, "method=search iterations=10 walkers=1 without=polish", NULL);
        kiln_result *tidy =
            solve_with(instance, "method=search iterations=10 walkers=1 objective=lmax", NULL);
        cr_assert(tidy->lmax <= raw->lmax && tidy->plan.late_jobs <= raw->plan.late_jobs &&
                      tidy->plan.batches <= raw->plan.batches,
                  "seed %d", seed);
        for (int i = 0; i < 2; i++) {
            kiln_result *result = i ? tidy : raw;
            late[i] += result->plan.late_jobs;
            batches[i] += result->plan.batches;
            kiln_result_free(result);
        }
        kiln_instance_free(instance);
    }
    cr_expect(late[1] < late[0] && batches[1] < batches[0]);
}

Test(api, one_hopeless_job_does_not_leave_the_rest_in_a_batch_each) {
    kiln_instance *instance;
    kiln_instance_new(10, &instance);
    kiln_instance_add_job(instance, "hopeless", 10, 10, -1000);
    for (int j = 0; j < 100; j++)
        kiln_instance_add_job(instance, NULL, 10, 2, 210);
    kiln_result *result = solve_with(instance, "", NULL);
    cr_expect(result->lmax == 1010 && result->plan.late_jobs == 1 && result->plan.batches == 21,
              "%d late in %d batches", result->plan.late_jobs, result->plan.batches);
    kiln_result_free(result);
    kiln_instance_free(instance);
}

Test(api, batches_larger_than_a_walker_are_no_trouble) {
    kiln_instance *instance;
    kiln_instance_new(300, &instance);
    for (int j = 0; j < 900; j++)
        kiln_instance_add_job(instance, NULL, 5, 1, 0);
    kiln_result *result = solve_with(instance, "method=search iterations=50 without=levels", NULL);
    cr_expect_eq(kiln_result_lmax(result), 15);
    kiln_result_free(result);
    kiln_instance_free(instance);
}
