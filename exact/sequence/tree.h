/* Decides whether some jobs can keep to their windows, batch after batch in time order. */
#ifndef KILN_EXACT_SEQUENCE_TREE_H
#define KILN_EXACT_SEQUENCE_TREE_H

#include "core/target.h"
#include "exact/sequence/nogoods.h"
#include "exact/sequence/relax.h"

struct decision_tree {
    struct relaxation *relaxation;
    struct filter *filter;
    const struct setup_matrix *matrix;
    uint64_t rules;
    struct nogoods nogoods;
    struct job_set job_set;
    int64_t nodes, backtracks;

    /* Jobs go by deadline. `given` is a job's place in the caller's list, and `place` its batch's.
     */
    int jobs;
    struct window *job;
    int *given, *place;
    int64_t *apart; /* for each job: a job of its family that is released at this time or later
                       needs a setup of its own */
    int64_t
        *resets; /* a family, within node_survey: that time for the job that opened its last run */
    bool all_removable;
    int64_t target;

    /* The jobs that are left: a ring through `jobs`, and a set by their given places. */
    int *next, *previous;
    uint64_t *left, hash;
    int *loaded, loads; /* the others, in the order of their batches */

    /* What the filters have added on the way down, and how to take it back. */
    struct limits {
        int64_t release, deadline;
    } * limit;
    struct undo {
        int job;
        struct limits old;
    } * trail;
    int trailed, trail_room;

    int64_t effort, last_effort,
        next_look;  /* spent in all; when to give up; when to ask the incumbent */
    int64_t credit; /* for filtering every node, until it runs out */
    int64_t filter_cost, last_filtered, patience;
    bool gave_up;
    bool hopeless; /* a node has failed in a way that refutes the root too */
};

void decision_tree_take(struct decision_tree *tree, struct relaxation *relaxation, int most,
                        size_t memory, struct arena *arena);
void decision_tree_release(struct decision_tree *tree);
/* For another list of jobs, other setups, or windows that a higher target does not only widen. */
void decision_tree_forget(struct decision_tree *tree, const struct setup_matrix *matrix, int jobs);
/* Sets the windows that a target gives, and narrows them in place. False if that refutes them. */
bool decision_tree_set_target(struct decision_tree *tree, struct window *window, int64_t target);
/* Starts from the root, and skips what has failed before. It also gives up once the incumbent stops
 * or meets the target. On FOUND, place[j] is the batch of the caller's j-th job. */
enum answer decision_tree_search(struct decision_tree *tree, int64_t effort, int *place);

/* A node of the search. */
struct node {
    struct oven oven;
    int depth;
    int64_t effort;       /* at its start */
    int64_t next_release; /* the first after the oven's time */
    struct oven soonest;  /* after the removable job that could end first */
    bool fresh;           /* no job would wait for the oven */
    bool filtered, refuted;
};

/* A load is the batch that is being filled: its jobs are loaded[first .. loads). */
struct load {
    int first, family;
    int64_t ready, start, duration, size;
    int64_t deadline;    /* for its end */
    int64_t earliest;    /* that the filters allow for its start */
    int64_t must_exceed; /* a size, as it has passed over a job that would otherwise have to join */
};

/* In prune.c. */
void find_apart(struct decision_tree *tree);
/* Looks over the jobs that are left, and says whether they have time enough. */
bool node_survey(struct decision_tree *tree, struct node *node);
/* Narrows the limits of the most urgent of them. False if they cannot be kept. */
bool node_filter(struct decision_tree *tree, struct node *node);
/* Whether a job that comes after others of its family may lead the next batch. */
bool may_lead(const struct decision_tree *tree, const struct node *node, int job);
/* Whether another job could run while this load, and any that holds it, waits for a release. */
bool leaves_a_gap(const struct decision_tree *tree, const struct node *node,
                  const struct load *load, struct oven after);
bool is_dominated(struct decision_tree *tree, const struct node *node, const struct load *load);

#endif
