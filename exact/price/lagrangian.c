/* Lays out the LP as cells and columns for the Lagrangian method, and drives its passes. It keeps
 * nothing from one solve to the next but the values and duals in the LP. */
#include "exact/price/lagrangian.h"

enum { PASSES = 24, EARLY_PASSES = 10, FULL_PASS_EVERY = 8, MOST_GROUPS = 32 };
/* The stiffness of those cells, for each job or batch that they hold, beside that of a cover row.
 */
#define TIME_STIFFNESS 4.0
#define COUNT_STIFFNESS 0.5

static int by_place(const void *left, const void *right) {
    const struct link *a = left, *b = right;
    return a->prefix != b->prefix ? COMPARE(a->prefix, b->prefix)
           : a->key != b->key     ? COMPARE(a->key, b->key)
                                  : COMPARE(a->index, b->index);
}

static void lay_out_chains(struct lagrangian *method, const struct lp *lp) {
    int covers = lp->kinds->count, links = lp->rows - covers;
    for (int l = 0; l < links; l++) {
        const struct row *row = &lp->row[covers + l];
        assert(row->kind == ROW_TIME || row->decision.above);
        int job = row->decision.job;
        method->link[l] = row->kind == ROW_TIME
                              ? (struct link){-1, covers + l, job}
                              : (struct link){job, covers + l, row->decision.duration};
    }
    qsort(method->link, (size_t)links, sizeof *method->link, by_place);
    method->chains = 0;
    for (int l = 0; l < links; l++) {
        int prefix = method->link[l].prefix;
        if (l == 0 || prefix != method->chain[method->chains - 1].prefix)
            method->chain[method->chains++] = (struct chain){l, 0, prefix};
        method->chain[method->chains - 1].cells++;
    }
    assert(method->chains > 0 && method->chain[0].prefix < 0);
}

static void set_cells(struct lagrangian *method, const struct lp *lp) {
    double stiffness = lp->stiffness;
    for (int r = 0; r < lp->kinds->count; r++) {
        double copies = lp_rhs(lp, &lp->row[r]);
        double length =
            SHORTEST_LENGTH + (double)lp->problem->duration[lp->row[r].decision.job] / lp->unit;
        method->cell[r] =
            (struct cell){copies, stiffness * length / copies, .price = lp->row[r].dual};
    }
    const struct link *link = method->link;
    double price = 0;
    for (int l = method->chain[0].cells - 1; l >= 0; l--) {
        const struct row *row = &lp->row[link[l].index];
        double before = l > 0 ? lp_rhs(lp, &lp->row[link[l - 1].index]) : 0;
        double jobs = (double)(link[l].key - (l > 0 ? link[l - 1].key : -1));
        method->cell[link[l].index] =
            (struct cell){before - lp_rhs(lp, row), l > 0 ? TIME_STIFFNESS * stiffness / jobs : 0,
                          .price = price -= row->dual};
    }
    method->cell[link[0].index].price = 1;
    for (const struct chain *chain = method->chain + 1; chain < method->chain + method->chains;
         chain++) {
        price = 0;
        for (int l = chain->first, end = l + chain->cells; l < end; l++) {
            const struct row *row = &lp->row[link[l].index];
            double demand =
                lp_rhs(lp, row) - (l + 1 < end ? lp_rhs(lp, &lp->row[link[l + 1].index]) : 0);
            method->cell[link[l].index] = (struct cell){
                demand, COUNT_STIFFNESS * stiffness / MAX(demand, 1), .price = price += row->dual};
        }
    }
    for (int r = 0; r < lp->rows; r++) {
        method->cell[r].lack = method->cell[r].demand;
        method->stiffness[r] = (float)method->cell[r].stiffness;
    }
}

/* How many of a chain's cells have a key of at most this. */
static int cells_up_to(const struct lagrangian *method, const struct chain *chain, int64_t key) {
    int low = 0;
    for (int high = chain->cells; low < high;) {
        int middle = (low + high) / 2;
        if (method->link[chain->first + middle].key <= key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Takes a column's value off what its cells lack, and lists it unless it is banned. */
static void place_column(struct lagrangian *method, const struct lp *lp, int c) {
    const struct column *column = &lp->column[c];
    int *entry = &method->entry[method->entries], entries = 0;
    for (; entries < column->size; entries++)
        entry[entries] = lp_member_row(lp, column, entries);
    for (const struct chain *chain = method->chain + 1; chain < method->chain + method->chains;
         chain++) {
        int reached =
            column->leader <= chain->prefix ? cells_up_to(method, chain, column->duration) : 0;
        if (reached > 0)
            entry[entries++] = method->link[chain->first + reached - 1].index;
    }
    int time_cell = method->link[cells_up_to(method, method->chain, column->leader - 1)].index;
    double value = column->banned ? column->fixed : MAX(column->value, column->fixed);
    double length = (double)column->duration / lp->unit;
    double curvature = method->cell[time_cell].stiffness * length * length;
    method->cell[time_cell].lack += length * value;
    for (int e = 0, run = 0; e < entries; e++) {
        run = e > 0 && entry[e] == entry[e - 1] ? run + 1
                                                : 0; /* so that n copies count n * n times */
        curvature += (2 * run + 1) * method->cell[entry[e]].stiffness;
        method->cell[entry[e]].lack -= value;
    }
    if (column->banned)
        return;
    /* The passes converge best in a random order. */
    int at = (int)random_between(&method->random, 0, method->columns);
    method->shuffled[method->columns++] = method->shuffled[at];
    method->shuffled[at] = (struct free_column){(float)(value - column->fixed),
                                                0,
                                                (float)column->cost,
                                                (float)length,
                                                (float)(1 / curvature),
                                                c,
                                                time_cell,
                                                method->entries,
                                                entries};
    method->entries += entries;
}

/* Columns with as many entries go together, which the processor predicts far better. */
static void group_columns(struct lagrangian *method) {
    int begin[MOST_GROUPS + 1] = {0};
    for (int c = 0; c < method->columns; c++)
        begin[MIN(method->shuffled[c].entries, MOST_GROUPS - 1) + 1]++;
    for (int group = 0; group < MOST_GROUPS; group++)
        begin[group + 1] += begin[group];
    for (int c = 0; c < method->columns; c++)
        method->column[begin[MIN(method->shuffled[c].entries, MOST_GROUPS - 1)]++] =
            method->shuffled[c];
}

/* The means over the passes are steadier than where the last one ended. */
static void store(struct lagrangian *method, struct lp *lp, int passes) {
    lp->objective = 0;
    for (int r = 0; r < lp->rows; r++) {
        lp->row[r].dual = method->cell[r].mean / passes;
        method->trial[r] = (float)lp->row[r].dual;
        lp->objective += lp->row[r].dual * method->cell[r].demand;
    }
    for (const struct chain *chain = method->chain; chain < method->chain + method->chains;
         chain++) {
        const struct link *link = method->link + chain->first;
        for (int l = 0; chain->prefix < 0 && l < chain->cells; l++)
            lp->row[link[l].index].dual =
                (l + 1 < chain->cells ? lp->row[link[l + 1].index].dual : 0) -
                lp->row[link[l].index].dual;
        for (int l = chain->cells - 1; chain->prefix >= 0 && l > 0; l--)
            lp->row[link[l].index].dual -= lp->row[link[l - 1].index].dual;
    }
    for (int c = 1; c < lp->columns; c++)
        lp->column[c].value = lp->column[c].fixed;
    for (const struct free_column *own = method->column; own < method->column + method->columns;
         own++) {
        struct column *column = &lp->column[own->column];
        column->value += (double)own->mean / passes;
        column->reduced = (double)reduced_cost(method, own);
        column->basic = own->mean > 0;
    }
    lp->column[0].value = lp->objective;
}

static bool make_room(struct lagrangian *method, const struct lp *lp) {
    size_t *room = method->room;
    return RESERVE(method->cell, room[0], lp->rows) && RESERVE(method->trial, room[1], lp->rows) &&
           RESERVE(method->stiffness, room[2], lp->rows) &&
           RESERVE(method->link, room[3], lp->rows) && RESERVE(method->chain, room[4], lp->rows) &&
           RESERVE(method->pool, room[5], lp->rows) &&
           RESERVE(method->column, room[6], lp->columns) &&
           RESERVE(method->shuffled, room[8], lp->columns) &&
           RESERVE(method->active, room[9], lp->columns);
}

static bool solve(struct lp *lp) {
    if (!lp->lagrangian)
        lp->lagrangian = calloc(1, sizeof *lp->lagrangian);
    struct lagrangian *method = lp->lagrangian;
    assert(lp->settled < 0);
    if ((lp->failed = !method || !make_room(method, lp)))
        return false;
    lay_out_chains(method, lp);
    if ((lp->failed =
             !RESERVE(method->entry, method->room[7], lp->members + lp->columns * method->chains)))
        return false;
    set_cells(method, lp);
    method->columns = method->entries = 0;
    for (int c = 1; c < lp->columns; c++)
        if (!lp->column[c].banned || lp->column[c].fixed)
            place_column(method, lp, c);
    for (int r = 0; r < lp->rows; r++)
        method->cell[r].lack *= method->cell[r].stiffness;
    group_columns(method);
    method->work = 100 * lp->columns;
    int passes = lp->push == 0 && lp->stiffness < LP_FULL_STIFFNESS ? EARLY_PASSES : PASSES;
    for (int p = 0; p < passes; p++)
        lagrangian_pass(method, lp, p % FULL_PASS_EVERY == 0);
    store(method, lp, passes);
    lp->pivots += passes;
    return !incumbent_stopped(lp->incumbent);
}

/* A pass counts as a pivot. */
static int64_t work(const struct lp *lp, int64_t pivots) {
    (void)pivots;
    return lp->lagrangian ? lp->lagrangian->work : 0;
}

static void release(struct lp *lp) {
    struct lagrangian *method = lp->lagrangian;
    if (!method)
        return;
    void *blocks[] = {method->cell,   method->trial, method->stiffness,
                      method->link,   method->chain, method->pool,
                      method->column, method->entry, method->shuffled,
                      method->active, method};
    for (int i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

const struct lp_method lagrangian_method = {solve, NULL, work, release};
