/* What the LP tells the search about a plain problem: a schedule near the LP's solution, and how
 * much each batch matters to L_max. A hint need not be good, and changes no bound. Thread-safe. */
#ifndef KILN_CORE_HINTS_H
#define KILN_CORE_HINTS_H

#include "core/memory.h"

#include <pthread.h>
#include <stdatomic.h>

/* A leader's weight is the share of its batch's duration that counts towards L_max. */
enum { FULL_WEIGHT = 1 << 20 };

/* Its arrays have an entry for each job of the problem: see problem.h. */
struct hint {
    int *leader;
    int *weight;

    bool dived; /* the schedule comes from a dive, and so is better than a mere rounding */
};

/* Holds the latest hint. */
struct hints {
    atomic_int posted;
    atomic_int binding_jobs; /* the longest prefix that binds the LP at its root, or 0 */
    pthread_mutex_t lock;
    struct hint latest;
};

/* The arena's failure flag says whether these can be used. */
void hint_take(struct hint *hint, int jobs, struct arena *arena);
void hints_init(struct hints *hints, int jobs, struct arena *arena);

/* A rounding does not displace a dive that is still unread. */
void hints_post(struct hints *hints, const struct hint *hint, int jobs);
/* Copies the latest hint if it is newer than number *seen. */
bool hints_read(struct hints *hints, int *seen, struct hint *hint, int jobs);

#endif
