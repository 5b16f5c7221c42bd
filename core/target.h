/* Minimises L_max for an engine that can only decide it: "is there a schedule with an L_max of at
 * most this target?" The driver picks the targets, and turns each "no" into a lower bound. */
#ifndef KILN_CORE_TARGET_H
#define KILN_CORE_TARGET_H

#include "core/engine.h"

enum answer {
    REFUTED,  /* there is no such schedule */
    FOUND,    /* there is one, if only of the relaxation that the engine looks at */
    UNDECIDED /* the engine has given up */
};

enum approach {
    /* For a quick test that may refute: finds the highest target that it does refute. */
    BISECT,
    /* For a search. Both take longer strides for as long as they get the answer that they expect.
     */
    UP_FROM_BOUND,
    DOWN_FROM_BEST
};

struct target_driver {
    struct engine_context *context;
    enum approach approach;
    int64_t loosest; /* a target that is met if any is */
    int64_t ceiling; /* asking about this target or a higher one would tell nothing new */
    int64_t stride;
};

/* The incumbent has a bound already. */
struct target_driver target_driver(struct engine_context *context, enum approach approach,
                                   int64_t loosest);

/* The highest target that is still of interest. If it is refuted, the run is over. */
int64_t highest_target(const struct target_driver *driver);
/* False if there is none left to ask about. */
bool next_target(const struct target_driver *driver, int64_t *target);
void report_answer(struct target_driver *driver, int64_t target, enum answer answer);

#endif
