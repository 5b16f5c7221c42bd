#include "host/check/drawing.h"

#include "core/sort.h"

static kiln_code begin_drawing(struct drawing *drawing, const kiln_instance *instance,
                               const kiln_verdict *verdict, int batches) {
    kiln_result *result = &drawing->result;
    drawing->instance = *instance;
    result->instance_stamp = instance->stamp;
    result->lower_bound = result->value_bound = -ENDLESS;
    for (int g = 0; g < MOST_GOALS; g++)
        result->goal_bound[g] = -ENDLESS;
    if (!TAKE(&result->arena, result->review, 1))
        return OUT_OF_MEMORY();
    result->review->faults = verdict->faults;
    TAKE(&result->arena, result->review->is_broken, batches);
    return TAKE(&result->arena, result->review->name, batches) ? KILN_OK : OUT_OF_MEMORY();
}

struct marker {
    const struct instance *instance;
    const struct plan *plan;
    bool *is_broken;
};

static void mark_batch(void *context, struct fault fault) {
    const struct marker *marker = context;
    const struct plan *plan = marker->plan;
    if (fault.kind != JOB_UNPLACED && fault.kind != JOB_PAST_DEADLINE)
        marker->is_broken[fault.subject] = true;
    for (int j = fault.subject;
         fault.kind == JOB_PAST_DEADLINE && j < order_end(marker->instance, fault.subject); j++)
        if (plan->batch_of[j] >= 0 &&
            plan->batch[plan->batch_of[j]].end > marker->instance->job[j].deadline)
            marker->is_broken[plan->batch_of[j]] = true;
}

/* The writers take the batches in the order of their starts. */
static kiln_code copy_by_start(const struct stated_plan *stated, const struct marker *marker,
                               kiln_result *result) {
    const struct plan *from = marker->plan;
    struct plan *plan = &result->plan;
    int64_t *start;
    int *order;
    plan_take(plan, marker->instance->jobs, &result->arena);
    TAKE(&result->arena, order, from->batches);
    if (!TAKE(&result->arena, start, from->batches))
        return OUT_OF_MEMORY();
    for (int b = 0; b < from->batches; b++)
        start[b] = from->batch[b].start;
    if (!order_by(order, start, from->batches, 1))
        return OUT_OF_MEMORY();
    COPY(plan->batch_of, from->batch_of, marker->instance->jobs);
    for (int b = 0; b < from->batches; b++) {
        const struct plan_batch *batch = &from->batch[order[b]];
        plan->batch[b] = *batch;
        plan->batch[b].first = plan->placed;
        for (int m = batch->first; m < batch->first + batch->jobs; m++)
            plan->batch_of[plan->member[plan->placed++] = from->member[m]] = b;
        result->review->is_broken[b] = marker->is_broken[order[b]];
        result->review->name[b] = stated->entry[order[b]]->name;
    }
    plan->batches = from->batches;
    plan->late_jobs = from->late_jobs;
    result->lmax = plan->lmax = from->lmax;
    return KILN_OK;
}

kiln_code draw_stated_plan(const struct stated_plan *stated, struct drawing *drawing) {
    kiln_result *result = &drawing->result;
    const struct instance *instance = &stated->resolved->core;
    struct plan plan;
    struct marker marker = {instance, &plan, NULL};
    TRY(begin_drawing(drawing, stated->instance, stated->verdict, stated->verdict->batches));
    plan_take(&plan, instance->jobs, &result->arena);
    TAKE(&result->arena, marker.is_broken, stated->verdict->batches);
    if (!TAKE(&result->arena, result->changes.pinned, instance->jobs))
        return OUT_OF_MEMORY();
    for (int j = 0; j < instance->jobs; j++)
        result->changes.pins += result->changes.pinned[j] = stated->pinned[j];
    evaluate_schedule(instance, stated->schedule, stated->times, &plan,
                      &(struct fault_log){mark_batch, &marker, 0});
    result->jobs = instance->jobs;
    result->resolved = *stated->resolved;
    result->score = stated->verdict->score;
    result->value = (int64_t)MIN(result->score.value[0], ENDLESS);
    return copy_by_start(stated, &marker, result);
}

struct slot_marker {
    const struct plant *plant;
    const struct timetable *timetable;
    bool *is_broken;
};

/* A fault in a stock lies with the batches that move it at that moment, in that direction. */
static void mark_slots(void *context, struct fault fault) {
    const struct slot_marker *marker = context;
    if (fault.kind == SLOT_BEFORE_ZERO || fault.kind == SLOT_UNIT_BUSY)
        marker->is_broken[fault.subject] = true;
    if (fault.kind != EVENT_SHORTAGE && fault.kind != EVENT_WAITING)
        return;
    const struct event *event = &marker->timetable->event[fault.subject];
    for (int s = 0; s < marker->timetable->slots; s++)
        FOR_PORTIONS (portion, marker->plant, marker->timetable->slot[s].task)
            marker->is_broken[s] |=
                portion->state == event->state &&
                marker->timetable->slot[s].start + portion->after == event->time &&
                (portion->amount < 0) == (fault.kind == EVENT_SHORTAGE);
}

/* The view has the plan's own batches, and the file's millionths for its times. */
static kiln_code view_plant(const struct stated_timetable *stated, struct drawing *drawing) {
    const struct plant *plant = &stated->instance->plant->data;
    struct arena *arena = &drawing->result.arena;
    struct plant_problem *problem;
    if (!TAKE(arena, problem, 1))
        return OUT_OF_MEMORY();
    *problem = (struct plant_problem){.plant = *plant, .batches = stated->batches};
    TAKE(arena, problem->task_of, stated->batches);
    if (!TAKE(arena, problem->first_batch, plant->tasks + 1))
        return OUT_OF_MEMORY();
    for (int task = 0, placed = 0; task < plant->tasks; task++) {
        for (int b = 0; b < stated->timetable.started[task]; b++)
            problem->task_of[placed++] = task;
        problem->first_batch[task + 1] = placed;
    }
    drawing->instance.core.plant = problem;
    drawing->instance.time_scale = MILLION;
    return resolve(&drawing->result.resolved, &drawing->instance, NULL, arena);
}

kiln_code draw_stated_timetable(const struct stated_timetable *stated, struct drawing *drawing) {
    const struct plant *plant = &stated->instance->plant->data;
    kiln_result *result = &drawing->result;
    struct timetable *timetable = &result->timetable;
    TRY(begin_drawing(drawing, stated->instance, stated->verdict, stated->batches));
    timetable_take(timetable, plant, stated->task, stated->batches, &result->arena);
    TRY(view_plant(stated, drawing));
    simulate(plant, stated->task, stated->start, timetable,
             &(struct fault_log){mark_slots,
                                 &(struct slot_marker){plant, timetable, result->review->is_broken},
                                 0});
    /* As with an oven, L_max is of what gets done. */
    timetable->lmax = -ENDLESS;
    for (int d = 0; d < plant->demands; d++)
        if (timetable->met[d] < ENDLESS)
            timetable->lmax = MAX(timetable->lmax, timetable->met[d] - plant->demand[d].time);
    result->value = result->lmax = timetable->lmax;
    return KILN_OK;
}
