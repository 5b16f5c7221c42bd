/* The bounds and dominance rules that prune the sequence tree.
 *
 * Two sound dominance rules can together cut off every solution. These cannot, because at each node
 * that has a feasible completion, one completion passes them all:
 *
 * - If may_lead forbids anything at the node, then no feasible batch there waits for a release, so
 * leaves_a_gap forbids nothing. Take a completion in which each family's most urgent job comes
 * soonest.
 * - Otherwise take a completion with the least sum of completion times.
 *
 * Among such completions, choose the one whose next batch is fullest and has the most urgent jobs.
 */
#include "exact/sequence/tree.h"

#include "core/rules.h"

enum { NODE_FILTERED_JOBS = 24 };

/* Schutten's Theorem 3 for single jobs: from a job's deadline on, its family alone would leave the
 * oven idle for as long as a setup, unless it is set up anew. */
void find_apart(struct decision_tree *tree) {
    struct keyed *by_release = tree->relaxation->order;
    for (int j = 0; j < tree->jobs; j++)
        by_release[j] = (struct keyed){tree->job[j].release, j};
    keyed_sort(by_release, tree->jobs);
    for (int j = 0; j < tree->jobs; j++) {
        const struct window *job = &tree->job[j];
        int64_t *const *entry = tree->job_set.machine->entry;
        int64_t apart =
            job->deadline + MAX(MAX(entry[FORWARD][job->family], entry[BACKWARD][job->family]), 1);
        for (int at = 0; at < tree->jobs && by_release[at].key < apart; at++, tree->effort++) {
            const struct window *other = &tree->job[by_release[at].index];
            if (other->family == job->family && other->deadline > job->deadline)
                apart += MIN(other->duration, other->deadline - job->deadline);
        }
        tree->apart[j] = tree->rules & RULE_SETUP_JOBS ? apart : ENDLESS;
    }
}

/* The shortest setups into the runs of one family that some jobs need, and out of them. */
struct runs {
    int64_t entries, exits, longest_exit;
};

static void add_run(struct runs *runs, const struct machine *machine, int family, bool enters) {
    runs->entries += enters ? machine->entry[FORWARD][family] : 0;
    runs->exits += machine->entry[BACKWARD][family];
    runs->longest_exit = MAX(runs->longest_exit, machine->entry[BACKWARD][family]);
}

/* A run is a series of batches of one family, with a setup before it. A job opens a new run if it
 * is the first of its family, or if it is released too late to share a run with the job that opened
 * the last. Returns the setups of all runs so far. */
static int64_t count_run(struct decision_tree *tree, struct runs *runs, int j) {
    int family = tree->job[j].family;
    bool first = !tree->job_set.has[family];
    if (first || tree->job[j].release >= tree->resets[family]) {
        if (first || tree->resets[family] > -ENDLESS)
            add_run(runs, tree->job_set.machine, family, true);
        tree->resets[family] = tree->apart[j];
    }
    return MAX(runs->entries, runs->exits - runs->longest_exit);
}

/* Kosch's cumulative relaxation (3.38): by each deadline, the oven needs time for the batches and
 * setups of all the jobs that are due. It ignores releases, which the preemptive bound at the root
 * has dealt with. */
bool node_survey(struct decision_tree *tree, struct node *node) {
    struct job_set *job_set = &tree->job_set;
    const struct machine *machine = job_set->machine;
    bool cold = node->oven.family == machine->families, sums = tree->rules & RULE_CUMULATIVE;
    int64_t deadline = -ENDLESS, setup_jobs = 0, effort = job_set->effort;
    node->next_release = node->soonest.time = ENDLESS;
    node->fresh = true;
    job_set_clear(job_set);
    if (!cold) {
        job_set_add_family(job_set, node->oven.family);
        tree->resets[node->oven.family] = -ENDLESS;
    }
    struct runs runs = {0};
    if (machine->least && !cold)
        add_run(&runs, machine, node->oven.family, false);
    int j = tree->next[tree->jobs];
    for (; j != tree->jobs; j = tree->next[j]) {
        const struct window *job = &tree->job[j];
        if (machine->least && !cold)
            setup_jobs = count_run(tree, &runs, j);
        job_set_add(job_set, job);
        deadline = MAX(deadline, tree->limit[j].deadline);
        int64_t setups =
            cold ? 0 : setups_from(&job_set->families, machine, FORWARD, node->oven.family);
        if (node->oven.time + (sums ? job_set->work + MAX(setups, setup_jobs) : 0) > deadline)
            break;
        struct oven alone = after_alone(tree->matrix, node->oven, job);
        node->fresh &= alone.time == job->release + job->duration;
        if (alone.time < node->soonest.time && is_removable(tree->matrix, job))
            node->soonest = alone;
        if (job->release > node->oven.time)
            node->next_release = MIN(node->next_release, job->release);
    }
    tree->effort += 10 + 2 * (job_set->effort - effort);
    return j == tree->jobs;
}

bool node_filter(struct decision_tree *tree, struct node *node) {
    struct filter *filter = tree->filter;
    struct window window[NODE_FILTERED_JOBS];
    int count = 0;
    for (int j = tree->next[tree->jobs]; j != tree->jobs && count < NODE_FILTERED_JOBS;
         j = tree->next[j]) {
        struct window *own = &window[count++];
        *own = tree->job[j];
        int64_t ready =
            node->oven.time + least_setup(filter->machine, FORWARD, node->oven.family, own->family);
        own->release = MAX(tree->limit[j].release, ready);
        own->deadline = tree->limit[j].deadline;
    }
    int64_t effort = filter->job_set.effort;
    bool open = filter_run(filter, window, count);
    tree->filter_cost = filter->job_set.effort - effort + count;
    tree->effort += tree->filter_cost;
    node->filtered = true;
    for (int w = 0, j = tree->next[tree->jobs];
         open && w < count && tree->trailed < tree->trail_room; w++, j = tree->next[j]) {
        tree->trail[tree->trailed++] = (struct undo){j, tree->limit[j]};
        tree->limit[j] = (struct limits){window[w].release, window[w].deadline};
    }
    return open;
}

/* Whether the most urgent job of all could as well run just before a batch of its family, or just
 * after the last: all that it then delays would have ended before it anyway. */
static bool gives_way(const struct decision_tree *tree, const struct node *node, int family) {
    const struct window *urgent = &tree->job[tree->next[tree->jobs]];
    int64_t ready = ready_for(tree->matrix, node->oven, urgent->family);
    return (urgent->family == family || urgent->family == node->oven.family) &&
           urgent->level == SOLO && urgent->release <= ready &&
           is_gatherable(tree->matrix, urgent->family) &&
           setup_time(tree->matrix, urgent->family, urgent->family) == 0;
}

/* If all that could run before a family's most urgent job is released, a batch without that job
 * can go and follow it. With no releases and one family this is Jackson's rule, Kosch's (3.37). */
bool may_lead(const struct decision_tree *tree, const struct node *node, int job) {
    int family = tree->job[job].family, urgent = tree->next[tree->jobs];
    if (!(tree->rules & RULE_DOMINANCE) || urgent == job)
        return true;
    if (gives_way(tree, node, family))
        return false;
    if (!is_gatherable(tree->matrix, family))
        return true;
    while (tree->job[urgent].family != family)
        urgent = tree->next[urgent];
    return urgent == job ||
           node->next_release <= tree->job[urgent].deadline - tree->job[urgent].duration;
}

bool leaves_a_gap(const struct decision_tree *tree, const struct node *node,
                  const struct load *load, struct oven after) {
    return (tree->rules & RULE_DOMINANCE) && load->start > load->ready &&
           node->soonest.time < ENDLESS && after.time < load->start + load->duration &&
           ready_for(tree->matrix, after, load->family) <= load->start;
}

/* Whether the job, which could join the load, could take the place of a less urgent one that would
 * fit wherever it does. */
static bool displaces(const struct decision_tree *tree, const struct load *load, int j) {
    const struct window *job = &tree->job[j];
    int64_t room = tree->job_set.machine->capacity - load->size;
    for (int m = tree->loads - 1; m >= load->first && tree->loaded[m] > j; m--) {
        const struct window *own = &tree->job[tree->loaded[m]];
        if (own->duration <= job->duration && own->size <= job->size &&
            job->size <= own->size + room)
            return true;
    }
    return false;
}

bool is_dominated(struct decision_tree *tree, const struct node *node, const struct load *load) {
    if (!(tree->rules & RULE_DOMINANCE))
        return false;
    /* A job that runs alone, and at once, can only be displaced by a more urgent one. */
    int leader = tree->loaded[load->first];
    int end = tree->job[leader].level == SOLO && load->start == load->ready ? leader : tree->jobs;
    for (int j = tree->next[tree->jobs]; j < end; j = tree->next[j], tree->effort++) {
        const struct window *job = &tree->job[j];
        if (job->release > load->start)
            continue;
        bool removable = is_removable(tree->matrix, job);
        if (removable && leaves_a_gap(tree, node, load, after_alone(tree->matrix, node->oven, job)))
            return true;
        if (job->family != load->family || job->duration > load->duration)
            continue;
        /* Kosch's (3.57), with the strict inequality that it needs. */
        if ((removable && load->size + job->size <= tree->job_set.machine->capacity) ||
            displaces(tree, load, j))
            return true;
    }
    return false;
}
