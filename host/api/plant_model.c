#include "host/api/models.h"
#include "host/read/plant.h"
#include "host/write/plant.h"

#define FINISH_SECONDS_A_BATCH 2e-5

/* An initial schedule that breaks a decision is no error: the evaluator passes it over. */
static kiln_code admit(const kiln_instance *instance, const struct resolved *resolved,
                       const struct initial *initial) {
    (void)resolved;
    if (instance->plant->explosion.too_many)
        return BAD_INPUT("the demands take over %d batches, which is the limit; or a loop uses up "
                         "more than it makes",
                         MAX_PLANT_BATCHES);
    if (initial->schedule &&
        (initial->bytes != (size_t)instance->core.plant->batches * sizeof(int64_t) ||
         initial->time_scale != instance->time_scale))
        return BAD_INPUT("the initial schedule was read for another plant");
    return KILN_OK;
}

static double finish_seconds(const struct instance *instance) {
    return FINISH_SECONDS_A_BATCH * instance->plant->batches;
}

/* The lower bound is always one without the decisions, so a plan is optimal only if they have cost
 * nothing. */
static kiln_code conclude(kiln_result *result, struct fault_log *log) {
    const struct plant_problem *problem = result->resolved.core.plant;
    struct timetable *timetable = &result->timetable;
    result->value_bound = result->lower_bound =
        problem->decisions > 0 ? result->first_bound : result->last_bound;
    if (!result->schedule)
        return KILN_OK;
    timetable_take(timetable, &problem->plant, problem->task_of, problem->batches, &result->arena);
    if (!TAKE(&result->arena, result->plan.batch, problem->batches))
        return OUT_OF_MEMORY();
    simulate(&problem->plant, problem->task_of, result->schedule, timetable, log);
    result->value = result->lmax = timetable->lmax;
    result->plan.batches = timetable->slots;
    for (int s = 0; s < timetable->slots; s++)
        result->plan.batch[s] =
            (struct plan_batch){.start = timetable->slot[s].start, .end = timetable->slot[s].end};
    return KILN_OK;
}

/* The stated timetable needs freeing even if this fails. */
static kiln_code read_and_check(struct stated_timetable *stated, const kiln_instance *instance,
                                struct source *source, kiln_verdict *verdict) {
    TRY(stated_timetable_init(stated, instance, verdict));
    TRY(parse_plant_plan(source, stated));
    return stated_timetable_check(stated);
}

static kiln_code check(const kiln_instance *instance, struct source *source,
                       const struct reading *reading, kiln_verdict *verdict,
                       struct drawing *drawing) {
    (void)reading;
    struct stated_timetable stated;
    kiln_code code = read_and_check(&stated, instance, source, verdict);
    code = code || !drawing ? code : draw_stated_timetable(&stated, drawing);
    stated_timetable_free(&stated);
    return code;
}

/* Whether the problem has these very batches, and a time step that holds their starts. */
static bool fits_as_it_is(const kiln_instance *instance, const struct timetable *timetable) {
    const struct plant_problem *problem = instance->core.plant;
    bool fits = problem->finding == BATCHES_FOUND && timetable->slots == problem->batches;
    for (const struct slot *slot = timetable->slot;
         fits && slot < timetable->slot + timetable->slots; slot++)
        fits = activity_of(problem, slot) < problem->first_batch[slot->task + 1] &&
               slot->start % plant_step(instance) == 0;
    return fits;
}

static kiln_code adopt(kiln_instance *instance, bool may_change, const struct timetable *timetable,
                       kiln_options *options) {
    if (may_change)
        TRY(plant_take_batches(instance, timetable));
    else if (!fits_as_it_is(instance, timetable))
        return BAD_INPUT("the plan has other batches than the plant");
    size_t bytes = (size_t)timetable->slots * sizeof(int64_t);
    int64_t *start = malloc(bytes + 1);
    if (!start)
        return OUT_OF_MEMORY();
    for (const struct slot *slot = timetable->slot; slot < timetable->slot + timetable->slots;
         slot++)
        start[activity_of(instance->core.plant, slot)] = slot->start / plant_step(instance);
    options_start_from(options,
                       (struct initial){start, bytes, KIND_PLANT, instance->time_scale, 0, NULL});
    return KILN_OK;
}

static kiln_code start_from(kiln_instance *instance, bool may_change, struct source *source,
                            const struct reading *reading, kiln_options *options) {
    (void)reading;
    struct stated_timetable stated;
    kiln_verdict verdict = {0};
    kiln_code code = read_and_check(&stated, instance, source, &verdict);
    if (code == KILN_OK && (code = faults_refuse(&verdict.faults, source->name)) == KILN_OK)
        code = adopt(instance, may_change, &stated.timetable, options);
    stated_timetable_free(&stated);
    return code;
}

const struct model plant_model = {.admit = admit,
                                  .new_evaluator = plant_evaluator_new,
                                  .finish_seconds = finish_seconds,
                                  .conclude = conclude,
                                  .check = check,
                                  .start_from = start_from,
                                  .result_format = "kiln-plant-result/1",
                                  .write = {[AS_JSON] = write_plant_json,
                                            [AS_CSV] = write_result_csv,
                                            [AS_XLSX] = write_result_xlsx,
                                            [AS_SVG] = write_plant_svg,
                                            [AS_HTML] = write_plant_html,
                                            [AS_TEXT] = write_plant_table}};
