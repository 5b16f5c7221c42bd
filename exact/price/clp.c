/* The sparse engine: the only file that talks to Clp.
 *
 * Time and count rows are dense, but neighbours differ in few columns. So Clp gets each as its
 * difference from a nearby earlier row, its base, whose slack and surplus then act as completion
 * variables. Clp's columns are the LP's columns and logicals, in the order that they came. */
#include "exact/price/guard.h"
#include "exact/price/lp.h"

#include <Clp_C_Interface.h>
#include <float.h>

enum { CLP_BASIC = 1, CLP_AT_LOWER = 3, CLP_PERTURB = 50 };

/* ClpModel::status. The LP is always feasible and bounded, and has no event handler, so any other
 * means numerical trouble: -1 unknown, 1 and 2 infeasible, 4 errors, 10 try the other simplex. */
enum { CLP_OPTIMAL = 0, CLP_STOPPED = 3 };

/* How long Clp may run between two looks at the clock. */
#define LEG_WORK (15 * WORK_A_MILLISECOND)

/* Rows or columns on their way to Clp. */
struct vectors {
    int count, entries;
    int *start, *index;
    double *entry, *lower, *upper, *cost;
    size_t room[6];
};

struct clp {
    Clp_Simplex *model;
    int rows, columns; /* as far as the model has followed the LP */
    struct placed_row {
        int base;  /* or -1 */
        int slack; /* Clp's column; the surplus is the next */
    } * row;
    int *column; /* Clp's column */
    double *numbers;
    unsigned char *status;
    size_t row_room, column_room, number_room, status_room;
    struct vectors new;
};

/* The arguments and the result of a guarded call. */
struct call {
    struct lp *lp;
    double cutoff, objective;
    int pivots;
    bool done;
};

static void begin_vector(struct lp *lp, double lower, double upper, double cost) {
    struct vectors *new = &lp->clp->new;
    int at = new->count;
    if (!RESERVE(new->start, new->room[0], at + 2) || !RESERVE(new->lower, new->room[1], at + 1) ||
        !RESERVE(new->upper, new->room[2], at + 1) || !RESERVE(new->cost, new->room[3], at + 1))
        lp->failed = true;
    if (lp->failed)
        return;
    new->lower[at] = lower;
    new->upper[at] = upper;
    new->cost[at] = cost;
    new->start[at] = new->start[at + 1] = new->entries;
    new->count++;
}

static void put_entry(struct lp *lp, int index, double entry) {
    struct vectors *new = &lp->clp->new;
    if (entry == 0 || lp->failed)
        return;
    if (!RESERVE(new->index, new->room[4], new->entries + 1) ||
        !RESERVE(new->entry, new->room[5], new->entries + 1)) {
        lp->failed = true;
        return;
    }
    new->index[new->entries] = index;
    new->entry[new->entries] = entry;
    new->start[new->count] = ++new->entries;
}

static void send_vectors(struct lp *lp, bool rows) {
    struct vectors *new = &lp->clp->new;
    if (!lp->failed && new->count > 0 && rows)
        Clp_addRows(lp->clp->model, new->count, new->lower, new->upper, new->start, new->index,
                    new->entry);
    else if (!lp->failed && new->count > 0)
        Clp_addColumns(lp->clp->model, new->count, new->lower, new->upper, new->cost, new->start,
                       new->index, new->entry);
    new->count = new->entries = 0;
}

static double difference(const struct lp *lp, int r, const struct column *column) {
    int base = lp->clp->row[r].base;
    return lp_entry(lp, &lp->row[r], column) -
           (base < 0 ? 0 : lp_entry(lp, &lp->row[base], column));
}

static int nearest_row(const struct lp *lp, int r) {
    const struct decision *mine = &lp->row[r].decision;
    double jobs = lp->problem->jobs;
    double least = (mine->job + 1) / jobs * (1 - (double)mine->duration / lp->unit);
    int nearest = -1;
    for (int other = lp->kinds->count; other < r; other++) {
        const struct decision *theirs = &lp->row[other].decision;
        double distance = abs(mine->job - theirs->job) / jobs +
                          (double)llabs(mine->duration - theirs->duration) / lp->unit;
        if (lp->row[other].kind == lp->row[r].kind && distance < least) {
            least = distance;
            nearest = other;
        }
    }
    return nearest;
}

static void set_basic(Clp_Simplex *model, int column, bool basic) {
    Clp_setColumnStatus(model, column, basic ? CLP_BASIC : CLP_AT_LOWER);
}

static void follow_rows(struct lp *lp) {
    struct clp *clp = lp->clp;
    int first = clp->rows, logical = Clp_numberColumns(clp->model);
    for (int r = first; r < lp->rows; r++) {
        clp->row[r].slack = logical + 2 * (r - first);
        begin_vector(lp, 0, DBL_MAX, lp_logical_cost(lp, &lp->row[r], 1));
        begin_vector(lp, 0, DBL_MAX, lp_logical_cost(lp, &lp->row[r], -1));
    }
    send_vectors(lp, false);
    for (int r = first; r < lp->rows; r++) {
        int base = clp->row[r].base = lp->row[r].kind == ROW_COVER ? -1 : nearest_row(lp, r);
        double rhs = lp_rhs(lp, &lp->row[r]) - (base < 0 ? 0 : lp_rhs(lp, &lp->row[base]));
        begin_vector(lp, rhs, rhs, 0);
        for (int sign = 0; sign < 2; sign++) {
            put_entry(lp, clp->row[r].slack + sign, sign ? -1 : 1);
            if (base >= 0)
                put_entry(lp, clp->row[base].slack + sign, sign ? 1 : -1);
        }
        for (int c = 0; c < clp->columns; c++)
            put_entry(lp, clp->column[c], difference(lp, r, &lp->column[c]));
    }
    send_vectors(lp, true);
    for (int r = first; r < lp->rows && !lp->failed; r++) {
        Clp_setRowStatus(clp->model, r, CLP_AT_LOWER);
        set_basic(clp->model, clp->row[r].slack, lp->row[r].basic > 0);
        set_basic(clp->model, clp->row[r].slack + 1, lp->row[r].basic < 0);
    }
    clp->rows = lp->rows;
}

static void follow_columns(struct lp *lp) {
    struct clp *clp = lp->clp;
    int first = clp->columns, next = Clp_numberColumns(clp->model);
    for (int c = first; c < lp->columns; c++) {
        const struct column *column = &lp->column[c];
        clp->column[c] = next++;
        begin_vector(lp, 0, DBL_MAX, column->cost);
        for (int i = 0, copies; i < column->size; i += copies)
            put_entry(lp, lp_member_row(lp, column, i), copies = lp_member_copies(lp, column, i));
        for (int r = lp->kinds->count; r < clp->rows; r++)
            put_entry(lp, r, difference(lp, r, column));
    }
    send_vectors(lp, false);
    for (int c = first; c < lp->columns && !lp->failed; c++)
        set_basic(clp->model, clp->column[c], lp->column[c].basic);
    clp->columns = lp->columns;
}

/* Sends the columns' bounds and the penalty. True if a value is out of bounds, which needs the
 * dual. */
static bool follow_changes(struct lp *lp) {
    struct clp *clp = lp->clp;
    bool displaced = false;
    CLEAR(clp->numbers, Clp_numberColumns(clp->model));
    for (int c = 0; c < clp->columns; c++)
        clp->numbers[clp->column[c]] = lp->column[c].fixed;
    Clp_chgColumnLower(clp->model, clp->numbers);
    for (int c = 0; c < clp->columns; c++) {
        const struct column *column = &lp->column[c];
        bool banned = column->banned || column->trial_ban;
        clp->numbers[clp->column[c]] = banned ? column->fixed : DBL_MAX;
        displaced |= (banned && column->value > column->fixed) ||
                     (column->fixed && column->value < column->fixed - 1e-9);
    }
    for (int r = 0; r < clp->rows; r++)
        clp->numbers[clp->row[r].slack] = clp->numbers[clp->row[r].slack + 1] = DBL_MAX;
    Clp_chgColumnUpper(clp->model, clp->numbers);
    double *cost = Clp_objective(clp->model);
    for (int r = 0; r < clp->rows; r++) {
        cost[clp->row[r].slack] = lp_logical_cost(lp, &lp->row[r], 1);
        cost[clp->row[r].slack + 1] = lp_logical_cost(lp, &lp->row[r], -1);
    }
    return displaced;
}

static bool make_room(struct lp *lp) {
    struct clp *clp = lp->clp;
    int variables = lp->columns + 2 * lp->rows;
    if (!RESERVE(clp->row, clp->row_room, lp->rows) ||
        !RESERVE(clp->column, clp->column_room, lp->columns) ||
        !RESERVE(clp->numbers, clp->number_room, variables) ||
        !RESERVE(clp->status, clp->status_room, variables + lp->rows))
        lp->failed = true;
    return !lp->failed;
}

/* True if the dual simplex should go first. */
static bool follow(struct lp *lp) {
    struct clp *clp = lp->clp;
    if (!make_room(lp))
        return false;
    if (lp->fresh) {
        Clp_Simplex *old = clp->model;
        clp->model = NULL;
        if (old)
            Clp_deleteModel(old);
        clp->model = Clp_newModel();
        Clp_setLogLevel(clp->model, 0);
        Clp_scaling(clp->model, 0);
        Clp_setDualTolerance(clp->model, 1e-9);
        Clp_setPerturbation(clp->model, CLP_PERTURB);
        Clp_loadProblem(clp->model, 0, 0, &(int){0}, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
        clp->rows = clp->columns = 0;
    }
    bool new_rows = clp->rows < lp->rows;
    follow_rows(lp);
    follow_columns(lp);
    return !lp->failed && (follow_changes(lp) || new_rows);
}

static double finite_or_0(double value) {
    return isfinite(value) ? value : 0;
}

static void store(struct lp *lp) {
    struct clp *clp = lp->clp;
    const double *value = Clp_primalColumnSolution(clp->model);
    const double *reduced = Clp_dualColumnSolution(clp->model);
    const double *dual = Clp_dualRowSolution(clp->model);
    for (int c = 0; c < lp->columns; c++) {
        int at = clp->column[c];
        lp->column[c].basic = Clp_getColumnStatus(clp->model, at) == CLP_BASIC;
        lp->column[c].value = finite_or_0(value[at]);
        lp->column[c].reduced = finite_or_0(reduced[at]);
    }
    for (int r = 0; r < lp->rows; r++) {
        int slack = clp->row[r].slack;
        bool own = Clp_getRowStatus(clp->model, r) == CLP_BASIC; /* Clp's slack, fixed at 0 */
        lp->row[r].basic = Clp_getColumnStatus(clp->model, slack + 1) == CLP_BASIC
                               ? -1
                               : own || Clp_getColumnStatus(clp->model, slack) == CLP_BASIC;
        lp->row[r].dual = finite_or_0(dual[r]);
        if (clp->row[r].base >= 0)
            lp->row[clp->row[r].base].dual -= finite_or_0(dual[r]);
    }
    lp->objective = finite_or_0(Clp_objectiveValue(clp->model));
}

/* Each call also factorises the basis afresh. */
static int64_t work(const struct lp *lp, int64_t pivots) {
    return (pivots + 15) * (40 * (int64_t)lp->rows + 3 * lp->members);
}

/* Clp's own time limit counts the processor time of all threads. So it runs in legs of pivots, and
 * the stop flag is read between them. */
static void solve_unguarded(void *argument) {
    struct call *call = argument;
    struct lp *lp = call->lp;
    struct clp *clp = lp->clp;
    bool dual = follow(lp), had_trouble = false;
    for (int total = 0; !lp->failed && !call->done && !incumbent_stopped(lp->incumbent);) {
        Clp_setMaximumIterations(clp->model, (int)MAX(50, LEG_WORK / (work(lp, 1) - work(lp, 0))));
        (dual ? Clp_dual : Clp_primal)(clp->model, 0);
        int pivots = Clp_numberIterations(clp->model);
        lp->pivots += pivots;
        total += MAX(pivots, 1);
        int status = Clp_status(clp->model);
        bool has_trouble = status != CLP_OPTIMAL && status != CLP_STOPPED;
        /* The other simplex gets one try. After that any numbers will do, as no bound rests on
         * their being optimal: each is worked out from them exactly. */
        call->done =
            status == CLP_OPTIMAL || (has_trouble && had_trouble) || total > 200 * lp->rows;
        had_trouble |= has_trouble;
        dual ^= has_trouble;
    }
    if (call->done)
        store(lp);
}

static bool solve(struct lp *lp) {
    struct call call = {.lp = lp};
    if (!lp->clp)
        lp->clp = calloc(1, sizeof *lp->clp);
    if (!lp->clp || !guarded(solve_unguarded, &call))
        lp->failed = true;
    return call.done && !lp->failed;
}

static void probe_unguarded(void *argument) {
    struct call *call = argument;
    struct lp *lp = call->lp;
    struct clp *clp = lp->clp;
    if (!make_room(lp))
        return;
    /* Columns that Clp lacks go in first, so that the probe's own are the last and can be deleted.
     */
    follow_columns(lp);
    int rows = clp->rows, variables = Clp_numberColumns(clp->model);
    COPY(clp->status, Clp_statusArray(clp->model), variables + rows);
    follow(lp);
    if (lp->failed)
        return;
    Clp_setMaximumIterations(clp->model, call->pivots);
    Clp_setDualObjectiveLimit(clp->model, call->cutoff);
    Clp_dual(clp->model, 0);
    Clp_setDualObjectiveLimit(clp->model, DBL_MAX);
    lp->pivots += Clp_numberIterations(clp->model);
    call->objective = finite_or_0(Clp_objectiveValue(clp->model));
    if (clp->rows > rows) {
        Clp_deleteRows(clp->model, 1, &rows);
        Clp_deleteColumns(clp->model, 2, (int[]){variables, variables + 1});
        clp->rows = rows;
    }
    Clp_copyinStatus(clp->model, clp->status);
}

static double probe(struct lp *lp, double cutoff, int pivots) {
    struct call call = {.lp = lp, .cutoff = cutoff, .objective = lp->objective, .pivots = pivots};
    if (!lp->failed && !guarded(probe_unguarded, &call))
        lp->failed = true;
    return call.objective;
}

static void release(struct lp *lp) {
    struct clp *clp = lp->clp;
    if (!clp)
        return;
    /* A model that threw may be half rebuilt, and is safer lost than deleted. */
    if (clp->model && !lp->failed)
        Clp_deleteModel(clp->model);
    void *blocks[] = {clp->row,
                      clp->column,
                      clp->numbers,
                      clp->status,
                      clp->new.start,
                      clp->new.index,
                      clp->new.entry,
                      clp->new.lower,
                      clp->new.upper,
                      clp->new.cost,
                      clp};
    for (int i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

const struct lp_method clp_simplex = {solve, probe, work, release};
