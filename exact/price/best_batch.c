/* One leader's most profitable batch. The leader itself and each longer item are tried as its
 * longest job, and a depth-first search fills it from the shorter items, as far as their ceiling
 * lets it hope for a gain. Where the ceiling is too loose for that, a knapsack of the leader's own
 * decides. */
#include "exact/price/pricing.h"

enum { STEPS_AN_ITEM = 24, MOST_DEPTH = 500, MOST_PACKINGS = 1 << 22, WIDE_FRONT = 1000 };

struct search {
    struct pricing *pricing;
    const struct certificate *certificate;
    int leader;
    int64_t room;   /* beside the leader */
    int64_t profit; /* of the best batch so far, whose other jobs are in pricing->best */
    int size;
    int64_t bar; /* what a batch has to exceed */
    int64_t steps_left;
    /* The counts that the batch in hand lasts long enough for, and the sum of their multipliers. */
    int counted;
    int64_t mu;
};

static bool may_join(const struct item *item, int leader, int64_t room) {
    return (item->first <= leader) & (leader <= item->last) & (item->size <= room);
}

static int64_t ceiling_of(const struct search *search, int items, int64_t room) {
    return search->pricing->item[items].ceiling[room >> search->pricing->grain];
}

/* The leader's profit in a batch that lasts so long, which is no less than at the last call. */
static inline int64_t leader_profit(struct search *search, int64_t duration) {
    const struct certificate *certificate = search->certificate;
    for (; search->counted < certificate->counts; search->counted++) {
        const struct count_dual *count = &certificate->count[search->counted];
        if (count->decision.duration > duration)
            break;
        search->mu += search->leader <= count->decision.job ? count->mu : 0;
    }
    return certificate->pi[search->leader] + search->mu -
           duration * search->pricing->weight[search->leader];
}

/* Adds some of the first items to the jobs that are taken. */
static void fill(struct search *search, int items, int64_t room, int64_t profit, int taken) {
    struct pricing *pricing = search->pricing;
    if (profit > search->profit) {
        search->profit = profit;
        search->bar = MAX(search->bar, profit);
        search->size = taken;
        COPY(pricing->best, pricing->taken, taken);
    }
    if (taken == MOST_DEPTH)
        search->steps_left = -1;
    const struct item *tried = NULL;
    while (profit + ceiling_of(search, items, room) > search->bar && items > 0 &&
           --search->steps_left >= 0) {
        const struct item *item = &pricing->item[--items];
        if (!may_join(item, search->leader, room) || item->pi <= 0 ||
            profit + item->pi + ceiling_of(search, items, room - item->size) <= search->bar ||
            (tried && tried->size <= item->size && tried->pi >= item->pi))
            continue;
        tried = item;
        pricing->taken[taken] = item->job;
        fill(search, items, room - item->size, profit + item->pi, taken + 1);
    }
}

/* Most often the ceiling can be reached, and aiming at it first leads straight there. */
static void fill_batch(struct search *search, int items, int64_t room, int64_t profit, int taken) {
    search->bar = profit + ceiling_of(search, items, room) - 1;
    fill(search, items, room, profit, taken);
    search->bar = search->profit;
    fill(search, items, room, profit, taken);
}

/* Returns the gain, or if it runs out of steps, a ceiling on it. */
static int64_t search_under_ceiling(struct search *search) {
    struct pricing *pricing = search->pricing;
    int leader = search->leader, place = pricing->place[leader];
    int64_t profit = leader_profit(search, pricing->problem->duration[leader]);
    int64_t highest = profit + ceiling_of(search, place, search->room);
    if (highest > 0)
        fill_batch(search, place, search->room, profit, 0);
    for (int at = place; at <= pricing->last_place[leader]; at++) {
        const struct item *item = &pricing->item[at];
        int64_t room = MAX(search->room - item->size, 0);
        profit = leader_profit(search, item->duration) + item->pi;
        int64_t hope = profit + ceiling_of(search, at, room);
        if (!(may_join(item, leader, search->room) & (hope > search->profit)))
            continue;
        highest = MAX(highest, hope);
        pricing->taken[0] = item->job;
        fill_batch(search, at, room, profit, 1);
    }
    pricing->work += 30 + search->counted + 3 * MAX(pricing->last_place[leader] - place, 0);
    return search->steps_left < 0 ? MAX(highest, search->profit) : search->profit;
}

/* Tries an item as the longest job, or with NULL the leader, on the packings so far. */
static void try_longest(struct search *search, const struct item *item) {
    struct pricing *pricing = search->pricing;
    const struct packing *packing = pricing->front.packing;
    int at = front_best(&pricing->front, search->room - (item ? item->size : 0));
    int64_t duration = item ? item->duration : pricing->problem->duration[search->leader];
    int64_t profit = leader_profit(search, duration) + (item ? item->pi : 0) + packing[at].profit;
    if (profit <= search->profit)
        return;
    search->profit = profit;
    search->size = 0;
    if (item)
        pricing->best[search->size++] = item->job;
    for (; packing[at].job >= 0; at = packing[at].rest)
        pricing->best[search->size++] = packing[at].job;
}

static bool solve_knapsack(struct search *search) {
    struct pricing *pricing = search->pricing;
    struct front *front = &pricing->front;
    int place = pricing->place[search->leader],
        last = MAX(place, pricing->last_place[search->leader]);
    search->mu = search->counted = 0;
    pricing->failed |= !front_clear(front, search->room);
    for (int at = 0; at <= last && !pricing->failed; at++) {
        const struct item *item = &pricing->item[at];
        if (at == place)
            try_longest(search, NULL);
        if (at == pricing->items || !may_join(item, search->leader, search->room))
            continue;
        if (at >= place)
            try_longest(search, item);
        if (front->packings + front->width > MOST_PACKINGS ||
            (front->width > WIDE_FRONT && incumbent_stopped(pricing->incumbent)))
            return false;
        pricing->work += 20 + 8 * front->width;
        pricing->failed |= item->pi > 0 && !front_add(front, item->job, item->size, item->pi);
    }
    return !pricing->failed;
}

bool price_leader(struct pricing *pricing, const struct certificate *certificate, int leader) {
    const struct problem *problem = pricing->problem;
    int64_t steps = STEPS_AN_ITEM * (pricing->items + 40);
    struct search search = {pricing, certificate, leader, problem->capacity - problem->size[leader],
                            .steps_left = steps};
    pricing->gain[leader] = search_under_ceiling(&search);
    pricing->work += 4 * (steps - MAX(search.steps_left, 0));
    /* A ceiling that is near the best batch will do for the gain. It only weakens the bound. */
    if (search.steps_left < 0 && 4 * search.profit < pricing->gain[leader]) {
        if (incumbent_stopped(pricing->incumbent) || !solve_knapsack(&search))
            return false;
        pricing->gain[leader] = search.profit;
    }
    if (search.profit == 0)
        return true;
    if (!RESERVE(pricing->member, pricing->member_room,
                 pricing->members + (size_t)search.size + 1)) {
        pricing->failed = true;
        return false;
    }
    pricing->batch[leader] =
        (struct priced_batch){search.profit, (int)pricing->members, search.size + 1};
    pricing->member[pricing->members++] = leader;
    COPY(&pricing->member[pricing->members], pricing->best, search.size);
    pricing->members += (size_t)search.size;
    return true;
}
