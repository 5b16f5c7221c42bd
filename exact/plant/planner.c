#include "exact/plant/planner.h"

/* In a store's effort, of a few nanoseconds each. */
enum {
    SLICE = 1000000,
    PART_EFFORT = 3000000,
    START_EFFORT = 100000000,
    FIRST_PROBE = 1000000,
    FIRST_PART = 16
};
/* The improver's share for the bound is one part in this many. */
enum { BOUND_SHARE = 4, DRIFT_PERCENT = 30 };

struct planner {
    struct office *office;
    enum role role;
    struct orderings tree;
    struct store_mark root;
    bool open, started;
    struct arena arena;
    int64_t *guide, guide_lmax;
    struct keyed *order;
    uint64_t random;

    int64_t rooted_for,
        rooted_at;  /* the prover's: the best and the effort when its tree was begun */
    double part[2]; /* how many batches each sort of part sets free */
    int64_t stride, reach, probe_effort, probed;
};

void office_offer(struct office *office, const int64_t *start, int64_t lmax, enum engine engine) {
    struct incumbent *incumbent = office->incumbent;
    pthread_mutex_lock(&incumbent->lock);
    if (lmax < incumbent->best) {
        COPY(office->start, start, office->network->activities);
        incumbent->best = lmax;
        incumbent_moved(incumbent, engine);
    }
    pthread_mutex_unlock(&incumbent->lock);
}

struct domain_store *office_store(const struct office *office, bool *open) {
    struct domain_store *store = store_new(office->network, office->incumbent, office->rules);
    *open = store && store_begin(store);
    for (int g = 0; *open && g < office->givens; g++)
        *open = store_add(store, office->given[g]);
    *open = *open && store_propagate(store);
    if (store && store->out_of_memory) {
        store_free(store);
        return NULL;
    }
    return store;
}

struct planner *planner_new(struct office *office, enum role role, uint64_t seed) {
    struct planner *planner = calloc(1, sizeof *planner);
    if (!planner)
        return NULL;
    *planner = (struct planner){.office = office,
                                .role = role,
                                .random = seed,
                                .guide_lmax = ENDLESS,
                                .part = {FIRST_PART, FIRST_PART},
                                .stride = 1,
                                .probe_effort = FIRST_PROBE};
    planner->tree = (struct orderings){.store = office_store(office, &planner->open),
                                       .measure = office->measure};
    planner->tree.most_nodes = role == PROVER ? office->memory / (4 * sizeof(struct ordering)) : 0;
    TAKE(&planner->arena, planner->guide, office->network->activities);
    TAKE(&planner->arena, planner->order, office->network->activities);
    if (!planner->tree.store || planner->arena.failed) {
        planner_close(planner, &(int64_t){0}, &(int64_t){0});
        return NULL;
    }
    planner->root = store_mark(planner->tree.store);
    return planner;
}

void planner_close(struct planner *planner, int64_t *nodes, int64_t *backtracks) {
    if (!planner)
        return;
    *nodes += planner->tree.nodes;
    *backtracks += planner->tree.backtracks;
    store_free(planner->tree.store);
    orderings_release(&planner->tree);
    arena_free(&planner->arena);
    free(planner);
}

/* The store is whole, and has no schedule within the target. */
static void refute(struct planner *planner, int64_t target) {
    struct incumbent *incumbent = planner->office->incumbent;
    if (incumbent->stop == STOP_NONE)
        incumbent_raise(incumbent,
                        target >= planner->office->network->loosest ? ENDLESS : target + 1,
                        ENGINE_CP);
}

static void keep(struct planner *planner, enum engine engine) {
    struct domain_store *store = planner->tree.store;
    planner->guide_lmax = store_lmax(store);
    COPY(planner->guide, store->bound[FORWARD], store->network->activities);
    office_offer(planner->office, planner->guide, planner->guide_lmax, engine);
}

static void follow_best(struct planner *planner) {
    struct incumbent *incumbent = planner->office->incumbent;
    pthread_mutex_lock(&incumbent->lock);
    if (incumbent->best < planner->guide_lmax) {
        planner->guide_lmax = incumbent->best;
        COPY(planner->guide, planner->office->start, planner->office->network->activities);
    }
    pthread_mutex_unlock(&incumbent->lock);
}

static int64_t below_best(const struct planner *planner) {
    int64_t best = planner->office->incumbent->best;
    return MIN(best - 1, planner->office->network->loosest);
}

/* Searches the whole plant for a while, or with no effort only propagates. */
static enum progress probe(struct planner *planner, int64_t target, int64_t effort) {
    struct orderings *tree = &planner->tree;
    store_undo(tree->store, planner->root);
    orderings_reset(tree);
    enum progress progress = orderings_run(tree, target, effort);
    progress = progress == PAUSED && !tree->alive && tree->open.count == 0 ? EXHAUSTED : progress;
    if (progress == SCHEDULED)
        keep(planner, ENGINE_CP);
    else if (progress == EXHAUSTED)
        refute(planner, target);
    return progress;
}

static void destroy_targets(struct planner *planner) {
    struct incumbent *incumbent = planner->office->incumbent;
    for (int64_t open = below_best(planner) + 1;
         incumbent->bound < open && !incumbent_stopped(incumbent);) {
        int64_t target = incumbent->bound + (open - incumbent->bound) / 2;
        open = probe(planner, target, 0) == EXHAUSTED ? open : target;
    }
}

/* A tree that was begun for a loose target has chosen its first pairs badly. So it starts again
 * when the best moves, unless that would throw away most of all the work so far. */
static void prove(struct planner *planner) {
    struct orderings *tree = &planner->tree;
    if (!planner->started)
        destroy_targets(planner);
    int64_t target = below_best(planner), spent = tree->store->effort - planner->rooted_at;
    if (!planner->started ||
        (target < planner->rooted_for && spent < 2 * planner->rooted_at + 20 * SLICE)) {
        store_undo(tree->store, planner->root);
        orderings_reset(tree);
        planner->rooted_for = target;
        planner->rooted_at = tree->store->effort;
    }
    follow_best(planner);
    tree->guide = planner->guide_lmax < ENDLESS ? planner->guide : NULL;
    enum progress progress = orderings_run(tree, target, SLICE);
    if (progress == SCHEDULED)
        keep(planner, ENGINE_CP);
    else if (progress == EXHAUSTED)
        refute(planner, target);
}

static void raise_bound(struct planner *planner) {
    int64_t before = planner->tree.store->effort, highest = below_best(planner);
    int64_t target = MIN(planner->office->incumbent->bound + planner->reach, highest);
    enum progress progress = probe(planner, target, planner->probe_effort);
    planner->reach = progress == EXHAUSTED ? 2 * planner->reach + 1 : planner->reach / 4;
    planner->probe_effort += progress == PAUSED ? planner->probe_effort / 2 : 0;
    planner->probed += planner->tree.store->effort - before;
}

/* Batches that are free to move: those from..to-1 in the order, on the units that the salt draws.
 */
struct part {
    int from, to;
    uint64_t salt;
    double share;
};

/* Keeps each unit's other batches in their order, and the free ones between their neighbours. */
static bool fix_order(struct planner *planner, struct part part) {
    struct domain_store *store = planner->tree.store;
    const struct network *network = store->network;
    int batches = network->first_on[network->units];
    for (int unit = 0; unit < network->units && !incumbent_stopped(store->incumbent); unit++) {
        bool frees = random_unit(&part.salt) < part.share;
        int fixed = -1, free = 0;
        for (int at = 0; at < batches; at++) {
            int a = planner->order[at].index;
            if (network->activity[a].unit != unit)
                continue;
            bool ok = fixed < 0 || is_decided(store, fixed, a) ||
                      store_add(store, (struct arc){fixed, a, duration_of(store, fixed)});
            if (frees && at >= part.from && at < part.to)
                store->member[free++] = a;
            else
                for (fixed = a; ok && free > 0; free--)
                    ok =
                        store_add(store, (struct arc){store->member[free - 1], a,
                                                      duration_of(store, store->member[free - 1])});
            if (!ok)
                return false;
        }
    }
    return !incumbent_stopped(store->incumbent);
}

static enum progress solve_part(struct planner *planner, struct part part, int64_t target,
                                int64_t effort) {
    struct domain_store *store = planner->tree.store;
    keyed_sort(planner->order, store->network->first_on[store->network->units]);
    store_undo(store, planner->root);
    if (!store_aim(store, target) || !fix_order(planner, part) || !store_propagate(store))
        return EXHAUSTED;
    orderings_reset(&planner->tree);
    return orderings_run(&planner->tree, target, effort);
}

/* Where the arcs say all about the materials, the middles of the time windows are an order too. */
static void start_schedules(struct planner *planner) {
    struct domain_store *store = planner->tree.store;
    const struct network *network = store->network;
    for (int r = network->reservoirs > 0 ? 0 : -1; r < network->ranks; r++) {
        store_undo(store, planner->root);
        for (int m = 0; m < network->first_on[network->units]; m++) {
            int a = network->on_unit[m];
            planner->order[m] = (struct keyed){
                r < 0 ? earliest(store, a) + latest(store, a) : network->rank[r][a], a};
        }
        if (solve_part(planner, (struct part){0}, below_best(planner), START_EFFORT) == SCHEDULED)
            keep(planner, ENGINE_START);
    }
}

/* A part grows while it is searched through, and shrinks when it is not. Some need only be as good
 * as the guide, so that the search drifts. */
static void reorder_part(struct planner *planner) {
    const struct network *network = planner->office->network;
    int batches = network->first_on[network->units],
        sort = (int)random_between(&planner->random, 0, 1);
    struct part part = {.salt = random_next(&planner->random),
                        .share = sort ? 0.2 + 0.4 * random_unit(&planner->random) : 1};
    int width = (int)MIN(planner->part[sort] / part.share, batches);
    part.from = (int)random_between(&planner->random, -width / 4, batches - width + width / 4);
    part.to = part.from + width;
    for (int m = 0; m < batches; m++) {
        int a = network->on_unit[m];
        planner->order[m] =
            (struct keyed){2 * planner->guide[a] + (network->activity[a].duration > 0), a};
    }
    bool drifts = random_between(&planner->random, 0, 99) < DRIFT_PERCENT;
    int64_t gap = planner->guide_lmax - planner->office->incumbent->bound;
    int64_t stride = drifts ? 0 : MIN(planner->stride, gap / 2 + 1);
    enum progress progress = solve_part(planner, part, planner->guide_lmax - stride, PART_EFFORT);
    if (progress == SCHEDULED)
        keep(planner, ENGINE_SEARCH);
    if (drifts)
        return;
    planner->stride = progress == SCHEDULED ? 2 * stride : MAX(stride / 4, 1);
    planner->part[sort] *= progress == PAUSED                     ? 0.9
                           : progress == EXHAUSTED && stride == 1 ? 1.05
                                                                  : 1;
    planner->part[sort] = MAX(MIN(planner->part[sort], batches), 4);
}

static void improve(struct planner *planner) {
    if (!planner->started)
        start_schedules(planner);
    follow_best(planner);
    if (planner->guide_lmax == ENDLESS)
        probe(planner, below_best(planner), planner->probe_effort += planner->probe_effort / 2);
    else if (BOUND_SHARE * (planner->probed + planner->probe_effort) < planner->tree.store->effort)
        raise_bound(planner);
    else
        reorder_part(planner);
}

void planner_step(struct planner *planner) {
    if (!planner->open)
        refute(planner, ENDLESS);
    else if (planner->role == PROVER)
        prove(planner);
    else
        improve(planner);
    planner->started = true;
}
