/* Solves a master's LP, by generating its rows and columns. */
#include "exact/price/master.h"

#define MOST_PENALTY 1e5
/* A rough LP gets a time row when it breaks it by this share of the longest job. */
#define ROUGH_BREACH 0.03
#define CAP_GROWTH 0.15
#define CAP_STEP 0.02
/* Pricing ends when all gains together are under this, in time units, unless the node may close. */
#define SMALL_GAINS 0.02
/* A long column generation reports its bound after so much work. */
#define REPORT_EVERY (50 * WORK_A_MILLISECOND)

static bool solve_lp(struct master *master) {
    struct lp *lp = &master->lp;
    if (!lp_solve(lp))
        return false;
    if (!RESERVE(master->used, master->used_room, lp->columns) ||
        !RESERVE(master->ranked, master->ranked_room, lp->columns)) {
        master->failed = true;
        return false;
    }
    master->used_count = 0;
    for (int c = 1; c < lp->columns; c++)
        if (lp->column[c].value > INTEGRAL / 100)
            master->used[master->used_count++] = c;
    return true;
}

static bool has_row(const struct lp *lp, enum row_kind kind, int job, int64_t node) {
    for (int r = lp->kinds->count; r < lp->rows; r++)
        if (lp->row[r].kind == kind && lp->row[r].decision.job == job && lp->row[r].node == node)
            return true;
    return false;
}

/* Few prefixes ever bind, so a time row comes in only when it is broken: the worst of each stretch
 * of prefixes. */
static int add_time_rows(struct master *master) {
    struct lp *lp = &master->lp;
    const struct problem *problem = master->problem;
    double *work = master->sums, time = 0;
    CLEAR(work, problem->jobs);
    for (int u = 0; u < master->used_count; u++) {
        const struct column *column = &lp->column[master->used[u]];
        work[column->leader] += column->value * (double)column->duration;
    }
    double allowed = lp->unit * (lp_is_rough(lp) ? ROUGH_BREACH : 1e-6), worst = allowed;
    int added = 0, latest = -1, stretch = MAX(16, problem->jobs / 16);
    for (int k = 0; k < problem->jobs; k++) {
        time += work[k];
        double lateness = time - (double)(problem->due[k] + lp_origin(lp, k)) -
                          (k > lp->settled ? lp->unit * lp->column[0].value : 0);
        if (lateness >= worst &&
            (k + 1 == problem->jobs || problem->due[k + 1] > problem->due[k])) {
            worst = lateness;
            latest = k;
        }
        if (latest >= 0 && (k - latest >= stretch || k + 1 == problem->jobs)) {
            if (!has_row(lp, ROW_TIME, latest, 0))
                added += lp_add_row(lp, ROW_TIME, (struct decision){.job = latest}, 0) != NULL;
            latest = -1;
            worst = allowed;
        }
    }
    return added;
}

/* Likewise, a count decision gets its row only once the LP's solution breaks it. */
static int add_count_rows(struct master *master) {
    struct lp *lp = &master->lp;
    int added = 0;
    for (const struct path *path = master->path; path; path = path->parent) {
        const struct decision *decision = &path->decision;
        if (decision->kind != DECIDE_COUNT || has_row(lp, ROW_COUNT, decision->job, path->node))
            continue;
        double count = 0;
        for (int u = 0; u < master->used_count; u++) {
            const struct column *column = &lp->column[master->used[u]];
            count += column_counts(column, decision) * column->value;
        }
        if (decision->above ? count < decision->limit + 1 - INTEGRAL / 10
                            : count > decision->limit + INTEGRAL / 10)
            added += lp_add_row(lp, ROW_COUNT, *decision, path->node) != NULL;
    }
    return added;
}

/* Adds the most profitable batches. Gains within the noise in the LP's costs do not count. */
static int add_columns(struct master *master) {
    const struct problem *problem = master->problem;
    struct lp *lp = &master->lp;
    double least = master->scale * lp->unit * (2 * lp->noise + 1e-8) + lp->unit * lp->rows / 16;
    int found = 0;
    const struct priced_batch *batch = master->pricing.batch;
    for (int i = 0; i < problem->jobs; i++)
        if ((double)batch[i].profit > least)
            master->ranked[found++] = (struct keyed){-batch[i].profit, i};
    int most = lp_is_rough(lp) ? found : MAX(16, lp->kinds->count / 2), before = lp->columns;
    if (found > most)
        keyed_sort(master->ranked, found);
    for (int f = 0; f < MIN(found, most); f++) {
        int leader = master->ranked[f].index;
        lp_add_column(lp, pricing_batch(&master->pricing, leader), batch[leader].size);
    }
    /* Rough duals show gains for columns that the LP already has. */
    if (lp_is_rough(lp))
        lp_drop_repeats(lp, before);
    return lp->columns - before;
}

/* An LP that breaks a row and pays the penalty may be infeasible. If so, a higher penalty raises
 * its bound until the node closes. False if there is nothing to raise. */
static bool raise_penalty(struct lp *lp) {
    bool pays = false;
    for (int r = 0; r < lp->rows; r++)
        pays |= fabs(lp->row[r].dual) > 0.999 * lp->penalty;
    if (!pays || lp->penalty > MOST_PENALTY)
        return false;
    lp->penalty *= 16;
    return true;
}

/* Lets the duals that have reached their caps rise further. False if there are none. */
static bool raise_caps(struct lp *lp) {
    bool any = false;
    for (int j = 0; j < lp->kinds->count; j++) {
        struct row *row = &lp->row[j];
        if (row->cap > 0 && row->dual > row->cap - 1e-9) {
            row->cap += CAP_GROWTH * row->cap + CAP_STEP;
            any = true;
        }
    }
    for (int j = 0; j < lp->kinds->count && !any; j++)
        lp->row[j].cap = 0;
    return any;
}

bool master_solve_rows(struct master *master) {
    /* A rough LP has the rows of all its cuts, and is soon solved again anyway. */
    if (lp_is_rough(&master->lp)) {
        bool solved = solve_lp(master);
        if (solved)
            add_time_rows(master);
        return solved;
    }
    do {
        if (!solve_lp(master))
            return false;
    } while (add_time_rows(master) + add_count_rows(master) > 0);
    return true;
}

/* False if there are none to be had. */
static bool find_gains(struct master *master, int64_t *bound) {
    int64_t gains;
    if (!certificate_from_duals(master) ||
        !pricing_run(&master->pricing, &master->certificate, &master->windows, bound, &gains))
        return false;
    master->gains = (double)gains / master->scale;
    return true;
}

/* More columns are of no use to a node that they cannot close, once the gains are small. Nor are
 * they if its LP is down to a bound that is known already, be it from a rough LP or from another
 * engine. */
static bool has_converged(const struct master *master) {
    const struct lp *lp = &master->lp;
    double known = (double)MAX(master->best_bound, master->incumbent->bound);
    if (lp_is_rough(lp) || lp_lateness(lp) >= (double)(master->incumbent->best - 1))
        return false;
    return master->gains < (lp_lateness(lp) <= known + 0.01 ? lp->unit : SMALL_GAINS);
}

int master_price(struct master *master) {
    struct generation *generation = &master->generation;
    int64_t bound;
    if (!find_gains(master, &bound))
        return 0;
    certificate_keep(master, bound);
    if (master_work(master) > generation->report) {
        certificate_commit(master);
        generation->report = master_work(master) + REPORT_EVERY;
    }
    return bound >= master->incumbent->best || has_converged(master) ? 0 : add_columns(master);
}

/* One round on a solved LP: prices, and adds columns, or failing that cuts. False if there is
 * nothing to add. */
static bool generate(struct master *master) {
    struct lp *lp = &master->lp;
    struct generation *generation = &master->generation;
    int kinds = lp->kinds->count;
    bool moved = fabs(lp_lateness(lp) - generation->lateness) > 1e-9 * lp->unit;
    generation->idle_rounds = moved ? 0 : generation->idle_rounds + 1;
    generation->lateness = lp_lateness(lp);
    int columns = master_price(master);
    if (master->best_bound >= master->incumbent->best)
        return false;
    if (columns > 0 && lp->columns > generation->most_columns) {
        lp_purge(lp, 2 * kinds + 300);
        generation->most_columns += kinds / 4 + 1; /* so that it cannot go round in circles */
    }
    return raise_caps(lp) || columns > 0 || raise_penalty(lp) ||
           ((master->rules & RULE_CUTS) && cuts_separate(master) > 0);
}

enum outcome master_solve(struct master *master, int64_t until) {
    struct generation *generation = &master->generation;
    int kinds = master->lp.kinds->count;
    bool solved = true;
    if (!generation->begun)
        *generation = (struct generation){.begun = true,
                                          .lateness = lp_lateness(&master->lp),
                                          .most_columns = master->lp.columns + 3 * kinds + 600,
                                          .report = master_work(master) + REPORT_EVERY};
    while (generation->idle_rounds < 50 + kinds && (solved = master_solve_rows(master)) &&
           generate(master))
        if (master_work(master) >= until)
            return NODE_PAUSED;
    generation->begun = false;
    certificate_commit(master);
    if (master->bound >= master->incumbent->best)
        return NODE_CLOSED;
    return solved && !incumbent_stopped(master->incumbent) ? NODE_OPEN : NODE_STOPPED;
}

enum outcome master_relax(struct master *master, int rounds) {
    for (int round = 0;; round++) {
        if (!master_solve_rows(master))
            return NODE_STOPPED;
        int64_t bound; /* It means nothing here, as it leaves out the fixed batches. */
        if (round == rounds || !find_gains(master, &bound) || has_converged(master) ||
            add_columns(master) == 0)
            break;
    }
    bool no_better = lp_lateness(&master->lp) > (double)master->incumbent->best - 0.99;
    return no_better && !lp_is_rough(&master->lp) ? NODE_CLOSED : NODE_OPEN;
}
