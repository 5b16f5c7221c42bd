#include "core/plant_evaluator.h"

void timetable_take(struct timetable *timetable, const struct plant *plant, const int *task,
                    int batches, struct arena *arena) {
    int events = plant->states + plant->deliveries;
    for (int b = 0; b < batches; b++)
        events += plant->task[task[b]].portions;
    *timetable = (struct timetable){.slots = batches};
    TAKE(arena, timetable->slot, batches);
    TAKE(arena, timetable->event, events);
    TAKE(arena, timetable->met, plant->demands);
    TAKE(arena, timetable->started, plant->tasks);
}

static int by_unit_and_time(const void *left, const void *right) {
    const struct slot *a = left, *b = right;
    return a->unit != b->unit     ? COMPARE(a->unit, b->unit)
           : a->start != b->start ? COMPARE(a->start, b->start)
           : a->end != b->end     ? COMPARE(a->end, b->end)
                                  : COMPARE(a->task, b->task);
}

static void check_units(const struct plant *plant, struct timetable *timetable,
                        struct fault_log *log) {
    struct slot *slot = timetable->slot;
    CLEAR(timetable->started, plant->tasks);
    for (int s = 0, busy = -1; s < timetable->slots;
         s++) { /* busy: the unit's slot that ends last */
        slot[s].number = ++timetable->started[slot[s].task];
        if (slot[s].start < 0)
            log_fault(log, (struct fault){.kind = SLOT_BEFORE_ZERO, .subject = s});
        bool same_unit = busy >= 0 && slot[busy].unit == slot[s].unit;
        if (same_unit && slot[s].start < slot[busy].end)
            log_fault(log, (struct fault){.kind = SLOT_UNIT_BUSY, .subject = s, .other = busy});
        busy = same_unit && slot[busy].end > slot[s].end ? busy : s;
    }
}

static int by_state_and_time(const void *left, const void *right) {
    const struct event *a = left, *b = right;
    return a->state != b->state ? COMPARE(a->state, b->state) : COMPARE(a->time, b->time);
}

/* All that happens to a state at one moment is one event. */
static void list_events(const struct plant *plant, struct timetable *timetable) {
    struct event *event = timetable->event;
    int count = 0, merged = 0;
    for (int state = 0; state < plant->states; state++)
        event[count++] = (struct event){state, 0, plant->state[state].stock, 0};
    for (const struct order *delivery = plant->delivery; count < plant->states + plant->deliveries;
         delivery++)
        event[count++] = (struct event){delivery->state, delivery->time, delivery->amount, 0};
    for (int s = 0; s < timetable->slots; s++)
        FOR_PORTIONS (portion, plant, timetable->slot[s].task)
            event[count++] = (struct event){
                portion->state, timetable->slot[s].start + portion->after, portion->amount, 0};
    qsort(event, (size_t)count, sizeof *event, by_state_and_time);
    for (int e = 0; e < count; e++)
        if (merged > 0 && by_state_and_time(&event[merged - 1], &event[e]) == 0)
            event[merged - 1].change += event[e].change;
        else
            event[merged++] = event[e];
    timetable->events = merged;
}

static void check_stocks(const struct plant *plant, struct timetable *timetable,
                         struct fault_log *log) {
    for (int e = 0; e < timetable->events; e++) {
        struct event *event = &timetable->event[e];
        event->level =
            event->change + (e > 0 && event[-1].state == event->state ? event[-1].level : 0);
        if (event->level < 0 && event->change < 0)
            log_fault(log, (struct fault){.kind = EVENT_SHORTAGE, .subject = e});
        if (event->level > 0 && event->change > 0 && plant->state[event->state].zero_wait)
            log_fault(log, (struct fault){.kind = EVENT_WAITING, .subject = e});
    }
}

/* A demand is met from the moment that its state's level stays at or above it and the earlier ones.
 */
static void meet_demands(const struct plant *plant, struct timetable *timetable,
                         struct fault_log *log) {
    const struct event *event = timetable->event;
    int64_t wanted = 0;
    timetable->lmax = -ENDLESS;
    timetable->late_demands = 0;
    for (int d = 0, last = 0; d < plant->demands; d++) {
        const struct order *demand = &plant->demand[d];
        wanted = demand->amount + (d > 0 && demand[-1].state == demand->state ? wanted : 0);
        while (last + 1 < timetable->events && event[last + 1].state <= demand->state)
            last++;
        int64_t met = ENDLESS;
        for (int e = last; e >= 0 && event[e].state == demand->state && event[e].level >= wanted;
             e--)
            met = event[e].time;
        if (met == ENDLESS)
            log_fault(log, (struct fault){.kind = DEMAND_NEVER_MET, .subject = d});
        timetable->met[d] = met;
        timetable->lmax = MAX(timetable->lmax, met == ENDLESS ? ENDLESS : met - demand->time);
        timetable->late_demands += met > demand->time;
    }
}

void simulate(const struct plant *plant, const int *task, const int64_t *start,
              struct timetable *timetable, struct fault_log *log) {
    for (int b = 0; b < timetable->slots; b++) {
        const struct task *own = &plant->task[task[b]];
        timetable->slot[b] =
            (struct slot){task[b], own->unit, 0, start[b], start[b] + own->duration};
    }
    qsort(timetable->slot, (size_t)timetable->slots, sizeof *timetable->slot, by_unit_and_time);
    check_units(plant, timetable, log);
    list_events(plant, timetable);
    check_stocks(plant, timetable, log);
    meet_demands(plant, timetable, log);
}

struct plant_evaluator {
    struct evaluator evaluator;
    const struct plant_problem *problem;
    struct timetable timetable;
};

static int64_t start_of(const struct plant_problem *problem, const int64_t *start, int activity) {
    assert(activity < first_demand(problem));
    return activity < problem->batches ? start[activity]
                                       : problem->plant.delivery[activity - problem->batches].time;
}

/* Decisions name batches by their numbers, so each task's have to run in the order of those. */
static bool keeps_order(const struct plant_problem *problem, const int64_t *start) {
    for (int b = 1; b < problem->batches; b++)
        if (problem->task_of[b] == problem->task_of[b - 1] && start[b] < start[b - 1])
            return false;
    for (int d = 0; d < problem->decisions; d++) {
        const struct arc *arc = &problem->decision[d];
        if (start_of(problem, start, arc->to) < start_of(problem, start, arc->from) + arc->lag)
            return false;
    }
    return true;
}

static int64_t lmax_of(struct evaluator *evaluator, const void *schedule) {
    struct plant_evaluator *own = (struct plant_evaluator *)evaluator;
    struct fault_log log = {0};
    simulate(&own->problem->plant, own->problem->task_of, schedule, &own->timetable, &log);
    evaluator->lmax = own->timetable.lmax;
    return log.count == 0 && keeps_order(own->problem, schedule) ? own->timetable.lmax : ENDLESS;
}

struct evaluator *plant_evaluator_new(const struct instance *instance, struct arena *arena) {
    const struct plant_problem *problem = instance->plant;
    struct plant_evaluator *own;
    if (!TAKE(arena, own, 1))
        return NULL;
    own->evaluator =
        (struct evaluator){(size_t)problem->batches * sizeof(int64_t), lmax_of, ENDLESS};
    own->problem = problem;
    timetable_take(&own->timetable, &problem->plant, problem->task_of, problem->batches, arena);
    return arena->failed ? NULL : &own->evaluator;
}
