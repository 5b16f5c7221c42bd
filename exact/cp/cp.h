/* Constraint programming: destructive bounds, shaving, then a depth-first search for schedules that
 * beat the incumbent's best. It writes no proof. */
#ifndef KILN_EXACT_CP_CP_H
#define KILN_EXACT_CP_CP_H

#include "core/incumbent.h"

/* The model takes memory and time in the square of the jobs. Of more it takes the first this many,
 * which gives bounds but no schedules. */
enum { CP_MOST_JOBS = 1000 };

/* Which bin a job tries first. */
enum fit { FIT_BATCH, FIT_FIRST, FIT_BEST };

struct cp;

/* The incumbent holds a schedule. With `bound_only` it ends before the search. NULL if memory ran
 * out.
 */
struct cp *cp_new(struct incumbent *incumbent, unsigned rules, enum fit fit, bool bound_only);
/* Works until about that time on clock_now. False once it has nothing left to do. */
bool cp_run(struct cp *cp, double until);
int64_t cp_nodes(const struct cp *cp);
void cp_free(struct cp *cp);

#endif
