#include "exact/plant/domain_store.h"

enum { NO_LINK = -1, NO_ORIGIN = -1 };

struct domain_store *store_new(const struct network *network, struct incumbent *incumbent,
                               uint64_t rules) {
    struct domain_store *store = calloc(1, sizeof *store);
    if (!store)
        return NULL;
    struct arena *arena = &store->arena;
    int activities = network->activities, most = 1;
    for (int unit = 0; unit < network->units; unit++)
        most = MAX(most, batches_on(network, unit));
    *store = (struct domain_store){.network = network,
                                   .incumbent = incumbent,
                                   .words = (most + 63) / 64,
                                   .machine = machine_unary()};
    for (int side = 0; side < 2; side++) {
        TAKE(arena, store->bound[side], activities);
        TAKE(arena, store->head[side], activities);
        TAKE(arena, store->ordered[side], activities * store->words);
    }
    TAKE(arena, store->queue, activities);
    TAKE(arena, store->queued, activities);
    TAKE(arena, store->unit_changed, network->units);
    TAKE(arena, store->unit_unfiltered, network->units);
    TAKE(arena, store->failures, network->units);
    TAKE(arena, store->window, most);
    TAKE(arena, store->member, most);
    TAKE(arena, store->event, network->most_flows);
    TAKE(arena, store->total, network->most_flows);
    /* On a unit, not-first covers not-before. */
    filter_take(&store->filter, &store->machine, incumbent, rules & ~RULE_NOT_BEFORE, most, arena);
    if (arena->failed) {
        store_free(store);
        return NULL;
    }
    for (int a = 0; a < activities; a++) {
        store->bound[FORWARD][a] = network->activity[a].earliest;
        store->bound[BACKWARD][a] = -network->activity[a].latest;
        store->head[FORWARD][a] = store->head[BACKWARD][a] = NO_LINK;
    }
    return store;
}

void store_free(struct domain_store *store) {
    if (!store)
        return;
    free(store->link);
    free(store->trail);
    arena_free(&store->arena);
    free(store);
}

static bool lack_memory(struct domain_store *store) {
    store->out_of_memory = true;
    incumbent_stop(store->incumbent, STOP_MEMORY);
    return false;
}

static bool set(struct domain_store *store, int64_t *where, int64_t value) {
    if (!RESERVE(store->trail, store->trail_room, store->trailed + 1))
        return lack_memory(store);
    store->trail[store->trailed++] = (struct change){where, *where};
    *where = value;
    return true;
}

void store_undo(struct domain_store *store, struct store_mark mark) {
    assert(mark.trailed <= store->trailed && mark.links <= store->links);
    while (store->trailed > mark.trailed) {
        const struct change *change = &store->trail[--store->trailed];
        *change->where = change->old;
    }
    while (store->links > mark.links) {
        const struct stored_arc *link = &store->link[--store->links];
        store->head[FORWARD][link->arc.from] = link->next[FORWARD];
        store->head[BACKWARD][link->arc.to] = link->next[BACKWARD];
    }
    CLEAR(store->unit_changed, store->network->units);
    CLEAR(store->unit_unfiltered, store->network->units);
    store->stocks_changed = false;
}

static bool move_bound(struct domain_store *store, enum side side, int activity, int64_t bound) {
    assert(bound > store->bound[side][activity]); /* windows only narrow */
    int unit = store->network->activity[activity].unit;
    if (unit != NO_UNIT)
        store->unit_changed[unit] = true;
    store->stocks_changed = true;
    return bound + store->bound[!side][activity] <= 0 &&
           set(store, &store->bound[side][activity], bound);
}

/* Passes a bound on along the arcs. If it comes back to the origin, they hold a cycle of positive
 * length, which could otherwise creep through the whole horizon. */
static bool spread(struct domain_store *store, enum side side, int activity, int64_t bound,
                   int origin) {
    int room = store->network->activities, first = 0, count = 1;
    const int64_t *own = store->bound[side];
    if (bound <= own[activity])
        return true;
    bool ok = activity != origin && move_bound(store, side, activity, bound);
    for (store->queue[0] = activity; count > 0; count--, first = first + 1 < room ? first + 1 : 0) {
        int from = store->queue[first];
        for (int l = store->head[side][from]; ok && l != NO_LINK;
             l = store->link[l].next[side], store->effort++) {
            const struct arc *arc = &store->link[l].arc;
            int to = side == FORWARD ? arc->to : arc->from;
            if (own[from] + arc->lag <= own[to])
                continue;
            ok = to != origin && move_bound(store, side, to, own[from] + arc->lag);
            if (ok && !store->queued[to])
                store->queued[store->queue[(first + count++) % room] = to] = true;
        }
        store->queued[from] = false;
    }
    return ok;
}

bool store_tighten(struct domain_store *store, enum side side, int activity, int64_t bound) {
    return spread(store, side, activity, bound, NO_ORIGIN);
}

/* Keeps the decided order transitive, once `near` has been put before `far`: `near` and each of its
 * predecessors gain `far` and each of its successors. On the BACKWARD side, before and after change
 * places. */
static bool close_order(struct domain_store *store, enum side side, int near, int far) {
    assert(near != far &&
           store->network->activity[near].unit == store->network->activity[far].unit);
    const struct network *network = store->network;
    const int *member = &network->on_unit[network->first_on[network->activity[near].unit]];
    const int64_t *givers = &store->ordered[!side][near * store->words],
                  *given = &store->ordered[side][far * store->words];
    int words = (batches_on(network, network->activity[near].unit) + 63) / 64,
        rank = network->rank[far];
    for (int w = 0; w < words; w++)
        for (uint64_t bits = (uint64_t)givers[w] | (uint64_t)(network->rank[near] / 64 == w)
                                                       << network->rank[near] % 64;
             bits; bits &= bits - 1) {
            int64_t *row =
                &store->ordered[side][member[64 * w + __builtin_ctzll(bits)] * store->words];
            for (int v = 0; v < words; v++, store->effort++) {
                int64_t all =
                    row[v] | given[v] | (int64_t)((uint64_t)(rank / 64 == v) << rank % 64);
                if (all != row[v] && !set(store, &row[v], all))
                    return false;
            }
        }
    return true;
}

bool store_add(struct domain_store *store, struct arc arc) {
    const struct activity *from = &store->network->activity[arc.from];
    if (!RESERVE(store->link, store->link_room, store->links + 1))
        return lack_memory(store);
    store->link[store->links] =
        (struct stored_arc){arc, {store->head[FORWARD][arc.from], store->head[BACKWARD][arc.to]}};
    store->head[FORWARD][arc.from] = store->head[BACKWARD][arc.to] = store->links++;
    if (!spread(store, FORWARD, arc.to, earliest(store, arc.from) + arc.lag, arc.from) ||
        !spread(store, BACKWARD, arc.from, arc.lag - latest(store, arc.to), NO_ORIGIN))
        return false;
    bool orders = from->unit != NO_UNIT && from->unit == store->network->activity[arc.to].unit &&
                  arc.lag >= from->duration;
    return !orders || arc.from == arc.to || is_decided(store, arc.from, arc.to) ||
           (close_order(store, FORWARD, arc.from, arc.to) &&
            close_order(store, BACKWARD, arc.to, arc.from));
}

bool store_add_all(struct domain_store *store, const struct arc *arc, int arcs) {
    for (int a = 0; a < arcs; a++)
        if (!store_add(store, arc[a]))
            return false;
    return true;
}

bool store_aim(struct domain_store *store, int64_t target) {
    const struct network *network = store->network;
    for (int a = network->activities - 1; a >= 0 && is_demand(network, a); a--)
        if (!store_tighten(store, BACKWARD, a, -(network->activity[a].due + target)))
            return false;
    return true;
}

bool store_begin(struct domain_store *store) {
    for (int a = 0; a < store->network->arcs; a++) {
        if (!store_add(store, store->network->arc[a]))
            return false;
        store->trailed = 0;
    }
    for (int unit = 0; unit < store->network->units; unit++)
        store->unit_changed[unit] = true;
    store->stocks_changed = true;
    return true;
}
