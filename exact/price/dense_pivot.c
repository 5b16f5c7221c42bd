/* The dense engine's pivots: dual steepest edge, and primal with Devex weights. Both use Harris's
 * two-pass ratio test, which trades a tiny infeasibility for a large pivot. */
#include "exact/price/dense.h"

#define SMALLEST_PIVOT 1e-7
#define ZERO 1e-12

typedef double four __attribute__((vector_size(32), may_alias));
typedef int64_t four_flags __attribute__((vector_size(32)));

VECTORISED void dense_express(struct dense *dense, const struct lp *lp, int variable) {
    int rows = dense->rows;
    size_t stride = (size_t)dense->stride;
    const double *inverse = dense->now.inverse;
    double *restrict entering = dense->entering;
    if (variable < 2 * dense->stride) {
        double sign = variable < dense->stride ? 1 : -1;
        inverse += variable % dense->stride;
        for (int i = 0; i < rows; i++)
            entering[i] = sign * inverse[(size_t)i * stride];
        return;
    }
    /* Gather the column's nonzeros, in fours, to cross the inverse as few times as can be. */
    const struct column *column = &lp->column[variable - 2 * dense->stride];
    double *entry = dense->entry;
    int *at = dense->candidate, entries = 0;
    for (int i = 0, copies; i < column->size; i += copies) {
        at[entries] = lp_member_row(lp, column, i);
        entry[entries++] = copies = lp_member_copies(lp, column, i);
    }
    for (int r = dense->covers; r < rows; r++) {
        at[entries] = r;
        entry[entries] = lp_entry(lp, &lp->row[r], column);
        entries += entry[entries] != 0;
    }
    for (; entries % 4; entries++)
        entry[entries] = at[entries] = 0;
    CLEAR(entering, rows);
    for (int e = 0; e < entries; e += 4) {
        const double *row = inverse;
        for (int i = 0; i < rows; i++, row += stride)
            entering[i] += (entry[e] * row[at[e]] + entry[e + 1] * row[at[e + 1]]) +
                           (entry[e + 2] * row[at[e + 2]] + entry[e + 3] * row[at[e + 3]]);
    }
}

VECTORISED void dense_eliminate(struct dense *dense, int row) {
    int quads = (dense->rows + 7) / 8 * 2;
    four *pivot = (four *)dense_row(dense, row);
    double scale = 1 / dense->entering[row];
    for (int q = 0; q < quads; q++)
        pivot[q] *= scale;
    dense->now.norm[row] *= scale * scale;
    for (int i = 0; i < dense->rows; i++) {
        double factor = dense->entering[i];
        if (i == row || fabs(factor) < ZERO)
            continue;
        four *target = (four *)dense_row(dense, i), even = {0}, odd = {0};
        for (int q = 0; q < quads; q += 2) {
            four first = target[q] - factor * pivot[q];
            four second = target[q + 1] - factor * pivot[q + 1];
            target[q] = first;
            target[q + 1] = second;
            even += first * first;
            odd += second * second;
        }
        even += odd;
        dense->now.norm[i] = (even[0] + even[2]) + (even[1] + even[3]);
    }
}

static void load_pivot_row(struct dense *dense, const struct lp *lp, int row) {
    COPY(dense->rho, dense_row(dense, row), dense->stride);
    dense_multiply(dense, lp);
}

/* With `entering` and alpha in place, swaps a variable into the basis at the value `step`. */
VECTORISED static void exchange(struct dense *dense, int row, int variable, double step) {
    struct dense_basis *now = &dense->now;
    int variables = dense_variables(dense), rows = dense->rows, leaving = now->head[row];
    double ratio = now->reduced[variable] / dense->entering[row];
    for (int v = 0; v < variables; v++)
        now->reduced[v] -= ratio * dense->alpha[v];
    now->reduced[variable] = 0;
    for (int i = 0; i < rows; i++)
        now->value[i] -= step * dense->entering[i];
    now->value[row] = step;
    now->head[row] = variable;
    now->free[variable] = 0;
    now->free[leaving] = !dense->banned[leaving];
    dense_eliminate(dense, row);
}

static int most_infeasible(const struct dense *dense) {
    const struct dense_basis *now = &dense->now;
    int best = -1;
    double steepest = 0;
    for (int i = 0; i < dense->rows; i++) {
        double excess = dense->banned[now->head[i]] ? fabs(now->value[i]) : -now->value[i];
        double square = excess * fabs(excess) - DENSE_FEASIBLE * DENSE_FEASIBLE;
        if (square > steepest * now->norm[i]) {
            steepest = square / now->norm[i];
            best = i;
        }
    }
    return best;
}

/* The variable that enters when the pivot row's value has this sign, or -1. `tightest` is the
 * inverse of the longest step allowed. It only grows, so few blocks hold a candidate. */
VECTORISED static int dual_ratio_test(struct dense *dense, double sign) {
    const double *alpha = dense->alpha, *reduced = dense->now.reduced, *free = dense->now.free;
    int variables = dense_variables(dense), candidates = 0, best = -1;
    double tightest = 0, largest = 0;
    for (int block = (variables - 1) / 8 * 8; block >= 0; block -= 8) {
        four_flags any = {0};
        for (int v = block; v < block + 8; v += 4) {
            four pivot = sign * *(const four *)(alpha + v) * *(const four *)(free + v);
            any |= (pivot > SMALLEST_PIVOT) & (pivot >= tightest * *(const four *)(reduced + v));
        }
        any |= __builtin_shufflevector(any, any, 2, 3, 0, 1);
        if (!(any[0] | any[1]))
            continue;
        for (int v = block; v < MIN(block + 8, variables); v++) {
            double pivot = sign * alpha[v] * free[v];
            if ((pivot > SMALLEST_PIVOT) & (pivot >= tightest * reduced[v])) {
                tightest = MAX(tightest, pivot / (MAX(reduced[v], 0) + DENSE_OPTIMAL));
                dense->candidate[candidates++] = v;
            }
        }
    }
    for (int c = 0; c < candidates; c++) {
        int v = dense->candidate[c];
        if (sign * alpha[v] >= tightest * reduced[v] && sign * alpha[v] > largest) {
            largest = sign * alpha[v];
            best = v;
        }
    }
    return best;
}

int dense_dual(struct dense *dense, const struct lp *lp, double *objective, double cutoff,
               int pivots) {
    struct dense_basis *now = &dense->now;
    int done = 0;
    for (int row; done < pivots && *objective < cutoff && (row = most_infeasible(dense)) >= 0;) {
        load_pivot_row(dense, lp, row);
        int variable = dual_ratio_test(dense, now->value[row] > 0 ? 1 : -1);
        if (variable < 0)
            break;
        dense_express(dense, lp, variable);
        if (fabs(dense->entering[row]) < SMALLEST_PIVOT / 2)
            break;
        double step = now->value[row] / dense->entering[row];
        now->reduced[variable] = MAX(now->reduced[variable], 0);
        *objective += step * now->reduced[variable];
        exchange(dense, row, variable, step);
        done++;
    }
    return done;
}

static int most_attractive(const struct dense *dense) {
    int variables = dense_variables(dense), best = -1;
    double steepest = 0;
    for (int v = 0; v < variables; v++) {
        double gain = -dense->now.reduced[v] * dense->now.free[v];
        double square = gain * fabs(gain) - 100 * DENSE_OPTIMAL * DENSE_OPTIMAL;
        if (square > steepest * dense->weight[v]) {
            steepest = square / dense->weight[v];
            best = v;
        }
    }
    return best;
}

/* The row that leaves, or -1. A banned variable blocks in both directions. */
static int primal_ratio_test(struct dense *dense) {
    const struct dense_basis *now = &dense->now;
    double *rate = dense->rate, reach = INFINITY, largest = SMALLEST_PIVOT;
    int best = -1;
    for (int i = 0; i < dense->rows; i++) {
        rate[i] = dense->banned[now->head[i]] ? fabs(dense->entering[i]) : dense->entering[i];
        double slack = MAX(now->value[i], 0) + DENSE_FEASIBLE / 10;
        if (slack < reach * rate[i] && rate[i] > SMALLEST_PIVOT)
            reach = slack / rate[i];
    }
    for (int i = 0; i < dense->rows; i++)
        if (rate[i] > largest && now->value[i] <= reach * rate[i]) {
            largest = rate[i];
            best = i;
        }
    return best;
}

VECTORISED static void update_weights(struct dense *dense, int row, int variable) {
    int variables = dense_variables(dense);
    double *restrict weight = dense->weight;
    const double *restrict alpha = dense->alpha;
    double scale = weight[variable] / (dense->entering[row] * dense->entering[row]);
    for (int v = 0; v < variables; v++)
        weight[v] = MAX(weight[v], scale * alpha[v] * alpha[v]);
    weight[dense->now.head[row]] = MAX(scale, 1);
}

int dense_primal(struct dense *dense, const struct lp *lp, int pivots) {
    for (int v = 0; v < dense_variables(dense); v++)
        dense->weight[v] = 1;
    int done = 0;
    for (int variable; done < pivots && (variable = most_attractive(dense)) >= 0; done++) {
        dense_express(dense, lp, variable);
        int row = primal_ratio_test(dense);
        if (row < 0)
            break;
        load_pivot_row(dense, lp, row);
        update_weights(dense, row, variable);
        exchange(dense, row, variable, MAX(dense->now.value[row] / dense->entering[row], 0));
    }
    return done;
}
