#include "exact/plant/scene.h"

enum { NO_LINK = -1, NO_ORIGIN = -1 };

struct scene *scene_new(const struct network *network, struct board *board, unsigned rules) {
    struct scene *scene = calloc(1, sizeof *scene);
    if (!scene)
        return NULL;
    struct arena *arena = &scene->arena;
    int activities = network->activities, most = 1;
    for (int unit = 0; unit < network->units; unit++)
        most = MAX(most, batches_on(network, unit));
    *scene = (struct scene){
        .network = network, .board = board, .words = (most + 63) / 64, .machine = machine_unary()};
    for (int side = 0; side < 2; side++) {
        TAKE(arena, scene->bound[side], activities);
        TAKE(arena, scene->head[side], activities);
        TAKE(arena, scene->ordered[side], activities * scene->words);
    }
    TAKE(arena, scene->queue, activities);
    TAKE(arena, scene->queued, activities);
    TAKE(arena, scene->unit_changed, network->units);
    TAKE(arena, scene->unit_unfiltered, network->units);
    TAKE(arena, scene->failures, network->units);
    TAKE(arena, scene->window, most);
    TAKE(arena, scene->member, most);
    TAKE(arena, scene->event, network->most_flows);
    TAKE(arena, scene->total, network->most_flows);
    filter_take(&scene->filter, &scene->machine, board, rules, most, arena);
    if (arena->failed) {
        scene_free(scene);
        return NULL;
    }
    for (int a = 0; a < activities; a++) {
        scene->bound[FORWARD][a] = network->activity[a].earliest;
        scene->bound[BACKWARD][a] = -network->activity[a].latest;
        scene->head[FORWARD][a] = scene->head[BACKWARD][a] = NO_LINK;
    }
    return scene;
}

void scene_free(struct scene *scene) {
    if (!scene)
        return;
    free(scene->link);
    free(scene->trail);
    arena_free(&scene->arena);
    free(scene);
}

static bool starve(struct scene *scene) {
    scene->starved = true;
    board_stop(scene->board, STOP_MEMORY);
    return false;
}

static bool set(struct scene *scene, int64_t *where, int64_t value) {
    if (!RESERVE(scene->trail, scene->trail_room, scene->trailed + 1))
        return starve(scene);
    scene->trail[scene->trailed++] = (struct change){where, *where};
    *where = value;
    return true;
}

void scene_undo(struct scene *scene, struct scene_mark mark) {
    while (scene->trailed > mark.trailed) {
        const struct change *change = &scene->trail[--scene->trailed];
        *change->where = change->old;
    }
    while (scene->links > mark.links) {
        const struct link_in_scene *link = &scene->link[--scene->links];
        scene->head[FORWARD][link->arc.from] = link->next[FORWARD];
        scene->head[BACKWARD][link->arc.to] = link->next[BACKWARD];
    }
    CLEAR(scene->unit_changed, scene->network->units);
    CLEAR(scene->unit_unfiltered, scene->network->units);
    scene->stocks_changed = false;
}

static bool move_bound(struct scene *scene, enum side side, int activity, int64_t bound) {
    int unit = scene->network->activity[activity].unit;
    if (unit != NO_UNIT)
        scene->unit_changed[unit] = true;
    scene->stocks_changed = true;
    return bound + scene->bound[!side][activity] <= 0 &&
           set(scene, &scene->bound[side][activity], bound);
}

/* Passes a bound on along the arcs. If it comes back to the origin, they hold a cycle of positive
 * length, which could otherwise creep through the whole horizon. */
static bool spread(struct scene *scene, enum side side, int activity, int64_t bound, int origin) {
    int room = scene->network->activities, first = 0, count = 1;
    const int64_t *own = scene->bound[side];
    if (bound <= own[activity])
        return true;
    bool ok = activity != origin && move_bound(scene, side, activity, bound);
    for (scene->queue[0] = activity; count > 0; count--, first = first + 1 < room ? first + 1 : 0) {
        int from = scene->queue[first];
        for (int l = scene->head[side][from]; ok && l != NO_LINK;
             l = scene->link[l].next[side], scene->effort++) {
            const struct arc *arc = &scene->link[l].arc;
            int to = side == FORWARD ? arc->to : arc->from;
            if (own[from] + arc->lag <= own[to])
                continue;
            ok = to != origin && move_bound(scene, side, to, own[from] + arc->lag);
            if (ok && !scene->queued[to])
                scene->queued[scene->queue[(first + count++) % room] = to] = true;
        }
        scene->queued[from] = false;
    }
    return ok;
}

bool scene_tighten(struct scene *scene, enum side side, int activity, int64_t bound) {
    return spread(scene, side, activity, bound, NO_ORIGIN);
}

/* All that are decided to precede `near`, and it, get `far` and all that follow that one. */
static bool close_order(struct scene *scene, enum side side, int near, int far) {
    const struct network *network = scene->network;
    const int *member = &network->on_unit[network->first_on[network->activity[near].unit]];
    const int64_t *givers = &scene->ordered[!side][near * scene->words],
                  *given = &scene->ordered[side][far * scene->words];
    int words = (batches_on(network, network->activity[near].unit) + 63) / 64,
        seat = network->seat[far];
    for (int w = 0; w < words; w++)
        for (uint64_t bits = (uint64_t)givers[w] | (uint64_t)(network->seat[near] / 64 == w)
                                                       << network->seat[near] % 64;
             bits; bits &= bits - 1) {
            int64_t *row =
                &scene->ordered[side][member[64 * w + __builtin_ctzll(bits)] * scene->words];
            for (int v = 0; v < words; v++, scene->effort++) {
                int64_t all =
                    row[v] | given[v] | (int64_t)((uint64_t)(seat / 64 == v) << seat % 64);
                if (all != row[v] && !set(scene, &row[v], all))
                    return false;
            }
        }
    return true;
}

bool scene_add(struct scene *scene, struct arc arc) {
    const struct activity *from = &scene->network->activity[arc.from];
    if (!RESERVE(scene->link, scene->link_room, scene->links + 1))
        return starve(scene);
    scene->link[scene->links] = (struct link_in_scene){
        arc, {scene->head[FORWARD][arc.from], scene->head[BACKWARD][arc.to]}};
    scene->head[FORWARD][arc.from] = scene->head[BACKWARD][arc.to] = scene->links++;
    if (!spread(scene, FORWARD, arc.to, earliest(scene, arc.from) + arc.lag, arc.from) ||
        !spread(scene, BACKWARD, arc.from, arc.lag - latest(scene, arc.to), NO_ORIGIN))
        return false;
    bool orders = from->unit != NO_UNIT && from->unit == scene->network->activity[arc.to].unit &&
                  arc.lag >= from->duration;
    return !orders || arc.from == arc.to || is_decided(scene, arc.from, arc.to) ||
           (close_order(scene, FORWARD, arc.from, arc.to) &&
            close_order(scene, BACKWARD, arc.to, arc.from));
}

bool scene_aim(struct scene *scene, int64_t target) {
    const struct network *network = scene->network;
    for (int a = network->activities - 1; a >= 0 && is_demand(network, a); a--)
        if (!scene_tighten(scene, BACKWARD, a, -(network->activity[a].due + target)))
            return false;
    return true;
}

bool scene_begin(struct scene *scene) {
    for (int a = 0; a < scene->network->arcs; a++) {
        if (!scene_add(scene, scene->network->arc[a]))
            return false;
        scene->trailed = 0;
    }
    for (int unit = 0; unit < scene->network->units; unit++)
        scene->unit_changed[unit] = true;
    scene->stocks_changed = true;
    return true;
}
