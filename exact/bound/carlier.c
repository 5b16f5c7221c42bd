/* Carlier's bound for an ordered problem. Take the jobs that are released from some time on, and
 * due by some date. The last of them ends no sooner than that time plus the least that they need
 * together, in batches and setups (see propagators/machine.h). */
#include "core/sort.h"
#include "exact/engines.h"
#include "exact/propagators/machine.h"

/* In a job set's effort. It tries as many release times as this allows, evenly spread. */
enum { EFFORT = 3000000 };

/* The windows are in the problem's order, which is by due date. */
static int64_t bound_from(const struct problem *problem, const struct window *window,
                          struct job_set *set, int64_t release) {
    int64_t bound = -ENDLESS;
    job_set_clear(set);
    set->effort += problem->jobs;
    for (int j = 0; j < problem->jobs; j++) {
        if (window[j].release < release)
            continue;
        job_set_add(set, &window[j]);
        int64_t end = release + set->work + setups_within(&set->families, set->machine);
        bound = MAX(bound, MAX(end, window[j].release + window[j].duration) - problem->due[j]);
    }
    return bound;
}

static bool find_bound(const struct problem *problem, struct arena *arena) {
    struct machine machine;
    struct job_set set;
    struct window *window;
    int *by_release;
    TAKE(arena, window, problem->jobs);
    TAKE(arena, by_release, problem->jobs);
    machine_init(&machine, problem, arena, window);
    job_set_take(&set, &machine, arena);
    if (arena->failed || !order_by(by_release, problem->release, problem->jobs, 1))
        return false;
    int64_t bound = -ENDLESS, last = -1;
    for (int64_t at = 0, stride = 0; at < problem->jobs && !incumbent_stopped(problem->incumbent);
         at += stride) {
        int64_t release = window[by_release[at]].release;
        if (release != last) {
            int64_t own = bound_from(problem, window, &set, last = release);
            bound = MAX(bound, own);
        }
        stride = stride ? stride : 1 + set.effort * problem->jobs / EFFORT;
    }
    raise_bound(problem, bound);
    return true;
}

static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat, (void)work;
    return bound_once(state, ordered_problem, find_bound);
}

const struct engine carlier_engine = {.name = "start",
                                      .stage = STAGE_FIRST,
                                      .methods = ALL_METHODS,
                                      .rule = RULE_LEVELS,
                                      .proof = BOUNDS_WITHOUT_PROOF,
                                      .supports = is_ordered,
                                      .step = step};
