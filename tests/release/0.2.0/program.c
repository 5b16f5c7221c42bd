/* A program written against kiln 0.2.0. It calls every function that was new in that release. */
#include "kiln.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MUST(call)                                                                                 \
    do {                                                                                           \
        if (call) {                                                                                \
            fprintf(stderr, "%s: %s\n", #call, kiln_error());                                      \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

static int check_progress(const kiln_progress *progress, void *user) {
    *(int *)user &= kiln_progress_objective_bound(progress) <= kiln_progress_objective(progress);
    return 0;
}

static int count_bytes(const char *text, size_t length, void *user) {
    (void)text;
    *(size_t *)user += length;
    return 0;
}

static kiln_instance *two_ovens(void) {
    kiln_instance *shop;
    MUST(kiln_instance_new(10, &shop));
    MUST(kiln_instance_set_clock(shop, "2027-03-01 06:00", "min"));
    MUST(kiln_instance_add_oven(shop, "Big", 10));
    MUST(kiln_instance_add_oven(shop, "Small", 4));
    MUST(kiln_instance_set_second_capacity(shop, 0, 50));
    MUST(kiln_instance_set_last_family(shop, 0, "a"));
    MUST(kiln_instance_set_shifts(shop, 0, "Mon-Fri 06:00-22:00"));
    MUST(kiln_instance_add_opening(shop, 1, 20, 400));
    MUST(kiln_instance_add_closure(shop, -1, 0, 10));
    MUST(kiln_instance_set_unattended(shop, 0));
    MUST(kiln_instance_add_order(shop, "wing", 90, 5, &(int64_t){100}, 2));
    MUST(kiln_instance_add_order(shop, "rib", 30, 4, &(int64_t){40}, 1));
    MUST(kiln_instance_add_order(shop, "spar", 80, 6, NULL, 1));
    MUST(kiln_instance_set_family(shop, 0, "a"));
    MUST(kiln_instance_set_second_size(shop, 0, 25));
    MUST(kiln_instance_set_family(shop, 2, "b"));
    MUST(kiln_instance_set_ovens(shop, 2, (const int[]){1}, 1));
    MUST(kiln_instance_set_max_duration(shop, 2, 45));
    MUST(kiln_instance_set_weight(shop, 2, 3));
    MUST(kiln_instance_set_family(shop, 3, "b"));
    MUST(kiln_instance_add_setup_cost(shop, "a", "b", 7));
    MUST(kiln_instance_set_objective(shop, "tardiness,makespan"));
    return shop;
}

static void check(const kiln_instance *instance, const char *path) {
    kiln_verdict *verdict;
    size_t bytes = 0;
    MUST(kiln_check(instance, path, NULL, &verdict));
    MUST(kiln_verdict_text(verdict, "json", count_bytes, &bytes));
    printf("%s: %d faults, in words %d, L_max %g, objective %g, text %d\n", path,
           kiln_verdict_faults(verdict), kiln_verdict_fault(verdict, 0) != NULL,
           kiln_verdict_lmax(verdict), kiln_verdict_objective(verdict), bytes > 0);
    kiln_verdict_free(verdict);
}

static void plan_a_shop(void) {
    kiln_instance *shop = two_ovens(), *copy;
    kiln_options *options;
    kiln_result *result;
    int sound = 1;
    size_t bytes = 0;
    MUST(kiln_options_new(&options));
    MUST(kiln_options_set(options, "time-limit", "0"));
    MUST(kiln_options_set_initial(options, (const int[]){1, 2, 0, 3}, 4));
    MUST(kiln_options_set_initial_ovens(options, (const int[]){0, 0, 1, 0}, 4));
    kiln_options_set_callback(options, check_progress, &sound);
    MUST(kiln_solve(shop, options, &result));
    printf("%s, %g..%g, makespan %g, sound %d\n", kiln_result_status(result),
           kiln_result_objective_bound(result), kiln_result_objective(result),
           kiln_result_term(result, "makespan"), sound);
    for (int job = 0; job < kiln_instance_jobs(shop); job++) {
        int batch = kiln_result_batch_of(result, job);
        printf("  %s: %s, %" PRId64 " to %" PRId64 "\n", kiln_instance_job_id(shop, job),
               kiln_instance_oven_id(shop, kiln_result_batch_oven(result, batch)),
               kiln_result_batch_start(result, batch), kiln_result_batch_end(result, batch));
    }
    MUST(kiln_result_text(result, shop, "svg", count_bytes, &bytes) || bytes == 0);
    MUST(kiln_result_write(result, shop, "program-plan.csv"));
    MUST(kiln_instance_write(shop, "program-shop.json", NULL));
    MUST(kiln_instance_read("program-shop.json", NULL, &copy));
    check(copy, "program-plan.csv");
    kiln_result_free(result);
    MUST(kiln_options_read_initial(options, copy, "program-plan.csv"));
    MUST(kiln_solve(copy, options, &result));
    printf("again: %g\n", kiln_result_objective(result));
    kiln_result_free(result);
    kiln_options_free(options);
    kiln_instance_free(copy);
    kiln_instance_free(shop);
}

static void plan_a_plant(void) {
    kiln_instance *plant;
    kiln_result *result;
    MUST(kiln_instance_read("plant.json", NULL, &plant));
    MUST(kiln_instance_read_decisions(plant, "decisions.json"));
    MUST(kiln_solve(plant, NULL, &result));
    printf("plant: L_max %" PRId64 ", %s on %s, a task %d\n", kiln_result_lmax(result),
           kiln_instance_task_name(plant, 0), kiln_instance_task_unit(plant, 0),
           kiln_result_batch_task(result, 0) >= 0);
    kiln_result_free(result);
    kiln_instance_free(plant);
}

int main(void) {
    plan_a_shop();
    plan_a_plant();
    const char *text = "{\"capacity\": 1, \"jobs\": [{\"duration\": 1.5, \"size\": 1, \"due\": 1}]}";
    kiln_instance *instance;
    kiln_result *result;
    MUST(kiln_instance_parse(text, strlen(text), "text", NULL, &instance));
    MUST(kiln_solve(instance, NULL, &result));
    printf("L_max %g\n",
           (double)kiln_result_lmax(result) / (double)kiln_instance_time_scale(instance));
    kiln_result_free(result);
    kiln_instance_free(instance);
    return 0;
}
