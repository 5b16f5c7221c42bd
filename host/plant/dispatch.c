/* Orders of the batches for the search to start from: again and again, the batch that could start
 * first. They heed units and stocks, and leave zero-wait to the search. */
#include "host/plant/campaign.h"

/* What is in stock or on its way, soonest first. */
struct lots {
    struct order *lot;
    int first, end;
};

struct dispatcher {
    const struct campaign *campaign;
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
    const struct plant *plant = dispatcher->campaign->plant;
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
    const struct plant *plant = dispatcher->campaign->plant;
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

static bool run(struct dispatcher *dispatcher, const int *priority, int lead, int *rank) {
    const struct campaign *campaign = dispatcher->campaign;
    for (int done = 0; done < campaign->explosion.batches; done++) {
        int chosen = -1;
        int64_t soonest = ENDLESS;
        for (int task = 0; task < campaign->plant->tasks.count; task++) {
            int a = dispatcher->next[task];
            int64_t start = a < campaign->first_batch[task + 1] && priority[a] <= done + lead
                                ? ready_at(dispatcher, task)
                                : ENDLESS;
            if (start < soonest ||
                (start == soonest && chosen >= 0 && priority[a] < priority[chosen])) {
                soonest = start;
                chosen = a;
            }
        }
        if (chosen < 0)
            return false;
        run_batch(dispatcher, campaign->task_of[chosen], soonest);
        dispatcher->next[campaign->task_of[chosen]]++;
        rank[chosen] = done;
    }
    return true;
}

bool campaign_dispatch(const struct campaign *campaign, const int *priority, int lead, int *rank) {
    const struct plant *plant = campaign->plant;
    struct arena arena = {0};
    struct dispatcher dispatcher = {.campaign = campaign};
    TAKE(&arena, dispatcher.lots, plant->states.count);
    TAKE(&arena, dispatcher.free_at, plant->units.count);
    TAKE(&arena, dispatcher.next, plant->tasks.count);
    for (int state = 0; state < plant->states.count && !arena.failed; state++)
        if (TAKE(&arena, dispatcher.lots[state].lot,
                 campaign->network.reservoir[state].flows[SUPPLY] + 1))
            add_lot(&dispatcher.lots[state], plant->state[state].stock, 0);
    bool done = !arena.failed;
    if (done) {
        for (int d = 0; d < plant->deliveries; d++)
            add_lot(&dispatcher.lots[plant->delivery[d].state], plant->delivery[d].amount,
                    plant->delivery[d].time);
        COPY(dispatcher.next, campaign->first_batch, plant->tasks.count);
        done = run(&dispatcher, priority, lead, rank);
    }
    arena_free(&arena);
    return done;
}
