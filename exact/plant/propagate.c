/* Unit capacity, by pairs and then by the time-window filters, in turn with mass balance. */
#include "exact/plant/scene.h"

/* On a unit with more batches, the filters see only those that could still clash. Propagation may
 * creep, and is cut off after some rounds: the search does not rely on it. */
enum { FEW_BATCHES = 32, MOST_ROUNDS = 100 };

/* Orders the pairs that fit one way only. */
static bool order_pairs(struct scene *scene, const int *member, int count) {
    scene->effort += count * count / 4;
    for (int i = 1; i < count; i++)
        for (int j = 0; j < i; j++) {
            int a = member[i], b = member[j];
            if (!is_open(scene, a, b))
                continue;
            if (slack_of(scene, a, b) < 0
                    ? !scene_add(scene, (struct arc){b, a, duration_of(scene, b)})
                    : slack_of(scene, b, a) < 0 &&
                          !scene_add(scene, (struct arc){a, b, duration_of(scene, a)}))
                return false;
        }
    return true;
}

static bool could_clash(const struct scene *scene, int a, const int *member, int count) {
    for (int m = 0; m < count; m++)
        if (member[m] != a && is_open(scene, a, member[m]))
            return true;
    return false;
}

static bool filter_unit(struct scene *scene, const int *member, int count) {
    int jobs = 0, clashing = 0;
    for (int m = 0; m < count; m++) {
        int a = member[m];
        bool clashes = (count <= FEW_BATCHES && clashing) || could_clash(scene, a, member, count);
        clashing += clashes;
        if (count > FEW_BATCHES && !clashes)
            continue;
        scene->member[jobs] = a;
        scene->window[jobs++] = (struct window){earliest(scene, a),
                                                latest(scene, a) + duration_of(scene, a),
                                                duration_of(scene, a),
                                                1,
                                                0,
                                                SOLO};
    }
    if (clashing == 0)
        return true;
    scene->filter.tally.effort = 0;
    bool ok = filter_run(&scene->filter, scene->window, jobs);
    scene->effort += scene->filter.tally.effort;
    for (int m = 0; ok && m < jobs; m++)
        ok = scene_tighten(scene, FORWARD, scene->member[m], scene->window[m].release) &&
             scene_tighten(scene, BACKWARD, scene->member[m],
                           scene->window[m].duration - scene->window[m].deadline);
    return ok;
}

/* The cheap rule runs on every unit before the dear one runs on any. */
static bool settle_pairs(struct scene *scene) {
    const struct network *network = scene->network;
    for (bool more = true; more;) {
        more = false;
        for (int unit = 0; unit < network->units; unit++) {
            if (!scene->unit_changed[unit])
                continue;
            scene->unit_changed[unit] = false;
            scene->unit_unfiltered[unit] = more = true;
            if (!order_pairs(scene, &network->on_unit[network->first_on[unit]],
                             batches_on(network, unit))) {
                scene->failures[unit]++;
                return false;
            }
        }
    }
    return true;
}

bool scene_propagate(struct scene *scene) {
    const struct network *network = scene->network;
    bool more = true;
    for (int round = 0; more && round < MOST_ROUNDS; round++) {
        if (!settle_pairs(scene))
            return false;
        int trailed = scene->trailed;
        bool stocks = scene->stocks_changed;
        scene->stocks_changed = false;
        for (int r = 0; stocks && r < network->reservoirs; r++)
            if (!propagate_stock(scene, &network->reservoir[r]))
                return false;
        for (int unit = 0; unit < network->units; unit++) {
            int count = batches_on(network, unit);
            if (!scene->unit_unfiltered[unit] ||
                (count > FEW_BATCHES && board_stopped(scene->board)))
                continue;
            scene->unit_unfiltered[unit] = false;
            if (!filter_unit(scene, &network->on_unit[network->first_on[unit]], count)) {
                scene->failures[unit]++;
                return false;
            }
        }
        more = scene->trailed > trailed && !board_stopped(scene->board);
    }
    return settle_pairs(scene);
}
