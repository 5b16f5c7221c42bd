/* Jobs with the same duration, size and due date are copies of one kind. The LP needs a row only
 * for each kind, and pricing only as many copies as a batch holds. */
#ifndef KILN_EXACT_PRICE_KINDS_H
#define KILN_EXACT_PRICE_KINDS_H

#include "core/problem.h"

struct kinds {
    int count;
    int *of;       /* a job: its kind. They are numbered in the order of their first copies. */
    int *previous; /* a job: the copy before it, or -1 */
    int *next;     /* a job: the copy after it, or -1 */
    int *later;    /* a job: how many copies come after it */
    int *first;    /* a kind: its first copy */
};

/* Without `merge`, each job is a kind of its own. It lives in the arena. False if memory ran out.
 */
bool kinds_init(struct kinds *kinds, const struct problem *problem, bool merge,
                struct arena *arena);

/* Beyond the first no simplex finishes in any useful time, and beyond the second no rough LP. */
enum { SIMPLEX_MOST_KINDS = 2500, PRICE_MOST_KINDS = 12000 };

/* About how many kinds the plain problem has, up to just over PRICE_MOST_KINDS. It goes by hashes.
 */
int count_kinds(const struct engine_context *context);

static inline int copies_of(const struct kinds *kinds, int kind) {
    return kinds->later[kinds->first[kind]] + 1;
}

#endif
