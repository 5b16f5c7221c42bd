#include "host/api/models.h"

#define FINISH_SECONDS_A_JOB 4e-7

/* The engines' setup matrix has a row for each family that a job has. */
static kiln_code admit_families(const kiln_instance *instance) {
    if (instance->longest_setup == 0 || instance->families.count <= MAX_SETUP_FAMILIES)
        return KILN_OK;
    bool *used = calloc((size_t)instance->families.count + 1, sizeof *used);
    if (!used)
        return OUT_OF_MEMORY();
    int families = 0;
    for (int j = 0; j < instance->core.jobs; j++) {
        families += !used[instance->core.job[j].family + 1];
        used[instance->core.job[j].family + 1] = true;
    }
    free(used);
    return families <= MAX_SETUP_FAMILIES + 1
               ? KILN_OK
               : BAD_INPUT("with setups there may be %d families at most", MAX_SETUP_FAMILIES);
}

static kiln_code admit(const kiln_instance *instance, const struct initial *initial) {
    int jobs = instance->core.jobs;
    if (jobs == 0)
        return BAD_INPUT("there are no jobs");
    TRY(admit_families(instance));
    if (!initial->schedule)
        return KILN_OK;
    if (initial->bytes != (size_t)jobs * sizeof(int))
        return BAD_INPUT("the initial schedule has %zu jobs, and the instance %d",
                         initial->bytes / sizeof(int), jobs);
    kiln_verdict verdict = {0};
    TRY(check_schedule(instance, initial->schedule, &verdict));
    return verdict.faults.count ? BAD_INPUT("the initial schedule: %s", verdict.faults.text[0])
                                : KILN_OK;
}

static double finish_seconds(const struct instance *instance) {
    return FINISH_SECONDS_A_JOB * instance->jobs;
}

static kiln_code conclude(kiln_result *result, const struct instance *instance,
                          struct fault_log *log) {
    result->lower_bound = result->last_bound;
    if (!result->schedule)
        return KILN_OK;
    plan_take(&result->plan, instance->jobs, &result->arena);
    if (result->arena.failed)
        return OUT_OF_MEMORY();
    evaluate_schedule(instance, result->schedule, NULL, &result->plan, log);
    result->lmax = result->plan.lmax;
    return KILN_OK;
}

/* The stated plan needs freeing even if this fails. */
static kiln_code read_and_check(struct stated_plan *stated, const kiln_instance *instance,
                                struct source *source, const struct reading *reading,
                                bool keep_times, kiln_verdict *verdict) {
    TRY(stated_plan_init(stated, instance, verdict));
    TRY(parse_schedule(source, reading, stated));
    return stated_plan_check(stated, keep_times);
}

static kiln_code check(const kiln_instance *instance, struct source *source,
                       const struct reading *reading, kiln_verdict *verdict) {
    struct stated_plan stated;
    kiln_code code = read_and_check(&stated, instance, source, reading, true, verdict);
    stated_plan_free(&stated);
    return code;
}

static kiln_code start_from(kiln_instance *instance, bool may_change, struct source *source,
                            const struct reading *reading, kiln_options *options) {
    (void)may_change;
    struct stated_plan stated;
    kiln_verdict verdict = {0};
    kiln_code code = read_and_check(&stated, instance, source, reading, false, &verdict);
    if (code == KILN_OK && (code = faults_refuse(&verdict.faults, source->name)) == KILN_OK)
        code = kiln_options_set_initial(options, stated.schedule, instance->core.jobs);
    stated_plan_free(&stated);
    return code;
}

const struct model oven_model = {.admit = admit,
                                 .new_evaluator = oven_evaluator_new,
                                 .finish_seconds = finish_seconds,
                                 .conclude = conclude,
                                 .check = check,
                                 .start_from = start_from,
                                 .result_format = "kiln-result/1",
                                 .write = {[AS_JSON] = write_result_json,
                                           [AS_CSV] = write_result_csv,
                                           [AS_SVG] = write_result_svg,
                                           [AS_HTML] = write_result_html,
                                           [AS_TEXT] = write_table}};
