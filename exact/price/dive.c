/* Schedules from the LP's solution. A dive gives the jobs that it has fixed empty windows, which
 * keeps them out of new columns. */
#include "exact/price/master.h"

/* A dive fixes one more fraction at a time for so many kinds of job, if they are this large. */
enum { KINDS_A_FRACTION = 60, PRICING_ROUNDS = 3 };
#define LARGE_FRACTION 0.6
#define LARGE_ROUGH_FRACTION 0.5
/* Values are ranked in these units. A rough one is whole if it lacks no more than the second. */
enum { ONE = 10000, ROUGH_LACK = ONE / 50 };
/* A prefix binds if its batches count for this much towards L_max. */
enum { BINDING_WEIGHT = FULL_WEIGHT / 20 };

/* Ranks the columns in use by how much of them is not fixed, the most first. */
static void rank_used(struct master *master) {
    for (int u = 0; u < master->used_count; u++) {
        int c = master->used[u];
        double value = master->lp.column[c].value - master->lp.column[c].fixed;
        master->ranked[u] = (struct keyed){value > 0 ? -llrint(ONE * MIN(value, MAX_JOBS)) : 0, c};
    }
    keyed_sort(master->ranked, master->used_count);
}

/* How many whole copies that is. */
static int whole_copies(const struct master *master, int rank) {
    return (int)((-master->ranked[rank].key + (lp_is_rough(&master->lp) ? ROUGH_LACK : 0)) / ONE);
}

static void take_weights(struct master *master) {
    const struct lp *lp = &master->lp;
    int jobs = master->problem->jobs, *weight = master->hint.weight;
    CLEAR(weight, jobs);
    for (int r = lp->kinds->count; r < lp->rows; r++)
        if (lp->row[r].kind == ROW_TIME && lp->row[r].dual < 0)
            weight[lp->row[r].decision.job] += (int)(FULL_WEIGHT * MIN(-lp->row[r].dual, 1));
    for (int j = jobs - 2; j >= 0; j--)
        weight[j] = MIN(FULL_WEIGHT, weight[j] + weight[j + 1]);
}

/* Each batch takes those of its jobs that are still free. */
static void add_batches(struct master *master, const struct column *column, int copies) {
    for (int label = 0; copies > 0 && label >= 0; copies--) {
        label = -1;
        for (int i = 0; i < column->size; i++) {
            int *job = &master->free_copy[lp_member_row(&master->lp, column, i)];
            if (*job < 0)
                continue;
            master->hint.leader[*job] = label = label < 0 ? *job : label;
            *job = master->lp.kinds->next[*job];
        }
    }
}

static void round_solution(struct master *master, bool dived) {
    const struct lp *lp = &master->lp;
    int jobs = master->problem->jobs, *leader = master->hint.leader;
    rank_used(master);
    for (int j = 0; j < jobs; j++)
        leader[j] = j;
    COPY(master->free_copy, lp->kinds->first, lp->kinds->count);
    for (int c = 1; c < lp->columns; c++)
        add_batches(master, &lp->column[c], lp->column[c].fixed);
    for (int u = 0; u < master->used_count; u++)
        add_batches(master, &lp->column[master->ranked[u].index], whole_copies(master, u));
    for (int u = 0; u < master->used_count; u++)
        add_batches(master, &lp->column[master->ranked[u].index], master->ranked[u].key % ONE != 0);
    schedule_from_labels(jobs, leader, master->jobs);
    master->hint.dived = dived;
    offer_leaders(master->problem, leader);
    hints_post(master->problem->context->hints, &master->hint, jobs);
}

/* The first LP to be solved says which prefix is the last to bind. */
static void post_binding_prefix(const struct master *master) {
    atomic_int *binding = &master->problem->context->hints->binding_jobs;
    int jobs = *binding ? 0 : master->problem->jobs;
    while (jobs > 0 && master->hint.weight[jobs - 1] < BINDING_WEIGHT)
        jobs--;
    if (jobs > 0)
        *binding = jobs;
}

void dive_round(struct master *master) {
    take_weights(master);
    post_binding_prefix(master);
    round_solution(master, false);
}

void dive_begin(struct master *master) {
    const struct kinds *kinds = master->lp.kinds;
    COPY(master->free_copy, kinds->first, kinds->count);
    master->free_jobs = master->problem->jobs;
}

static bool is_free(const struct master *master, const struct column *column) {
    const struct lp *lp = &master->lp;
    for (int i = 0, copies; i < column->size; i += copies) {
        int job = master->free_copy[lp_member_row(lp, column, i)];
        copies = lp_member_copies(lp, column, i);
        if (job < 0 || lp->kinds->later[job] + 1 < copies)
            return false;
    }
    return true;
}

/* Fixes so many more copies of a column, as far as its jobs are free. Returns how many it did. */
static int dive_fix(struct master *master, struct column *column, int copies) {
    int fixed = 0;
    for (; fixed < copies && is_free(master, column); fixed++)
        for (int i = 0; i < column->size; i++) {
            int *job = &master->free_copy[lp_member_row(&master->lp, column, i)];
            master->windows.last[*job] = -1;
            *job = master->lp.kinds->next[*job];
        }
    column->fixed += fixed;
    master->free_jobs -= fixed * column->size;
    return fixed;
}

/* Bans the columns whose jobs are no longer free. */
static void dive_ban(struct master *master) {
    struct lp *lp = &master->lp;
    for (int c = 1; c < lp->columns; c++)
        lp->column[c].banned |= !is_free(master, &lp->column[c]);
}

/* The jobs that are left to the end fit together badly, so the batches that cost most go first. */
static void rank_fractions(struct master *master) {
    const struct lp *lp = &master->lp;
    for (int u = 0; u < master->used_count; u++) {
        const struct column *column = &lp->column[master->used[u]];
        double cost = (double)column->duration / lp->unit *
                      (0.1 + (double)master->hint.weight[column->leader] / FULL_WEIGHT);
        double value = column->value - column->fixed, score = value * (cost + 0.01) * (cost + 0.01);
        master->ranked[u] = (struct keyed){
            value > INTEGRAL ? -1 - llrint(1e12 * MIN(score, 100)) : 0, master->used[u]};
    }
    keyed_sort(master->ranked, master->used_count);
}

/* Fixes the whole batches and the `wanted` largest fractions. False if that leaves nothing to
 * solve. */
static bool fix_batches(struct master *master, int wanted) {
    struct lp *lp = &master->lp;
    int fractions = 0, before = master->free_jobs;
    rank_used(master);
    for (int u = 0; u < master->used_count; u++)
        dive_fix(master, &lp->column[master->ranked[u].index], whole_copies(master, u));
    rank_fractions(master);
    for (int u = 0, looked = 0;
         u < master->used_count && looked < wanted && master->ranked[u].key < 0; u++) {
        struct column *column = &lp->column[master->ranked[u].index];
        if (!is_free(master, column))
            continue;
        looked++;
        if (fractions == 0 || column->value - column->fixed >
                                  (lp_is_rough(lp) ? LARGE_ROUGH_FRACTION : LARGE_FRACTION))
            fractions += dive_fix(master, column, 1);
    }
    dive_ban(master);
    return master->free_jobs > 0 &&
           (fractions > 0 || (lp_is_rough(lp) && master->free_jobs < before));
}

bool dive_step(struct master *master) {
    bool rough = lp_is_rough(&master->lp);
    int kinds = rough ? MIN(master->free_jobs, master->lp.kinds->count) : master->lp.kinds->count;
    bool fixed = fix_batches(master, 1 + kinds / KINDS_A_FRACTION);
    enum outcome outcome = fixed ? master_relax(master, rough ? 1 : PRICING_ROUNDS) : NODE_CLOSED;
    if (outcome == NODE_CLOSED)
        round_solution(master, true);
    return outcome == NODE_OPEN;
}
