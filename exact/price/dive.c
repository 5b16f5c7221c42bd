/* Schedules from the LP's solution. */
#include "exact/price/master.h"

/* A dive fixes one more fraction at a time for so many jobs, if they are this large. */
enum { JOBS_A_FRACTION = 60, PRICING_ROUNDS = 3 };
#define LARGE_FRACTION 0.6

/* Ranks the columns in use, largest value first. */
static void rank_used(struct master *master) {
    for (int u = 0; u < master->used_count; u++) {
        int c = master->used[u];
        double value = master->lp.column[c].value;
        master->ranked[u] = (struct keyed){value > 0 ? -llrint(1e4 * MIN(value, 2)) : 0, c};
    }
    keyed_sort(master->ranked, master->used_count);
}

static void take_weights(struct master *master) {
    const struct lp *lp = &master->lp;
    int jobs = master->problem->jobs, *weight = master->hint.weight;
    CLEAR(weight, jobs);
    for (int r = jobs; r < lp->rows; r++)
        if (lp->row[r].kind == ROW_TIME && lp->row[r].dual < 0)
            weight[lp->row[r].decision.job] += (int)(FULL_WEIGHT * MIN(-lp->row[r].dual, 1));
    for (int j = jobs - 2; j >= 0; j--)
        weight[j] = MIN(FULL_WEIGHT, weight[j] + weight[j + 1]);
}

static void round_solution(struct master *master, bool dived) {
    const struct lp *lp = &master->lp;
    int jobs = master->problem->jobs, *leader = master->hint.leader;
    rank_used(master);
    for (int j = 0; j < jobs; j++)
        leader[j] = -1;
    /* Each batch takes those of its jobs that are still free. */
    for (int u = 0; u < master->used_count; u++) {
        const struct column *column = &lp->column[master->ranked[u].index];
        for (int i = 0, first = -1; i < column->size; i++) {
            int job = lp->member[column->first + i];
            if (leader[job] < 0)
                leader[job] = first = first < 0 ? job : first;
        }
    }
    for (int j = 0; j < jobs; j++)
        leader[j] = leader[j] < 0 ? j : leader[j];
    master->hint.dived = dived;
    offer_leaders(master->problem, leader);
    hints_post(master->problem->context->hints, &master->hint, jobs);
}

void dive_round(struct master *master) {
    take_weights(master);
    round_solution(master, false);
}

static bool is_free(const struct master *master, const struct column *column) {
    for (int i = 0; i < column->size; i++)
        if (master->windows.last[master->lp.member[column->first + i]] < 0)
            return false;
    return true;
}

/* Fixes the whole batches and the `wanted` largest fractions. False if none was fractional. A
 * fixed job gets an empty window, which keeps it out of every other column, old or new. */
static bool fix_batches(struct master *master, int wanted) {
    struct lp *lp = &master->lp;
    int fractions = 0;
    rank_used(master);
    for (int u = 0; u < master->used_count && fractions < wanted; u++) {
        struct column *column = &lp->column[master->ranked[u].index];
        if (!is_free(master, column) || (fractions > 0 && column->value < LARGE_FRACTION))
            continue;
        column->fixed = true;
        fractions += column->value < 1 - INTEGRAL;
        for (int i = 0; i < column->size; i++)
            master->windows.last[lp->member[column->first + i]] = -1;
    }
    for (int c = 1; c < lp->columns; c++)
        lp->column[c].banned |= !lp->column[c].fixed && !is_free(master, &lp->column[c]);
    return fractions > 0;
}

bool dive_step(struct master *master) {
    bool fixed = fix_batches(master, 1 + master->problem->jobs / JOBS_A_FRACTION);
    enum outcome outcome = fixed ? master_relax(master, PRICING_ROUNDS) : NODE_CLOSED;
    if (outcome == NODE_CLOSED)
        round_solution(master, true);
    return outcome == NODE_OPEN;
}
