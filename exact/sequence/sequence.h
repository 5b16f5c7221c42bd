/* The exact engine for ordered problems. It writes no proof. */
#ifndef KILN_EXACT_SEQUENCE_SEQUENCE_H
#define KILN_EXACT_SEQUENCE_SEQUENCE_H

#include "core/incumbent.h"

struct sequence;

enum aim {
    AIM_DESTRUCTIVE, /* finds the destructive bound, and ends */
    AIM_AT_BEST,     /* searches the whole problem just below the best, to beat it or prove it */
    AIM_BACKWARD,    /* the same, from the last batch to the first */
    AIM_AT_BOUND     /* searches subsets around the latest job, to raise the bound */
};
/* Only subsets are searched of a problem with more jobs. */
enum { SEQUENCE_MOST_JOBS = 2000 };

/* `rules` are of enum order_rule. It keeps its memory of states within `memory` bytes. NULL if
 * memory ran out. */
struct sequence *sequence_new(struct incumbent *incumbent, unsigned rules, enum aim aim,
                              size_t memory);
/* Takes a turn, each longer than the last. False once it has nothing left to do. */
bool sequence_step(struct sequence *sequence);
/* Adds its own. */
void sequence_counts(const struct sequence *sequence, int64_t *nodes, int64_t *backtracks);
/* Once it has raised the incumbent's bound to ENDLESS: jobs whose deadlines cannot all be met. */
int sequence_conflict(const struct sequence *sequence, const int **job);
void sequence_free(struct sequence *sequence);

#endif
