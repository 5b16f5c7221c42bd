/* The restricted master LP, and the three methods that solve it.
 *
 *     minimise z,  where L_max = base + unit * z
 *     cover rows   each kind of job (kinds.h) is in batches as often as it has copies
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

#include "exact/price/kinds.h"
#include "exact/proof/proof.h"

/* Column 0 is z and has no jobs. Every other is a batch. */
struct column {
    int leader, size;
    int longest; /* its longest job */
    int first;   /* its jobs, rising, are member[first .. first + size); a first copy stands for any
                  */
    bool basic;
    bool banned;    /* held at its least value */
    bool trial_ban; /* likewise, for one probe */
    int fixed;      /* that least value: how often a dive has chosen it */
    int64_t duration;
    uint64_t hash; /* of its jobs */
    double cost, value, reduced;
    double root_value; /* kept during a dive */
};

struct row {
    enum row_kind { ROW_COVER, ROW_TIME, ROW_COUNT } kind;
    int basic;                /* +1 if its slack is basic, -1 if its surplus is, else 0 */
    struct decision decision; /* a time row uses the job alone */
    int64_t node;             /* the proof node that a count row comes from */
    double cap;               /* a cover row's slack costs this, if it is positive */
    double dual;
    double root_dual; /* kept during a dive */
};

struct lp;

struct lp_method {
    /* Brings the method up to date, optimises, and stores the solution and the basis in lp. */
    bool (*solve)(struct lp *lp);
    /* The objective after a few dual pivots with lp's newest row, or its trial bans, which the
     * method then forgets. Only a simplex has this. */
    double (*probe)(struct lp *lp, double cutoff, int pivots);
    /* What a solve or a probe with so many pivots has cost. */
    int64_t (*work)(const struct lp *lp, int64_t pivots);
    void (*release)(struct lp *lp);
};

extern const struct lp_method dense_simplex, clp_simplex, lagrangian_method;

/* A method follows added rows and columns, bans, least values and costs. Any other change sets
 * `fresh`. */
struct lp {
    const struct problem *problem;
    const struct kinds *kinds;   /* those of the cover rows, which come first */
    struct incumbent *incumbent; /* says when to stop */
    double unit, penalty;
    int64_t base;
    int settled;        /* the last prefix that is held to the target, or -1 */
    int64_t target;     /* one below the best schedule */
    double reached;     /* the lateness when a branching last raised it ... */
    int stalls;         /* ... and how many have not done so since */
    double noise;       /* the size of the costs that break ties */
    bool prefers_dense; /* the dense simplex takes the LP while that is small */
    /* The Lagrangian method takes it if this is positive. It is how hard that method holds to the
     * rows. */
    double stiffness;
    /* In a dive, that method gives a discount on each column in proportion to its value, which
     * draws it to whole values. */
    double push;

    struct row *row;
    struct column *column;
    int *member;
    int rows, columns, members;
    size_t row_room, column_room, member_room;

    double objective;
    bool fresh;  /* cleared since the last solve */
    bool failed; /* memory ran out */
    int64_t pivots, work;
    const struct lp_method *method;
    struct dense *dense;
    struct clp *clp;
    struct lagrangian *lagrangian;
};

/* The weight of the makespan in the objective. It gives the jobs after the binding prefixes one
 * best arrangement, where the simplex would otherwise wander among countless equal ones. */
#define LP_MAKESPAN_WEIGHT 1e-5

/* Of a rough LP that is to settle: see struct lp. */
#define LP_FULL_STIFFNESS 0.12

void lp_init(struct lp *lp, const struct problem *problem, bool dense);
void lp_release(struct lp *lp);
/* Leaves the cover rows and z. */
void lp_clear(struct lp *lp, const struct kinds *kinds);
/* Holds the prefixes up to `settled` to one below the incumbent's best schedule. */
void lp_settle(struct lp *lp, int settled);
/* Returns the new column, or NULL if memory ran out. */
struct column *lp_add_column(struct lp *lp, const int *jobs, int size);
/* The new row's slack is basic. */
struct row *lp_add_row(struct lp *lp, enum row_kind kind, struct decision decision, int64_t node);
/* About the reduced cost that the `wanted` cheapest columns stay under. */
double lp_dearest(const struct lp *lp, int wanted);
/* Drops all but about that many columns. The others get new numbers. */
void lp_purge(struct lp *lp, int wanted);
/* Drops each column from `first` on that repeats an earlier one. */
void lp_drop_repeats(struct lp *lp, int first);
/* False if it was stopped, or memory ran out. */
bool lp_solve(struct lp *lp);
/* Estimates L_max under one more decision, without new columns. Leaves the LP as it was. */
double lp_probe(struct lp *lp, const struct decision *decision, double cutoff, int pivots);

double lp_rhs(const struct lp *lp, const struct row *row);
/* The cost of a row's slack (sign +1) or surplus (sign -1). */
double lp_logical_cost(const struct lp *lp, const struct row *row, int sign);

/* The L_max that an objective stands for. The makespan has its small weight in the objective, and
 * is taken to be the last due date plus L_max. */
static inline double lp_lateness_at(const struct lp *lp, double objective) {
    double last_due = (double)lp->problem->due[lp->problem->jobs - 1];
    return ((double)lp->base + lp->unit * objective - LP_MAKESPAN_WEIGHT * last_due) /
           (1 + LP_MAKESPAN_WEIGHT);
}

static inline double lp_lateness(const struct lp *lp) {
    return lp_lateness_at(lp, lp->objective);
}

/* The lateness that a prefix's row allows when z is 0. */
static inline int64_t lp_origin(const struct lp *lp, int prefix) {
    return prefix > lp->settled ? lp->base : lp->target;
}

static inline bool lp_is_rough(const struct lp *lp) {
    return lp->stiffness > 0;
}

static inline bool lp_is_merged(const struct lp *lp) {
    return lp->kinds->count < lp->problem->jobs;
}

static inline int lp_member_row(const struct lp *lp, const struct column *column, int member) {
    return lp->kinds->of[lp->member[column->first + member]];
}

/* How many copies of that member the column has, from there on. */
static inline int lp_member_copies(const struct lp *lp, const struct column *column, int member) {
    const int *job = &lp->member[column->first];
    int end = member + 1;
    while (end < column->size && job[end] == job[member])
        end++;
    return end - member;
}

static inline bool row_binds(const struct row *row) {
    return row->kind == ROW_TIME && row->dual < -1e-3;
}

static inline bool column_kept(const struct column *column, double dearest) {
    return column->basic || column->fixed || (!column->banned && column->reduced <= dearest);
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
