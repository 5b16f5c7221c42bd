#include "exact/sequence/tree.h"

#include "core/rules.h"

/* In units of effort, which take a few nanoseconds each. */
enum { LOOK_EVERY = 20000, FILTER_CREDIT = 300000, CREDIT_A_JOB = 6000, TRAIL_A_JOB = 64 };
/* Under RULE_WINDOWS_AT_NODES every node is filtered until a credit of effort is used up. After
 * that, a node is filtered only once its subtree has cost `patience` times as much as filtering
 * does. Patience falls when the filters refute a node, and rises when they do not. */
enum { LEAST_PATIENCE = 2, MOST_PATIENCE = 40 };

void decision_tree_take(struct decision_tree *tree, struct relaxation *relaxation, int most,
                        size_t memory, struct arena *arena) {
    *tree =
        (struct decision_tree){.relaxation = relaxation,
                               .filter = relaxation->filter,
                               .rules = relaxation->rules,
                               .nogoods.most_bytes = memory,
                               .patience = LEAST_PATIENCE,
                               .trail_room = TRAIL_A_JOB * most,
                               .credit = FILTER_CREDIT + CREDIT_A_JOB * MIN(most, FILTERED_JOBS)};
    job_set_take(&tree->job_set, relaxation->machine, arena);
    TAKE(arena, tree->job, most);
    TAKE(arena, tree->given, most);
    TAKE(arena, tree->apart, most);
    TAKE(arena, tree->resets, relaxation->machine->families);
    TAKE(arena, tree->next, most + 1);
    TAKE(arena, tree->previous, most + 1);
    TAKE(arena, tree->left, most / 64 + 1);
    TAKE(arena, tree->loaded, most);
    TAKE(arena, tree->limit, most);
    TAKE(arena, tree->trail, tree->trail_room);
}

void decision_tree_release(struct decision_tree *tree) {
    nogoods_reset(&tree->nogoods, NULL, 0);
}

void decision_tree_forget(struct decision_tree *tree, const struct setup_matrix *matrix, int jobs) {
    tree->matrix = matrix;
    tree->jobs = jobs;
    nogoods_reset(&tree->nogoods, matrix, jobs);
}

static void toggle(struct decision_tree *tree, int job) {
    uint64_t given = (uint64_t)tree->given[job];
    tree->left[given / 64] ^= UINT64_C(1) << given % 64;
    tree->hash ^= random_next(&given);
}

bool decision_tree_set_target(struct decision_tree *tree, struct window *window, int64_t target) {
    int jobs = tree->jobs;
    int64_t effort = tree->filter->job_set.effort;
    bool open = relaxation_narrow(tree->relaxation, window, jobs);
    tree->effort += tree->filter->job_set.effort - effort + jobs;
    struct keyed *order = tree->relaxation->order;
    for (int j = 0; j < jobs; j++)
        order[j] = (struct keyed){window[j].deadline, j};
    keyed_sort(order, jobs);
    tree->target = target;
    tree->all_removable = true;
    tree->hash = 0;
    CLEAR(tree->left, jobs / 64 + 1);
    for (int j = 0; j <= jobs; j++) {
        tree->next[j] = j < jobs ? j + 1 : 0;
        tree->previous[j] = j > 0 ? j - 1 : jobs;
    }
    for (int j = 0; j < jobs; j++) {
        const struct window *job = &window[tree->given[j] = order[j].index];
        tree->job[j] = *job;
        tree->limit[j] = (struct limits){job->release, job->deadline};
        tree->all_removable &= is_removable(tree->matrix, job);
        toggle(tree, j);
    }
    if (open && tree->matrix->setup)
        find_apart(tree);
    return open;
}

static bool gives_up(struct decision_tree *tree) {
    if (tree->effort >= tree->next_look) {
        struct incumbent *incumbent = tree->filter->incumbent;
        tree->next_look = tree->effort + LOOK_EVERY;
        tree->gave_up |= tree->effort >= tree->last_effort || incumbent->best <= tree->target ||
                         incumbent_stopped(incumbent);
    }
    return tree->gave_up;
}

static enum answer visit(struct decision_tree *tree, struct oven oven, int depth);

static enum answer run_load(struct decision_tree *tree, const struct node *node,
                            const struct load *load) {
    if (load->start < load->earliest || load->size <= load->must_exceed ||
        is_dominated(tree, node, load))
        return REFUTED;
    enum answer answer =
        visit(tree, (struct oven){load->start + load->duration, load->family}, node->depth + 1);
    for (int m = load->first; answer == FOUND && m < tree->loads; m++)
        tree->place[tree->given[tree->loaded[m]]] = node->depth;
    return answer;
}

static enum answer load_job(struct decision_tree *tree, const struct node *node, struct load load,
                            int j);

/* Tries each job after this one as the next of the load. The fuller loads come first. */
static enum answer load_more(struct decision_tree *tree, const struct node *node, struct load *load,
                             int last) {
    int64_t capacity = tree->job_set.machine->capacity, offered = 0;
    for (int j = tree->next[last]; j != tree->jobs; j = tree->next[j], tree->effort += 2) {
        const struct window *job = &tree->job[j];
        offered += job->family == load->family && job->release <= load->deadline ? job->size : 0;
    }
    for (int j = tree->next[last]; j != tree->jobs && load->size + offered > load->must_exceed;
         j = tree->next[j]) {
        const struct window *job = &tree->job[j];
        if (job->family != load->family || job->release > load->deadline)
            continue;
        offered -= job->size;
        if (load->size + job->size > capacity)
            continue;
        enum answer answer = load_job(tree, node, *load, j);
        if (answer != REFUTED)
            return answer;
        if ((tree->rules & RULE_DOMINANCE) && job->release <= load->start &&
            job->duration <= load->duration && is_removable(tree->matrix, job))
            load->must_exceed = MAX(load->must_exceed, capacity - job->size);
    }
    return REFUTED;
}

static enum answer load_job(struct decision_tree *tree, const struct node *node, struct load load,
                            int j) {
    const struct window *job = &tree->job[j];
    load.start = MAX(load.start, job->release);
    load.duration = MAX(load.duration, job->duration);
    load.size += job->size;
    load.deadline = MIN(load.deadline, tree->limit[j].deadline);
    load.earliest = MAX(load.earliest, tree->limit[j].release);
    assert(job->family == load.family && load.size <= tree->job_set.machine->capacity);
    tree->effort += 3;
    if (MAX(load.start, load.earliest) + load.duration > load.deadline ||
        leaves_a_gap(tree, node, &load, node->soonest))
        return REFUTED;
    if (gives_up(tree))
        return UNDECIDED;
    tree->next[tree->previous[j]] = tree->next[j];
    tree->previous[tree->next[j]] = tree->previous[j];
    tree->loaded[tree->loads++] = j;
    toggle(tree, j);
    enum answer answer = job->level == SOLO ? REFUTED : load_more(tree, node, &load, j);
    if (answer == REFUTED)
        answer = run_load(tree, node, &load);
    toggle(tree, j);
    tree->loads--;
    tree->next[tree->previous[j]] = tree->previous[tree->next[j]] = j;
    return answer;
}

/* A filter that refutes a node may well refute its parent too, so that one need not wait. */
static bool survives_filter(struct decision_tree *tree, struct node *node) {
    int64_t heavy = tree->patience * tree->filter_cost;
    if (node->filtered || !(tree->rules & RULE_WINDOWS_AT_NODES) ||
        !(tree->rules & WINDOW_FILTERS) ||
        (tree->credit <= 0 && tree->effort - MAX(node->effort, tree->last_filtered) <= heavy))
        return true;
    bool open = node_filter(tree, node);
    tree->credit -= tree->filter_cost;
    tree->patience =
        open ? MIN(tree->patience + 1, MOST_PATIENCE) : MAX(tree->patience - 1, LEAST_PATIENCE);
    tree->last_filtered = open ? tree->effort : 0;
    return open;
}

static bool waits_in_vain(const struct decision_tree *tree, const struct node *node,
                          const struct window *job) {
    struct load load = {
        .family = job->family, .ready = -1, .start = job->release, .duration = job->duration};
    return leaves_a_gap(tree, node, &load, node->soonest);
}

/* Each batch has a leader, its most urgent job. The jobs before that one have to wait for it. */
static enum answer try_leaders(struct decision_tree *tree, struct node *node, bool stays) {
    int64_t latest = ENDLESS;
    for (int j = tree->next[tree->jobs]; j != tree->jobs && latest >= node->oven.time;
         j = tree->next[j], tree->effort++) {
        const struct window *job = &tree->job[j];
        int64_t ready = ready_for(tree->matrix, node->oven, job->family);
        if ((job->family == node->oven.family && job->release <= ready) == stays &&
            (job->release <= ready || !waits_in_vain(tree, node, job)) &&
            after_alone(tree->matrix, node->oven, job).time <= latest && may_lead(tree, node, j)) {
            if ((node->refuted = !survives_filter(tree, node)))
                return REFUTED;
            struct load load = {tree->loads, job->family, ready, ready, 0, 0, latest, 0, -1};
            enum answer answer = load_job(tree, node, load, j);
            if (answer != REFUTED)
                return answer;
        }
        latest = MIN(latest, tree->limit[j].deadline - job->duration);
    }
    return REFUTED;
}

static enum answer visit(struct decision_tree *tree, struct oven oven, int depth) {
    if (tree->loads == tree->jobs)
        return FOUND;
    struct node node = {.oven = oven, .depth = depth, .effort = tree->effort};
    struct state state = {tree->left, tree->hash, oven, tree->target};
    bool remembers = depth > 0 && (tree->rules & RULE_MEMORY);
    assert(depth <= tree->loads && tree->next[tree->jobs] != tree->jobs);
    tree->nodes++;
    tree->effort += 20;
    if ((remembers && nogoods_covers(&tree->nogoods, &state)) || !node_survey(tree, &node)) {
        tree->backtracks++;
        return REFUTED;
    }
    int mark = tree->trailed;
    /* Batches of the oven's present family are tried first. They need no setup, so they reach each
     * set of remaining jobs at an early time, and that nogood covers the slower ways to the same
     * set. */
    enum answer answer = try_leaders(tree, &node, true);
    if (answer == REFUTED && !node.refuted)
        answer = try_leaders(tree, &node, false);
    while (tree->trailed > mark) {
        const struct undo *undo = &tree->trail[--tree->trailed];
        tree->limit[undo->job] = undo->old;
    }
    if (answer != REFUTED)
        return answer;
    tree->backtracks++;
    if (remembers)
        nogoods_add(&tree->nogoods, &state);
    /* If none of the remaining jobs had to wait for the oven, they fail whatever runs before them,
     * which refutes the root. UNDECIDED unwinds the search. */
    tree->hopeless = node.fresh && tree->all_removable && (tree->rules & RULE_DOMINANCE);
    return tree->hopeless ? UNDECIDED : REFUTED;
}

enum answer decision_tree_search(struct decision_tree *tree, int64_t effort, int *place) {
    tree->place = place;
    tree->gave_up = tree->hopeless = false;
    tree->last_effort = tree->effort + effort;
    enum answer answer = visit(tree, (struct oven){0, tree->matrix->families}, 0);
    assert(tree->loads == 0 && tree->trailed == 0); /* every change has been taken back */
    return tree->hopeless ? REFUTED : answer;
}
