#include "host/check/stated_timetable.h"

#define LATEST_START (MAX_PLANT_BATCHES * MAX_PLANT_TIME)

kiln_code stated_timetable_init(struct stated_timetable *stated, const kiln_instance *instance,
                                kiln_verdict *verdict) {
    *stated = (struct stated_timetable){.instance = instance, .verdict = verdict};
    TAKE(&stated->arena, stated->task, MAX_PLANT_BATCHES);
    TAKE(&stated->arena, stated->start, MAX_PLANT_BATCHES);
    return stated->arena.failed ? OUT_OF_MEMORY() : KILN_OK;
}

void stated_timetable_free(struct stated_timetable *stated) {
    arena_free(&stated->arena);
}

kiln_code stated_timetable_add(struct stated_timetable *stated, const char *task, const char *unit,
                               struct fraction start, const struct fraction *end) {
    const kiln_instance *instance = stated->instance;
    struct faults *faults = &stated->verdict->faults;
    int number = names_find(&instance->plant->tasks, task);
    int64_t from, to;
    TRY(in_millionths(start, "start", LATEST_START, true, &from));
    if (number < 0) {
        fault(faults, "the plant has no task \"%.60s\"", task);
        return KILN_OK;
    }
    const struct task *own = &instance->plant->data.task[number];
    if (unit && names_find(&instance->plant->units, unit) != own->unit)
        fault(faults, "%.60s runs on %.60s, not on %.60s", task, unit_name(instance, own->unit),
              unit);
    if (end)
        TRY(in_millionths(*end, "end", LATEST_START, true, &to));
    if (end && to - from != own->duration)
        fault(faults, "%.60s runs from %s to %s, but takes %s", task, show_millionths(from).text,
              show_millionths(to).text, show_millionths(own->duration).text);
    if (stated->batches == MAX_PLANT_BATCHES)
        return BAD_INPUT("there are over %d batches, which is the limit", MAX_PLANT_BATCHES);
    stated->task[stated->batches] = number;
    stated->start[stated->batches++] = from;
    return KILN_OK;
}

static void describe_fault(void *context, struct fault found) {
    const struct stated_timetable *stated = context;
    const kiln_instance *instance = stated->instance;
    struct faults *faults = &stated->verdict->faults;
    const struct slot *slot = stated->timetable.slot;
    const struct event *event = stated->timetable.event;
    const struct order *demand = instance->plant->data.demand;
    int s = found.subject;
    switch ((enum plant_fault)found.kind) {
    case SLOT_BEFORE_ZERO:
        fault(faults, "%.60s#%d starts before time 0", task_name(instance, slot[s].task),
              slot[s].number);
        break;
    case SLOT_UNIT_BUSY:
        fault(faults, "%.60s#%d starts at %s, but %.60s runs %.60s#%d until %s",
              task_name(instance, slot[s].task), slot[s].number,
              show_millionths(slot[s].start).text, unit_name(instance, slot[s].unit),
              task_name(instance, slot[found.other].task), slot[found.other].number,
              show_millionths(slot[found.other].end).text);
        break;
    case EVENT_SHORTAGE:
        fault(faults, "at %s, %.60s is short by %s", show_millionths(event[s].time).text,
              state_name(instance, event[s].state), show_millionths(-event[s].level).text);
        break;
    case EVENT_WAITING:
        fault(faults, "at %s, %s of %.60s has to wait, but it is zero-wait",
              show_millionths(event[s].time).text, show_millionths(event[s].level).text,
              state_name(instance, event[s].state));
        break;
    case DEMAND_NEVER_MET:
        fault(faults, "the demand for %s of %.60s, due at %s, is never met",
              show_millionths(demand[s].amount).text, state_name(instance, demand[s].state),
              show_millionths(demand[s].time).text);
        break;
    }
}

kiln_code stated_timetable_check(struct stated_timetable *stated) {
    const struct plant *plant = &stated->instance->plant->data;
    kiln_verdict *verdict = stated->verdict;
    timetable_take(&stated->timetable, plant, stated->task, stated->batches, &stated->arena);
    if (stated->arena.failed)
        return OUT_OF_MEMORY();
    simulate(plant, stated->task, stated->start, &stated->timetable,
             &(struct fault_log){describe_fault, stated, 0});
    verdict->what = "demand";
    verdict->count = plant->demands;
    verdict->late = stated->timetable.late_demands;
    verdict->batches = stated->batches;
    verdict->lmax = stated->timetable.lmax;
    verdict->time_scale = MILLION;
    return KILN_OK;
}
