/* The inside of the sequence engine, for the files that make it up. */
#ifndef KILN_EXACT_SEQUENCE_PARTS_H
#define KILN_EXACT_SEQUENCE_PARTS_H

#include "exact/sequence/sequence.h"
#include "exact/sequence/tree.h"

/* Some of the jobs, or all, with a tree for them. */
struct part {
    struct decision_tree tree;
    int *job, jobs;
    int binding;    /* the deadlines of the jobs from here on are left out */
    int64_t target; /* the target that the tree is set for, or ENDLESS */
};

struct sequence {
    struct incumbent *incumbent;
    const struct problem *problem;
    struct arena arena;
    enum aim aim;
    bool started, ended;
    /* Backwards, times count down from here, and the engine's machine has the setups turned round.
     * It has no cold oven, but for the releases that that implies, so it solves a relaxation. */
    int64_t end_of_time;
    struct problem turned;
    struct machine machine;
    struct filter filter;
    struct relaxation relaxation;
    /* Leaving jobs out relaxes the problem only under setups that obey the triangle inequality. */
    struct setup_matrix exact, relaxed;
    struct window *base, *window;
    int *place;
    struct batch_summary *summary;
    struct keyed *order;

    struct part whole, some;
    int64_t loosest, effort;
    int64_t stride; /* how far below the best the whole is aimed */
    int64_t reach;  /* how far above the bound the subset is aimed */
    int64_t top;    /* a target that the subset meets */
    int width;      /* of the next subset */
    uint64_t random;
    int *conflict, conflicts;
};

/* After its jobs have been set. */
void part_renew(struct part *part, const struct setup_matrix *matrix);
/* On FOUND, sequence->place holds the batch of each of the part's jobs. */
enum verdict part_decide(struct sequence *sequence, struct part *part, int64_t target,
                         int64_t effort);
/* The part cannot keep its deadlines: finds a small set of them that cannot be kept either. */
void find_conflict(struct sequence *sequence, const struct part *part);

#endif
