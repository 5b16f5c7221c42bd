/* Unit capacity, by pairs and then by the time-window filters, in turn with mass balance. */
#include "exact/plant/domain_store.h"

/* On a unit with more batches, the filters see only those that could still clash. Propagation may
 * creep, and is cut off after some rounds: the search does not rely on it. */
enum { FEW_BATCHES = 32, MOST_ROUNDS = 100 };

/* Orders the pairs that fit one way only. */
static bool order_pairs(struct domain_store *store, const int *member, int count) {
    store->effort += count * count / 4;
    for (int i = 1; i < count; i++)
        for (int j = 0; j < i; j++) {
            int a = member[i], b = member[j];
            if (!is_open(store, a, b))
                continue;
            if (slack_of(store, a, b) < 0
                    ? !store_add(store, (struct arc){b, a, duration_of(store, b)})
                    : slack_of(store, b, a) < 0 &&
                          !store_add(store, (struct arc){a, b, duration_of(store, a)}))
                return false;
        }
    return true;
}

static bool could_clash(const struct domain_store *store, int a, const int *member, int count) {
    for (int m = 0; m < count; m++)
        if (member[m] != a && is_open(store, a, member[m]))
            return true;
    return false;
}

static bool filter_unit(struct domain_store *store, const int *member, int count) {
    int jobs = 0, clashing = 0;
    for (int m = 0; m < count; m++) {
        int a = member[m];
        bool clashes = (count <= FEW_BATCHES && clashing) || could_clash(store, a, member, count);
        clashing += clashes;
        if (count > FEW_BATCHES && !clashes)
            continue;
        store->member[jobs] = a;
        store->window[jobs++] = (struct window){earliest(store, a),
                                                latest(store, a) + duration_of(store, a),
                                                duration_of(store, a),
                                                1,
                                                0,
                                                SOLO};
    }
    if (clashing == 0)
        return true;
    store->filter.job_set.effort = 0;
    bool ok = filter_run(&store->filter, store->window, jobs);
    store->effort += store->filter.job_set.effort;
    for (int m = 0; ok && m < jobs; m++)
        ok = store_tighten(store, FORWARD, store->member[m], store->window[m].release) &&
             store_tighten(store, BACKWARD, store->member[m],
                           store->window[m].duration - store->window[m].deadline);
    return ok;
}

/* The cheap rule runs on every unit before the dear one runs on any. */
static bool settle_pairs(struct domain_store *store) {
    const struct network *network = store->network;
    for (bool more = true; more;) {
        more = false;
        for (int unit = 0; unit < network->units; unit++) {
            if (!store->unit_changed[unit])
                continue;
            store->unit_changed[unit] = false;
            store->unit_unfiltered[unit] = more = true;
            if (!order_pairs(store, &network->on_unit[network->first_on[unit]],
                             batches_on(network, unit))) {
                store->failures[unit]++;
                return false;
            }
        }
    }
    return true;
}

bool store_propagate(struct domain_store *store) {
    const struct network *network = store->network;
    bool more = true;
    for (int round = 0; more && round < MOST_ROUNDS; round++) {
        if (!settle_pairs(store))
            return false;
        int trailed = store->trailed;
        bool stocks = store->stocks_changed;
        store->stocks_changed = false;
        for (int r = 0; stocks && r < network->reservoirs; r++)
            if (!propagate_stock(store, &network->reservoir[r]))
                return false;
        for (int unit = 0; unit < network->units; unit++) {
            int count = batches_on(network, unit);
            if (!store->unit_unfiltered[unit] ||
                (count > FEW_BATCHES && incumbent_stopped(store->incumbent)))
                continue;
            store->unit_unfiltered[unit] = false;
            if (!filter_unit(store, &network->on_unit[network->first_on[unit]], count)) {
                store->failures[unit]++;
                return false;
            }
        }
        more = store->trailed > trailed && !incumbent_stopped(store->incumbent);
    }
    return settle_pairs(store);
}
