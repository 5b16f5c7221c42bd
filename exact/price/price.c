#include "exact/price/price.h"

#include "exact/price/branch.h"
#include "exact/price/tree.h"

/* The share of its pivots that a worker may spend in dives. A tree too large to finish needs more.
 */
#define LARGE_DIVE_SHARE 0.5
#define DIVE_SHARE 0.1

struct worker {
    struct price *price;
    int number;
    bool ready;
    bool stuck; /* it holds a node that it could not finish, and must take no other */
    struct master master;
    struct brancher brancher;
    struct node next; /* the child that it goes on with, if it has a path */
    int64_t dive_pivots;
};

struct price {
    struct incumbent *incumbent;
    struct proof *proof;
    unsigned rules;
    struct tree tree;
    struct pseudo_costs costs;
    _Atomic int64_t nodes;
    int workers;
    struct worker worker[];
};

struct price *price_new(struct incumbent *incumbent, struct proof *proof, unsigned rules,
                        int workers, size_t budget) {
    struct price *price = calloc(1, sizeof *price + (size_t)workers * sizeof *price->worker);
    if (!price)
        return NULL;
    price->incumbent = incumbent;
    price->proof = proof;
    price->rules = proof->sink ? rules & ~(unsigned)RULE_NODE_FILTER : rules;
    price->workers = workers;
    if (!tree_init(&price->tree, incumbent, workers, budget)) {
        price_free(price);
        return NULL;
    }
    return price;
}

void price_free(struct price *price) {
    if (!price)
        return;
    for (int w = 0; w < price->workers; w++) {
        node_drop(&price->worker[w].next);
        master_release(&price->worker[w].master);
        free(price->worker[w].brancher.candidate);
    }
    tree_release(&price->tree);
    free(price);
}

int64_t price_nodes(const struct price *price) {
    return price->nodes;
}

static void report_bound(void *context) {
    struct worker *worker = context;
    tree_report(&worker->price->tree, worker->number, worker->master.bound);
}

static bool get_ready(struct price *price, int number) {
    struct worker *worker = &price->worker[number];
    worker->price = price;
    worker->number = number;
    worker->brancher.costs = &price->costs;
    worker->ready = master_init(&worker->master, price->incumbent, price->proof, price->rules);
    worker->master.on_bound = report_bound;
    worker->master.context = worker;
    return worker->ready;
}

/* The root starts with the best schedule's batches and each job alone. A schedule would be a very
 * degenerate basis, with wild duals. So each job may at first go uncovered for the price of its
 * area, and those prices rise as in an auction until every job is covered. */
static void load_root(struct master *master) {
    struct lp *lp = &master->lp;
    lp_clear(lp);
    incumbent_copy(master->incumbent, master->hint.leader);
    master_add_schedule(master, master->hint.leader);
    const struct problem *problem = master->problem;
    for (int j = 0; j < problem->jobs && !lp->failed; j++) {
        lp_add_column(lp, &j, 1);
        double area = (double)problem->duration[j] / lp->unit * (double)problem->size[j] /
                      (double)problem->capacity;
        lp->row[j].cap = area + 1e-3;
    }
    lp_add_row(lp, ROW_TIME, (struct decision){.job = master->problem->jobs - 1}, 0);
}

static bool load(struct master *master, const struct node *node) {
    if ((master->rules & RULE_NODE_FILTER) && !filter_windows(master))
        return false;
    if (!node->snapshot) {
        load_root(master);
    } else {
        snapshot_restore(node->snapshot, master);
        if (node->path->decision.kind == DECIDE_COUNT)
            lp_add_row(&master->lp, ROW_COUNT, node->path->decision, node->path->node);
    }
    master_ban(master);
    return true;
}

/* Queues one child. The worker keeps the more promising, as going deep is what finds schedules. */
static bool make_children(struct worker *worker, const struct branching *branching) {
    struct master *master = &worker->master;
    struct snapshot *snapshot = snapshot_take(master);
    if (!snapshot)
        return false;
    int64_t first = proof_split(master->proof, path_node(master->path), &branching->decision);
    bool ok = true, better = branching->estimate[1] <= branching->estimate[0];
    for (int side = 0; side < 2 && ok; side++) {
        struct decision decision = branching->decision;
        decision.above = side;
        struct node child = {path_extend(master->path, first + side, decision), snapshot,
                             master->bound, branching->estimate[side]};
        snapshot->users++;
        double lowest = (double)master->incumbent->bound, best = (double)master->incumbent->best;
        if (child.path && side == better && child.estimate < (lowest + best) / 2)
            worker->next = child;
        else if (!(ok = child.path && tree_push(&worker->price->tree, child)))
            node_drop(&child);
    }
    snapshot_drop(snapshot);
    return ok;
}

static void maybe_dive(struct worker *worker) {
    struct master *master = &worker->master;
    double share = master->lp.engine == &clp_simplex ? LARGE_DIVE_SHARE : DIVE_SHARE;
    int64_t before = master->lp.pivots;
    if (!(master->rules & RULE_DIVE) || (double)worker->dive_pivots > share * (double)before)
        return;
    dive(master);
    worker->dive_pivots += master->lp.pivots - before + master->problem->jobs;
}

/* False if the node is neither closed nor split, so that its bound has to stay in hand. */
static bool finish_node(struct worker *worker, const struct node *node) {
    struct master *master = &worker->master;
    if (master->bound >= master->incumbent->best || !load(master, node))
        return true;
    struct branching branching;
    enum verdict verdict = SOLVE_AGAIN;
    while (verdict == SOLVE_AGAIN) {
        enum outcome outcome = master_solve(master);
        if (outcome != NODE_OPEN)
            return outcome == NODE_CLOSED;
        dive_round(master);
        if (master->bound >= master->incumbent->best)
            return true;
        verdict = branch_choose(&worker->brancher, master, &branching);
    }
    if (verdict == ALL_FIXED) {
        certificate_for_fixed(master);
        return master->bound >= master->incumbent->best;
    }
    master->failed |= !make_children(worker, &branching);
    if (!master->failed)
        maybe_dive(worker);
    return !master->failed;
}

bool price_step(struct price *price, int number) {
    struct worker *worker = &price->worker[number];
    struct master *master = &worker->master;
    if (worker->stuck)
        return false;
    struct node node = worker->next;
    worker->next = (struct node){0};
    if (!node.path && !tree_pop(&price->tree, number, &node)) {
        tree_report(&price->tree, number, ENDLESS);
        return false;
    }
    bool finished = false;
    if (worker->ready || get_ready(price, number)) {
        if (node.path)
            node.path->users++;
        master_enter(master, node.path, node.bound);
        finished = finish_node(worker, &node);
        price->nodes++;
    }
    node_drop(&node);
    if (finished)
        tree_report(&price->tree, number, worker->next.path ? worker->next.bound : ENDLESS);
    if (!worker->ready || master->failed || master->lp.failed || master->pricing.failed)
        incumbent_stop(price->incumbent, STOP_MEMORY);
    else if (!finished && !incumbent_stopped(price->incumbent))
        incumbent_stop(price->incumbent, STOP_EXHAUSTED);
    worker->stuck = !finished;
    return true;
}
