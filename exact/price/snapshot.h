/* A solved LP in few bytes: its basis, its tight rows and its best columns. Children start here. */
#ifndef KILN_EXACT_PRICE_SNAPSHOT_H
#define KILN_EXACT_PRICE_SNAPSHOT_H

#include "exact/price/master.h"

struct snapshot {
    atomic_int users;
    size_t bytes;
    int rows, words, settled, stalls;
    bool merged; /* a cover row stands for all copies of a kind */
    double reached;
    struct row *row;    /* the time and count rows */
    int *word;          /* a column: 2 * size + basic, then its jobs */
    signed char *basic; /* a cover row */
};

/* One user. NULL if memory ran out. */
struct snapshot *snapshot_take(struct master *master);
void snapshot_restore(const struct snapshot *snapshot, struct master *master);
void snapshot_drop(struct snapshot *snapshot);

#endif
