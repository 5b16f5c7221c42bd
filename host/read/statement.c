/* Puts together what a file states of the whole instance, and what the options add. */
#include "host/model/hours.h"
#include "host/model/shop.h"
#include "host/read/dates.h"
#include "host/read/formats.h"

#include <stdio.h>

static kiln_code set_clock(const struct reading *reading, const struct statement *stated,
                           kiln_instance *instance) {
    const char *unit = stated->unit ? stated->unit : reading->unit;
    const char *start = reading->start ? reading->start : stated->start;
    instance->unit_seconds = unit ? unit_seconds(unit) : stated->usual_unit;
    if (unit && !instance->unit_seconds)
        return BAD_INPUT("the unit \"%.40s\" is not s, min, h or d", unit);
    if (reading->unit && unit_seconds(reading->unit) != instance->unit_seconds)
        return BAD_INPUT("the file's unit is %.40s, but --unit is %.40s", unit, reading->unit);
    if (start && !instance->unit_seconds)
        return BAD_INPUT("a start needs the unit of the durations too: give --unit s, min, h or d");
    instance->on_clock = start != NULL;
    return start ? error_at(date_parse(start, (enum date_order)reading->date_order,
                                       &instance->start, NULL),
                            "the start", 0)
                 : KILN_OK;
}

static kiln_code choose_capacity(const char *file, const struct reading *reading,
                                 const struct statement *stated, struct fraction *capacity,
                                 struct unit *unit) {
    struct fraction given = {0, 1};
    if (reading->capacity)
        TRY(amount_parse(reading->capacity, "--capacity", MARK_UNKNOWN, false, &given, unit));
    else if (!stated->capacity)
        return BAD_INPUT("the file does not state the oven's capacity: give it with --capacity");
    *capacity = stated->capacity ? *stated->capacity : given;
    bool is_same =
        capacity->numerator == given.numerator && capacity->denominator == given.denominator;
    *unit = stated->capacity && (stated->capacity_unit.measure || !is_same) ? stated->capacity_unit
                                                                            : *unit;
    if (reading->capacity && !is_same)
        reading_notice(reading,
                       "%s states its own capacity, %s, so --capacity does not apply to it", file,
                       show_fraction(*capacity).text);
    return KILN_OK;
}

kiln_code add_like_ovens(kiln_instance *instance, struct fraction count, struct fraction capacity) {
    if (count.denominator != 1 || count.numerator < 1 || count.numerator > MAX_OVENS)
        return BAD_INPUT("the number of ovens is %s, but has to be from 1 to %d",
                         show_fraction(count).text, MAX_OVENS);
    for (int k = 0; k < count.numerator; k++)
        TRY(instance_add_oven(instance, NULL, capacity));
    return KILN_OK;
}

kiln_code begin_instance(const char *file, const struct reading *reading,
                         const struct statement *stated, kiln_instance **instance) {
    struct fraction capacity = {1, 1}, count;
    struct unit unit = {0};
    const char *ovens = reading->side[SIDE_OVENS],
               *objective = reading->objective ? reading->objective : stated->objective;
    bool listed = stated->lists_ovens || side_file(reading, SIDE_OVENS);
    if (!listed)
        TRY(choose_capacity(file, reading, stated, &capacity, &unit));
    else if (reading->capacity || (stated->capacity && !stated->lists_ovens))
        reading_notice(reading, "%s: each oven has its own capacity, so %s does not apply", file,
                       reading->capacity ? "--capacity" : "that beside the jobs");
    TRY(instance_new(capacity, instance));
    (*instance)->size_unit = unit;
    (*instance)->families.loose = (*instance)->ovens.loose = !reading->exact_names;
    TRY(set_clock(reading, stated, *instance));
    if (objective)
        TRY(objective_parse(objective, &(*instance)->objective));
    if (ovens && stated->lists_ovens) {
        reading_notice(reading, "%s states its own ovens, so --ovens does not apply to it", file);
    } else if (ovens && listed) {
        TRY(add_side_file(reading, SIDE_OVENS, *instance));
    } else if (ovens) {
        TRY(number_parse(ovens, "--ovens", &count));
        TRY(add_like_ovens(*instance, count, capacity));
    }
    return KILN_OK;
}

kiln_code convert_size(kiln_instance *instance, enum field field, const struct unit *unit,
                       const char *what, struct fraction *size) {
    const struct instance *core = &instance->core;
    bool is_second = field == FIELD_SECOND_SIZE || field == FIELD_SECOND_CAPACITY;
    bool is_capacity = field == FIELD_CAPACITY || field == FIELD_SECOND_CAPACITY;
    if (!unit->measure)
        return KILN_OK;
    int64_t largest =
        is_second || (is_capacity && core->ovens + core->jobs == 0 && !instance->size_unit.measure)
            ? 0
            : core->capacity;
    for (int k = 0; is_second && k < core->ovens; k++)
        largest = MAX(largest,
                      core->oven[k].second_capacity < ENDLESS ? core->oven[k].second_capacity : 0);
    return amount_convert(
        is_second ? &instance->second_unit : &instance->size_unit, unit, what, is_capacity,
        (double)largest / (double)(is_second ? instance->second_scale : instance->size_scale),
        size);
}

kiln_code settle_second_capacity(kiln_instance *instance, const struct reading *reading) {
    struct fraction capacity;
    struct unit unit = {0};
    if (!reading->second_capacity)
        return KILN_OK;
    TRY(amount_parse(reading->second_capacity, "--second-capacity", MARK_UNKNOWN, false, &capacity,
                     &unit));
    TRY(convert_size(instance, FIELD_SECOND_CAPACITY, &unit, "--second-capacity", &capacity));
    if (instance->core.ovens == 0)
        TRY(instance_add_oven(instance, NULL,
                              (struct fraction){instance->core.capacity, instance->size_scale}));
    for (int k = 0; k < instance->core.ovens; k++)
        if (instance->core.oven[k].second_capacity == ENDLESS)
            TRY(oven_set_second_capacity(instance, k, capacity));
    return KILN_OK;
}

static kiln_code add_shifts(const char *file, const struct reading *reading,
                            kiln_instance *instance) {
    char text[MAX_ID_BYTES + 2] = "";
    for (int i = 0; i < reading->shifts.count; i++) {
        size_t used = strlen(text);
        snprintf(text + used, sizeof text - used, "%s%s", i ? "; " : "", reading->shifts.text[i]);
    }
    for (int k = 0; k < oven_count(&instance->core); k++)
        if (shifts_of(instance, k) || instance->hours.listed[k])
            reading_notice(reading,
                           "%s: oven %.60s has its own hours, so --shifts does not apply to it",
                           file, oven_name(instance, k));
    return error_at(hours_set_shifts(instance, ALL_OVENS, text), "--shifts", 0);
}

static kiln_code check_second_sizes(const kiln_instance *instance) {
    for (int k = 0; k < instance->core.ovens; k++)
        if (instance->core.oven[k].second_capacity < ENDLESS)
            return KILN_OK;
    return BAD_INPUT("the jobs have a second size, but no oven has a limit for it: give "
                     "--second-capacity, or a column \"Second capacity\" with the ovens");
}

kiln_code finish_instance(const char *file, const struct reading *reading,
                          kiln_instance *instance) {
    const bool stated[SIDES] = {[SIDE_SETUPS] = instance->core.setup != NULL,
                                [SIDE_SETUP_COSTS] = instance->core.setup_cost != NULL};
    for (enum side side = SIDE_SETUPS; side < SIDES; side++)
        if (reading->side[side] && stated[side])
            reading_notice(reading, "%s states its own %s, so --%s does not apply to it", file,
                           side == SIDE_SETUPS ? "setups" : "setup costs", side_options[side]);
        else if (reading->side[side])
            TRY(add_side_file(reading, side, instance));
    if (reading->shifts.count > 0)
        TRY(add_shifts(file, reading, instance));
    instance->hours.unattended |= reading->unattended;
    struct shop_columns has = shop_columns(instance);
    if (has.second_sizes)
        TRY(error_at(check_second_sizes(instance), file, 0));
    if (objective_has(&instance->objective, TERM_SETUP_COST) && !instance->core.setup_cost)
        reading_notice(
            reading, "%s: the objective has setup-cost, but no setup has a cost; see --setup-costs",
            file);
    int undated = 0;
    for (int j = 0; has.undated && j < instance->core.jobs; j = order_end(&instance->core, j))
        undated += instance->core.job[j].due == ENDLESS;
    if (undated == instance->ids.count && instance->objective.goals == 0) {
        reading_notice(reading, "%s: no job has a due date, so the objective is the makespan",
                       file);
        return objective_parse(term_names[TERM_MAKESPAN], &instance->objective);
    }
    if (undated > 0 && needs_due_dates(&instance->objective))
        reading_notice(reading, "%s: %d of the jobs %s no due date, and so cannot be late", file,
                       undated, undated == 1 ? "has" : "have");
    return KILN_OK;
}

static void pass_over(const char *file, const struct reading *reading, const char *option) {
    reading_notice(reading, "%s is a plant, so --%s does not apply to it", file, option);
}

kiln_code finish_plant(const char *file, const struct reading *reading, kiln_instance *instance) {
    if (reading->objective && strcmp(reading->objective, term_names[TERM_LMAX]) != 0)
        pass_over(file, reading, "objective");
    if (reading->shifts.count > 0)
        pass_over(file, reading, "shifts");
    for (enum side side = 0; side < SIDES; side++)
        if (reading->side[side])
            pass_over(file, reading, side_options[side]);
    if (reading->start && !instance->unit_seconds && !reading->unit)
        reading_notice(reading, "%s has no time unit, so --start does not apply to it: give --unit",
                       file);
    if (!reading->start || (!instance->unit_seconds && !reading->unit))
        return KILN_OK;
    struct reading clock = {.start = reading->start,
                            .date_order = reading->date_order,
                            .unit = instance->unit_seconds ? NULL : reading->unit};
    return error_at(
        set_clock(&clock, &(struct statement){.usual_unit = instance->unit_seconds}, instance),
        file, 0);
}
