#include "host/replan/read_old_plan.h"

#include "core/oven_evaluator.h"
#include "host/read/formats.h"

#include <math.h>

static kiln_code fit_time(kiln_instance *instance, bool is_given, double time) {
    struct fraction exact;
    double scaled = time * (double)instance->time_scale;
    if (!is_given || fabs(scaled - round(scaled)) < 1e-4)
        return KILN_OK;
    TRY(number_from_double(time, "time", &exact));
    instance_restamp(instance);
    return fit_date(instance, "time", exact);
}

static void fit_times(kiln_instance *instance, struct stated_plan *stated, bool has_now) {
    bool are_needed = has_now;
    for (int j = 0; j < instance->core.jobs; j++)
        are_needed |= stated->pinned[j];
    for (int b = 0; are_needed && b < stated->batches; b++) {
        const struct file_times *times = &stated->batch[b].planned;
        stated_plan_doubt_times(stated, fit_time(instance, times->has_start, times->start));
        stated_plan_doubt_times(stated, fit_time(instance, times->has_end, times->end));
    }
}

static void tell(const struct reading *reading, const char *file, int count, const char *one,
                 const char *many, const char *example) {
    if (count == 1)
        reading_notice(reading, "%s: %s%s%.60s", file, one, *example ? ": " : "", example);
    else if (count > 1)
        reading_notice(reading, "%s: %d %s%s%.60s", file, count, many, *example ? ", such as " : "",
                       example);
}

static kiln_code tell_of_changes(const kiln_instance *instance, const struct reading *reading,
                                 const char *file, const struct old_plan *old, int lost_pieces) {
    const struct instance *core = &instance->core;
    int *schedule = calloc(schedule_length(core) + 1, sizeof *schedule), added = 0, example = 0;
    int left = schedule ? repair_plan(old, core, old->batch_of, schedule) : -1;
    free(schedule);
    if (left < 0)
        return OUT_OF_MEMORY();
    for (int j = 0; j < core->jobs; j = order_end(core, j))
        if (old->batch_of[order_end(core, j) - 1] == NEW_JOB && added++ == 0)
            example = j;
    tell(reading, file, added, "one job is new, and will be placed",
         "jobs are new, and will be placed", instance_id(instance, example));
    tell(reading, file, old->gone.count, "one job is gone, and is dropped",
         "jobs are gone, and are dropped", old->gone.count ? name_of(&old->gone, 0) : "");
    tell(reading, file, lost_pieces,
         "one piece is beyond its order's quantity, and is dropped from the last batch that lists "
         "it",
         "pieces are beyond their orders' quantities, and are dropped from the last batches that "
         "list them",
         "");
    tell(reading, file, left,
         "one job no longer fits its batch, and will be placed anew unless that has started",
         "jobs no longer fit their batches, and will be placed anew unless those have started", "");
    return KILN_OK;
}

static kiln_code read_into(struct stated_plan *stated, kiln_instance *instance,
                           struct source *source, const struct reading *reading, bool has_now,
                           struct old_plan **old) {
    bool shares_a_job = false;
    stated->is_outdated = true;
    TRY(parse_schedule(source, reading, stated));
    TRY(faults_refuse(&stated->verdict->faults, source->name));
    for (int j = 0; j < instance->core.jobs; j++)
        shares_a_job |= stated->schedule[j] >= 0;
    /* Only what is still in the ovens could matter then. */
    if (!shares_a_job && (!has_now || stated->batches == 0))
        return BAD_INPUT("%s: this plan has none of the jobs", source->name);
    fit_times(instance, stated, has_now);
    TRY(old_plan_new(stated, old));
    return tell_of_changes(instance, reading, source->name, *old, stated->lost_pieces);
}

kiln_code read_old_plan(kiln_instance *instance, struct source *source,
                        const struct reading *reading, bool has_now, struct old_plan **old) {
    struct arena arena = {0};
    struct resolved resolved;
    struct stated_plan stated = {0};
    kiln_verdict verdict = {0};
    *old = NULL;
    kiln_code code = resolve(&resolved, instance, reading->objective, &arena);
    code = code ? code : stated_plan_init(&stated, instance, &resolved, &verdict);
    code = code ? code : read_into(&stated, instance, source, reading, has_now, old);
    if (code != KILN_OK)
        old_plan_free(*old);
    stated_plan_free(&stated);
    arena_free(&arena);
    return code;
}
