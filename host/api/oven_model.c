#include "core/sort.h"

#include "host/api/models.h"
#include "host/replan/read_old_plan.h"

#define FINISH_SECONDS_A_JOB 4e-7
#define SHOP_FINISH_SECONDS_A_JOB 1.5e-6

/* The engines' setup matrix has a row for each family that a job has. */
static kiln_code admit_families(const kiln_instance *instance) {
    if ((instance->longest_setup == 0 && !instance->core.setup_cost) ||
        instance->families.count <= MAX_SETUP_FAMILIES)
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

static kiln_code admit(const kiln_instance *instance, const struct resolved *resolved,
                       const struct initial *initial) {
    int jobs = instance->core.jobs;
    TRY(admit_families(instance));
    if (initial->old &&
        (initial->jobs != jobs || initial->old->time_scale != instance->time_scale ||
         initial->old->ovens != oven_count(&instance->core)))
        return BAD_INPUT("the initial plan was read for another instance");
    if (!initial->schedule)
        return KILN_OK;
    if (initial->jobs != jobs)
        return BAD_INPUT("the initial schedule has %d jobs, and the instance %d", initial->jobs,
                         jobs);
    if (initial->bytes < schedule_length(&instance->core) * sizeof(int))
        return BAD_INPUT("the initial schedule does not say which oven each job is in");
    kiln_verdict verdict = {0};
    TRY(check_schedule(instance, resolved, initial->schedule, &verdict));
    return verdict.faults.count ? BAD_INPUT("the initial schedule: %s", verdict.faults.text[0])
                                : KILN_OK;
}

static double finish_seconds(const struct instance *instance) {
    return (is_shop(instance) ? SHOP_FINISH_SECONDS_A_JOB : FINISH_SECONDS_A_JOB) * instance->jobs;
}

/* Gives the batches of several ovens new labels, in the order of their starts. */
static bool label_by_start(const struct plan *plan, int jobs, int *schedule) {
    struct arena arena = {0};
    int64_t *key;
    int *by_oven, *by_start;
    TAKE(&arena, key, plan->batches);
    TAKE(&arena, by_oven, plan->batches);
    bool ok = TAKE(&arena, by_start, plan->batches) != NULL;
    for (int b = 0; ok && b < plan->batches; b++)
        key[b] = plan->batch[b].oven;
    ok = ok && order_by(by_oven, key, plan->batches, 1);
    for (int b = 0; ok && b < plan->batches; b++)
        key[b] = plan->batch[by_oven[b]].start;
    ok = ok && order_by(by_start, key, plan->batches, 1);
    for (int b = 0; ok && b < plan->batches; b++)
        key[by_oven[by_start[b]]] = b;
    for (int j = 0; ok && j < jobs; j++)
        schedule[j] = (int)key[plan->batch_of[j]];
    arena_free(&arena);
    return ok;
}

static kiln_code conclude(kiln_result *result, struct fault_log *log) {
    const struct instance *instance = &result->resolved.core;
    result->value_bound = result->goal_bound[0] = result->last_bound;
    if (sole_term(goal_at(&instance->objective, 0)) == TERM_LMAX || result->last_bound == ENDLESS)
        result->lower_bound = result->last_bound;
    if (!result->schedule)
        return KILN_OK;
    plan_take(&result->plan, instance->jobs, &result->arena);
    if (result->arena.failed)
        return OUT_OF_MEMORY();
    evaluate_schedule(instance, result->schedule, NULL, &result->plan, log);
    if (instance->ovens > 1 && log->count == 0) {
        if (!label_by_start(&result->plan, instance->jobs, result->schedule))
            return OUT_OF_MEMORY();
        evaluate_schedule(instance, result->schedule, NULL, &result->plan, log);
    }
    score_plan(&result->score, &result->resolved, &result->plan);
    result->lmax = result->plan.lmax;
    result->value = (int64_t)result->score.value[0];
    return KILN_OK;
}

/* With options, it makes the plan their initial schedule, and takes no notice of its times. */
static kiln_code read_and_check(const kiln_instance *instance, struct source *source,
                                const struct reading *reading, kiln_verdict *verdict,
                                kiln_options *options, struct drawing *drawing) {
    struct arena arena = {0};
    struct resolved resolved;
    struct stated_plan stated = {0};
    kiln_code code =
        resolve(&resolved, instance, reading->objective, drawing ? &drawing->result.arena : &arena);
    code = code ? code : stated_plan_init(&stated, instance, &resolved, verdict);
    code = code ? code : parse_schedule(source, reading, &stated);
    code = code ? code : stated_plan_check(&stated, !options);
    code = code || !drawing ? code : draw_stated_plan(&stated, drawing);
    if (code == KILN_OK && options &&
        (code = faults_refuse(&verdict->faults, source->name)) == KILN_OK) {
        options_start_from(options, (struct initial){stated.schedule,
                                                     schedule_length(&instance->core) * sizeof(int),
                                                     KIND_OVEN, .jobs = instance->core.jobs});
        stated.schedule = NULL;
    }
    stated_plan_free(&stated);
    arena_free(&arena);
    return code;
}

static kiln_code check(const kiln_instance *instance, struct source *source,
                       const struct reading *reading, kiln_verdict *verdict,
                       struct drawing *drawing) {
    return read_and_check(instance, source, reading, verdict, NULL, drawing);
}

static kiln_code start_from(kiln_instance *instance, bool may_change, struct source *source,
                            const struct reading *reading, kiln_options *options) {
    struct old_plan *old = NULL;
    if (!may_change)
        return read_and_check(instance, source, reading, &(kiln_verdict){0}, options, NULL);
    TRY(read_old_plan(instance, source, reading, options->now != NULL, &old));
    options_start_from(
        options, (struct initial){.kind = KIND_OVEN, .jobs = instance->core.jobs, .old = old});
    return KILN_OK;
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
                                           [AS_XLSX] = write_result_xlsx,
                                           [AS_SVG] = write_result_svg,
                                           [AS_HTML] = write_result_html,
                                           [AS_TEXT] = write_table}};
