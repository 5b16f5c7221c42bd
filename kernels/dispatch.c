/* A constructive schedule for an ordered problem, in O(n log n). */
#include "core/heap.h"
#include "core/problem.h"
#include "kernels/engines.h"

/* A batch is closed after passing over this many jobs. */
enum { MOST_PASSED = 16 };

struct dispatcher {
    const struct problem *problem;
    int64_t target;
    int *place, *by_release;
    int released;
    struct heap waiting; /* it also holds jobs that are gone, until they reach the top */
    struct heap *of_family;
};

/* Returns the most urgent job that has arrived, and waits for one if need be. */
static struct keyed release_jobs(struct dispatcher *dispatcher, int64_t *time) {
    const struct problem *problem = dispatcher->problem;
    struct heap *waiting = &dispatcher->waiting;
    while (waiting->count > 0 && dispatcher->place[waiting->item[0].index] >= 0)
        heap_pop(waiting);
    for (; dispatcher->released < problem->jobs; dispatcher->released++) {
        int job = dispatcher->by_release[dispatcher->released];
        if (problem->release[job] > *time && waiting->count > 0)
            break;
        *time = MAX(*time, problem->release[job]);
        struct keyed item = {latest_end(problem, job, dispatcher->target), job};
        heap_push(waiting, item);
        heap_push(&dispatcher->of_family[problem->family[job]], item);
    }
    return waiting->item[0];
}

/* A job may lengthen the batch by as much as its own share of a later one. */
static struct batch_summary load_batch(struct dispatcher *dispatcher, struct heap *heap,
                                       int batch) {
    const struct problem *problem = dispatcher->problem;
    struct batch_summary summary = EMPTY_BATCH;
    struct keyed passed[MOST_PASSED];
    int count = 0;
    while (heap->count > 0 && count < MOST_PASSED) {
        struct keyed item = heap_pop(heap);
        struct batch_summary with = summary;
        int64_t duration = problem->duration[item.index];
        if (add_to_batch(&with, problem, item.index) &&
            (summary.jobs == 0 || (wide)(duration - summary.duration) * problem->capacity <=
                                      (wide)duration * problem->size[item.index])) {
            summary = with;
            dispatcher->place[item.index] = batch;
        } else {
            passed[count++] = item;
            if (summary.size == problem->capacity)
                break;
        }
    }
    while (count > 0)
        heap_push(heap, passed[--count]);
    return summary;
}

static void run(struct dispatcher *dispatcher, int64_t patience) {
    const struct problem *problem = dispatcher->problem;
    struct oven oven = cold_oven(problem);
    for (int placed = 0, batch = 0; placed < problem->jobs; batch++) {
        int64_t time = oven.time;
        struct keyed urgent = release_jobs(dispatcher, &time);
        struct heap *heap = &dispatcher->of_family[oven.family];
        if (heap->count == 0 || heap->item[0].key > urgent.key + patience)
            heap = &dispatcher->of_family[problem->family[urgent.index]];
        struct batch_summary summary = load_batch(dispatcher, heap, batch);
        oven = oven_after(problem, oven, &summary);
        placed += summary.jobs;
    }
}

/* Whenever the oven is free, loads it around the released job that the target makes most urgent. It
 * stays with its family while that has a job due within `patience` of that one. The schedule may
 * miss deadlines. False if memory ran out. */
static bool dispatch(const struct problem *problem, int64_t target, int64_t patience, int *place) {
    struct arena arena = {0};
    struct dispatcher dispatcher = {.problem = problem, .target = target, .place = place};
    struct keyed *room;
    TAKE(&arena, room, problem->jobs);
    TAKE(&arena, dispatcher.waiting.item, problem->jobs);
    TAKE(&arena, dispatcher.by_release, problem->jobs);
    TAKE(&arena, dispatcher.of_family, problem->families + 1);
    bool ok = !arena.failed && order_by(dispatcher.by_release, problem->release, problem->jobs, 1);
    if (ok) {
        for (int j = 0; j < problem->jobs; j++) {
            place[j] = -1;
            dispatcher.of_family[problem->family[j]].count++;
        }
        for (struct heap *heap = dispatcher.of_family;
             heap < dispatcher.of_family + problem->families; heap++) {
            heap->item = room;
            room += heap->count;
            heap->count = 0;
        }
        run(&dispatcher, patience);
    }
    arena_free(&arena);
    return ok;
}

/* Each job alone; then one dispatch, and more while there is time. Patience is in longest setups.
 * The first dispatches heed the deadlines alone, and the later ones aim at the best L_max so far.
 */
static bool dispatch_all(const struct problem *problem, int *place) {
    static const struct {
        int patience;
        bool aims, needs_setups;
    } turns[] = {{16, false, false}, {0, false, true}, {0, true, false},
                 {1, true, true},    {4, true, true},  {64, true, true}};
    int64_t loosest = loosest_target(problem), setup = longest_setup(problem);
    for (int j = 0; j < problem->jobs; j++)
        place[j] = j;
    offer_places(problem, place);
    for (int t = 0; t < COUNT_OF(turns) && (t == 0 || !incumbent_stopped(problem->incumbent));
         t++) {
        int64_t best = problem->incumbent->best;
        if (turns[t].needs_setups && setup == 0)
            continue;
        if (!dispatch(problem, turns[t].aims ? MIN(best, loosest) : loosest,
                      setup * turns[t].patience, place))
            return false;
        offer_places(problem, place);
    }
    return true;
}

static struct engine_step step(void *context, int seat, int64_t work) {
    (void)seat, (void)work;
    struct arena arena = {0};
    struct problem problem;
    int *place;
    bool ok = ordered_problem(&problem, context, &arena) && TAKE(&arena, place, problem.jobs) &&
              dispatch_all(&problem, place);
    return engine_finish(context, &arena, ok);
}

const struct engine dispatch_engine = {.name = "start",
                                       .stage = STAGE_FIRST,
                                       .methods = ALL_METHODS,
                                       .proof = NO_BOUNDS,
                                       .supports = is_ordered,
                                       .step = step};
