/* Solves a small shop exactly, for any goal. It fills oven after oven, each batch after batch,
 * depth first. A node is cut off by the cheapest packing of the jobs that are left, or by a visit
 * to the same jobs, oven and family that was no later and no dearer. It writes no proof. */
#include "core/oven_evaluator.h"
#include "exact/engines.h"
#include "exact/shop/loads.h"
#include "exact/shop/visits.h"

enum {
    VISIT_MEGABYTES = 128,
    CHILD_WORK = 60,
    TRIAL_WORK = 20 * WORK_A_MILLISECOND,
    FULL_SHARE_JOBS = 32
};

struct node {
    job_set left;
    int oven;
    int64_t family, time;
    int64_t lmax, makespan, sum[MOST_GOALS]; /* the last are the goals without those two terms */
    int family_at, load_at;                  /* its next child */
};

struct tree {
    struct engine_context *context;
    const struct instance *instance;
    struct arena arena;
    struct loads loads;
    enum loads_status status;
    struct visits visits;
    bool counts_lmax, counts_makespan, counts_lateness;
    int64_t soonest[SET_OVENS + 1][SET_JOBS]; /* each job's end on that oven or a later one */
    int64_t end[SET_JOBS];                    /* of each job that is placed */
    struct node node[SET_JOBS + SET_OVENS + 1];
    int depth;
    int64_t nodes, work;
    /* In the search for a conflict, setups are at their least, and any schedule ends the search. */
    bool relaxed, found;
    bool conflict[SET_JOBS];
};

/* When the placed pieces of a job's order end, or -ENDLESS. */
static int64_t placed_end(const struct tree *tree, job_set left, int j) {
    int64_t end = -ENDLESS;
    for (job_set placed = tree->loads.order[j] & ~left; placed; placed &= placed - 1)
        end = MAX(end, tree->end[first_job(placed)]);
    return end;
}

/* A piece pays for as much as it makes its order later. */
static int64_t added_lateness(const struct tree *tree, const struct goal *goal, job_set left, int j,
                              int64_t end) {
    int job = tree->loads.job[j];
    int64_t paid = tree->loads.pieces >> j & 1
                       ? lateness_value(goal, tree->instance, job, placed_end(tree, left, j))
                       : 0;
    int64_t value = lateness_value(goal, tree->instance, job, end);
    return MAX(value - paid, 0);
}

static bool is_first_piece(const struct loads *loads, int j) {
    return first_job(loads->order[j]) == j;
}

static int64_t value_with(const struct tree *tree, const struct node *node, int g, int64_t more) {
    const struct goal *goal = goal_at(&tree->instance->objective, g);
    return node->sum[g] + more + goal->factor[TERM_LMAX] * node->lmax +
           goal->factor[TERM_MAKESPAN] * node->makespan;
}

/* Whether no schedule below the node can count, if the goal in hand has so much more to come. */
static bool is_too_dear(const struct tree *tree, const struct node *node, int64_t more) {
    const struct objective *objective = &tree->instance->objective;
    for (int g = 0; g < objective->pursued; g++)
        if (value_with(tree, node, g, 0) > objective->cap[g])
            return true;
    return more >= ENDLESS / 2 ||
           value_with(tree, node, objective->pursued, more) >= tree->context->incumbent->best;
}

/* A family that no oven is set up for needs a setup from another. */
static int64_t packing_floor(struct tree *tree, const struct node *node,
                             const struct family_loads *family, enum pricing pricing) {
    job_set jobs = node->left & family->all;
    if (!jobs || !(tree->context->rules & RULE_PACKING))
        return 0;
    return least_packing(&tree->loads, family, jobs, node->oven, pricing) +
           (family->family == node->family ? 0 : family->first_setup);
}

/* Looks at when each job could end from here. The node is a copy. */
static bool is_too_late(struct tree *tree, struct node node) {
    const struct objective *objective = &tree->instance->objective;
    const struct loads *loads = &tree->loads;
    int64_t more = 0;
    for (const struct family_loads *family = loads->family;
         family < loads->family + loads->families; family++) {
        int64_t late[2] = {0}; /* of single jobs, and of orders with pieces */
        for (job_set jobs = node.left & family->all; jobs; jobs &= jobs - 1) {
            int j = first_job(jobs);
            const struct job *job = &tree->instance->job[loads->job[j]];
            int64_t end = tree->soonest[node.oven + 1][j];
            if (!is_first_piece(loads, j))
                continue;
            if (end > node.time + job->duration &&
                may_use(tree->instance, loads->job[j], node.oven)) {
                int64_t here = soonest_end(&loads->floors, node.oven, node.time, job->family,
                                           job->release, job->duration);
                end = MIN(end, here);
            }
            if (end == ENDLESS || end > job->deadline)
                return true;
            node.lmax = job->due < ENDLESS ? MAX(node.lmax, end - job->due) : node.lmax;
            node.makespan = MAX(node.makespan, end);
            for (int g = 0; tree->counts_lateness && g <= objective->pursued; g++)
                *(g < objective->pursued ? &node.sum[g] : &late[loads->pieces >> j & 1]) +=
                    added_lateness(tree, goal_at(objective, g), node.left, j, end);
        }
        int64_t without = packing_floor(tree, &node, family, WITHOUT_LATENESS) + late[0],
                with = packing_floor(tree, &node, family, WITH_LATENESS);
        more += late[1] + MAX(without, with);
    }
    tree->work += 20 * __builtin_popcountll(node.left);
    return is_too_dear(tree, &node, more);
}

/* An order that is partly placed and late already is more than the state can tell. */
static bool was_visited(struct tree *tree, const struct node *node) {
    int64_t state[VISIT_KEYS + MOST_GOALS + 3] = {
        (int64_t)node->left, 1 + node->oven + SET_OVENS * (node->family - COLD_OVEN), node->time};
    int words = VISIT_KEYS + 1;
    for (job_set pieces = tree->counts_lateness ? node->left & tree->loads.pieces : 0; pieces;
         pieces &= pieces - 1)
        if (placed_end(tree, node->left, first_job(pieces)) >
            tree->instance->job[tree->loads.job[first_job(pieces)]].due)
            return false;
    for (int g = 0; g <= tree->instance->objective.pursued; g++)
        state[words++] = node->sum[g];
    if (tree->counts_lmax)
        state[words++] = node->lmax;
    if (tree->counts_makespan)
        state[words++] = node->makespan;
    assert(words == VISIT_KEYS + tree->visits.figures);
    return (tree->context->rules & RULE_MEMORY) && visited(&tree->visits, state);
}

static void offer_path(struct tree *tree, const struct node *leaf) {
    int schedule[2 * SET_JOBS], jobs = tree->loads.jobs, batches = 0;
    for (const struct node *node = tree->node + 1; node <= leaf; node++) {
        job_set batch = node[-1].left & ~node->left;
        for (job_set rest = batch; rest; rest &= rest - 1) {
            schedule[tree->loads.job[first_job(rest)]] = batches;
            schedule[jobs + tree->loads.job[first_job(rest)]] = node->oven;
        }
        batches += batch != 0;
    }
    int64_t value =
        incumbent_offer(tree->context->incumbent, schedule, &tree->context->contributor);
    assert(value == value_with(tree, leaf, tree->instance->objective.pursued, 0));
    (void)value;
}

/* Goes down to the child that has been laid out, unless it is cut off. */
static void enter_child(struct tree *tree) {
    struct node *child = &tree->node[tree->depth + 1];
    int64_t more = 0;
    for (int f = 0; f < tree->loads.families && more < ENDLESS / 2; f++)
        more += packing_floor(tree, child, &tree->loads.family[f], WITH_LATENESS);
    tree->work += CHILD_WORK;
    if (is_too_dear(tree, child, more))
        return;
    if (!child->left && tree->relaxed) {
        tree->found = true;
    } else if (!child->left) {
        offer_path(tree, child);
    } else if (!was_visited(tree, child) && !is_too_late(tree, *child)) {
        child->family_at = child->load_at = 0;
        tree->depth++;
        tree->nodes++;
    }
}

static void try_load(struct tree *tree, const struct node *node, int64_t family,
                     const struct possible_load *load) {
    const struct instance *instance = tree->instance;
    struct node *child = &tree->node[tree->depth + 1];
    int64_t setup = tree->relaxed ? tree->loads.floors.time[family + 1].any
                                  : instance_setup(instance, node->family, family);
    int64_t start = open_start(oven_at(instance, node->oven).calendar, node->time, setup,
                               load->release, load->duration),
            end = start + load->duration;
    if (start == ENDLESS || end > load->deadline)
        return;
    child->left = set_without(&tree->loads, node->left, load->jobs);
    child->oven = node->oven;
    child->family = family;
    child->time = end;
    child->lmax = load->due < ENDLESS ? MAX(node->lmax, end - load->due) : node->lmax;
    child->makespan = MAX(node->makespan, end);
    for (int g = 0; g <= instance->objective.pursued; g++) {
        const struct goal *goal = goal_at(&instance->objective, g);
        const int64_t *factor = goal->factor;
        child->sum[g] = node->sum[g] + factor[TERM_BATCHES] +
                        factor[TERM_OVEN_TIME] * load->duration + factor[TERM_SETUP_TIME] * setup +
                        factor[TERM_SETUP_COST] * setup_cost(instance, node->family, family);
        for (job_set jobs = tree->counts_lateness ? load->jobs : 0; jobs; jobs &= jobs - 1)
            if (is_first_piece(&tree->loads, first_job(jobs)))
                child->sum[g] += added_lateness(tree, goal, node->left, first_job(jobs), end);
    }
    for (job_set jobs = node->left & ~child->left & tree->loads.pieces; jobs; jobs &= jobs - 1)
        tree->end[first_job(jobs)] = end;
    enter_child(tree);
}

static void lay_out_oven(struct node *node, const struct instance *instance, int oven) {
    node->oven = oven;
    node->family = oven_at(instance, oven).family;
    node->time = node->family_at = node->load_at = 0;
}

/* A node's children are the loads, and last the turn to the next oven. */
static void next_child(struct tree *tree) {
    const struct loads *loads = &tree->loads;
    struct node *node = &tree->node[tree->depth];
    for (; node->family_at < loads->families; node->family_at++) {
        const struct family_loads *family = &loads->family[node->family_at];
        for (job_set jobs = node->left & family->all; jobs; jobs &= jobs - 1) {
            int end = loads->first_load[first_job(jobs) + 1];
            for (int l = MAX(node->load_at, loads->first_load[first_job(jobs)]); l < end;
                 l++, tree->work++)
                if (!(loads->load[l].jobs & ~node->left) &&
                    loads->load[l].ovens >> node->oven & 1) {
                    node->load_at = l + 1;
                    try_load(tree, node, family->family, &loads->load[l]);
                    return;
                }
        }
    }
    if (node->family_at++ > loads->families || node->oven + 1 == loads->ovens) {
        tree->depth--;
        return;
    }
    node[1] = *node;
    lay_out_oven(node + 1, tree->instance, node->oven + 1);
    enter_child(tree);
}

static void begin_search(struct tree *tree, job_set jobs) {
    tree->node[0] = (struct node){.left = jobs, .lmax = -2 * MAX_TIME};
    lay_out_oven(tree->node, tree->instance, 0);
    tree->depth = 0;
    tree->found = false;
    for (int j = 0; j < tree->loads.jobs; j++)
        tree->end[j] = -ENDLESS;
}

/* Returns whether the tree is exhausted. */
static bool explore(struct tree *tree, int64_t work) {
    int64_t until = tree->work + tree->loads.work + work;
    while (tree->depth >= 0 && !tree->found && tree->work + tree->loads.work < until &&
           tree->context->incumbent->stop == STOP_NONE)
        next_child(tree);
    return tree->depth < 0;
}

/* Drops order after order for as long as the rest still have no schedule. */
static void find_conflict(struct tree *tree) {
    job_set jobs = tree->node[0].left;
    tree->relaxed = true;
    for (int j = tree->loads.jobs - 1; j >= 0 && !incumbent_stopped(tree->context->incumbent);
         j--) {
        job_set rest = jobs & ~tree->loads.order[j];
        if (!is_first_piece(&tree->loads, j) || !rest)
            continue;
        CLEAR(tree->visits.entry, tree->visits.slots * (size_t)(VISIT_KEYS + tree->visits.figures));
        begin_search(tree, rest);
        jobs = explore(tree, TRIAL_WORK) ? rest : jobs;
    }
    for (; jobs; jobs &= jobs - 1)
        tree->conflict[tree->loads.job[first_job(jobs)]] = true;
}

static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat;
    struct tree *tree = state;
    struct incumbent *incumbent = tree->context->incumbent;
    int64_t before = tree->work + tree->loads.work;
    if (tree->status == LOADS_TOO_MANY)
        return (struct engine_step){STEP_DONE, 0};
    bool exhausted = explore(tree, work);
    if (exhausted && incumbent->best == ENDLESS)
        find_conflict(tree);
    if (exhausted)
        incumbent_raise(incumbent, incumbent->best, &tree->context->contributor);
    return (struct engine_step){exhausted ? STEP_DONE : STEP_WORKED,
                                tree->work + tree->loads.work - before};
}

static void destroy(void *state, struct engine_report *report) {
    struct tree *tree = state;
    report->sequence_nodes += tree->nodes;
    report_orders(report, tree->instance, tree->conflict,
                  tree->instance->features & FEATURE_OPENINGS ? OBSTACLE_HOURS
                                                              : OBSTACLE_DEADLINES);
    free(tree->loads.load);
    arena_free(&tree->arena);
    free(tree);
}

static void get_ready(struct tree *tree) {
    const struct objective *objective = &tree->instance->objective;
    const struct loads *loads = &tree->loads;
    struct visits *visits = &tree->visits;
    tree->counts_lmax = term_counts(objective, TERM_LMAX);
    tree->counts_makespan = term_counts(objective, TERM_MAKESPAN);
    tree->counts_lateness =
        term_counts(objective, TERM_TARDINESS) || term_counts(objective, TERM_LATE_JOBS);
    visits->figures = 2 + objective->pursued + tree->counts_lmax + tree->counts_makespan;
    size_t words = VISIT_KEYS + (size_t)visits->figures,
           bytes = engine_memory(tree->context, 0.4, VISIT_MEGABYTES);
    for (visits->slots = (size_t)16 << MIN(loads->jobs, 24);
         visits->slots > 16 && visits->slots * words * sizeof(int64_t) > bytes;)
        visits->slots /= 2;
    TAKE(&tree->arena, visits->entry, visits->slots * words);
    for (int j = 0; j < loads->jobs; j++) {
        const struct job *job = &tree->instance->job[loads->job[j]];
        tree->soonest[loads->ovens][j] = ENDLESS;
        for (int k = loads->ovens - 1; k >= 0; k--) {
            int64_t end =
                may_use(tree->instance, loads->job[j], k)
                    ? soonest_end(&loads->floors, k, 0, job->family, job->release, job->duration)
                    : ENDLESS;
            tree->soonest[k][j] = MIN(end, tree->soonest[k + 1][j]);
        }
    }
    begin_search(tree, UINT64_MAX >> (SET_JOBS - loads->jobs));
}

static void *create(struct engine_context *context) {
    struct tree *tree = calloc(1, sizeof *tree);
    if (!tree)
        return NULL;
    tree->context = context;
    tree->instance = context->instance;
    if ((tree->status = loads_init(&tree->loads, context, &tree->arena)) == LOADS_LISTED)
        get_ready(tree);
    if (tree->status != LOADS_NO_MEMORY && !tree->arena.failed)
        return tree;
    destroy(tree, &(struct engine_report){0});
    return NULL;
}

static struct claim claim(const struct engine_context *context) {
    const struct instance *instance = context->instance;
    bool fits = instance->jobs <= SET_JOBS && oven_count(instance) <= SET_OVENS;
    return (struct claim){.share = !fits                               ? 0
                                   : instance->jobs <= FULL_SHARE_JOBS ? 8
                                                                       : 1,
                          .seats = 1};
}

const struct engine shop_tree_engine = {.name = "sequence",
                                        .stage = STAGE_MAIN,
                                        .methods =
                                            METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_SEQUENCE),
                                        .proof = BOUNDS_WITHOUT_PROOF,
                                        .supports = is_shop,
                                        .claim = claim,
                                        .create = create,
                                        .step = step,
                                        .destroy = destroy};
