/* The LP at the root, which has no parent to start from. */
#include "exact/price/master.h"

/* A rough LP starts slack, so that its duals stay near the jobs' areas while it gathers columns. */
#define FIRST_STIFFNESS 0.0003
#define STIFFENING 1.5
enum { ROUNDS = 28, FIRST_CUTS = 15, CUTS_EVERY = 5 };
/* Its columns for each kind of job: at most, after a purge, and when a simplex takes over. */
enum { MOST_COLUMNS = 8, KEPT_COLUMNS = 5, HANDED_COLUMNS = 3, SPARE_COLUMNS = 300 };
/* The simplex starts with the columns of this value as its basis, and with caps just above the
 * duals. */
#define BASIC_VALUE 0.02
#define CAP_MARGIN 1.02

/* So that an LP started with each job alone does not swing wildly, as many columns tie, a job may
 * at first stay uncovered for a fee. That caps its dual. The fees rise until all are covered. */
static void cap_dual(struct row *row, double guess) {
    row->cap = guess + 1e-3;
}

void root_load(struct master *master, bool merged, bool rough) {
    const struct problem *problem = master->problem;
    struct lp *lp = &master->lp;
    master_clear(master, merged);
    best_leaders(problem, master->hint.leader);
    master_add_schedule(master, master->hint.leader);
    lp_drop_repeats(lp, 1);
    for (int r = 0; r < lp->kinds->count && !lp->failed; r++) {
        int job = lp->kinds->first[r];
        lp_add_column(lp, &job, 1);
        lp->row[r].dual = (double)problem->duration[job] / lp->unit * (double)problem->size[job] /
                          (double)problem->capacity;
        cap_dual(&lp->row[r], lp->row[r].dual);
    }
    lp_add_row(lp, ROW_TIME, (struct decision){.job = problem->jobs - 1}, 0);
    lp->stiffness = rough ? FIRST_STIFFNESS : 0;
    master->generation = (struct generation){0};
}

bool root_refine(struct master *master) {
    struct lp *lp = &master->lp;
    struct generation *generation = &master->generation;
    int kinds = lp->kinds->count;
    if (lp->columns > MOST_COLUMNS * kinds + 2 * SPARE_COLUMNS)
        lp_purge(lp, KEPT_COLUMNS * kinds + SPARE_COLUMNS);
    if (!master_solve_rows(master))
        return false;
    int round = ++generation->rounds;
    if ((master->rules & RULE_CUTS) && round >= FIRST_CUTS && round % CUTS_EVERY == 0)
        cuts_separate(master);
    master_price(master);
    lp->stiffness = MIN(lp->stiffness * STIFFENING, LP_FULL_STIFFNESS);
    return round < ROUNDS && master->best_bound < master->incumbent->best;
}

void root_hand_over(struct master *master) {
    struct lp *lp = &master->lp;
    int rows = lp->kinds->count;
    for (int c = 1; c < lp->columns; c++)
        lp->column[c].basic = lp->column[c].value > BASIC_VALUE;
    lp->column[0].basic = true;
    lp_purge(lp, HANDED_COLUMNS * lp->kinds->count + SPARE_COLUMNS);
    for (int r = 0; r < lp->rows; r++) {
        struct row row = lp->row[r];
        row.basic = 0;
        if (row.kind == ROW_COVER) {
            lp->row[r].basic = 0;
            cap_dual(&lp->row[r], row.dual * CAP_MARGIN);
        } else if (fabs(row.dual) > 1e-5 ||
                   (row.kind == ROW_TIME && row.decision.job + 1 == master->problem->jobs)) {
            lp->row[rows++] = row;
        }
    }
    lp->rows = rows;
    lp->stiffness = 0;
    master->generation = (struct generation){0};
}
