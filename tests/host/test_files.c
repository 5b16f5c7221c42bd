/* Reading, writing and checking through the public header alone. */
#include "kiln.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static char folder[] = "/tmp/kiln-test-XXXXXX";

static void enter_folder(void) {
    cr_assert(mkdtemp(folder) && chdir(folder) == 0);
}

static void leave_folder(void) {
    const char *const names[] = {"in", "plan.csv", "plan.html", "out.json", "decisions"};
    for (size_t n = 0; n < sizeof names / sizeof *names; n++)
        unlink(names[n]);
    cr_expect_eq(rmdir(folder), 0);
}

TestSuite(files, .init = enter_folder, .fini = leave_folder);

#define OK(call) cr_assert_eq(call, KILN_OK, "%s", kiln_error())
#define REFUSED(call, text)                                                                        \
    cr_expect((call) == KILN_BAD_INPUT && strstr(kiln_error(), text), "%s", kiln_error())

static const char *put(const char *name, const char *text) {
    FILE *file = fopen(name, "w");
    cr_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
    return name;
}

static char heard[20000];

static int keep_text(const char *text, size_t length, void *fails) {
    strncat(heard, text, length);
    return fails != NULL;
}

static int keep_notice(const kiln_progress *progress, void *user) {
    const char *notice = kiln_progress_notice(progress);
    return notice ? keep_text(notice, strlen(notice), user) : 0;
}

Test(files, a_table_is_read_with_options_solved_written_and_checked) {
    kiln_options *options;
    kiln_instance *instance, *again;
    kiln_result *result;
    kiln_verdict *verdict;
    char capacity[] = "10";
    put("in", "job,duration,size,due\nw\xE4,1.5,6,1\nspar,0.25,6,2\n");
    REFUSED(kiln_instance_read("in", NULL, &instance),
            "in:1: the file does not state the oven's capacity");
    cr_expect_null(instance);
    OK(kiln_options_new(&options) || kiln_options_set(options, "capacity", capacity));
    capacity[0] = '0'; /* the options have a copy */
    kiln_options_set_callback(options, keep_notice, NULL);
    OK(kiln_instance_read("in", options, &instance));
    cr_expect(strstr(heard, "Windows-1252"));
    OK(kiln_solve(instance, NULL, &result));
    cr_expect_eq(2 * kiln_result_lmax(result), kiln_instance_time_scale(instance));
    cr_expect(kiln_result_batch_task(result, 0) == -1 && !kiln_instance_task_name(instance, 0));

    OK(kiln_result_write(result, instance, "plan.html") ||
       kiln_result_write(result, instance, "plan.csv"));
    OK(kiln_check(instance, "plan.csv", NULL, &verdict));
    cr_expect(kiln_verdict_faults(verdict) == 0 && !kiln_verdict_fault(verdict, 0) &&
              kiln_verdict_lmax(verdict) == 0.5);
    OK(kiln_verdict_text(verdict, "json", keep_text, NULL) ||
       kiln_result_text(result, instance, "text", keep_text, NULL));
    cr_expect(strstr(heard, "\"feasible\": true") && strstr(heard, "L_max        0.5"));
    cr_expect_eq(kiln_result_text(result, instance, "svg", keep_text, heard), KILN_SYSTEM_ERROR);
    REFUSED(kiln_result_text(result, instance, "doc", keep_text, NULL), "not \"doc\"");
    REFUSED(kiln_result_write(result, instance, "plan.doc"), "has to end in");
    REFUSED(kiln_instance_read_decisions(instance, "in"), "decisions are for a plant");

    OK(kiln_instance_write(instance, "out.json", NULL) ||
       kiln_instance_read("out.json", NULL, &again));
    cr_expect_str_eq(kiln_instance_job_id(again, 0), "w\u00E4");
    REFUSED(kiln_result_write(result, again, "plan.csv"), "not of this instance");
    OK(kiln_instance_add_job(instance, "rib", 1, 1, 1));
    REFUSED(kiln_result_write(result, instance, "plan.csv"), "has changed");
    OK(kiln_options_read_initial(options, instance, "plan.csv"));
    cr_expect(strstr(heard, "is new, and will be placed: rib"));
    kiln_verdict_free(verdict);
    kiln_result_free(result);
    kiln_instance_free(again);
    kiln_instance_free(instance);
    kiln_options_free(options);
}

Test(files, a_verdict_lists_the_faults) {
    kiln_instance *instance;
    kiln_verdict *verdict;
    OK(kiln_instance_new(10, &instance) || kiln_instance_add_job(instance, "a", 1, 1, 1));
    OK(kiln_check(instance, put("in", "{\"batches\": [{\"jobs\": [\"b\"]}]}"), NULL, &verdict));
    cr_expect(kiln_verdict_faults(verdict) == 2 && isnan(kiln_verdict_lmax(verdict)));
    cr_expect_str_eq(kiln_verdict_fault(verdict, 1), "job a is in no batch");
    kiln_verdict_free(verdict);
    REFUSED(kiln_check(instance, put("in", "{"), NULL, &verdict), "in:1: not JSON");
    cr_expect_null(verdict);
    kiln_instance_free(instance);
}

Test(files, a_plant_goes_the_same_way) {
    kiln_options *options;
    kiln_instance *instance;
    kiln_result *result;
    OK(kiln_instance_read(put("in", "2 3\n0 1 1 10 2 1\n0 10 1 1 2 1\n"), NULL, &instance));
    OK(kiln_options_new(&options) || kiln_solve(instance, options, &result));
    cr_expect(kiln_result_lmax(result) == 13 && kiln_result_batches(result) == 6 &&
              kiln_instance_jobs(instance) == 0);
    int task = kiln_result_batch_task(result, 1);
    cr_expect(kiln_result_batch_start(result, 1) == 1 && kiln_result_batch_end(result, 1) == 11);
    cr_expect_str_eq(kiln_instance_task_name(instance, task), "J2.1");
    cr_expect_str_eq(kiln_instance_task_unit(instance, task), "M0");
    OK(kiln_result_write(result, instance, "plan.html") ||
       kiln_result_write(result, instance, "plan.csv"));
    kiln_result_free(result);

    REFUSED(kiln_instance_add_job(instance, "a", 1, 1, 1), "a plant has no jobs");
    REFUSED(kiln_instance_write(instance, "out.json", NULL), "no place for the units of a plant");
    OK(kiln_options_set_initial(options, (const int[]){0}, 1));
    REFUSED(kiln_solve(instance, options, &result), "another kind of instance");
    OK(kiln_options_read_initial(options, instance, "plan.csv"));
    OK(kiln_instance_read_decisions(
        instance,
        put("decisions", "{\"decisions\": [{\"first\": \"J2.1#1\", \"then\": \"J1.1#1\"}]}")));
    REFUSED(kiln_options_read_initial(options, instance, "plan.csv"), "before its decisions");
    OK(kiln_solve(instance, options, &result));
    cr_expect(kiln_result_lmax(result) == 22 && kiln_result_lower_bound(result) == 13);
    kiln_result_free(result);
    OK(kiln_options_set(options, "method", "price"));
    REFUSED(kiln_solve(instance, options, &result),
            "cannot keep to the units of a plant: use --method auto");
    kiln_options_free(options);
    kiln_instance_free(instance);
}
