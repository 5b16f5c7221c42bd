/* Batches are run on paper, one after another: a batch first has its inputs made. If that gets
 * stuck, a complete search on the totals alone finds other numbers, or shows that there are none.
 */
#include "host/model/explode.h"

#include "core/sort.h"
#include "host/model/plant.h"
#include "host/model/text.h"

#include <stdio.h>

enum { MOST_EFFORT = 20000000, NEVER = 1 << 30 };

struct exploder {
    const struct named_plant *plant;
    struct explosion *explosion;
    int64_t *level,
        *wanted; /* of each state: stock, deliveries and the batches so far; the demands */
    int *count;  /* of each task's batches */
    int *steps;  /* of a task from the raw materials, or NEVER if it can never start */
    int *barred; /* a task: it is waiting for its inputs, or the search is done with it */
    /* The tasks that make a state are maker[first[state] .. first[state + 1]), the preferred first.
     * For a zero-wait state those that use it follow, in the same way, as state + states. */
    int *first, *maker;
    int64_t effort;
    bool too_many, in_doubt;
    /* The first thing that was lacking, and for which demand. */
    int lacking, demand, failed_demand;
};

static void count_batch(struct exploder *exploder, int task, int change) {
    FOR_PORTIONS (portion, &exploder->plant->data, task)
        exploder->level[portion->state] += change * portion->amount;
    exploder->count[task] += change;
    exploder->effort += exploder->plant->data.task[task].portions + 1;
}

static bool add_batch(struct exploder *exploder, int task) {
    struct explosion *explosion = exploder->explosion;
    exploder->too_many |= explosion->batches == MAX_PLANT_BATCHES;
    if (explosion->batches == MAX_PLANT_BATCHES || exploder->effort > MOST_EFFORT) {
        exploder->in_doubt = true;
        return false;
    }
    count_batch(exploder, explosion->task[explosion->batches++] = task, 1);
    return true;
}

static void back_to(struct exploder *exploder, int batches) {
    while (exploder->explosion->batches > batches)
        count_batch(exploder, exploder->explosion->task[--exploder->explosion->batches], -1);
}

static bool run_batch(struct exploder *exploder, int task);

/* Runs one batch of one of the tasks in a list of makers. */
static bool run_one_of(struct exploder *exploder, int list) {
    int batches = exploder->explosion->batches;
    for (int m = exploder->first[list];
         m < exploder->first[list + 1] && exploder->effort++ < MOST_EFFORT; m++) {
        if (!exploder->barred[exploder->maker[m]] && run_batch(exploder, exploder->maker[m]))
            return true;
        back_to(exploder, batches);
    }
    if (exploder->lacking < 0) {
        exploder->lacking = list;
        exploder->failed_demand = exploder->demand;
    }
    return false;
}

/* Making one input may use up another, so they are looked over until all are there at once. */
static bool run_batch(struct exploder *exploder, int task) {
    bool ok = true;
    exploder->barred[task] = true;
    for (bool lacks = true; ok && lacks;) {
        lacks = false;
        FOR_PORTIONS (portion, &exploder->plant->data, task)
            while (ok && exploder->level[portion->state] + MIN(portion->amount, 0) < 0) {
                ok = run_one_of(exploder, portion->state);
                lacks = true;
            }
    }
    exploder->barred[task] = false;
    return ok && add_batch(exploder, task);
}

/* The list of makers that the first state out of balance calls for, or -1. Raw materials come
 * first, as nothing can be done about them. */
static int imbalance(struct exploder *exploder) {
    int states = exploder->plant->states.count, found = -1;
    exploder->effort += states;
    for (int state = 0; state < states; state++) {
        int list = exploder->level[state] < exploder->wanted[state] ? state
                   : exploder->level[state] > 0 && exploder->plant->data.state[state].zero_wait
                       ? state + states
                       : -1;
        if (list >= 0 && (found < 0 || exploder->first[list] == exploder->first[list + 1]))
            found = list;
    }
    return found;
}

/* Demands stay in stock until the end, as a recycle loop may need them to go on. */
static bool run_on_paper(struct exploder *exploder, const struct keyed *by_due) {
    const struct named_plant *plant = exploder->plant;
    bool ok = true;
    for (int d = 0; ok && d < plant->data.demands; d++) {
        const struct order *demand = &plant->data.demand[exploder->demand = by_due[d].index];
        exploder->wanted[demand->state] += demand->amount;
        while (ok && exploder->level[demand->state] < exploder->wanted[demand->state]) {
            exploder->lacking = -1;
            ok = run_one_of(exploder, demand->state);
        }
    }
    exploder->demand = -1;
    exploder->lacking = ok ? -1 : exploder->lacking;
    for (int task = 0; task < plant->tasks.count; task++)
        while (ok && exploder->count[task] < plant->data.task[task].least_batches)
            ok = run_batch(exploder, task);
    for (int list; ok && (list = imbalance(exploder)) >= 0;) {
        exploder->lacking = -1;
        ok = run_one_of(exploder, list);
    }
    return ok;
}

/* Either a state's first maker runs once more, or it never does and the next one does, and so on.
 */
static bool balance(struct exploder *exploder) {
    int list = imbalance(exploder), batches = exploder->explosion->batches;
    if (list < 0)
        return true;
    bool found = false;
    int m = exploder->first[list];
    for (; !found && m < exploder->first[list + 1]; exploder->barred[exploder->maker[m++]]++) {
        found = !exploder->barred[exploder->maker[m]] && add_batch(exploder, exploder->maker[m]) &&
                balance(exploder);
        back_to(exploder, found ? exploder->explosion->batches : batches);
    }
    while (m > exploder->first[list])
        exploder->barred[exploder->maker[--m]]--;
    return found;
}

static bool balance_totals(struct exploder *exploder) {
    const struct named_plant *plant = exploder->plant;
    back_to(exploder, 0);
    exploder->effort = 0;
    exploder->in_doubt = false;
    CLEAR(exploder->wanted, plant->states.count);
    for (int d = 0; d < plant->data.demands; d++)
        exploder->wanted[plant->data.demand[d].state] += plant->data.demand[d].amount;
    for (int task = 0; task < plant->tasks.count; task++)
        while (exploder->count[task] < plant->data.task[task].least_batches)
            if (exploder->steps[task] == NEVER || !add_batch(exploder, task))
                return false;
    return balance(exploder);
}

/* Forward explosion: a task can start once each input is in stock or has a maker that can. */
static void count_steps(struct exploder *exploder, int *made_at) {
    const struct named_plant *plant = exploder->plant;
    for (int task = 0; task < plant->tasks.count; task++)
        exploder->steps[task] = NEVER;
    for (int step = 1, more = true; more; step++) {
        more = false;
        for (int task = 0; task < plant->tasks.count; task++) {
            bool starts = exploder->steps[task] == NEVER;
            FOR_PORTIONS (portion, &plant->data, task)
                starts =
                    starts && (exploder->level[portion->state] + MIN(portion->amount, 0) >= 0 ||
                               (made_at[portion->state] && made_at[portion->state] < step));
            if (!starts)
                continue;
            exploder->steps[task] = more = step;
            FOR_PORTIONS (portion, &plant->data, task)
                made_at[portion->state] +=
                    portion->amount > 0 && !made_at[portion->state] ? step : 0;
        }
    }
}

/* Counts the makers of each list, or with `fill` puts them in place. */
static void list_makers(struct exploder *exploder, const struct keyed *by_steps, bool fill) {
    const struct named_plant *plant = exploder->plant;
    for (int t = plant->tasks.count - 1; t >= 0; t--)
        FOR_PORTIONS (portion, &plant->data, by_steps[t].index) {
            int list = portion->state + (portion->amount < 0 ? plant->states.count : 0);
            if (by_steps[t].key == NEVER ||
                (portion->amount < 0 && !plant->data.state[portion->state].zero_wait))
                continue;
            if (fill)
                exploder->maker[--exploder->first[list]] = by_steps[t].index;
            else
                exploder->first[list]++;
        }
}

/* The first task that makes a state, whether or not it can start, or -1. */
static int any_maker(const struct named_plant *plant, int state) {
    for (int task = 0; task < plant->tasks.count; task++)
        FOR_PORTIONS (portion, &plant->data, task)
            if (portion->state == state && portion->amount > 0)
                return task;
    return -1;
}

/* Follows the makers that can never start back to a raw material, or once round their loop. */
static int root_cause(const struct exploder *exploder, int state) {
    for (int turn = 0, task;
         turn < exploder->plant->tasks.count && (task = any_maker(exploder->plant, state)) >= 0;
         turn++) {
        int input = state;
        FOR_PORTIONS (portion, &exploder->plant->data, task)
            if (portion->amount < 0 && exploder->level[portion->state] + portion->amount < 0 &&
                exploder->first[portion->state] == exploder->first[portion->state + 1])
                input = portion->state;
        state = input;
    }
    return state;
}

static void explain(struct exploder *exploder) {
    const struct named_plant *plant = exploder->plant;
    char text[sizeof exploder->explosion->reason];
    int used = snprintf(text, sizeof text, "The batches cannot be worked out: "),
        states = plant->states.count;
    back_to(exploder, 0);
    if (exploder->failed_demand >= 0) {
        const struct order *demand = &plant->data.demand[exploder->failed_demand];
        used = snprintf(text, sizeof text, "The demand for %s of %.60s, due at %s, cannot be met: ",
                        show_millionths(demand->amount).text,
                        name_of(&plant->states, demand->state), show_millionths(demand->time).text);
    }
    int state = MAX(exploder->lacking, 0) % states;
    state = exploder->lacking < states && exploder->first[state] == exploder->first[state + 1]
                ? root_cause(exploder, state)
                : state;
    const char *name = name_of(&plant->states, state);
    struct shown level = show_millionths(exploder->level[state]);
    size_t room = sizeof text - (size_t)used;
    if (exploder->lacking >= states)
        snprintf(text + used, room,
                 "some of the zero-wait state %.60s is left over, and no whole batch can take it.",
                 name);
    else if (any_maker(plant, state) < 0)
        snprintf(text + used, room,
                 "it takes more %.60s than the %s in stock and deliveries, and no task makes that.",
                 name, level.text);
    else
        snprintf(text + used, room,
                 "%.60s is made only in a loop that needs it first, and the %s in stock and "
                 "deliveries do not keep that going.",
                 name, level.text);
    text_harmless(exploder->explosion->reason, sizeof text, text);
}

static kiln_code run(struct exploder *exploder, struct keyed *order, int *made_at) {
    const struct named_plant *plant = exploder->plant;
    struct explosion *explosion = exploder->explosion;
    for (int state = 0; state < plant->states.count; state++)
        exploder->level[state] = plant->data.state[state].stock;
    for (int d = 0; d < plant->data.deliveries; d++)
        exploder->level[plant->data.delivery[d].state] += plant->data.delivery[d].amount;
    count_steps(exploder, made_at);
    for (int task = 0; task < plant->tasks.count; task++)
        order[task] = (struct keyed){exploder->steps[task], task};
    keyed_sort(order, plant->tasks.count);
    list_makers(exploder, order, false);
    for (int list = 0; list < 2 * plant->states.count; list++)
        exploder->first[list + 1] += exploder->first[list];
    list_makers(exploder, order, true);
    for (int d = 0; d < plant->data.demands; d++)
        order[d] = (struct keyed){plant->data.demand[d].time, d};
    keyed_sort(order, plant->data.demands);

    explosion->in_order = run_on_paper(exploder, order);
    bool too_many = exploder->too_many;
    if (explosion->in_order || balance_totals(exploder))
        return KILN_OK;
    explosion->too_many = too_many && exploder->in_doubt;
    explosion->finding = exploder->in_doubt ? BATCHES_IN_DOUBT : BATCHES_IMPOSSIBLE;
    explain(exploder);
    return KILN_OK;
}

kiln_code explode(const struct named_plant *plant, struct explosion *explosion) {
    struct arena arena = {0};
    struct exploder exploder = {
        .plant = plant, .explosion = explosion, .lacking = -1, .failed_demand = -1};
    struct keyed *order;
    int *made_at;
    *explosion = (struct explosion){.finding = BATCHES_FOUND};
    TAKE(&arena, exploder.level, plant->states.count);
    TAKE(&arena, exploder.wanted, plant->states.count);
    TAKE(&arena, exploder.count, plant->tasks.count);
    TAKE(&arena, exploder.steps, plant->tasks.count);
    TAKE(&arena, exploder.barred, plant->tasks.count);
    TAKE(&arena, exploder.first, 2 * plant->states.count + 1);
    TAKE(&arena, exploder.maker, plant->data.portions);
    TAKE(&arena, order, MAX(plant->tasks.count, plant->data.demands));
    TAKE(&arena, made_at, plant->states.count);
    kiln_code code = arena.failed ? OUT_OF_MEMORY() : run(&exploder, order, made_at);
    arena_free(&arena);
    return code;
}
