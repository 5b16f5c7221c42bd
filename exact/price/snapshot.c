#include "exact/price/snapshot.h"

/* More columns make probes truer and pivots slower. */
enum { COLUMNS_A_JOB = 6, CLP_COLUMNS_A_JOB = 4 };

static bool is_tight(const struct lp *lp, const struct row *row) {
    return !row->basic || lp_logical_cost(lp, row, row->basic) > 0;
}

struct snapshot *snapshot_take(struct master *master) {
    const struct lp *lp = &master->lp;
    int covers = lp->kinds->count, rows = 0, words = 0;
    double dearest =
        lp_dearest(lp, (lp->method == &clp_simplex ? CLP_COLUMNS_A_JOB : COLUMNS_A_JOB) * covers);
    for (int r = covers; r < lp->rows; r++)
        rows += is_tight(lp, &lp->row[r]);
    for (int c = 1; c < lp->columns; c++)
        words += column_kept(&lp->column[c], dearest) ? lp->column[c].size + 1 : 0;
    size_t bytes = sizeof(struct snapshot) + (size_t)rows * sizeof(struct row) +
                   (size_t)words * sizeof(int) + (size_t)covers;
    struct snapshot *snapshot = malloc(bytes);
    if (!snapshot)
        return NULL;
    *snapshot = (struct snapshot){.users = 1,
                                  .bytes = bytes,
                                  .settled = lp->settled,
                                  .stalls = lp->stalls,
                                  .merged = lp_is_merged(lp),
                                  .reached = lp->reached,
                                  .row = (struct row *)(snapshot + 1)};
    snapshot->word = (int *)(snapshot->row + rows);
    snapshot->basic = (signed char *)(snapshot->word + words);
    for (int r = 0; r < lp->rows; r++)
        if (r < covers)
            snapshot->basic[r] = (signed char)lp->row[r].basic;
        else if (is_tight(lp, &lp->row[r]))
            snapshot->row[snapshot->rows++] = lp->row[r];
    for (int c = 1; c < lp->columns; c++) {
        const struct column *column = &lp->column[c];
        if (!column_kept(column, dearest))
            continue;
        snapshot->word[snapshot->words++] = 2 * column->size + column->basic;
        for (int i = 0; i < column->size; i++)
            snapshot->word[snapshot->words++] = lp->member[column->first + i];
    }
    return snapshot;
}

void snapshot_restore(const struct snapshot *snapshot, struct master *master) {
    struct lp *lp = &master->lp;
    master_clear(master, snapshot->merged);
    if (lp->failed)
        return;
    lp_settle(lp, snapshot->settled);
    lp->stalls = snapshot->stalls;
    lp->reached = snapshot->reached;
    lp->column[0].basic = true;
    for (int j = 0; j < lp->kinds->count; j++)
        lp->row[j].basic = (int)snapshot->basic[j];
    for (int r = 0; r < snapshot->rows; r++) {
        const struct row *kept = &snapshot->row[r];
        struct row *row = lp_add_row(lp, kept->kind, kept->decision, kept->node);
        if (row)
            row->basic = kept->basic;
    }
    for (const int *word = snapshot->word; word < snapshot->word + snapshot->words;) {
        int head = *word++;
        for (int i = 0; i < head / 2; i++)
            master->jobs[i] = *word++;
        struct column *column = lp_add_column(lp, master->jobs, head / 2);
        if (column)
            column->basic = head % 2;
    }
}

void snapshot_drop(struct snapshot *snapshot) {
    if (snapshot && --snapshot->users == 0)
        free(snapshot);
}
