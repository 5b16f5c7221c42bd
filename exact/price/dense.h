/* The state of the dense engine: a revised simplex that keeps the basis inverse as a full matrix.
 *
 * At a few hundred rows the inverse stays in the cache, a pivot is a few vectorised sweeps, and
 * undoing a probe is one copy. Variable r is row r's slack, stride + r its surplus, and
 * 2 * stride + c column c. */
#ifndef KILN_EXACT_PRICE_DENSE_H
#define KILN_EXACT_PRICE_DENSE_H

#include "exact/price/lp.h"

/* Four cover rows of a column, padded with `stride`, where rho is always 0. */
struct quad {
    uint16_t row[4];
};

/* All that a pivot changes. */
struct dense_basis {
    double *inverse; /* row i, at i * stride, belongs to the variable head[i] */
    int *head;
    double *value, *norm; /* a row: the variable's value, the squared length of the row */
    double *reduced;
    double *free; /* 1 for a variable that may enter, else 0 */
};

struct dense {
    struct arena arena;
    int jobs, covers;
    int rows, columns; /* as far as the engine has followed the LP */
    int stride, column_room, tail_room;
    struct dense_basis now, saved;
    bool is_saved, is_placed;

    double *cost, *rhs;
    bool *banned;
    struct quad *lead; /* each column's first four jobs */
    struct quad *tail; /* further jobs ... */
    int *tail_column;  /* ... and whose they are */
    int tails;

    /* A column's entries in the time and count rows depend only on which of their prefixes hold
     * its leader and which of their durations it reaches. That makes a small grid, with a band for
     * each prefix, and in it a cell for each duration. */
    struct place {
        int band, cell;
    } * column_place, *row_place;
    double *length; /* a column's duration, in units */
    int bands, band_cells;
    int *band_of;   /* a leader */
    int *step_of;   /* a job: how many of the levels it reaches */
    int64_t *level; /* the count rows' durations, rising */
    double *band_sum, *cell_sum;

    double *rho, *alpha; /* the pivot row, of the inverse and of the tableau */
    double *entering, *entry, *weight, *rate;
    int *candidate;
};

static inline int dense_variables(const struct dense *dense) {
    return 2 * dense->stride + dense->columns;
}

static inline double *dense_row(const struct dense *dense, int row) {
    return dense->now.inverse + (size_t)row * (size_t)dense->stride;
}

/* Sets `entering` to the inverse times a variable's column. */
void dense_express(struct dense *dense, const struct lp *lp, int variable);
/* Updates the inverse for `entering` taking over a row. */
void dense_eliminate(struct dense *dense, int row);
/* Lays out the grid for the rows that the engine has, or places columns from `first` on in it. */
void dense_place_rows(struct dense *dense, const struct lp *lp);
void dense_place_columns(struct dense *dense, const struct lp *lp, int first);
/* Sets alpha to rho times every variable's column. */
void dense_multiply(struct dense *dense, const struct lp *lp);
/* These pivot until optimal or `pivots` are done, and return how many they made. */
int dense_dual(struct dense *dense, const struct lp *lp, double *objective, double cutoff,
               int pivots);
int dense_primal(struct dense *dense, const struct lp *lp, int pivots);

#define DENSE_FEASIBLE 1e-8
#define DENSE_OPTIMAL 1e-10

#endif
