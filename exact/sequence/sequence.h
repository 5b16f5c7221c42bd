/* What the sequence engines share: a tree, and the jobs that it is asked about. See engines.c. */
#ifndef KILN_EXACT_SEQUENCE_SEQUENCE_H
#define KILN_EXACT_SEQUENCE_SEQUENCE_H

#include "core/target.h"
#include "exact/sequence/tree.h"

/* A tree holds no more jobs than this. Of a larger problem, only subsets are searched. */
enum { SEQUENCE_MOST_JOBS = 2000 };

struct sequence {
    struct problem problem;
    struct arena arena;

    /* Backwards, times count down from end_of_time, and the setups are turned round. There is then
     * no cold oven, but for the releases that it implies, so the tree solves a relaxation. */
    bool backward;
    int64_t end_of_time;
    struct problem turned;

    struct machine machine;
    struct filter filter;
    struct relaxation relaxation;
    /* Leaving jobs out relaxes the problem only under setups that obey the triangle inequality. So
     * a subset gets the shortest paths between families in place of the true setups. */
    struct setup_matrix exact, relaxed;
    struct window *base;   /* each job's, before any target */
    struct window *window; /* of the jobs in hand, for the target in hand */

    struct decision_tree tree;
    int *job, jobs;      /* those in hand */
    int binding;         /* the deadlines of job[binding..] are left out */
    int64_t tree_target; /* that the tree is set for, or ENDLESS */
    int64_t loosest;

    int *place;
    struct keyed *order;
    int *conflict, conflicts;
};

/* It starts with all jobs in hand, and its nogoods keep within `memory` bytes. False if memory ran
 * out; it needs releasing either way. */
bool sequence_init(struct sequence *sequence, struct engine_context *context, bool backward,
                   size_t memory);
/* Adds its counts and its conflict to the report. */
void sequence_release(struct sequence *sequence, struct engine_report *report);

/* To be called once the jobs in hand have changed. */
void sequence_renew(struct sequence *sequence, const struct setup_matrix *matrix);
/* Whether the jobs in hand can meet a target. On FOUND, sequence->place holds the batch of each.
 * With no effort, or too many jobs for the tree, it only narrows their windows. */
enum answer sequence_decide(struct sequence *sequence, int64_t target, int64_t effort);

/* In conflict.c. The jobs in hand cannot keep their deadlines: this finds a small set of them that
 * cannot either. It leaves other jobs in hand. */
void find_conflict(struct sequence *sequence);

#endif
