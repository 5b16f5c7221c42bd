#include "exact/plant/network.h"

/* With no room for arcs yet, it only counts them. */
static void add_arc(struct network *network, struct arc arc) {
    if (network->arc)
        network->arc[network->arcs] = arc;
    network->arcs++;
}

/* A draw waits for as much of a chain of supplies as all the other sources could not stand in for.
 */
static void peg(struct network *network, const struct reservoir *reservoir, int first, int end,
                int64_t others) {
    const struct flow *supply = reservoir->flow[SUPPLY], *draw = reservoir->flow[DRAW];
    int64_t lacking = 0;
    for (int d = 0, next = first; d < reservoir->flows[DRAW]; d++) {
        if (!draw[d].follows) {
            lacking = -others;
            next = first;
        }
        int before = next;
        for (lacking += draw[d].amount; lacking > 0 && next < end; next++)
            lacking -= supply[next].amount;
        if (next > before)
            add_arc(network, (struct arc){supply[next - 1].activity, draw[d].activity,
                                          supply[next - 1].offset - draw[d].offset});
    }
}

static void add_arcs(struct network *network) {
    network->arcs = 0;
    for (int a = 1; a < network->activities; a++)
        if (network->activity[a].follows)
            add_arc(network, (struct arc){a - 1, a, network->activity[a - 1].duration});
    for (const struct reservoir *own = network->reservoir;
         own < network->reservoir + network->reservoirs; own++) {
        int64_t all = own->stock + flow_sum(own->flow[SUPPLY], 0, own->flows[SUPPLY]);
        for (int first = 0, end; first < own->flows[SUPPLY]; first = end) {
            end = chain_end(own->flow[SUPPLY], own->flows[SUPPLY], first);
            peg(network, own, first, end, all - flow_sum(own->flow[SUPPLY], first, end));
        }
    }
}

/* Explosion has made sure that the supplies suffice in total. So if one chain of supplies feeds one
 * chain of draws, the arcs between them say all that the reservoir does. */
static void keep_contested(struct network *network) {
    int kept = 0;
    for (const struct reservoir *own = network->reservoir;
         own < network->reservoir + network->reservoirs; own++) {
        bool contested = false;
        for (int side = SUPPLY; side <= DRAW; side++)
            contested |= chain_end(own->flow[side], own->flows[side], 0) < own->flows[side];
        if (contested && flow_sum(own->flow[DRAW], 0, own->flows[DRAW]) > own->stock) {
            network->most_flows = MAX(network->most_flows, own->flows[SUPPLY] + own->flows[DRAW]);
            network->reservoir[kept++] = *own;
        }
    }
    network->reservoirs = kept;
}

/* After the last delivery, time in which nothing runs can be cut out of any schedule. */
static void set_horizon(struct network *network) {
    int64_t work = 0, delivered = 0, due = ENDLESS;
    for (const struct activity *own = network->activity;
         own < network->activity + network->activities; own++) {
        work += own->duration;
        delivered = MAX(delivered, own->earliest);
        due = MIN(due, own->due);
    }
    for (struct activity *own = network->activity; own < network->activity + network->activities;
         own++)
        own->latest = MIN(own->latest, delivered + work - own->duration);
    network->loosest = delivered + work - due;
}

bool network_finish(struct network *network, struct arena *arena) {
    add_arcs(network);
    TAKE(arena, network->arc, network->arcs);
    TAKE(arena, network->first_on, network->units + 1);
    TAKE(arena, network->on_unit, network->activities);
    TAKE(arena, network->rank, network->activities);
    if (arena->failed)
        return false;
    add_arcs(network);
    keep_contested(network);
    set_horizon(network);
    for (int a = 0; a < network->activities; a++)
        if (network->activity[a].unit != NO_UNIT)
            network->rank[a] = network->first_on[network->activity[a].unit + 1]++;
    for (int unit = 0; unit < network->units; unit++)
        network->first_on[unit + 1] += network->first_on[unit];
    for (int a = 0; a < network->activities; a++)
        if (network->activity[a].unit != NO_UNIT)
            network->on_unit[network->first_on[network->activity[a].unit] + network->rank[a]] = a;
    return true;
}
