#include "exact/price/lagrangian.h"

/* A column stays active while its reduced cost is under this times the stiffness. */
#define NEAR_BASIS 0.01

/* Sets a chain's trial prices to the nearest that never fall, by pooling neighbours that do. The
 * weights of time never rise, and lie between 0 and the first one, 1. */
static void project_chain(struct lagrangian *method, const struct chain *chain, double most) {
    bool time = chain->prefix < 0;
    double sign = time ? -1 : 1;
    struct pool *pool = method->pool;
    const struct link *link = method->link + chain->first + time;
    int pools = 0;
    for (int l = 0; l < chain->cells - time; l++) {
        const struct cell *cell = &method->cell[link[l].index];
        struct pool next = {sign * (cell->price + cell->lack) / cell->stiffness,
                            1 / cell->stiffness, 1};
        for (; pools > 0 && pool[pools - 1].sum * next.weight >= next.sum * pool[pools - 1].weight;
             pools--)
            next =
                (struct pool){next.sum + pool[pools - 1].sum, next.weight + pool[pools - 1].weight,
                              next.cells + pool[pools - 1].cells};
        pool[pools++] = next;
    }
    for (int p = 0; p < pools; p++) {
        float price = (float)MIN(MAX(sign * pool[p].sum / pool[p].weight, 0), time ? 1 : most);
        for (int cells = pool[p].cells; cells > 0; cells--)
            method->trial[(link++)->index] = price;
    }
}

static void project(struct lagrangian *method, const struct lp *lp) {
    for (int r = 0; r < lp->kinds->count; r++)
        method->trial[r] =
            (float)MIN(MAX(method->cell[r].price + method->cell[r].lack, 0), lp->penalty);
    method->trial[method->link[0].index] = 1;
    for (int c = 0; c < method->chains; c++)
        project_chain(method, &method->chain[c], lp->penalty);
}

void lagrangian_pass(struct lagrangian *method, const struct lp *lp, bool full) {
    float *restrict trial = method->trial;
    const float *restrict stiffness = method->stiffness;
    float push = (float)lp->push;
    float near = (float)(NEAR_BASIS * lp->stiffness);
    project(method, lp);
    for (int r = 0; r < lp->rows; r++)
        method->cell[r].start = (double)trial[r];
    int64_t entries_read = 0;
    int count = full ? method->columns : method->actives, actives = 0;
    for (int c = 0; c < count; c++) {
        struct free_column *column =
            &method->column[method->active[actives] = full ? c : method->active[c]];
        float reduced = reduced_cost(method, column) -
                        push * (column->length + (float)SHORTEST_LENGTH) * MIN(column->value, 1),
              change = MAX(-reduced * column->step, -column->value);
        column->mean += column->value += change;
        actives += !full | (reduced < near) | (column->value > 0);
        trial[column->time_cell] += stiffness[column->time_cell] * column->length * change;
        const int *entry = &method->entry[column->first];
        for (int e = 0, entries = column->entries; e < entries; e++)
            trial[entry[e]] -= stiffness[entry[e]] * change;
        entries_read += column->entries;
    }
    method->actives = actives;
    method->work += 12 * count + 2 * entries_read + 12 * lp->rows;
    for (int r = 0; r < lp->rows; r++)
        method->cell[r].lack += (double)trial[r] - method->cell[r].start;
    project(method, lp);
    for (int r = 0; r < lp->rows; r++)
        method->cell[r].mean += method->cell[r].price = (double)trial[r];
}
