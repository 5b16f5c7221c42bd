#include "host/plant/campaign.h"

#include "host/model/text.h"

#include <stdio.h>

/* Counts a flow, or once there is room puts it in place. */
static void add_flow(struct reservoir *reservoir, int side, struct flow flow) {
    if (reservoir->flow[side])
        reservoir->flow[side][reservoir->flows[side]] = flow;
    reservoir->flows[side]++;
}

static void add_flows(struct campaign *campaign) {
    const struct plant *plant = campaign->plant;
    struct reservoir *reservoir = campaign->network.reservoir;
    for (int task = 0; task < plant->tasks.count; task++)
        FOR_PORTIONS (portion, plant, task)
            for (int a = campaign->first_batch[task]; a < campaign->first_batch[task + 1]; a++)
                add_flow(&reservoir[portion->state], portion->amount > 0 ? SUPPLY : DRAW,
                         (struct flow){a, portion->after, llabs(portion->amount),
                                       a > campaign->first_batch[task]});
    for (int d = 0, a = campaign->explosion.batches; d < plant->deliveries + plant->demands;
         d++, a++) {
        const struct order *order =
            d < plant->deliveries ? &plant->delivery[d] : &plant->demand[d - plant->deliveries];
        add_flow(&reservoir[order->state], d < plant->deliveries ? SUPPLY : DRAW,
                 (struct flow){a, 0, order->amount, campaign->network.activity[a].follows});
    }
}

static bool add_reservoirs(struct campaign *campaign) {
    const struct plant *plant = campaign->plant;
    struct network *network = &campaign->network;
    add_flows(campaign);
    for (int state = 0; state < plant->states.count; state++) {
        struct reservoir *own = &network->reservoir[network->reservoirs++];
        TAKE(&campaign->arena, own->flow[SUPPLY], own->flows[SUPPLY]);
        TAKE(&campaign->arena, own->flow[DRAW], own->flows[DRAW]);
        *own = (struct reservoir){
            plant->state[state].stock, {own->flow[SUPPLY], own->flow[DRAW]}, {0, 0}, state};
    }
    add_flows(campaign);
    for (int state = 0; state < plant->states.count; state++) {
        const struct reservoir *own = &network->reservoir[state];
        if (plant->state[state].zero_wait)
            network->reservoir[network->reservoirs++] =
                (struct reservoir){0,
                                   {own->flow[DRAW], own->flow[SUPPLY]},
                                   {own->flows[DRAW], own->flows[SUPPLY]},
                                   state};
    }
    return !campaign->arena.failed;
}

static void add_activities(struct campaign *campaign, int *rank) {
    const struct plant *plant = campaign->plant;
    const struct explosion *explosion = &campaign->explosion;
    struct activity *activity = campaign->network.activity;
    int *first = campaign->first_batch;
    for (int b = 0; b < explosion->batches; b++)
        first[explosion->task[b]]++;
    for (int task = 0; task < plant->tasks.count; task++)
        first[task + 1] += first[task];
    for (int b = explosion->batches - 1; b >= 0; b--) {
        int a = --first[explosion->task[b]];
        rank[a] = b;
        campaign->task_of[a] = explosion->task[b];
    }
    for (int a = 0; a < explosion->batches; a++) {
        const struct task *task = &plant->task[campaign->task_of[a]];
        *activity++ = (struct activity){
            task->duration, 0, ENDLESS, ENDLESS, task->unit, a > first[campaign->task_of[a]]};
    }
    for (int d = 0; d < plant->deliveries; d++) {
        const struct order *own = &plant->delivery[d];
        *activity++ = (struct activity){0,       own->time, own->time,
                                        ENDLESS, NO_UNIT,   d > 0 && own[-1].state == own->state};
    }
    for (int d = 0; d < plant->demands; d++) {
        const struct order *own = &plant->demand[d];
        *activity++ = (struct activity){0,         0,       ENDLESS,
                                        own->time, NO_UNIT, d > 0 && own[-1].state == own->state};
    }
}

kiln_code campaign_build(struct campaign *campaign) {
    const struct plant *plant = campaign->plant;
    struct network *network = &campaign->network;
    struct arena *arena = &campaign->arena;
    int *rank;
    *network = (struct network){.activities = campaign->explosion.batches + plant->deliveries +
                                              plant->demands,
                                .units = plant->units.count};
    TAKE(arena, network->activity, network->activities);
    TAKE(arena, network->reservoir, 2 * plant->states.count);
    TAKE(arena, campaign->start, network->activities);
    TAKE(arena, campaign->first_batch, plant->tasks.count + 1);
    TAKE(arena, campaign->task_of, campaign->explosion.batches);
    TAKE(arena, rank, MOST_RANKS * campaign->explosion.batches);
    if (arena->failed)
        return OUT_OF_MEMORY();
    add_activities(campaign, rank);
    if (!add_reservoirs(campaign))
        return OUT_OF_MEMORY();
    static const int leads[MOST_RANKS - 1] = {MAX_PLANT_BATCHES, 100, 25};
    for (int l = 0; l < COUNT_OF(leads) && (l == 0 || leads[l] < campaign->explosion.batches);
         l++) {
        int *own = rank + (l + 1) * campaign->explosion.batches;
        if (campaign_dispatch(campaign, rank, leads[l], own))
            network->rank[network->ranks++] = own;
    }
    if (campaign->explosion.in_order)
        network->rank[network->ranks++] = rank;
    return network_finish(network, arena) ? KILN_OK : OUT_OF_MEMORY();
}

void campaign_free(struct campaign *campaign) {
    arena_free(&campaign->arena);
    timetable_free(&campaign->timetable);
    free(campaign->decision);
    free(campaign->result.history);
}

kiln_code campaign_decide(struct campaign *campaign, struct arc decision) {
    if (!RESERVE(campaign->decision, campaign->decision_room, campaign->decisions + 1))
        return OUT_OF_MEMORY();
    campaign->decision[campaign->decisions++] = decision;
    return KILN_OK;
}

struct activity_name activity_name(const struct campaign *campaign, int activity) {
    const struct plant *plant = campaign->plant;
    int order = activity - campaign->explosion.batches, number = 1;
    bool is_delivery = order < plant->deliveries;
    struct activity_name name;
    char own[80];
    if (order < 0) {
        int task = campaign->task_of[activity];
        text_harmless(own, sizeof own, name_of(&plant->tasks, task));
        snprintf(name.text, sizeof name.text, "%s#%d", own,
                 activity - campaign->first_batch[task] + 1);
        return name;
    }
    while (campaign->network.activity[activity - number + 1].follows)
        number++;
    text_harmless(own, sizeof own,
                  name_of(&plant->states, is_delivery
                                              ? plant->delivery[order].state
                                              : plant->demand[order - plant->deliveries].state));
    snprintf(name.text, sizeof name.text, "%s %d %s %s", is_delivery ? "delivery" : "demand",
             number, is_delivery ? "of" : "for", own);
    return name;
}

int activity_named(const struct campaign *campaign, const char *name) {
    int found = -1;
    for (int a = 0; a < campaign->network.activities; a++)
        if (strcmp(activity_name(campaign, a).text, name) == 0) {
            if (found >= 0) /* long names are cut */
                return -1;
            found = a;
        }
    return found;
}
