#include "host/plant/simulate.h"

kiln_code timetable_add(struct timetable *timetable, int task, int64_t start) {
    const struct task *own = &timetable->plant->task[task];
    if (timetable->slots == MAX_PLANT_BATCHES)
        return BAD_INPUT("there are over %d batches, which is the limit", MAX_PLANT_BATCHES);
    if (!RESERVE(timetable->slot, timetable->room, timetable->slots + 1))
        return OUT_OF_MEMORY();
    timetable->slot[timetable->slots++] =
        (struct slot){task, own->unit, 0, start, start + own->duration};
    return KILN_OK;
}

void timetable_free(struct timetable *timetable) {
    free(timetable->slot);
    arena_free(&timetable->arena);
}

static int by_unit_and_time(const void *left, const void *right) {
    const struct slot *a = left, *b = right;
    return a->unit != b->unit     ? COMPARE(a->unit, b->unit)
           : a->start != b->start ? COMPARE(a->start, b->start)
           : a->end != b->end     ? COMPARE(a->end, b->end)
                                  : COMPARE(a->task, b->task);
}

static void check_units(struct timetable *timetable, int *counted) {
    const struct plant *plant = timetable->plant;
    const struct slot *busy = NULL;
    for (int s = 0; s < timetable->slots; s++) {
        struct slot *slot = &timetable->slot[s];
        const char *name = name_of(&plant->tasks, slot->task);
        slot->number = ++counted[slot->task];
        if (slot->start < 0)
            fault(&timetable->faults, "%.60s#%d starts before time 0", name, slot->number);
        busy = busy && busy->unit == slot->unit ? busy : NULL;
        if (busy && slot->start < busy->end)
            fault(&timetable->faults, "%.60s#%d starts at %s, but %.60s runs %.60s#%d until %s",
                  name, slot->number, show_time(plant->clock, slot->start).text,
                  name_of(&plant->units, slot->unit), name_of(&plant->tasks, busy->task),
                  busy->number, show_time(plant->clock, busy->end).text);
        busy = busy && busy->end > slot->end ? busy : slot;
    }
}

static int by_state_and_time(const void *left, const void *right) {
    const struct event *a = left, *b = right;
    return a->state != b->state ? COMPARE(a->state, b->state) : COMPARE(a->time, b->time);
}

/* All that happens to a state at one moment is one event. */
static void list_events(struct timetable *timetable) {
    const struct plant *plant = timetable->plant;
    struct event *event = timetable->event;
    int count = 0;
    for (int state = 0; state < plant->states.count; state++)
        event[count++] = (struct event){state, 0, plant->state[state].stock, 0};
    for (int d = 0; d < plant->deliveries; d++)
        event[count++] = (struct event){plant->delivery[d].state, plant->delivery[d].time,
                                        plant->delivery[d].amount, 0};
    for (int s = 0; s < timetable->slots; s++)
        FOR_PORTIONS (portion, plant, timetable->slot[s].task)
            event[count++] = (struct event){
                portion->state, timetable->slot[s].start + portion->after, portion->amount, 0};
    qsort(event, (size_t)count, sizeof *event, by_state_and_time);
    for (int e = 0; e < count; e++)
        if (timetable->events > 0 &&
            by_state_and_time(&event[timetable->events - 1], &event[e]) == 0)
            event[timetable->events - 1].change += event[e].change;
        else
            event[timetable->events++] = event[e];
}

static void check_stocks(struct timetable *timetable) {
    const struct plant *plant = timetable->plant;
    for (struct event *event = timetable->event; event < timetable->event + timetable->events;
         event++) {
        int64_t before =
            event > timetable->event && event[-1].state == event->state ? event[-1].level : 0;
        const char *name = name_of(&plant->states, event->state);
        event->level = before + event->change;
        if (event->level < 0 && event->change < 0)
            fault(&timetable->faults, "at %s, %.60s is short by %s",
                  show_time(plant->clock, event->time).text, name, show_amount(-event->level).text);
        if (event->level > 0 && event->change > 0 && plant->state[event->state].zero_wait)
            fault(&timetable->faults, "at %s, %s of %.60s has to wait, but it is zero-wait",
                  show_time(plant->clock, event->time).text, show_amount(event->level).text, name);
    }
}

static void meet_demands(struct timetable *timetable) {
    const struct plant *plant = timetable->plant;
    int64_t wanted = 0;
    timetable->lmax = -ENDLESS;
    for (int d = 0, last = 0; d < plant->demands; d++) {
        const struct order *demand = &plant->demand[d];
        wanted = demand->amount + (d > 0 && demand[-1].state == demand->state ? wanted : 0);
        while (last + 1 < timetable->events && timetable->event[last + 1].state <= demand->state)
            last++;
        int64_t met = ENDLESS;
        for (int e = last; e >= 0 && timetable->event[e].state == demand->state &&
                           timetable->event[e].level >= wanted;
             e--)
            met = timetable->event[e].time;
        if (met == ENDLESS)
            fault(&timetable->faults, "the demand for %s of %.60s, due at %s, is never met",
                  show_amount(demand->amount).text, name_of(&plant->states, demand->state),
                  show_time(plant->clock, demand->time).text);
        timetable->met[d] = met;
        timetable->lmax = MAX(timetable->lmax, met == ENDLESS ? ENDLESS : met - demand->time);
        timetable->late_demands += met > demand->time;
    }
}

kiln_code simulate(struct timetable *timetable) {
    const struct plant *plant = timetable->plant;
    int events = plant->states.count + plant->deliveries, *counted;
    for (int s = 0; s < timetable->slots; s++)
        events += plant->task[timetable->slot[s].task].portions;
    TAKE(&timetable->arena, timetable->event, events);
    TAKE(&timetable->arena, timetable->met, plant->demands);
    TAKE(&timetable->arena, counted, plant->tasks.count);
    if (timetable->arena.failed)
        return OUT_OF_MEMORY();
    if (timetable->slots > 0)
        qsort(timetable->slot, (size_t)timetable->slots, sizeof *timetable->slot, by_unit_and_time);
    check_units(timetable, counted);
    list_events(timetable);
    check_stocks(timetable);
    meet_demands(timetable);
    return KILN_OK;
}
