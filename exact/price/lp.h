/* The restricted master LP, and the two simplex engines that solve it.
 *
 *     minimise z,  where L_max = base + unit * z
 *     cover rows   every job is in one batch
 *     time rows    the batches led by 0..k last at most due[k] + L_max in all
 *     count rows   the batches led by 0..k that last P or longer number at most, or at least, c
 *
 * Once an early prefix is solved in whole batches, z would stay at its lateness and say nothing
 * about the rest. Such a prefix is then settled: its row asks only for the target, without z.
 *
 * Every row is an equation with a slack (+1) and a surplus (-1) of its own. Where the row forbids
 * one of them it costs a penalty, so the LP always has an optimum and needs no first phase.
 * Nothing here has to be right: its duals only suggest a certificate. */
#ifndef KILN_EXACT_PRICE_LP_H
#define KILN_EXACT_PRICE_LP_H

#include "core/problem.h"
#include "exact/proof/proof.h"

/* Column 0 is z and has no jobs. Every other is a batch. */
struct column {
    int leader, size;
    int longest; /* its longest job */
    int first;   /* its jobs, leader first, are member[first .. first + size) */
    bool basic;
    bool banned;    /* held at 0 by a decision */
    bool trial_ban; /* likewise, for one probe */
    bool fixed;     /* chosen by a dive */
    int64_t duration;
    double cost, value, reduced;
};

struct row {
    enum row_kind { ROW_COVER, ROW_TIME, ROW_COUNT } kind;
    int basic;                /* +1 if its slack is basic, -1 if its surplus is, else 0 */
    struct decision decision; /* a time row uses the job alone */
    int64_t node;             /* the proof node that a count row comes from */
    double cap;               /* a cover row's slack costs this, if it is positive */
    double dual;
};

struct lp;

struct simplex {
    /* Brings the engine up to date, optimises, and stores the solution and the basis in lp. */
    bool (*solve)(struct lp *lp);
    /* The objective after a few dual pivots with lp's newest row, or its trial bans, which the
     * engine then forgets. */
    double (*probe)(struct lp *lp, double cutoff, int pivots);
    /* What a solve or a probe with so many pivots has cost. */
    int64_t (*work)(const struct lp *lp, int64_t pivots);
    void (*release)(struct lp *lp);
};

extern const struct simplex dense_simplex, clp_simplex;

/* An engine follows added rows and columns, bans and costs. Any other change sets `fresh`. */
struct lp {
    const struct problem *problem;
    struct incumbent *incumbent; /* says when to stop */
    double unit, penalty;
    int64_t base;
    int settled;    /* the last prefix that is held to the target, or -1 */
    int64_t target; /* one below the best schedule */
    double reached; /* the lateness when a branching last raised it ... */
    int stalls;     /* ... and how many have not done so since */
    double noise;   /* the size of the costs that break ties */
    int dense_rows; /* the dense engine takes LPs with up to this many rows */

    struct row *row;
    struct column *column;
    int *member;
    int rows, columns, members;
    size_t row_room, column_room, member_room;

    double objective;
    bool fresh;  /* cleared since the last solve */
    bool failed; /* memory ran out */
    int64_t pivots, work;
    const struct simplex *engine;
    struct dense *dense;
    struct clp *clp;
};

/* The weight of the makespan in the objective. It gives the jobs after the binding prefixes one
 * best arrangement, where the simplex would otherwise wander among countless equal ones. */
#define LP_MAKESPAN_WEIGHT 1e-5

void lp_init(struct lp *lp, const struct problem *problem, bool dense);
void lp_release(struct lp *lp);
/* Leaves the cover rows and z. */
void lp_clear(struct lp *lp);
/* Holds the prefixes up to `settled` to one below the incumbent's best schedule. */
void lp_settle(struct lp *lp, int settled);
/* jobs[0] is the leader. Returns the new column, or NULL if memory ran out. */
struct column *lp_add_column(struct lp *lp, const int *jobs, int size);
/* The new row's slack is basic. */
struct row *lp_add_row(struct lp *lp, enum row_kind kind, struct decision decision, int64_t node);
/* About the reduced cost that the `wanted` cheapest columns stay under. */
double lp_dearest(const struct lp *lp, int wanted);
/* Drops all but about that many columns. The others get new numbers. */
void lp_purge(struct lp *lp, int wanted);
/* False if it was stopped, or memory ran out. */
bool lp_solve(struct lp *lp);
/* Estimates L_max under one more decision, without new columns. Leaves the LP as it was. */
double lp_probe(struct lp *lp, const struct decision *decision, double cutoff, int pivots);

double lp_rhs(const struct lp *lp, const struct row *row);
/* The cost of a row's slack (sign +1) or surplus (sign -1). */
double lp_logical_cost(const struct lp *lp, const struct row *row, int sign);

static inline double lp_lateness(const struct lp *lp) {
    return (double)lp->base + lp->unit * lp->objective;
}

/* The lateness that a prefix's row allows when z is 0. */
static inline int64_t lp_origin(const struct lp *lp, int prefix) {
    return prefix > lp->settled ? lp->base : lp->target;
}

static inline bool row_binds(const struct row *row) {
    return row->kind == ROW_TIME && row->dual < -1e-3;
}

static inline bool column_kept(const struct column *column, double dearest) {
    return column->basic || (!column->banned && column->reduced <= dearest);
}

static inline bool column_counts(const struct column *column, const struct decision *count) {
    return column->size > 0 && column->leader <= count->job && column->duration >= count->duration;
}

/* A column's entry in a time or count row. */
static inline double lp_entry(const struct lp *lp, const struct row *row,
                              const struct column *column) {
    if (row->kind == ROW_COUNT)
        return column_counts(column, &row->decision);
    if (column->size == 0)
        return row->decision.job > lp->settled ? -1 : 0;
    return column->leader <= row->decision.job ? (double)column->duration / lp->unit : 0;
}

#endif
