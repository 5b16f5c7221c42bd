/* Multiplies a row vector by every column, in a time that does not grow with the number of rows. */
#include "exact/price/dense.h"

static int levels_reached(const struct dense *dense, int64_t duration) {
    int reached = 0;
    for (int l = 0; l + 1 < dense->band_cells; l++)
        reached += dense->level[l] <= duration;
    return reached;
}

static void add_level(struct dense *dense, int64_t duration) {
    int at = levels_reached(dense, duration);
    if (at > 0 && dense->level[at - 1] == duration)
        return;
    memmove(dense->level + at + 1, dense->level + at,
            (size_t)(dense->band_cells++ - 1 - at) * sizeof *dense->level);
    dense->level[at] = duration;
}

/* Band b holds the leaders that are in b of the prefixes, so band 0 and cell 0 are in no row. */
void dense_place_rows(struct dense *dense, const struct lp *lp) {
    CLEAR(dense->band_of, dense->jobs);
    dense->band_cells = 1;
    for (int r = dense->covers; r < dense->rows; r++) {
        dense->band_of[lp->row[r].decision.job] = 1;
        if (lp->row[r].kind == ROW_COUNT)
            add_level(dense, lp->row[r].decision.duration);
    }
    for (int j = dense->jobs - 1; j >= 0; j--) {
        dense->band_of[j] += j + 1 < dense->jobs ? dense->band_of[j + 1] : 0;
        dense->step_of[j] = levels_reached(dense, lp->problem->duration[j]);
    }
    dense->bands = dense->band_of[0] + 1;
    for (int r = dense->covers; r < dense->rows; r++) {
        const struct decision *decision = &lp->row[r].decision;
        int band = dense->band_of[decision->job];
        dense->row_place[r] = (struct place){band, band * dense->band_cells +
                                                       levels_reached(dense, decision->duration)};
    }
}

void dense_place_columns(struct dense *dense, const struct lp *lp, int first) {
    for (int c = MAX(first, 1); c < dense->columns; c++) {
        int band = dense->band_of[lp->column[c].leader];
        dense->column_place[c] =
            (struct place){band, band * dense->band_cells + dense->step_of[lp->column[c].longest]};
    }
}

/* Sums rho over the rows that each band and cell is in. Returns rho times z's column. */
static double fill_grid(struct dense *dense, const struct lp *lp) {
    int width = dense->band_cells;
    double *cell = dense->cell_sum, z = 0;
    CLEAR(dense->band_sum, dense->bands);
    CLEAR(cell, dense->bands * width);
    for (int r = dense->covers; r < dense->rows; r++)
        if (lp->row[r].kind == ROW_COUNT) {
            cell[dense->row_place[r].cell] += dense->rho[r];
        } else {
            dense->band_sum[dense->row_place[r].band] += dense->rho[r];
            z += dense->rho[r] * lp_entry(lp, &lp->row[r], &lp->column[0]);
        }
    for (int band = 1; band < dense->bands; band++) {
        dense->band_sum[band] += dense->band_sum[band - 1];
        cell += width;
        double sum = 0;
        for (int step = 1; step < width; step++) {
            sum += cell[step];
            cell[step] = sum + cell[step - width];
        }
    }
    return z;
}

static inline double quad_sum(const double *rho, const struct quad *quad) {
    return (rho[quad->row[0]] + rho[quad->row[1]]) + (rho[quad->row[2]] + rho[quad->row[3]]);
}

void dense_multiply(struct dense *dense, const struct lp *lp) {
    const double *rho = dense->rho;
    int stride = dense->stride, columns = dense->columns;
    for (int r = 0; r < stride; r++) {
        dense->alpha[r] = rho[r];
        dense->alpha[stride + r] = -rho[r];
    }
    double *alpha = dense->alpha + 2 * (size_t)stride;
    alpha[0] = fill_grid(dense, lp);
    for (int c = 1; c < columns; c++)
        alpha[c] = quad_sum(rho, &dense->lead[c]) +
                   (dense->cell_sum[dense->column_place[c].cell] +
                    dense->length[c] * dense->band_sum[dense->column_place[c].band]);
    for (int t = 0; t < dense->tails; t++)
        alpha[dense->tail_column[t]] += quad_sum(rho, &dense->tail[t]);
}
