/* The rough LP method: an augmented Lagrangian, minimised one column at a time.
 *
 * A pass over the columns costs no more than reading them, whatever the number of rows. Some
 * thousands of passes bring the duals near enough for a bound, and the values for a dive, long
 * before a simplex has solved a large LP. It takes only the rows of a root: no prefix is settled,
 * and counts are bounded from below.
 *
 * The time rows are nested, and so are the count rows of each prefix. Each such chain is taken as
 * the differences of its rows, called cells, and a column has one entry in it. A cell's price is
 * the sum of the duals from its row outwards, so the signs of the duals ask for prices that never
 * fall along the chain. */
#ifndef KILN_EXACT_PRICE_LAGRANGIAN_H
#define KILN_EXACT_PRICE_LAGRANGIAN_H

#include "exact/price/lp.h"

/* What goes by a duration counts it as this much longer, in units, so that it is never 0. */
#define SHORTEST_LENGTH 0.2

/* Cell r, for each row r. The time chain's are negated, so that all ask for at least their demand.
 */
struct cell {
    double demand;
    double stiffness; /* how far its price rises for each unit that it lacks */
    double price, mean;
    double lack;  /* that stiffness times what it lacks */
    double start; /* its trial price at the start of the pass */
};

/* A cell's place in its chain. */
struct link {
    int prefix;  /* of a count chain; -1 for that of time */
    int index;   /* the cell */
    int64_t key; /* its row's duration, or in the chain of time its prefix */
};

struct chain {
    int first, cells; /* in `link` */
    int prefix;
};

/* A column that is not banned. Its value is what it has beyond its least one. */
struct free_column {
    float value, mean, cost, length, step;
    int column, time_cell, first, entries;
};

struct lagrangian {
    struct cell *cell;
    float *trial; /* a cell: its price plus its lack, as far as prices may go */
    float *stiffness;
    struct link *link;   /* the cells of all chains, each in its order */
    struct chain *chain; /* the first is of time */
    struct pool {
        double sum, weight;
        int cells;
    } * pool;
    struct free_column *column, *shuffled;
    int *entry;
    int *active, actives; /* the columns that the latest full pass found near the basis */
    int chains, columns, entries;
    size_t room[10];
    uint64_t random;
    int64_t work; /* of the latest solve */
};

static inline float reduced_cost(const struct lagrangian *method,
                                 const struct free_column *column) {
    float reduced = column->cost + column->length * method->trial[column->time_cell];
    for (int e = column->first; e < column->first + column->entries; e++)
        reduced -= method->trial[method->entry[e]];
    return reduced;
}

/* Moves each column to its best value, and then the prices by what the cells still lack. Unless it
 * is `full`, it takes only the active columns. */
void lagrangian_pass(struct lagrangian *method, const struct lp *lp, bool full);

#endif
