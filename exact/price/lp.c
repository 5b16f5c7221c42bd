#include "exact/price/lp.h"

/* A dense inverse beats Clp's sparse factors up to about here. */
enum { DENSE_JOBS = 320, DENSE_ROWS = 640 };

/* Covering a job twice is cheap at first, which keeps the duals steady. */
#define SURPLUS_SHARE 0.003

void lp_init(struct lp *lp, const struct problem *problem, bool dense) {
    int64_t longest = problem_longest(problem);
    *lp = (struct lp){.problem = problem,
                      .incumbent = problem->incumbent,
                      .unit = (double)longest,
                      .dense_rows = dense && problem->jobs <= DENSE_JOBS ? DENSE_ROWS : 0};
    lp->noise = MIN(1e-6, 0.02 / (lp->unit * problem->jobs));
}

void lp_release(struct lp *lp) {
    dense_simplex.release(lp);
    clp_simplex.release(lp);
    free(lp->row);
    free(lp->column);
    free(lp->member);
}

void lp_clear(struct lp *lp) {
    lp->rows = lp->columns = lp->members = 0;
    lp_settle(lp, -1);
    lp->penalty = 8;
    for (int j = 0; j < lp->problem->jobs; j++)
        lp_add_row(lp, ROW_COVER, (struct decision){.job = j}, 0);
    lp_add_column(lp, NULL, 0);
}

void lp_settle(struct lp *lp, int settled) {
    assert(settled >= -1 && settled + 1 < lp->problem->jobs);
    lp->settled = settled;
    lp->reached = -(double)INFINITY;
    lp->stalls = 0;
    lp->target = lp->incumbent->best - 1;
    /* No lateness is below minus its due date, so z stays positive. */
    lp->base = -lp->problem->due[settled + 1] - (int64_t)lp->unit;
    lp->fresh = true;
}

struct column *lp_add_column(struct lp *lp, const int *jobs, int size) {
    assert((size == 0) == (lp->columns == 0) || lp->failed);
    if (!RESERVE(lp->column, lp->column_room, lp->columns + 1) ||
        !RESERVE(lp->member, lp->member_room, lp->members + size)) {
        lp->failed = true;
        return NULL;
    }
    struct column *column = &lp->column[lp->columns++];
    *column = (struct column){.size = size, .first = lp->members, .cost = 1};
    uint64_t hash = 0;
    for (int i = 0; i < size; i++) {
        assert(i == 0 || jobs[i] > jobs[0]); /* the leader is due first */
        lp->member[lp->members++] = jobs[i];
        if (lp->problem->duration[jobs[i]] >= column->duration) {
            column->duration = lp->problem->duration[jobs[i]];
            column->longest = jobs[i];
        }
        hash = hash * 1000003 + (uint64_t)jobs[i] + 1;
    }
    if (size > 0) {
        column->leader = jobs[0];
        column->cost = LP_MAKESPAN_WEIGHT * (double)column->duration / lp->unit +
                       lp->noise * random_unit(&hash);
    }
    return column;
}

struct row *lp_add_row(struct lp *lp, enum row_kind kind, struct decision decision, int64_t node) {
    if (!RESERVE(lp->row, lp->row_room, lp->rows + 1)) {
        lp->failed = true;
        return NULL;
    }
    lp->row[lp->rows] = (struct row){.kind = kind, .basic = 1, .decision = decision, .node = node};
    return &lp->row[lp->rows++];
}

double lp_rhs(const struct lp *lp, const struct row *row) {
    if (row->kind == ROW_TIME)
        return (double)(lp->problem->due[row->decision.job] + lp_origin(lp, row->decision.job)) /
               lp->unit;
    return row->kind == ROW_COVER ? 1 : row->decision.limit + row->decision.above;
}

double lp_logical_cost(const struct lp *lp, const struct row *row, int sign) {
    if (row->kind == ROW_COVER)
        return sign < 0 ? SURPLUS_SHARE * lp->penalty : row->cap > 0 ? row->cap : lp->penalty;
    return (sign < 0) == row->decision.above ? 0 : lp->penalty;
}

double lp_dearest(const struct lp *lp, int wanted) {
    enum { STEPS = 4, BINS = 24 * STEPS };
    int count[BINS] = {0}, bin = 0;
    if (lp->columns <= wanted)
        return INFINITY;
    for (int c = 1; c < lp->columns; c++)
        if (!lp->column[c].banned) {
            double octaves = (double)log2f((float)MAX(0x1p20 * lp->column[c].reduced, 1));
            count[(int)MIN(STEPS * octaves, BINS - 1)]++;
        }
    while (bin < BINS - 1 && (wanted -= count[bin]) > 0)
        bin++;
    return exp2((double)(bin + 1) / STEPS - 20);
}

void lp_purge(struct lp *lp, int wanted) {
    double dearest = lp_dearest(lp, wanted);
    int columns = 1, members = 0;
    for (int c = 1; c < lp->columns; c++) {
        struct column column = lp->column[c];
        if (!column_kept(&column, dearest))
            continue;
        memmove(lp->member + members, lp->member + column.first, (size_t)column.size * sizeof(int));
        column.first = members;
        members += column.size;
        lp->column[columns++] = column;
    }
    lp->columns = columns;
    lp->members = members;
    lp->fresh = true;
}

bool lp_solve(struct lp *lp) {
    if (lp->failed)
        return false;
    const struct simplex *engine = lp->rows <= lp->dense_rows ? &dense_simplex : &clp_simplex;
    lp->fresh |= engine != lp->engine;
    lp->engine = engine;
    int64_t pivots = lp->pivots;
    bool solved = engine->solve(lp);
    lp->work += engine->work(lp, lp->pivots - pivots);
    lp->fresh = false;
    return solved;
}

static bool breaks(const struct lp *lp, const struct column *column, const struct decision *rule) {
    if ((column->leader > rule->limit) == rule->above)
        return false;
    for (int i = 0; i < column->size; i++)
        if (lp->member[column->first + i] == rule->job)
            return true;
    return false;
}

double lp_probe(struct lp *lp, const struct decision *decision, double cutoff, int pivots) {
    double objective = lp->objective;
    int64_t before = lp->pivots;
    cutoff = (cutoff - (double)lp->base) / lp->unit;
    if (decision->kind == DECIDE_COUNT) {
        if (lp_add_row(lp, ROW_COUNT, *decision, 0)) {
            objective = lp->engine->probe(lp, cutoff, pivots);
            lp->rows--;
        }
    } else {
        for (int c = 1; c < lp->columns; c++)
            lp->column[c].trial_ban = breaks(lp, &lp->column[c], decision);
        objective = lp->engine->probe(lp, cutoff, pivots);
        for (int c = 1; c < lp->columns; c++)
            lp->column[c].trial_ban = false;
    }
    lp->work += lp->engine->work(lp, lp->pivots - before);
    return (double)lp->base + lp->unit * objective;
}
