#include "exact/price/lp.h"

/* A dense inverse beats Clp's sparse factors up to about here. */
enum { DENSE_KINDS = 320, DENSE_ROWS = 640 };

/* Covering a job twice is cheap at first, which keeps the duals steady. */
#define SURPLUS_SHARE 0.003

void lp_init(struct lp *lp, const struct problem *problem, bool dense) {
    int64_t longest = problem_longest(problem);
    *lp = (struct lp){.problem = problem,
                      .incumbent = problem->incumbent,
                      .unit = (double)longest,
                      .prefers_dense = dense};
    lp->noise = MIN(1e-6, 0.02 / (lp->unit * problem->jobs));
}

void lp_release(struct lp *lp) {
    dense_simplex.release(lp);
    clp_simplex.release(lp);
    lagrangian_method.release(lp);
    free(lp->row);
    free(lp->column);
    free(lp->member);
}

void lp_clear(struct lp *lp, const struct kinds *kinds) {
    lp->kinds = kinds;
    lp->rows = lp->columns = lp->members = 0;
    lp_settle(lp, -1);
    lp->penalty = 8;
    for (int kind = 0; kind < kinds->count; kind++)
        lp_add_row(lp, ROW_COVER, (struct decision){.job = kinds->first[kind]}, 0);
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
    int *member = &lp->member[lp->members];
    lp->members += size;
    for (int i = 0; i < size; i++) {
        int job = lp->kinds->first[lp->kinds->of[jobs[i]]], at = i;
        for (; at > 0 && member[at - 1] > job; at--)
            member[at] = member[at - 1];
        member[at] = job;
        if (lp->problem->duration[job] >= column->duration) {
            column->duration = lp->problem->duration[job];
            column->longest = job;
        }
        column->hash += random_next(&(uint64_t){(uint64_t)job});
    }
    if (size > 0) {
        column->leader = member[0];
        column->cost = LP_MAKESPAN_WEIGHT * (double)column->duration / lp->unit +
                       lp->noise * random_unit(&(uint64_t){column->hash});
    }
    return column;
}

struct row *lp_add_row(struct lp *lp, enum row_kind kind, struct decision decision, int64_t node) {
    /* A prefix that ended among equal due dates could tell copies apart. */
    assert(kind == ROW_COVER || !lp_is_merged(lp) || decision.job + 1 == lp->problem->jobs ||
           lp->problem->due[decision.job] < lp->problem->due[decision.job + 1]);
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
    return row->kind == ROW_COVER ? copies_of(lp->kinds, lp->kinds->of[row->decision.job])
                                  : row->decision.limit + row->decision.above;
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

/* Puts a column after those that have been kept so far. */
static void move_column(struct lp *lp, int c, int *columns, int *members) {
    struct column column = lp->column[c];
    memmove(lp->member + *members, lp->member + column.first, (size_t)column.size * sizeof(int));
    column.first = *members;
    *members += column.size;
    lp->column[(*columns)++] = column;
}

void lp_purge(struct lp *lp, int wanted) {
    double dearest = lp_dearest(lp, wanted);
    int columns = 1, members = 0;
    for (int c = 1; c < lp->columns; c++)
        /* Each job alone keeps a dive feasible. */
        if (column_kept(&lp->column[c], dearest) || (lp_is_rough(lp) && lp->column[c].size == 1))
            move_column(lp, c, &columns, &members);
    lp->columns = columns;
    lp->members = members;
    lp->fresh = true;
}

void lp_drop_repeats(struct lp *lp, int first) {
    size_t slots = 64;
    while (slots < 2 * (size_t)lp->columns)
        slots *= 2;
    int *table = calloc(slots, sizeof *table), columns = 1, members = 0;
    if (!table) {
        lp->failed = true;
        return;
    }
    for (int c = 1; c < lp->columns; c++) {
        size_t slot = lp->column[c].hash & (slots - 1);
        while (table[slot] && lp->column[table[slot]].hash != lp->column[c].hash)
            slot = (slot + 1) & (slots - 1);
        if (c < first || !table[slot]) {
            table[slot] = columns;
            move_column(lp, c, &columns, &members);
        }
    }
    lp->columns = columns;
    lp->members = members;
    free(table);
}

bool lp_solve(struct lp *lp) {
    if (lp->failed)
        return false;
    bool small = lp->prefers_dense && lp->kinds->count <= DENSE_KINDS && lp->rows <= DENSE_ROWS;
    const struct lp_method *method = lp_is_rough(lp) ? &lagrangian_method
                                     : small         ? &dense_simplex
                                                     : &clp_simplex;
    lp->fresh |= method != lp->method;
    lp->method = method;
    int64_t pivots = lp->pivots;
    bool solved = method->solve(lp);
    lp->work += method->work(lp, lp->pivots - pivots);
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
    cutoff = (cutoff - lp_lateness_at(lp, 0)) * (1 + LP_MAKESPAN_WEIGHT) / lp->unit;
    if (decision->kind == DECIDE_COUNT) {
        if (lp_add_row(lp, ROW_COUNT, *decision, 0)) {
            objective = lp->method->probe(lp, cutoff, pivots);
            lp->rows--;
        }
    } else {
        for (int c = 1; c < lp->columns; c++)
            lp->column[c].trial_ban = breaks(lp, &lp->column[c], decision);
        objective = lp->method->probe(lp, cutoff, pivots);
        for (int c = 1; c < lp->columns; c++)
            lp->column[c].trial_ban = false;
    }
    lp->work += lp->method->work(lp, lp->pivots - before);
    return lp_lateness_at(lp, objective);
}
