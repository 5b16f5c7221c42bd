/* Keeps the dense engine in step with the LP, and drives its pivots. */
#include "exact/price/dense.h"

enum { SPARE_ROWS = 12, PIVOTS_A_LEG = 200, MOST_LEGS = 200 };

static void take_basis(struct dense *dense, struct dense_basis *basis, int variables) {
    TAKE(&dense->arena, basis->inverse, dense->stride * dense->stride);
    TAKE(&dense->arena, basis->head, dense->stride);
    TAKE(&dense->arena, basis->value, dense->stride);
    TAKE(&dense->arena, basis->norm, dense->stride);
    TAKE(&dense->arena, basis->reduced, variables);
    TAKE(&dense->arena, basis->free, variables);
}

/* One row is kept spare for probes. */
static bool has_room(const struct dense *dense, const struct lp *lp) {
    return lp->rows < dense->stride && lp->kinds->count == dense->covers &&
           lp->columns <= dense->column_room && lp->members / 4 <= dense->tail_room;
}

static bool make_room(struct dense *dense, const struct lp *lp) {
    struct arena *arena = &dense->arena;
    arena_free(arena);
    dense->jobs = lp->problem->jobs;
    dense->covers = lp->kinds->count;
    /* An odd number of cache lines, so that a column of the inverse spreads over the cache. */
    dense->stride = MAX(dense->stride, ((lp->rows + SPARE_ROWS + 7) / 8 | 1) * 8);
    dense->column_room = MAX(dense->column_room, (2 * lp->columns + 8 * dense->covers + 7) / 8 * 8);
    dense->tail_room = MAX(dense->tail_room, lp->members + dense->column_room);
    int variables = 2 * dense->stride + dense->column_room;
    take_basis(dense, &dense->now, variables);
    take_basis(dense, &dense->saved, variables);
    TAKE(arena, dense->cost, variables);
    TAKE(arena, dense->banned, variables);
    TAKE(arena, dense->alpha, variables);
    TAKE(arena, dense->weight, variables);
    TAKE(arena, dense->candidate, variables);
    TAKE(arena, dense->rate, dense->stride);
    TAKE(arena, dense->rhs, dense->stride);
    TAKE(arena, dense->rho, dense->stride + 1);
    TAKE(arena, dense->entering, dense->stride);
    TAKE(arena, dense->entry, dense->stride + 4);
    TAKE(arena, dense->lead, dense->column_room);
    TAKE(arena, dense->tail, dense->tail_room);
    TAKE(arena, dense->tail_column, dense->tail_room);
    TAKE(arena, dense->column_place, dense->column_room);
    TAKE(arena, dense->length, dense->column_room);
    TAKE(arena, dense->band_of, dense->jobs);
    TAKE(arena, dense->step_of, dense->jobs);
    int sides = dense->stride - dense->covers + 1;
    TAKE(arena, dense->row_place, dense->stride);
    TAKE(arena, dense->level, sides);
    TAKE(arena, dense->band_sum, sides);
    TAKE(arena, dense->cell_sum, sides * sides);
    if (arena->failed)
        dense->stride = 0;
    return !arena->failed;
}

static void follow_columns(struct dense *dense, const struct lp *lp) {
    for (int c = dense->columns; c < lp->columns; c++) {
        const struct column *column = &lp->column[c];
        for (int from = 0; from == 0 || from < column->size; from += 4) {
            struct quad *quad = from ? &dense->tail[dense->tails] : &dense->lead[c];
            if (from)
                dense->tail_column[dense->tails++] = c;
            for (int i = from; i < from + 4; i++)
                quad->row[i - from] =
                    (uint16_t)(i < column->size ? lp_member_row(lp, column, i) : dense->stride);
        }
        dense->length[c] = (double)column->duration / lp->unit;
    }
    dense->columns = lp->columns;
}

/* Borders the inverse with a new row, whose costless logical is basic. */
VECTORISED static void follow_row(struct dense *dense, const struct lp *lp) {
    struct dense_basis *now = &dense->now;
    int r = dense->rows++, stride = dense->stride;
    dense->rhs[r] = lp_rhs(lp, &lp->row[r]);
    double sign = lp->row[r].decision.above ? -1 : 1, *restrict border = dense_row(dense, r);
    CLEAR(border, stride);
    border[r] = sign;
    now->value[r] = sign * dense->rhs[r];
    for (int i = 0; i < r; i++) {
        int c = now->head[i] - 2 * stride;
        double entry = c < 0 ? 0 : lp_entry(lp, &lp->row[r], &lp->column[c]);
        const double *restrict row = dense_row(dense, i);
        for (int k = 0; entry != 0 && k < r; k++)
            border[k] -= sign * entry * row[k];
        now->value[r] -= sign * entry * now->value[i];
    }
    now->norm[r] = 0;
    for (int k = 0; k <= r; k++)
        now->norm[r] += border[k] * border[k];
    now->head[r] = sign > 0 ? r : stride + r;
    int twin = sign > 0 ? stride + r : r;
    now->reduced[now->head[r]] = now->free[now->head[r]] = 0;
    now->reduced[twin] = lp->penalty;
    now->free[twin] = 1;
}

/* Swaps a column in for the best-conditioned logical that is not meant to be basic. */
static void bring_in(struct dense *dense, const struct lp *lp, int c) {
    dense_express(dense, lp, 2 * dense->stride + c);
    int best = -1;
    double largest = 1e-6;
    for (int i = 0; i < dense->rows; i++)
        if (fabs(dense->entering[i]) > largest && dense->now.head[i] == i && !lp->row[i].basic) {
            largest = fabs(dense->entering[i]);
            best = i;
        }
    if (best >= 0) {
        dense->now.head[best] = 2 * dense->stride + c;
        dense_eliminate(dense, best);
    }
}

/* Inverts the LP's basis from scratch. Slacks stand in for columns that would make it singular. */
static void invert(struct dense *dense, const struct lp *lp) {
    CLEAR(dense->now.inverse, dense->rows * dense->stride);
    for (int r = 0; r < dense->rows; r++) {
        bool surplus = lp->row[r].basic < 0;
        dense_row(dense, r)[r] = surplus ? -1 : 1;
        dense->now.head[r] = surplus ? dense->stride + r : r;
        dense->now.norm[r] = 1;
    }
    /* Small batches first keep the inverse sparse for longest. z, of size 0, comes last. */
    for (int size = 1; size <= 4; size++)
        for (int c = 1; c < dense->columns; c++)
            if (lp->column[c].basic && MIN(lp->column[c].size, 4) == size)
                bring_in(dense, lp, c);
    if (lp->column[0].basic)
        bring_in(dense, lp, 0);
}

/* The variables are what the columns have beyond their least values. */
static void load_rhs(struct dense *dense, const struct lp *lp) {
    for (int r = 0; r < dense->rows; r++)
        dense->rhs[r] = lp_rhs(lp, &lp->row[r]);
    for (const struct column *column = lp->column; column < lp->column + dense->columns; column++) {
        for (int i = 0; column->fixed && i < column->size; i++)
            dense->rhs[lp_member_row(lp, column, i)] -= column->fixed;
        for (int r = dense->covers; column->fixed && r < dense->rows; r++)
            dense->rhs[r] -= column->fixed * lp_entry(lp, &lp->row[r], column);
    }
}

static void load_costs(struct dense *dense, const struct lp *lp) {
    int stride = dense->stride;
    for (int r = 0; r < stride; r++) {
        bool used = r < dense->rows;
        dense->cost[r] = used ? lp_logical_cost(lp, &lp->row[r], 1) : 1;
        dense->cost[stride + r] = used ? lp_logical_cost(lp, &lp->row[r], -1) : 1;
        dense->now.free[r] = dense->now.free[stride + r] = used;
    }
    for (int c = 0; c < dense->columns; c++) {
        dense->cost[2 * stride + c] = lp->column[c].cost;
        dense->banned[2 * stride + c] = lp->column[c].banned;
        dense->now.free[2 * stride + c] = !lp->column[c].banned;
    }
    for (int i = 0; i < dense->rows; i++)
        dense->now.free[dense->now.head[i]] = 0;
}

/* Computes the values, the duals (in rho) and the reduced costs from the inverse. Returns how far
 * the basic variables' reduced costs are from 0, which measures the inverse's decay. */
VECTORISED static double recompute(struct dense *dense, const struct lp *lp) {
    struct dense_basis *now = &dense->now;
    int rows = dense->rows, variables = dense_variables(dense);
    double *restrict dual = dense->rho, error = 0;
    CLEAR(dual, dense->stride);
    for (int i = 0; i < rows; i++) {
        const double *restrict row = dense_row(dense, i), *restrict rhs = dense->rhs;
        double cost = dense->cost[now->head[i]], value = 0;
#pragma omp simd reduction(+ : value)
        for (int r = 0; r < rows; r++) {
            dual[r] += cost * row[r];
            value += row[r] * rhs[r];
        }
        now->value[i] = value;
    }
    dense_multiply(dense, lp);
    for (int v = 0; v < variables; v++)
        now->reduced[v] = dense->cost[v] - dense->alpha[v];
    for (int i = 0; i < rows; i++)
        error += fabs(now->reduced[now->head[i]]);
    return error;
}

static void store(const struct dense *dense, struct lp *lp) {
    int stride = dense->stride;
    for (int r = 0; r < dense->rows; r++) {
        lp->row[r].basic = 0;
        lp->row[r].dual = dense->rho[r];
    }
    lp->objective = 0;
    for (int c = 0; c < dense->columns; c++) {
        lp->column[c].basic = false;
        lp->column[c].value = lp->column[c].fixed;
        lp->objective += lp->column[c].fixed * lp->column[c].cost;
        lp->column[c].reduced = dense->now.reduced[2 * stride + c];
    }
    for (int i = 0; i < dense->rows; i++) {
        int variable = dense->now.head[i];
        lp->objective += dense->cost[variable] * dense->now.value[i];
        if (variable < 2 * stride) {
            lp->row[variable % stride].basic = variable < stride ? 1 : -1;
        } else {
            lp->column[variable - 2 * stride].basic = true;
            lp->column[variable - 2 * stride].value += dense->now.value[i];
        }
    }
}

static bool is_feasible(const struct dense *dense) {
    for (int i = 0; i < dense->rows; i++) {
        double value = dense->now.value[i];
        if ((dense->banned[dense->now.head[i]] ? fabs(value) : -value) > 10 * DENSE_FEASIBLE)
            return false;
    }
    return true;
}

/* A run of pivots from freshly computed values. Returns how many it made. */
static int run_leg(struct dense *dense, const struct lp *lp) {
    if (is_feasible(dense))
        return dense_primal(dense, lp, PIVOTS_A_LEG);
    /* Shift costs to make the basis dual feasible. The next leg drops the shifts. */
    for (int v = 0; v < dense_variables(dense); v++)
        dense->now.reduced[v] = fabs(dense->now.reduced[v]);
    double objective = 0;
    return dense_dual(dense, lp, &objective, INFINITY, 10 * PIVOTS_A_LEG);
}

static bool follow(struct lp *lp) {
    if (!lp->dense && !(lp->dense = calloc(1, sizeof *lp->dense)))
        return false;
    struct dense *dense = lp->dense;
    bool roomy = has_room(dense, lp);
    if (!roomy && !make_room(dense, lp))
        return false;
    if (lp->fresh || !roomy) {
        dense->rows = dense->columns = dense->tails = 0;
        follow_columns(dense, lp);
        dense->rows = lp->rows;
        invert(dense, lp);
    }
    int placed = dense->columns;
    dense->is_placed &= roomy && !lp->fresh && dense->rows == lp->rows;
    follow_columns(dense, lp);
    while (dense->rows < lp->rows)
        follow_row(dense, lp);
    if (!dense->is_placed)
        dense_place_rows(dense, lp);
    dense_place_columns(dense, lp, dense->is_placed ? placed : 0);
    dense->is_placed = true;
    load_rhs(dense, lp);
    load_costs(dense, lp);
    dense->is_saved = false;
    return true;
}

static bool solve(struct lp *lp) {
    if (!follow(lp)) {
        lp->failed = true;
        return false;
    }
    struct dense *dense = lp->dense;
    recompute(dense, lp);
    for (int leg = 0, pivots; leg < MOST_LEGS && (pivots = run_leg(dense, lp)) > 0; leg++) {
        lp->pivots += pivots;
        if (incumbent_stopped(lp->incumbent))
            return false;
        if (!(recompute(dense, lp) < 1e-7)) {
            store(dense, lp);
            invert(dense, lp);
            load_costs(dense, lp);
            recompute(dense, lp);
        }
    }
    store(dense, lp);
    return true;
}

static void copy_basis(const struct dense *dense, struct dense_basis *to,
                       const struct dense_basis *from) {
    COPY(to->inverse, from->inverse, dense->rows * dense->stride);
    COPY(to->head, from->head, dense->rows);
    COPY(to->value, from->value, dense->rows);
    COPY(to->norm, from->norm, dense->rows);
    COPY(to->reduced, from->reduced, dense_variables(dense));
    COPY(to->free, from->free, dense_variables(dense));
}

static double probe(struct lp *lp, double cutoff, int pivots) {
    struct dense *dense = lp->dense;
    int rows = dense->rows;
    bool *banned = dense->banned + 2 * (size_t)dense->stride;
    if (!dense->is_saved)
        copy_basis(dense, &dense->saved, &dense->now);
    dense->is_saved = true;
    if (lp->rows > rows)
        follow_row(dense, lp);
    if (lp->rows > rows || !dense->is_placed) {
        dense_place_rows(dense, lp);
        dense_place_columns(dense, lp, 0);
    }
    dense->is_placed = lp->rows == rows;
    for (int c = 0; c < dense->columns; c++)
        if (lp->column[c].trial_ban) {
            banned[c] = true;
            dense->now.free[2 * dense->stride + c] = 0;
        }
    double objective = lp->objective;
    lp->pivots += dense_dual(dense, lp, &objective, cutoff, pivots);
    for (int c = 0; c < dense->columns; c++)
        banned[c] = lp->column[c].banned;
    dense->rows = rows;
    copy_basis(dense, &dense->now, &dense->saved);
    return objective;
}

static void release(struct lp *lp) {
    if (lp->dense)
        arena_free(&lp->dense->arena);
    free(lp->dense);
}

/* A pivot updates the inverse, and prices every column. Setting up costs a few pivots. */
static int64_t work(const struct lp *lp, int64_t pivots) {
    return (pivots + 3) * ((int64_t)lp->rows * lp->rows / 10 + lp->members);
}

const struct lp_method dense_simplex = {solve, probe, work, release};
