#include "exact/plant/dispatch.h"

#include "core/memory.h"

/* What is in stock or on its way, soonest first. */
struct lots {
    struct order *lot;
    int first, end;
};

struct dispatcher {
    const struct plant_problem *problem;
    struct lots *lots; /* of each state */
    int64_t *free_at;  /* each unit */
    int *next;         /* each task's next batch */
};

static void add_lot(struct lots *lots, int64_t amount, int64_t time) {
    int at = lots->end++;
    for (; at > lots->first && lots->lot[at - 1].time > time; at--)
        lots->lot[at] = lots->lot[at - 1];
    lots->lot[at] = (struct order){0, amount, time};
}

static int64_t ready_at(const struct dispatcher *dispatcher, int task) {
    const struct plant *plant = &dispatcher->problem->plant;
    int64_t time = dispatcher->free_at[plant->task[task].unit];
    FOR_PORTIONS (portion, plant, task) {
        const struct lots *lots = &dispatcher->lots[portion->state];
        int64_t lacking = -portion->amount;
        for (int l = lots->first; lacking > 0 && l < lots->end; lacking -= lots->lot[l++].amount)
            time = MAX(time, lots->lot[l].time);
        if (lacking > 0)
            return ENDLESS;
    }
    return time;
}

static void run_batch(struct dispatcher *dispatcher, int task, int64_t start) {
    const struct plant *plant = &dispatcher->problem->plant;
    dispatcher->free_at[plant->task[task].unit] = start + plant->task[task].duration;
    FOR_PORTIONS (portion, plant, task) {
        struct lots *lots = &dispatcher->lots[portion->state];
        if (portion->amount > 0)
            add_lot(lots, portion->amount, start + portion->after);
        for (int64_t lacking = -portion->amount; lacking > 0;) {
            int64_t taken = MIN(lacking, lots->lot[lots->first].amount);
            lacking -= taken;
            lots->first += (lots->lot[lots->first].amount -= taken) == 0;
        }
    }
}

static bool run(struct dispatcher *dispatcher, int lead, int *place) {
    const struct plant_problem *problem = dispatcher->problem;
    for (int done = 0; done < problem->batches; done++) {
        int chosen = -1;
        int64_t soonest = ENDLESS;
        for (int task = 0; task < problem->plant.tasks; task++) {
            int a = dispatcher->next[task];
            int64_t start =
                a < problem->first_batch[task + 1] && problem->priority[a] <= done + lead
                    ? ready_at(dispatcher, task)
                    : ENDLESS;
            if (start < soonest || (start == soonest && chosen >= 0 &&
                                    problem->priority[a] < problem->priority[chosen])) {
                soonest = start;
                chosen = a;
            }
        }
        if (chosen < 0)
            return false;
        run_batch(dispatcher, problem->task_of[chosen], soonest);
        dispatcher->next[problem->task_of[chosen]]++;
        place[chosen] = done;
    }
    return true;
}

bool dispatch_batches(const struct plant_problem *problem, int lead, int *place) {
    const struct plant *plant = &problem->plant;
    struct arena arena = {0};
    int *supplies; /* of each state */
    struct dispatcher dispatcher = {.problem = problem};
    TAKE(&arena, dispatcher.lots, plant->states);
    TAKE(&arena, dispatcher.free_at, plant->units);
    TAKE(&arena, dispatcher.next, plant->tasks);
    TAKE(&arena, supplies, plant->states);
    for (int d = 0; d < plant->deliveries && supplies; d++)
        supplies[plant->delivery[d].state]++;
    for (int a = 0; a < problem->batches && supplies; a++)
        FOR_PORTIONS (portion, plant, problem->task_of[a])
            supplies[portion->state] += portion->amount > 0;
    for (int state = 0; state < plant->states && supplies; state++)
        if (TAKE(&arena, dispatcher.lots[state].lot, supplies[state] + 1))
            add_lot(&dispatcher.lots[state], plant->state[state].stock, 0);
    bool done = !arena.failed;
    if (done) {
        for (int d = 0; d < plant->deliveries; d++)
            add_lot(&dispatcher.lots[plant->delivery[d].state], plant->delivery[d].amount,
                    plant->delivery[d].time);
        COPY(dispatcher.next, problem->first_batch, plant->tasks);
        done = run(&dispatcher, lead, place);
    }
    arena_free(&arena);
    return done;
}
