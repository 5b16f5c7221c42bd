/* The sequence engines of one solve, on one thread or two. The first thread aims at the best. The
 * second does so backwards in time, which is often much harder or much easier, and aims at the
 * bound. */
#ifndef KILN_HOST_SOLVE_SEQUENCERS_H
#define KILN_HOST_SOLVE_SEQUENCERS_H

#include "exact/sequence/sequence.h"
#include "host/model/options.h"
#include "host/solve/result.h"

struct sequencers {
    struct sequencer {
        struct sequence *engine;
        int thread;
        double seconds; /* spent, over its share; infinite once it has ended */
        double share;
    } one[3];
    int count, threads;
};

/* Uses up to `threads`. False if memory ran out. */
bool sequencers_start(struct sequencers *all, struct incumbent *incumbent,
                      const kiln_options *options, int threads);
/* Gives a turn to one of a thread's engines. False if it has none with anything to do. */
bool sequencers_step(struct sequencers *all, int thread);
/* Frees them, and fills in the result's counts and conflict. */
void sequencers_close(struct sequencers *all, kiln_result *result);

#endif
