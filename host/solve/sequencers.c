#include "host/solve/sequencers.h"

enum { STATE_MEGABYTES = 800 };

bool sequencers_start(struct sequencers *all, struct incumbent *incumbent,
                      const kiln_options *options, int threads) {
    const struct problem *problem = incumbent->problem;
    unsigned rules = options_order_rules(options);
    bool small = problem->jobs <= SEQUENCE_MOST_JOBS, released = false;
    for (int j = 0; j < problem->jobs; j++)
        released |= problem->release[j] > 0;
    enum aim aims[COUNT_OF(all->one)] = {options->method == METHOD_BOUND ? AIM_DESTRUCTIVE
                                         : small                         ? AIM_AT_BEST
                                                                         : AIM_AT_BOUND};
    int count = 1;
    if (aims[0] == AIM_AT_BEST && (rules & ORDER_SUBSETS))
        aims[count++] = AIM_AT_BOUND;
    if (aims[0] == AIM_AT_BEST && (rules & ORDER_BACKWARD) && released)
        aims[count++] = AIM_BACKWARD;
    all->threads = MIN(MIN(threads, count), 2);
    size_t memory = (size_t)(options->memory_limit ? options->memory_limit / 2 : STATE_MEGABYTES)
                    << 20;
    for (all->count = 0; all->count < count; all->count++) {
        double share = aims[all->count] == AIM_AT_BOUND ? 0.2 : 0.4;
        struct sequence *engine =
            sequence_new(incumbent, rules, aims[all->count], (size_t)(share * (double)memory));
        if (!engine)
            return false;
        all->one[all->count] =
            (struct sequencer){engine, MIN(all->count, all->threads - 1), 0, share};
    }
    return true;
}

bool sequencers_step(struct sequencers *all, int thread) {
    struct sequencer *next = NULL;
    for (struct sequencer *own = all->one; own < all->one + all->count; own++)
        if (own->thread == thread && isfinite(own->seconds) &&
            (!next || own->seconds < next->seconds))
            next = own;
    if (!next)
        return false;
    double start = clock_now();
    bool goes_on = sequence_step(next->engine);
    next->seconds += goes_on ? (clock_now() - start) / next->share : (double)INFINITY;
    return true;
}

void sequencers_close(struct sequencers *all, kiln_result *result) {
    for (struct sequencer *own = all->one; own < all->one + all->count; own++) {
        const int *job;
        int count = sequence_conflict(own->engine, &job);
        sequence_counts(own->engine, &result->sequence_nodes, &result->backtracks);
        if (count > 0 && (!result->conflicts || count < result->conflicts)) {
            free(result->conflict);
            result->conflicts = 0;
            if ((result->conflict = malloc((size_t)count * sizeof *job)))
                COPY(result->conflict, job, result->conflicts = count);
        }
        sequence_free(own->engine);
    }
}
