/* The master problem of one node of branch-and-price: the decisions that lead to the node, its LP,
 * and the column generation that solves it. Each seat has one. */
#ifndef KILN_EXACT_PRICE_MASTER_H
#define KILN_EXACT_PRICE_MASTER_H

#include "core/rules.h"
#include "core/sort.h"
#include "exact/price/lp.h"
#include "exact/price/pricing.h"
#include "exact/propagators/dual_feasible.h"

/* Values closer than this to an integer count as one. */
#define INTEGRAL 1e-5

/* From so many kinds of job on, a rough LP is the quicker way to the root's. */
enum { LEAST_ROUGH_KINDS = 150 };
/* Beyond the first, the LP's solutions are very fractional. Beyond the second, it adds next to
 * nothing to the level bound. */
#define FEW_JOBS_A_BATCH 2.7
#define MANY_JOBS_A_BATCH 20

/* A decision on the way from the root, shared by all the nodes below it. NULL is the root. */
struct path {
    struct path *parent;
    atomic_int users;
    int64_t node; /* its number in the proof */
    struct decision decision;
};

/* A new path with one user, or NULL if memory ran out. */
struct path *path_extend(struct path *parent, int64_t node, struct decision decision);
void path_drop(struct path *path);

static inline int64_t path_node(const struct path *path) {
    return path ? path->node : 0;
}

struct master {
    const struct problem *problem;
    struct incumbent *incumbent;
    struct proof *proof;
    uint64_t rules;
    struct arena arena;
    struct kinds merged, apart; /* the first is the second unless merging saves many rows */
    struct lp lp;
    struct pricing pricing;

    struct path *path; /* the node in hand; the master is one of its users */
    struct windows windows;
    int64_t bound; /* what is proved for that node */
    /* Called with each better bound, so that a long root shows its progress. */
    void (*on_bound)(void *context);
    void *context;

    /* Column generation, as it stands between two time slices. */
    struct generation {
        bool begun;
        int rounds;
        int idle_rounds;  /* in which the LP's value has not moved */
        double lateness;  /* that value */
        int most_columns; /* before some are dropped */
        int64_t report;   /* the work at which the bound is next reported */
    } generation;

    struct certificate certificate, best; /* the latest, and the strongest not yet written */
    size_t count_room, best_count_room;
    int64_t best_bound;
    double scale;
    double gains; /* at the latest pricing, in time units */

    struct dffs dffs;
    float *share; /* a job: its size under each function, as shares of the capacity */

    int *used, used_count; /* the columns with a value */
    size_t used_room;
    struct keyed *ranked;
    size_t ranked_room;
    int *jobs;
    double *sums, *splits;
    int64_t *times;
    int *free_copy; /* a kind, in a dive: its first copy that is not fixed, or -1 */
    int free_jobs;
    struct hint hint;
    bool failed; /* memory ran out */
};

enum outcome {
    NODE_OPEN,   /* its LP is solved, and its bound is below the best schedule */
    NODE_CLOSED, /* its bound has reached the best schedule */
    NODE_STOPPED,
    NODE_PAUSED /* the time slice is over, and the same call goes on from here */
};

bool master_init(struct master *master, struct engine_context *context);
void master_release(struct master *master);
/* Takes over the caller's use of path, and applies its leader decisions to the windows. */
void master_enter(struct master *master, struct path *path, int64_t bound);
/* Leaves an LP with no batches, and a cover row for each kind or for each job. */
void master_clear(struct master *master, bool merged);
/* Bans the columns that the windows rule out. */
void master_ban(struct master *master);
/* Adds the batches of a schedule as columns. */
void master_add_schedule(struct master *master, const int *leader);
/* generate.c */
/* Generates columns, rows and cuts until the LP is optimal or the node is closed. It pauses once
 * master_work has reached `until`. */
enum outcome master_solve(struct master *master, int64_t until);
/* The same without cuts or bounds, for a dive, in at most this many rounds of pricing. */
enum outcome master_relax(struct master *master, int rounds);

/* Solves the LP with every row that it needs. False if it was stopped. */
bool master_solve_rows(struct master *master);
/* Prices a solved LP, and adds columns. Returns how many. */
int master_price(struct master *master);

/* What is not counted, such as the search for cuts, takes half as long again. */
static inline int64_t master_work(const struct master *master) {
    return (master->lp.work + master->pricing.work) * 3 / 2;
}

/* root.c */
/* Loads the LP with the best schedule and each job alone, for the Lagrangian method or a simplex.
 */
void root_load(struct master *master, bool merged, bool rough);
/* One round of generating columns and cuts for a rough LP. False once it has settled, or is
 * stopped. */
bool root_refine(struct master *master);
/* Turns a rough LP into the start of an exact one. */
void root_hand_over(struct master *master);

/* certificate.c */
/* Rounds the LP's duals. False if they are not finite, or too large for 64-bit sums. */
bool certificate_from_duals(struct master *master);
/* Remembers the latest certificate if its bound is the node's best so far. */
void certificate_keep(struct master *master, int64_t bound);
/* Writes that one to the proof, and only then raises the node's bound. */
void certificate_commit(struct master *master);
/* Closes a node whose windows leave one leader to each job, with no help from the LP. */
void certificate_for_fixed(struct master *master);

/* cuts.c */
/* Adds violated bin-packing bounds on counts. Returns how many. */
int cuts_separate(struct master *master);

/* filter.c */
/* Narrows the windows by sequenceEDD's rule AF. False if it leaves no better schedule. */
bool filter_windows(struct master *master);

/* dive.c */
/* Rounds the LP's solution to a schedule, and offers it to the incumbent and, as a hint, the
 * search. */
void dive_round(struct master *master);

/* Starts a dive, with all jobs free. */
void dive_begin(struct master *master);

/* One step of a dive, which fixes some batches and solves again. It spoils the LP and the windows.
 * False once the dive is over, and its schedule offered. */
bool dive_step(struct master *master);

#endif
