/* Plans four jobs with libkiln:  cc plan.c $(pkg-config --cflags --libs kiln) */
#include <inttypes.h>
#include <kiln.h>
#include <stdio.h>

static int show_progress(const kiln_progress *progress, void *user) {
    if (kiln_progress_engine(progress))
        fprintf(user, "L_max is between %" PRId64 " and %" PRId64 "\n",
                kiln_progress_lower_bound(progress), kiln_progress_lmax(progress));
    return 0; /* anything else stops the solve */
}

static void print_plan(const kiln_instance *instance, const kiln_result *result) {
    for (int job = 0; job < kiln_instance_jobs(instance); job++) {
        int batch = kiln_result_batch_of(result, job);
        printf("%s: %" PRId64 " to %" PRId64 "\n", kiln_instance_job_id(instance, job),
               kiln_result_batch_start(result, batch), kiln_result_batch_end(result, batch));
    }
    printf("%s, L_max %" PRId64 "\n", kiln_result_status(result), kiln_result_lmax(result));
}

int main(void) {
    kiln_instance *instance = NULL;
    kiln_options *options = NULL;
    kiln_result *result = NULL;
    int failed = kiln_instance_new(10, &instance) ||
                 /* name, duration, size, due date */
                 kiln_instance_add_job(instance, "wing", 90, 6, 100) ||
                 kiln_instance_add_job(instance, "spar", 80, 4, 150) ||
                 kiln_instance_add_job(instance, "rib", 30, 4, 40) ||
                 kiln_instance_add_job(instance, "flap", 35, 5, 60) || kiln_options_new(&options) ||
                 kiln_options_set(options, "time-limit", "2");
    if (!failed) {
        kiln_options_set_callback(options, show_progress, stderr);
        failed = kiln_solve(instance, options, &result);
    }
    if (failed)
        fprintf(stderr, "%s\n", kiln_error());
    else
        print_plan(instance, result);
    kiln_result_free(result);
    kiln_options_free(options);
    kiln_instance_free(instance);
    return failed;
}
