/* Mass balance where several chains share a state, so that no fixed pegging holds in every
 * schedule. */
#include "exact/plant/choice.h"

static int64_t soonest(const struct domain_store *store, const struct flow *flow) {
    return earliest(store, flow->activity) + flow->offset;
}

static int64_t last_moment(const struct domain_store *store, const struct flow *flow) {
    return latest(store, flow->activity) + flow->offset;
}

/* Flows in time order, with their running totals. */
struct curve {
    struct keyed *event;
    int64_t *total;
    int count;
};

typedef int64_t flow_time(const struct domain_store *store, const struct flow *flow);

static struct curve curve_of(struct domain_store *store, const struct reservoir *reservoir,
                             int side, flow_time *time) {
    int first = side == DRAW ? reservoir->flows[SUPPLY] : 0;
    struct curve curve = {store->event + first, store->total + first, reservoir->flows[side]};
    for (int f = 0; f < curve.count; f++)
        curve.event[f] = (struct keyed){time(store, &reservoir->flow[side][f]), f};
    keyed_sort(curve.event, curve.count);
    for (int e = 0; e < curve.count; e++)
        curve.total[e] =
            (e ? curve.total[e - 1] : 0) + reservoir->flow[side][curve.event[e].index].amount;
    store->effort += 20 * curve.count;
    return curve;
}

static int64_t total_by(const struct curve *curve, int64_t time) {
    int low = 0, high = curve->count;
    while (low < high) {
        int middle = (low + high) / 2;
        *(curve->event[middle].key <= time ? &low : &high) =
            middle + (curve->event[middle].key <= time);
    }
    return low ? curve->total[low - 1] : 0;
}

/* When the total reaches an amount: -ENDLESS if it need not, and ENDLESS if it never does. */
static int64_t time_of(const struct curve *curve, int64_t amount) {
    int low = 0, high = curve->count;
    while (low < high) {
        int middle = (low + high) / 2;
        *(curve->total[middle] < amount ? &low : &high) = middle + (curve->total[middle] < amount);
    }
    return amount <= 0 ? -ENDLESS : low < curve->count ? curve->event[low].key : ENDLESS;
}

/* Forward explosion: a draw waits until the supplies could cover its chain so far, and the other
 * draws that have to come before it. */
static bool delay_draws(struct domain_store *store, const struct reservoir *reservoir,
                        const struct curve *supplied, const struct curve *drawn) {
    const struct flow *draw = reservoir->flow[DRAW];
    int64_t uncertain = 0; /* of this chain up to here, what `drawn` does not count yet */
    for (int d = 0, counted = 0; d < reservoir->flows[DRAW]; d++) {
        if (!draw[d].follows) {
            counted = d;
            uncertain = 0;
        }
        int64_t time = soonest(store, &draw[d]);
        for (uncertain += draw[d].amount;
             counted <= d && last_moment(store, &draw[counted]) <= time; counted++)
            uncertain -= draw[counted].amount;
        int64_t covered = time_of(supplied, total_by(drawn, time) + uncertain - reservoir->stock);
        if (!store_tighten(store, FORWARD, draw[d].activity, covered - draw[d].offset))
            return false;
    }
    return true;
}

/* Backward explosion: a supply comes no later than the draws could not do without it. */
static bool hasten_supplies(struct domain_store *store, const struct reservoir *reservoir,
                            const struct curve *drawn) {
    const struct flow *supply = reservoir->flow[SUPPLY];
    int supplies = reservoir->flows[SUPPLY];
    int64_t all = reservoir->stock + flow_sum(supply, 0, supplies), without = 0;
    for (int s = 0; s < supplies; without += supply[s++].amount) {
        if (!supply[s].follows)
            without = all - flow_sum(supply, s, chain_end(supply, supplies, s));
        if (!store_tighten(store, BACKWARD, supply[s].activity,
                           supply[s].offset - time_of(drawn, without + 1)))
            return false;
    }
    return true;
}

bool propagate_stock(struct domain_store *store, const struct reservoir *reservoir) {
    struct curve supplied = curve_of(store, reservoir, SUPPLY, soonest),
                 drawn = curve_of(store, reservoir, DRAW, last_moment);
    return delay_draws(store, reservoir, &supplied, &drawn) &&
           hasten_supplies(store, reservoir, &drawn);
}

/* It costs nothing to meet a demand as late as the target allows, and can only help the rest. */
static int64_t planned(const struct domain_store *store, const struct flow *flow) {
    return is_demand(store->network, flow->activity) ? last_moment(store, flow)
                                                     : soonest(store, flow);
}

static bool comes_too_late(const struct domain_store *store, const struct flow *supply,
                           const struct flow *draw) {
    for (int l = store->head[FORWARD][draw->activity]; l >= 0; l = store->link[l].next[FORWARD])
        if (store->link[l].arc.to == supply->activity &&
            store->link[l].arc.lag > draw->offset - supply->offset)
            return true;
    return last_moment(store, draw) < soonest(store, supply);
}

/* In any schedule, one of the supplies after the shortage comes in time for one of the draws up to
 * it. Of each chain, only the first of those supplies and the last of those draws need be tried. */
static enum finding resolve(const struct domain_store *store, const struct reservoir *reservoir,
                            int64_t time, struct choice *choice) {
    const struct flow *supplies = reservoir->flow[SUPPLY], *draws = reservoir->flow[DRAW];
    const struct flow *last_draw = draws + reservoir->flows[DRAW] - 1;
    enum finding finding = DEAD_END;
    for (const struct flow *supply = supplies; supply < supplies + reservoir->flows[SUPPLY];
         supply++) {
        if (planned(store, supply) <= time ||
            (supply->follows && planned(store, supply - 1) > time))
            continue;
        for (const struct flow *draw = draws; draw <= last_draw; draw++) {
            if (planned(store, draw) > time ||
                (draw < last_draw && draw[1].follows && planned(store, draw + 1) <= time) ||
                comes_too_late(store, supply, draw))
                continue;
            int64_t slack = last_moment(store, draw) - soonest(store, supply),
                    lag = supply->offset - draw->offset;
            if (finding == DEAD_END || slack > choice->slack)
                *choice = (struct choice){{supply->activity, draw->activity, lag},
                                          {draw->activity, supply->activity, 1 - lag},
                                          NO_UNIT,
                                          reservoir->state,
                                          time,
                                          slack};
            finding = CHOSEN;
        }
    }
    return finding;
}

enum finding choose_supply(struct domain_store *store, struct choice *choice) {
    const struct network *network = store->network;
    const struct reservoir *short_one = NULL;
    int64_t first = ENDLESS;
    for (const struct reservoir *own = network->reservoir;
         own < network->reservoir + network->reservoirs; own++) {
        struct curve supplied = curve_of(store, own, SUPPLY, planned),
                     drawn = curve_of(store, own, DRAW, planned);
        for (int e = 0; e < drawn.count && drawn.event[e].key < first; e++)
            if (drawn.total[e] > own->stock + total_by(&supplied, drawn.event[e].key)) {
                first = drawn.event[e].key;
                short_one = own;
            }
    }
    return short_one ? resolve(store, short_one, first, choice) : SETTLED;
}

static int64_t unless_demand(const struct domain_store *store, const struct flow *flow) {
    return is_demand(store->network, flow->activity) ? ENDLESS : soonest(store, flow);
}

/* A demand is met once the stock stays above all demands up to it for good. */
static int64_t reservoir_lmax(struct domain_store *store, const struct reservoir *reservoir) {
    struct curve supplied = curve_of(store, reservoir, SUPPLY, soonest),
                 drawn = curve_of(store, reservoir, DRAW, unless_demand);
    int64_t lmax = -ENDLESS, wanted = 0;
    for (const struct flow *draw = reservoir->flow[DRAW];
         draw < reservoir->flow[DRAW] + reservoir->flows[DRAW]; draw++) {
        if (!is_demand(store->network, draw->activity))
            continue;
        int64_t lacking = (wanted += draw->amount) - reservoir->stock,
                met = MAX(time_of(&supplied, lacking), 0);
        for (int e = 0; e < drawn.count && drawn.event[e].key < ENDLESS; e++) {
            int64_t covered = time_of(&supplied, lacking + drawn.total[e]);
            met = covered > drawn.event[e].key ? covered : met;
        }
        lmax = MAX(lmax, met - store->network->activity[draw->activity].due);
    }
    return lmax;
}

int64_t store_lmax(struct domain_store *store) {
    const struct network *network = store->network;
    int64_t lmax = -ENDLESS;
    for (int a = network->activities - 1; a >= 0 && is_demand(network, a); a--)
        lmax = MAX(lmax, earliest(store, a) - network->activity[a].due);
    for (int r = 0; r < network->reservoirs; r++) {
        int64_t own = reservoir_lmax(store, &network->reservoir[r]);
        lmax = MAX(lmax, own);
    }
    return lmax;
}
