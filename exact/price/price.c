/* Branch-and-price for a plain problem. Each seat takes an open node, generates columns until its
 * LP is solved (master.h), and closes it or splits it (branch.h). The least bound of all open nodes
 * is the incumbent's (tree.h). Every bound and split goes into the proof. */

#include "exact/engines.h"

#include "exact/price/branch.h"
#include "exact/price/tree.h"

/* The share of its pivots that a seat may spend in dives. A tree too large to finish needs more.
 */
#define LARGE_DIVE_SHARE 0.5
#define DIVE_SHARE 0.1
/* The engine's share of the work, where little comes of it but the root's bound. */
#define ROOT_SHARE 0.25

enum { LARGE_KINDS = 700, NODE_MEGABYTES = 256, NODE_WORK_A_JOB = 500 };

struct seat {
    struct price *price;
    int number;
    bool ready;
    enum task {
        TAKING,   /* its next node */
        ROUGHING, /* the root, before a simplex takes over */
        SOLVING,  /* the master's */
        DIVING,   /* from that node's LP, now that it has been split */

        STUCK /* on a node that it could neither close nor split, whose bound stands */
    } task;
    struct master master;
    struct brancher brancher;
    struct node next; /* the child that it goes on with, if it has a path */
    int64_t dive_pivots;
};

struct price {
    struct engine_context *context;
    struct tree tree;
    struct pseudo_costs costs;
    _Atomic int64_t nodes;
    int seats;
    struct seat seat[];
};

static void destroy(void *state, struct engine_report *report) {
    struct price *price = state;
    report->price_nodes += price->nodes;
    for (struct seat *seat = price->seat; seat < price->seat + price->seats; seat++) {
        /* If it has paused, it may have a bound that it has not reported. */
        if (seat->task == SOLVING || seat->task == ROUGHING)
            certificate_commit(&seat->master);
        node_drop(&seat->next);
        master_release(&seat->master);
        free(seat->brancher.candidate);
    }
    tree_release(&price->tree);
    free(price);
}

/* The incumbent holds a schedule, and a bound that the proof has at its root. */
static void *create(struct engine_context *context) {
    struct price *price = calloc(1, sizeof *price + (size_t)context->threads * sizeof *price->seat);
    if (!price)
        return NULL;
    price->context = context;
    price->seats = context->threads;
    for (int number = 0; number < price->seats; number++)
        price->seat[number] = (struct seat){.price = price, .number = number};
    if (tree_init(&price->tree, context, price->seats,
                  engine_memory(context, 1.0 / 3, NODE_MEGABYTES)))
        return price;
    destroy(price, &(struct engine_report){0});
    return NULL;
}

static void report_bound(void *context) {
    struct seat *seat = context;
    tree_report(&seat->price->tree, seat->number, seat->master.bound);
}

/* A seat that is never used takes no memory. */
static bool get_ready(struct seat *seat) {
    struct price *price = seat->price;
    seat->brancher.costs = &price->costs;
    seat->ready = master_init(&seat->master, price->context);
    seat->master.on_bound = report_bound;
    seat->master.context = seat;
    return seat->ready;
}

static bool is_worth_roughing(const struct master *master, bool merged) {
    return (master->rules & RULE_LAGRANGIAN) &&
           (merged ? master->merged : master->apart).count >= LEAST_ROUGH_KINDS;
}

static bool load(struct master *master, const struct node *node) {
    bool merged = master->merged.count < master->apart.count &&
                  (node->snapshot ? node->snapshot->merged : !node->copies_apart);
    /* The filter would tell copies apart. */
    if ((master->rules & RULE_NODE_FILTER) && !merged && !filter_windows(master))
        return false;
    if (!node->snapshot) {
        root_load(master, merged, is_worth_roughing(master, merged) && !node->path);
    } else {
        snapshot_restore(node->snapshot, master);
        if (node->path->decision.kind == DECIDE_COUNT)
            lp_add_row(&master->lp, ROW_COUNT, node->path->decision, node->path->node);
    }
    master_ban(master);
    return true;
}

/* Queues one child. The seat keeps the more promising, as going deep is what finds schedules. That
 * does not hold while copies share a row, since whole counts then make no schedule. */
static bool make_children(struct seat *seat, const struct branching *branching) {
    struct master *master = &seat->master;
    struct snapshot *snapshot = snapshot_take(master);
    if (!snapshot)
        return false;
    int64_t first = proof_split(master->proof, path_node(master->path), &branching->decision);
    bool ok = true, better = branching->estimate[1] <= branching->estimate[0];
    for (int side = 0; side < 2 && ok; side++) {
        struct decision decision = branching->decision;
        decision.above = side;
        struct node child = {path_extend(master->path, first + side, decision), snapshot,
                             master->bound, branching->estimate[side], false};
        snapshot->users++;
        double lowest = (double)master->incumbent->bound, best = (double)master->incumbent->best;
        if (child.path && !lp_is_merged(&master->lp) && side == better &&
            child.estimate < (lowest + best) / 2)
            seat->next = child;
        else if (!(ok = child.path && tree_push(&seat->price->tree, child)))
            node_drop(&child);
    }
    snapshot_drop(snapshot);
    return ok;
}

/* Queues the node in hand again, for an LP with a row for each job. Most often a dive has closed it
 * by the time that it is taken. */
static bool queue_apart(struct seat *seat) {
    struct master *master = &seat->master;
    struct node node = {master->path, NULL, master->bound, INFINITY, true};
    if (node.path)
        node.path->users++;
    if (tree_push(&seat->price->tree, node))
        return true;
    node_drop(&node);
    return false;
}

static bool wants_dive(const struct seat *seat) {
    const struct master *master = &seat->master;
    bool large = master->lp.method == &clp_simplex && !lp_is_merged(&master->lp);
    double share = large ? LARGE_DIVE_SHARE : DIVE_SHARE;
    return (master->rules & RULE_DIVE) &&
           (double)seat->dive_pivots <= share * (double)master->lp.pivots;
}

static enum task dive_if(struct seat *seat, bool wanted) {
    if (wanted)
        dive_begin(&seat->master);
    return seat->master.failed ? STUCK : wanted ? DIVING : TAKING;
}

/* For a node that is too large for a simplex. */
static enum task set_aside(struct seat *seat) {
    tree_set_aside(&seat->price->tree, seat->master.bound);
    return TAKING;
}

/* Each of the next three does its task until the master's work has reached `until`, and returns the
 * next task. */

static enum task rough(struct seat *seat, int64_t until) {
    struct master *master = &seat->master;
    while (root_refine(master))
        if (master_work(master) >= until)
            return ROUGHING;
    certificate_commit(master);
    if (master->bound >= master->incumbent->best)
        return TAKING;
    if (master->lp.kinds->count > SIMPLEX_MOST_KINDS || incumbent_stopped(master->incumbent))
        return set_aside(seat);
    root_hand_over(master);
    return SOLVING;
}

static enum task solve(struct seat *seat, int64_t until) {
    struct master *master = &seat->master;
    enum outcome outcome = master_solve(master, until);
    if (outcome != NODE_OPEN)
        return outcome == NODE_PAUSED ? SOLVING : outcome == NODE_CLOSED ? TAKING : STUCK;
    dive_round(master);
    if (master->bound >= master->incumbent->best)
        return TAKING;
    struct branching branching;
    switch (branch_choose(&seat->brancher, master, &branching)) {
    case SOLVE_AGAIN:
        return SOLVING;
    case TELL_COPIES_APART:
        master->failed |= !queue_apart(seat);
        return dive_if(seat, master->rules & RULE_DIVE);
    case ALL_FIXED:
        certificate_for_fixed(master);
        return master->bound >= master->incumbent->best ? TAKING : STUCK;
    case BRANCH:
        break;
    }
    master->failed |= !make_children(seat, &branching);
    return dive_if(seat, wants_dive(seat));
}

static enum task dive(struct seat *seat, int64_t until) {
    struct master *master = &seat->master;
    int64_t before = master->lp.pivots;
    bool goes_on;
    while ((goes_on = dive_step(master)) && master_work(master) < until)
        continue;
    seat->dive_pivots += master->lp.pivots - before + (goes_on ? 0 : master->lp.kinds->count);
    return goes_on ? DIVING : TAKING;
}

/* Takes over the node. */
static enum task enter(struct seat *seat, struct node node) {
    struct master *master = &seat->master;
    if (node.path)
        node.path->users++;
    master_enter(master, node.path, node.bound);
    bool open = master->bound < master->incumbent->best;
    bool too_large = open && node.copies_apart && master->problem->jobs > SIMPLEX_MOST_KINDS;
    open = open && !too_large && load(master, &node);
    node_drop(&node);
    if (too_large)
        return set_aside(seat);
    master->lp.work += NODE_WORK_A_JOB * master->merged.count + 20 * master->problem->jobs;
    seat->price->nodes++;
    return !open ? TAKING : lp_is_rough(&master->lp) ? ROUGHING : SOLVING;
}

/* False if there is no node to take. */
static bool do_task(struct seat *seat, int64_t until) {
    struct master *master = &seat->master;
    struct tree *tree = &seat->price->tree;
    if (seat->task == TAKING) {
        struct node node = seat->next;
        seat->next = (struct node){0};
        if (!node.path && !tree_pop(tree, seat->number, &node)) {
            tree_report(tree, seat->number, ENDLESS);
            return false;
        }
        if (seat->ready || get_ready(seat)) {
            seat->task = enter(seat, node);
        } else {
            node_drop(&node);
            seat->task = STUCK;
        }
    } else {
        assert(seat->task != STUCK);
        seat->task = (seat->task == ROUGHING  ? rough
                      : seat->task == SOLVING ? solve
                                              : dive)(seat, until);
    }
    if (seat->task == TAKING)
        tree_report(tree, seat->number, seat->next.path ? seat->next.bound : ENDLESS);
    struct incumbent *incumbent = seat->price->context->incumbent;
    if (!seat->ready || master->failed || master->lp.failed || master->pricing.failed)
        incumbent_stop(incumbent, STOP_MEMORY);
    else if (seat->task == STUCK && !incumbent_stopped(incumbent))
        incumbent_stop(incumbent, STOP_EXHAUSTED);
    return true;
}

static struct engine_step step(void *state, int number, int64_t work) {
    struct price *price = state;
    struct seat *seat = &price->seat[number];
    int64_t before = master_work(&seat->master), until = before + work;
    bool busy = false;
    while (master_work(&seat->master) < until && price->context->incumbent->stop == STOP_NONE &&
           do_task(seat, until))
        busy = true;
    enum step_status resting = !busy && tree_is_exhausted(&price->tree) ? STEP_DONE : STEP_IDLE;
    return (struct engine_step){busy ? STEP_WORKED : resting, master_work(&seat->master) - before};
}

static bool dives_bound(const struct engine_context *context) {
    return !context->proving && engine_applies(&dive_engine, context) &&
           dive_engine.claim(context).share > 0;
}

/* Where it would get no further than a rough root, it leaves that to the dives. With many kinds of
 * job and few copies, and sooner with full batches, its tree is too large to matter. */
static struct claim claim(const struct engine_context *context) {
    int kinds = count_kinds(context);
    bool wanted =
        kinds <= SIMPLEX_MOST_KINDS || (kinds <= PRICE_MOST_KINDS && !dives_bound(context));
    double crowding = jobs_a_batch(context), share = 1;
    bool large = kinds > LARGE_KINDS && 2 * kinds > jobs_that_matter(context);
    if (crowding > FEW_JOBS_A_BATCH ? kinds > LEAST_ROUGH_KINDS : large)
        share = crowding > MANY_JOBS_A_BATCH ? ROOT_SHARE / 5 : ROOT_SHARE;

    return (struct claim){.share = wanted ? share : 0, .seats = context->threads};
}

const struct engine price_engine = {.name = "price",
                                    .stage = STAGE_MAIN,
                                    .methods = METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_PRICE),
                                    .rule = RULE_PRICE,
                                    .proof = BOUNDS_WITH_PROOF,
                                    .supports = is_plain,
                                    .claim = claim,
                                    .create = create,
                                    .step = step,
                                    .destroy = destroy};
