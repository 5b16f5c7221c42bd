/* Chooses what to branch on: pseudo-costs rank the candidates, and the LP probes the best few. */
#ifndef KILN_EXACT_PRICE_BRANCH_H
#define KILN_EXACT_PRICE_BRANCH_H

#include "exact/price/master.h"

enum { PSEUDO_SLOTS = 1 << 13 };

/* How far the LP rose for each unit that a branching moved it. Shared by all threads, which may
 * lose each other's updates at no harm. */
struct pseudo_costs {
    struct pseudo_cost {
        _Atomic float rise[2];
        atomic_int samples;
    } slot[PSEUDO_SLOTS];
};

struct branching {
    struct decision decision; /* its "at most" side */
    double fraction;          /* how far the LP is from that side; 1 - fraction from the other */
    double estimate[2];       /* each side's L_max */
    double score;
};

struct brancher {
    struct pseudo_costs *costs;
    struct branching *candidate;
    int candidates;
    size_t room;
};

enum verdict {
    BRANCH,
    SOLVE_AGAIN,       /* the LP had nothing more to say, and has been given a new aim */
    TELL_COPIES_APART, /* all counts are whole, and a decision on a job needs a row for that job */
    ALL_FIXED          /* every job has one leader left */
};

enum verdict branch_choose(struct brancher *brancher, struct master *master,
                           struct branching *chosen);

#endif
