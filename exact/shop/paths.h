/* An oven's work as a path through time, whose arcs are batches.
 *
 * This relaxes the rule that each job runs exactly once. A job instead has a prize, which a path
 * earns each time that it holds the job. The prizes of all jobs, less what the best path of each
 * oven earns beyond its lateness, are a lower bound on the cost of lateness. Without such a cost, a
 * bound above 0 shows that the jobs' limits cannot all be kept.
 *
 * A path would gladly stay with one family for ever, and save all setups. But every job needs a run
 * of batches of its family within its window. So it has a second prize, for each such run.
 *
 * Time is a grid, to which everything is rounded down. A job that is shorter than one step is left
 * out, and setups are then at their least. Second sizes are left out too. */
#ifndef KILN_EXACT_SHOP_PATHS_H
#define KILN_EXACT_SHOP_PATHS_H

#include "core/incumbent.h"
#include "exact/shop/floors.h"

struct path_job {
    int job;                      /* the instance's number */
    int duration, release, limit; /* on the grid */
    double late_price, tardy_price;
};

/* The jobs of one family that last one duration or less. */
struct path_level {
    int first, own, end; /* those from `own` on last just as long */
    int kind;
    /* While a path is sought: the best batch's profit, and the first start for which that may
     * differ. */
    double profit;
    int holds_until;
};

/* Ovens that are alike. */
struct path_ovens {
    int oven, count;
    int *opens, *until; /* for each start: the opening that it lies in; the latter is -1 if none */
    int *first_setup;   /* to each kind */
};

/* For each time and kind, the most that a path has earned ... */
struct path_cell {
    double ended; /* whose last batch ends just then */
    double stays; /* ... by then, and whose run goes on */
    double left;  /* ... by then, and whose run is over */
    int level;    /* of the first */
};

struct paths {
    const struct instance *instance;
    struct floors floors;
    int64_t step;     /* of the grid */
    int starts, ends; /* batches start before the first, and end before the second */
    int jobs, levels, kinds, classes;
    struct path_job *job; /* by family, and then by duration */
    struct path_level *level;
    struct path_ovens *class;
    int *setup; /* [previous * kinds + next] */
    bool has_runs;
    /* A prize for each job, and then for each job's runs; and how often the best paths earn each.
     */
    double *prize, *earned;
    struct path_cell *cell;
    double *entry, *exit; /* [time * kinds + kind]: what a run earns at either end */
    struct knapsack_item *item;
    int64_t work;
};

/* path_grid.c. Batches start before the horizon. False if memory ran out. If a grid that is fine
 * enough would be too large, it has no jobs. */
bool paths_init(struct paths *paths, const struct instance *instance, int64_t horizon,
                struct arena *arena);

/* What all ovens' best paths earn together. Fills in `earned`. That can take seconds, so it breaks
 * off when the run stops, and then returns infinity, which bounds nothing. */
double best_paths(struct paths *paths, struct incumbent *incumbent);

static inline int on_grid(const struct paths *paths, int64_t time) {
    return time < 0 ? -1 : (int)MIN(time / paths->step, paths->ends);
}

/* A job's lateness, if its batch ends at a step of the grid. */
static inline double path_lateness(const struct paths *paths, const struct path_job *job, int end) {
    int64_t late = end * paths->step - paths->instance->job[job->job].due;
    return late > 0 ? job->late_price + job->tardy_price * (double)late : 0;
}

#endif
