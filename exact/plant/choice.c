#include "exact/plant/choice.h"

static double share_at(const struct domain_store *store, enum pair_rule rule, int a, int64_t time) {
    int64_t first = earliest(store, a), last = latest(store, a), duration = duration_of(store, a);
    if (time < first || time >= last + duration)
        return 0;
    if (rule == BY_CRUCIALITY)
        return (double)duration / (double)(last + duration - first);
    return (double)(MIN(time, last) - MAX(time - duration + 1, first) + 1) /
           (double)(last - first + 1);
}

double unit_load(const struct domain_store *store, enum pair_rule rule, int unit, int64_t time) {
    const struct network *network = store->network;
    double load = 0;
    for (int m = network->first_on[unit]; m < network->first_on[unit + 1]; m++)
        load += share_at(store, rule, network->on_unit[m], time);
    return load;
}

int count_disjunctions(const struct domain_store *store) {
    const struct network *network = store->network;
    int count = 0;
    for (int unit = 0; unit < network->units; unit++)
        for (int i = network->first_on[unit]; i < network->first_on[unit + 1]; i++)
            for (int j = network->first_on[unit]; j < i; j++)
                count += is_open(store, network->on_unit[i], network->on_unit[j]);
    return count;
}

struct choice choice_of(const struct domain_store *store, int first, int second) {
    return (struct choice){{first, second, duration_of(store, first)},
                           {second, first, duration_of(store, second)},
                           store->network->activity[first].unit,
                           0,
                           MAX(earliest(store, first), earliest(store, second)),
                           slack_of(store, first, second)};
}

static bool clash(const struct domain_store *store, int a, int b) {
    return earliest(store, a) + duration_of(store, a) > earliest(store, b) &&
           earliest(store, b) + duration_of(store, b) > earliest(store, a);
}

/* The pair whose two orders leave the least slack, by geometric mean. Units that have often failed
 * count as tighter. False if no two batches clash at their earliest starts. */
static bool least_slack(struct domain_store *store, int *pair) {
    const struct network *network = store->network;
    double least = INFINITY;
    bool clashes = false;
    for (int unit = 0; unit < network->units; unit++) {
        double weight = 1 / ((1 + store->failures[unit]) * (1 + store->failures[unit]));
        store->effort += batches_on(network, unit) * batches_on(network, unit) / 4;
        for (int i = network->first_on[unit]; i < network->first_on[unit + 1]; i++)
            for (int j = network->first_on[unit]; j < i; j++) {
                int a = network->on_unit[i], b = network->on_unit[j];
                if (!is_open(store, a, b))
                    continue;
                clashes |= clash(store, a, b);
                double slack = weight * (double)(slack_of(store, a, b) + 1) *
                               (double)(slack_of(store, b, a) + 1);
                if (slack < least) {
                    least = slack;
                    pair[0] = a;
                    pair[1] = b;
                }
            }
    }
    return clashes;
}

/* The open partner of a batch that adds most to the load at a time, or -1. */
static int partner_of(const struct domain_store *store, enum pair_rule rule, int a, int64_t time,
                      double *share) {
    const struct network *network = store->network;
    int unit = network->activity[a].unit, partner = -1;
    *share = 0;
    for (int m = network->first_on[unit]; m < network->first_on[unit + 1]; m++) {
        int b = network->on_unit[m];
        double own = b != a && is_open(store, a, b) ? share_at(store, rule, b, time) : 0;
        if (own > *share) {
            *share = own;
            partner = b;
        }
    }
    return partner;
}

/* The highest peak at which two batches could clash, and the two that add most to it. A load curve
 * turns down only where a batch's share reaches or leaves its top. Leaves the pair if there is
 * none. */
static void highest_peak(struct domain_store *store, enum pair_rule rule, int *pair,
                         int64_t *peak_time) {
    const struct network *network = store->network;
    double peak = 0, most = 0, share;
    int unit = NO_UNIT;
    for (int m = 0; m < network->first_on[network->units]; m++) {
        int a = network->on_unit[m], own = network->activity[a].unit;
        int64_t times[] = {rule == BY_DEMAND ? latest(store, a) : earliest(store, a),
                           earliest(store, a) + duration_of(store, a) - 1};
        store->effort += 3 * batches_on(network, own);
        for (int t = 0; t < COUNT_OF(times) && duration_of(store, a) > 0; t++) {
            double load = unit_load(store, rule, own, times[t]);
            if (load > peak && partner_of(store, rule, a, times[t], &share) >= 0) {
                peak = load;
                unit = own;
                *peak_time = times[t];
            }
        }
    }
    for (int m = 0; unit != NO_UNIT && m < batches_on(network, unit); m++) {
        int a = network->on_unit[network->first_on[unit] + m],
            b = partner_of(store, rule, a, *peak_time, &share);
        if ((share *= share_at(store, rule, a, *peak_time)) > most) {
            most = share;
            pair[0] = a;
            pair[1] = b;
        }
    }
}

enum finding choose(struct domain_store *store, enum pair_rule rule, const int64_t *guide,
                    struct choice *choice) {
    int pair[2] = {0};
    int64_t peak_time = -1;
    enum finding finding = choose_supply(store, choice);
    if (finding == DEAD_END || !least_slack(store, pair))
        return finding;
    if (rule != BY_SLACK)
        highest_peak(store, rule, pair, &peak_time);
    bool keeps = guide ? guide[pair[0]] <= guide[pair[1]]
                       : slack_of(store, pair[0], pair[1]) >= slack_of(store, pair[1], pair[0]);
    *choice = choice_of(store, pair[!keeps], pair[keeps]);
    choice->time = peak_time >= 0 ? peak_time : choice->time;
    return CHOSEN;
}
