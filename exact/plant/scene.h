/* The time windows of a plant's activities under the decisions so far, and the way back. */
#ifndef KILN_EXACT_SCENE_H
#define KILN_EXACT_SCENE_H

#include "exact/plant/network.h"
#include "exact/window/filter.h"
#include "shared/sort.h"

struct scene {
    const struct network *network;
    struct board *board; /* it is stopped if memory runs out, and all then fails */
    struct arena arena;
    /* [FORWARD][activity] is its earliest start, and [BACKWARD] minus its latest. */
    int64_t *bound[2];

    struct link_in_scene {
        struct arc arc;
        int next[2]; /* out of `from` and into `to` */
    } * link;
    int links, *head[2];
    /* For each batch, a bit by seat for each batch of its unit that is decided to follow it, and
     * [BACKWARD] to precede it. */
    int64_t *ordered[2];
    int words;

    struct change {
        int64_t *where, old;
    } * trail;
    int trailed;
    size_t link_room, trail_room;

    int *queue;
    bool *queued, *unit_changed, *unit_unfiltered, stocks_changed, starved;
    double *failures; /* of each unit's propagation */
    struct machine machine;
    struct filter filter;
    struct window *window;
    int *member;
    struct keyed *event;
    int64_t *total;
    int64_t effort;
};

struct scene_mark {
    int links, trailed;
};

/* `rules` are of enum order_rule. NULL if memory ran out. */
struct scene *scene_new(const struct network *network, struct board *board, unsigned rules);
void scene_free(struct scene *scene);

static inline int64_t earliest(const struct scene *scene, int activity) {
    return scene->bound[FORWARD][activity];
}

static inline int64_t latest(const struct scene *scene, int activity) {
    return -scene->bound[BACKWARD][activity];
}

static inline int64_t duration_of(const struct scene *scene, int activity) {
    return scene->network->activity[activity].duration;
}

/* The time to spare if one batch runs before another. */
static inline int64_t slack_of(const struct scene *scene, int first, int second) {
    return latest(scene, second) - earliest(scene, first) - duration_of(scene, first);
}

/* Of two batches on one unit. */
static inline bool is_decided(const struct scene *scene, int a, int b) {
    int seat = scene->network->seat[b], word = a * scene->words + seat / 64;
    return (uint64_t)(scene->ordered[FORWARD][word] | scene->ordered[BACKWARD][word]) >> seat % 64 &
           1;
}

/* Whether two batches of one unit could still clash: the paper's disjunction. */
static inline bool is_open(const struct scene *scene, int a, int b) {
    return !is_decided(scene, a, b) &&
           latest(scene, a) + duration_of(scene, a) > earliest(scene, b) &&
           latest(scene, b) + duration_of(scene, b) > earliest(scene, a);
}

static inline struct scene_mark scene_mark(const struct scene *scene) {
    return (struct scene_mark){scene->links, scene->trailed};
}

/* To a mark that was taken when all was propagated. */
void scene_undo(struct scene *scene, struct scene_mark mark);

/* Each of these is false if it leaves no schedule. The scene then has to be undone. The first three
 * follow the arcs alone, and leave the rest to scene_propagate. */
bool scene_tighten(struct scene *scene, enum side side, int activity, int64_t bound);
bool scene_add(struct scene *scene, struct arc arc);
/* No demand is met more than this late. */
bool scene_aim(struct scene *scene, int64_t target);
/* Adds the network's own arcs, once. */
bool scene_begin(struct scene *scene);
/* Unit capacity and mass balance, in propagate.c. */
bool scene_propagate(struct scene *scene);

/* In stock.c. */
bool propagate_stock(struct scene *scene, const struct reservoir *reservoir);
/* The L_max of the earliest starts, which have to be a schedule. */
int64_t scene_lmax(struct scene *scene);

#endif
