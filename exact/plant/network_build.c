/* Turns a plant problem into activities and reservoirs. */
#include "exact/plant/network.h"

/* Counts a flow, or once there is room puts it in place. */
static void add_flow(struct reservoir *reservoir, int side, struct flow flow) {
    if (reservoir->flow[side])
        reservoir->flow[side][reservoir->flows[side]] = flow;
    reservoir->flows[side]++;
}

static void add_flows(struct network *network, const struct plant_problem *problem) {
    const struct plant *plant = &problem->plant;
    struct reservoir *reservoir = network->reservoir;
    for (int task = 0; task < plant->tasks; task++)
        FOR_PORTIONS (portion, plant, task)
            for (int a = problem->first_batch[task]; a < problem->first_batch[task + 1]; a++)
                add_flow(&reservoir[portion->state], portion->amount > 0 ? SUPPLY : DRAW,
                         (struct flow){a, portion->after, llabs(portion->amount),
                                       a > problem->first_batch[task]});
    for (int a = problem->batches; a < network->activities; a++) {
        bool delivers = a < first_demand(problem);
        const struct order *order = delivers ? &plant->delivery[a - problem->batches]
                                             : &plant->demand[a - first_demand(problem)];
        add_flow(&reservoir[order->state], delivers ? SUPPLY : DRAW,
                 (struct flow){a, 0, order->amount, network->activity[a].follows});
    }
}

static void add_reservoirs(struct network *network, const struct plant_problem *problem,
                           struct arena *arena) {
    const struct plant *plant = &problem->plant;
    add_flows(network, problem);
    for (int state = 0; state < plant->states; state++) {
        struct reservoir *own = &network->reservoir[network->reservoirs++];
        TAKE(arena, own->flow[SUPPLY], own->flows[SUPPLY]);
        TAKE(arena, own->flow[DRAW], own->flows[DRAW]);
        *own = (struct reservoir){
            plant->state[state].stock, {own->flow[SUPPLY], own->flow[DRAW]}, {0, 0}, state};
    }
    add_flows(network, problem);
    for (int state = 0; state < plant->states; state++) {
        const struct reservoir *own = &network->reservoir[state];
        if (plant->state[state].zero_wait)
            network->reservoir[network->reservoirs++] =
                (struct reservoir){0,
                                   {own->flow[DRAW], own->flow[SUPPLY]},
                                   {own->flows[DRAW], own->flows[SUPPLY]},
                                   state};
    }
}

static void add_activities(struct activity *activity, const struct plant_problem *problem) {
    const struct plant *plant = &problem->plant;
    for (int a = 0; a < problem->batches; a++)
        *activity++ = (struct activity){.duration = activity_duration(problem, a),
                                        .latest = ENDLESS,
                                        .due = ENDLESS,
                                        .unit = activity_unit(problem, a),
                                        .follows = a > problem->first_batch[problem->task_of[a]]};
    for (int d = 0; d < plant->deliveries; d++) {
        const struct order *own = &plant->delivery[d];
        *activity++ = (struct activity){.earliest = own->time,
                                        .latest = own->time,
                                        .due = ENDLESS,
                                        .unit = NO_UNIT,
                                        .follows = d > 0 && own[-1].state == own->state};
    }
    for (int d = 0; d < plant->demands; d++) {
        const struct order *own = &plant->demand[d];
        *activity++ = (struct activity){.latest = ENDLESS,
                                        .due = own->time,
                                        .unit = NO_UNIT,
                                        .follows = d > 0 && own[-1].state == own->state};
    }
}

bool network_build(struct network *network, const struct plant_problem *problem,
                   struct arena *arena) {
    assert(problem->finding == BATCHES_FOUND);
    *network = (struct network){.activities = first_demand(problem) + problem->plant.demands,
                                .units = problem->plant.units};
    TAKE(arena, network->activity, network->activities);
    TAKE(arena, network->reservoir, 2 * problem->plant.states);
    if (arena->failed)
        return false;
    add_activities(network->activity, problem);
    add_reservoirs(network, problem, arena);
    return !arena->failed && network_finish(network, arena);
}
