/* Reads an oven's jobs or a plant, writes a plan, and checks what it wrote.
 *
 *     files data/plant.json plan.csv
 *     files data/autoclave.csv plan.csv capacity 10 start "2027-03-01 06:00" */
#include <kiln.h>
#include <stdio.h>

static int print_notice(const kiln_progress *progress, void *user) {
    (void)user;
    if (kiln_progress_notice(progress))
        fprintf(stderr, "%s\n", kiln_progress_notice(progress));
    return 0;
}

int main(int argc, char **argv) {
    if (argc < 3 || argc % 2 == 0) {
        fprintf(stderr, "usage: files INSTANCE PLAN [OPTION VALUE]...\n");
        return KILN_BAD_INPUT;
    }
    kiln_options *options = NULL;
    kiln_instance *instance = NULL;
    kiln_result *result = NULL;
    kiln_verdict *verdict = NULL;

    kiln_code code = kiln_options_new(&options);
    if (code == KILN_OK)
        kiln_options_set_callback(options, print_notice, NULL);
    for (int a = 3; code == KILN_OK && a < argc; a += 2)
        code = kiln_options_set(options, argv[a], argv[a + 1]);
    if (code == KILN_OK)
        code = kiln_instance_read(argv[1], options, &instance);
    if (code == KILN_OK)
        code = kiln_solve(instance, options, &result);
    if (code == KILN_OK)
        code = kiln_result_write(result, instance, argv[2]);
    if (code == KILN_OK)
        code = kiln_check(instance, argv[2], options, &verdict);

    if (code == KILN_OK)
        printf("%s: L_max %g, with %d faults\n", kiln_result_status(result),
               kiln_verdict_lmax(verdict), kiln_verdict_faults(verdict));
    else
        fprintf(stderr, "%s\n", kiln_error());
    kiln_verdict_free(verdict);
    kiln_result_free(result);
    kiln_instance_free(instance);
    kiln_options_free(options);
    return code;
}
