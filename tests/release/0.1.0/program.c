/* A program written against kiln 0.1.0. It calls every function of that release. */
#include "kiln.h"

#include <inttypes.h>
#include <stdio.h>

static int check_progress(const kiln_progress *progress, void *user) {
    int *sound = user;
    *sound &= kiln_progress_seconds(progress) >= 0 &&
              kiln_progress_lower_bound(progress) <= kiln_progress_lmax(progress) &&
              !(kiln_progress_engine(progress) && kiln_progress_notice(progress));
    return 0;
}

static int write_proof(const char *text, size_t length, void *file) {
    return fwrite(text, 1, length, file) != length;
}

static void solve(const kiln_instance *instance, const kiln_options *options) {
    kiln_result *result;
    kiln_code code = kiln_solve(instance, options, &result);
    if (code != KILN_OK) {
        printf("error %d: %s\n", code, kiln_error());
        return;
    }
    printf("%s, %s, %" PRId64 "..%" PRId64 ", %d batches, timed %d\n", kiln_result_status(result),
           kiln_result_stop_reason(result), kiln_result_lower_bound(result),
           kiln_result_lmax(result), kiln_result_batches(result), kiln_result_seconds(result) > 0);
    for (int job = 0; job < kiln_instance_jobs(instance); job++) {
        int batch = kiln_result_batch_of(result, job);
        printf("  %s: batch %d, %" PRId64 " to %" PRId64 "\n", kiln_instance_job_id(instance, job),
               batch, kiln_result_batch_start(result, batch), kiln_result_batch_end(result, batch));
    }
    for (int index = 0; kiln_result_conflict(result, index) >= 0; index++)
        printf("  in conflict: %d\n", kiln_result_conflict(result, index));
    kiln_result_free(result);
}

int main(void) {
    kiln_instance *instance;
    kiln_options *options;
    int sound = kiln_version()[0] != '\0';
    FILE *proof = fopen("program.proof", "w");
    if (!proof || kiln_instance_new(10, &instance) || kiln_options_new(&options) ||
        kiln_instance_add_job(instance, "wing", 90, 6, 100) ||
        kiln_instance_add_job(instance, "spar", 80, 4, 150) ||
        kiln_instance_add_job(instance, "rib", 30, 4, 40) ||
        kiln_instance_add_job(instance, NULL, 35, 5, 60) ||
        kiln_options_set(options, "time-limit", "0") || kiln_options_set(options, "device", "cpu"))
        return 1;
    kiln_options_set_callback(options, check_progress, &sound);
    kiln_options_set_proof(options, write_proof, proof);
    kiln_options_set_initial(options, (const int[]){0, 0, 0, 1}, 4);
    solve(instance, options);
    kiln_options_set_initial(options, (const int[]){3, 2, 1, 0}, 4);
    solve(instance, options);
    fclose(proof);
    kiln_options_free(options);

    if (kiln_instance_set_release(instance, 3, 10) || kiln_instance_set_family(instance, 0, "a") ||
        kiln_instance_set_family(instance, 1, "a") || kiln_instance_set_family(instance, 2, "b") ||
        kiln_instance_set_family(instance, 3, "b") ||
        kiln_instance_add_setup(instance, NULL, "b", 5) ||
        kiln_instance_add_setup(instance, "b", "a", 7))
        return 1;
    solve(instance, NULL);
    if (kiln_instance_set_deadline(instance, 0, 95) || kiln_instance_set_deadline(instance, 2, 50))
        return 1;
    solve(instance, NULL);
    printf("error %d\n", kiln_instance_add_job(instance, "huge", 1, 11, 0));
    kiln_instance_free(instance);
    return !sound;
}
