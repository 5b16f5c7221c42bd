#include "host/model/resolved.h"

#include "host/model/hours.h"
#include "host/model/shop.h"

#include <stdio.h>

/* No batch of a shop that runs as early as it can ends later. */
#define MAX_HORIZON (8 * MAX_TIME)

struct shown show_value(struct value_unit unit, wide value) {
    struct shown shown;
    if (MAX(value, -value) < INT64_MAX / unit.multiplier)
        return number_show((int64_t)value * unit.multiplier, unit.scale);
    snprintf(shown.text, sizeof shown.text, "%.0f",
             MIN((double)value * (double)unit.multiplier / (double)unit.scale, 1e45));
    return shown;
}

/* At worst every job runs alone after the last listed date, and waits a period for its opening. */
static wide horizon(const kiln_instance *instance, const struct instance *core) {
    int64_t period = 0;
    for (int k = 0; k < core->ovens; k++)
        period = core->oven[k].calendar ? MAX(period, core->oven[k].calendar->period) : period;
    return instance->furthest_date + instance->total_duration +
           (wide)(core->jobs + 2) * (instance->longest_setup + period);
}

/* No term of a schedule is further from 0. */
static void worst_terms(const kiln_instance *instance, const struct instance *core,
                        wide worst[TERMS]) {
    int64_t weights = 0, dearest = 0;
    for (int j = 0; j < core->jobs; j += extras_of(core, j)->pieces)
        weights += extras_of(core, j)->weight;
    for (int e = 0; core->setup_cost && e < (core->setup_room + 1) * core->setup_room; e++)
        dearest = MAX(dearest, core->setup_cost[e]);
    worst[TERM_MAKESPAN] = horizon(instance, core);
    worst[TERM_LMAX] = worst[TERM_MAKESPAN] + instance->furthest_date;
    worst[TERM_TARDINESS] = weights * worst[TERM_LMAX];
    worst[TERM_LATE_JOBS] = weights;
    worst[TERM_OVEN_TIME] = instance->total_duration;
    worst[TERM_BATCHES] = core->jobs;
    worst[TERM_SETUP_TIME] = (wide)core->jobs * instance->longest_setup;
    worst[TERM_SETUP_COST] = (wide)core->jobs * dearest;
}

static kiln_code make_goal(struct resolved *resolved, int g, const wide worst[TERMS]) {
    const struct fraction *stated = resolved->objective.factor[g];
    struct fraction each[TERMS]; /* what one unit of the term is worth */
    wide scale = 1;
    for (int t = 0; t < TERMS; t++) {
        wide denominator =
            stated[t].numerator ? (wide)stated[t].denominator * resolved->term_scale[t] : 1;
        each[t] = (struct fraction){stated[t].numerator, (int64_t)MIN(denominator, ENDLESS)};
        scale = finer_scale(scale, each[t]);
    }
    if (scale > MAX_SCALE)
        return BAD_INPUT("the objective's factors, the weights and the times have over 9 decimals "
                         "together: round them");
    double largest = 0;
    for (int t = 0; t < TERMS; t++)
        largest += (double)in_scale(each[t], scale) * (double)MAX(worst[t], 1);
    if (largest > (double)MAX_VALUE)
        return BAD_INPUT("the objective could reach %.1e, counted in its last decimal, and the "
                         "limit is 5e17: use smaller factors or weights, or fewer decimals",
                         largest);
    int64_t *factor = resolved->core.objective.goal[g].factor, common = 0;
    for (int t = 0; t < TERMS; t++)
        common = greatest_divisor(common, factor[t] = (int64_t)in_scale(each[t], scale));
    assert(common > 0);
    for (int t = 0; t < TERMS; t++)
        factor[t] /= common;
    resolved->unit[g] = (struct value_unit){common, (int64_t)scale};
    return KILN_OK;
}

static kiln_code make_objective(struct resolved *resolved, const kiln_instance *instance) {
    wide worst[TERMS];
    bool dated = false;
    for (int j = 0; j < instance->core.jobs && !dated; j++)
        dated = instance->core.job[j].due < ENDLESS;
    if (!dated && objective_has(&resolved->objective, TERM_LMAX))
        return BAD_INPUT("no job has a due date, so there is no L_max: give another --objective, "
                         "such as makespan");
    worst_terms(instance, &resolved->core, worst);
    if (worst[TERM_MAKESPAN] > MAX_HORIZON)
        return BAD_INPUT("the times are too fine for so many jobs in shifts: round them");
    resolved->horizon = (int64_t)worst[TERM_MAKESPAN];
    resolved->core.objective.goals = resolved->objective.goals;
    for (int g = 0; g < resolved->objective.goals; g++)
        TRY(make_goal(resolved, g, worst));
    return KILN_OK;
}

static kiln_code make_ovens(struct instance *core, const kiln_instance *instance,
                            struct arena *arena) {
    if (!TAKE(arena, core->oven, core->ovens = oven_count(core)))
        return OUT_OF_MEMORY();
    for (int k = 0; k < core->ovens; k++)
        core->oven[k] = oven_at(&instance->core, k);
    return make_calendars(instance, core->oven, arena);
}

kiln_code resolve(struct resolved *resolved, const kiln_instance *instance, const char *objective,
                  struct arena *arena) {
    int64_t time = instance->time_scale, weight = instance->weight_scale;
    *resolved =
        (struct resolved){instance->core,
                          instance->objective,
                          {{1, time}},
                          {time, time, time * weight, weight, time, 1, time, instance->cost_scale},
                          0};
    if (instance->plant || (!objective && instance->objective.goals == 0))
        objective = term_names[TERM_LMAX];
    if (objective)
        TRY(objective_parse(objective, &resolved->objective));
    if (instance->plant)
        return KILN_OK;
    if (instance->core.jobs == 0)
        return BAD_INPUT("there are no jobs");
    for (int j = 0; instance->core.extras && j < instance->core.jobs;
         j = order_end(&instance->core, j))
        TRY(check_job_has_oven(instance, j));
    if (has_hours(instance))
        TRY(make_ovens(&resolved->core, instance, arena));
    return make_objective(resolved, instance);
}
