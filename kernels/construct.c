/* First schedules for a plain problem, each in O(n log n): every job alone; then safe move-backs on
 * the due-date order; then, while there is time, batch fit on ever narrower strips of that order.
 */
#include "core/problem.h"
#include "core/sort.h"
#include "kernels/engines.h"

/* How many of the newest batches with room a job may join. */
enum { OPEN_BATCHES = 48 };

struct builder {
    const struct problem *problem;
    struct open_batch {
        int label, first;
        int64_t room, duration;
    } open[OPEN_BATCHES];
    int opened;
    int64_t smallest;
    double longest;
    int *label, *scratch, *longest_first, *order, *begin;
};

static void place(struct builder *builder, int job, int at) {
    const struct problem *problem = builder->problem;
    struct open_batch *open = builder->open;
    if (at < 0) {
        if (builder->opened == OPEN_BATCHES)
            memmove(open, open + 1, (size_t)--builder->opened * sizeof *open);
        open[at = builder->opened++] = (struct open_batch){job, job, problem->capacity, 0};
    }
    builder->label[job] = open[at].label;
    open[at].first = MIN(open[at].first, job);
    open[at].duration = MAX(open[at].duration, problem->duration[job]);
    if ((open[at].room -= problem->size[job]) < builder->smallest)
        memmove(open + at, open + at + 1, (size_t)(--builder->opened - at) * sizeof *open);
}

/* The open batch that a job fits best without lengthening it, or -1. As in Malapert's batch fit,
 * that is the one most like the job, here in its duration and in the room that it has. */
static int best_fit(const struct builder *builder, int job) {
    const struct problem *problem = builder->problem;
    int best = -1;
    double least = INFINITY;
    for (int at = 0; at < builder->opened; at++) {
        int64_t room = builder->open[at].room - problem->size[job];
        int64_t idle = builder->open[at].duration - problem->duration[job];
        if (room < 0 || idle < 0)
            continue;
        double misfit =
            (double)room / (double)problem->capacity + (double)idle / builder->longest / 8;
        if (misfit < least) {
            least = misfit;
            best = at;
        }
    }
    return best;
}

static int64_t build(struct builder *builder) {
    int jobs = builder->problem->jobs;
    builder->opened = 0;
    for (int i = 0; i < jobs; i++) {
        if (i % 4096 == 0 && incumbent_stopped(builder->problem->incumbent))
            return ENDLESS;
        place(builder, builder->order[i], best_fit(builder, builder->order[i]));
    }
    schedule_from_labels(jobs, builder->label, builder->scratch);
    return offer_leaders(builder->problem, builder->label);
}

/* Cuts the due-date order into strips, and takes each strip's jobs longest first. */
static void order_strips(struct builder *builder, int strips) {
    int jobs = builder->problem->jobs, width = (jobs + strips - 1) / strips;
    for (int s = 0; s < strips; s++)
        builder->begin[s] = s * width;
    for (int i = 0; i < jobs; i++)
        builder->order[builder->begin[builder->longest_first[i] / width]++] =
            builder->longest_first[i];
}

/* False if memory ran out. */
static bool build_all(struct builder *builder) {
    const struct problem *problem = builder->problem;
    int jobs = problem->jobs;
    /* A schedule that the user gave may gain from Jackson's order alone. */
    if (best_leaders(problem, builder->label) < ENDLESS)
        offer_leaders(problem, builder->label);
    for (int j = 0; j < jobs; j++) {
        builder->order[j] = j;
        builder->smallest = MIN(builder->smallest, problem->size[j]);
    }
    offer_leaders(problem, builder->order);
    /* In due-date order every placement is one of Kosch's safe move-backs. */
    build(builder);
    if (incumbent_stopped(problem->incumbent))
        return true;
    if (!order_by(builder->longest_first, problem->duration, jobs, -1))
        return false;
    int64_t before = ENDLESS;
    for (int strips = 1, worse = 0; strips * 4 <= jobs + 3 && worse < 2; strips *= 2) {
        order_strips(builder, strips);
        int64_t lmax = build(builder);
        worse += lmax >= before;
        before = lmax;
    }
    return true;
}

static struct engine_step construct(void *context, int seat, int64_t work) {
    (void)seat, (void)work;
    struct arena arena = {0};
    struct problem problem;
    if (!plain_problem(&problem, context, &arena))
        return engine_finish(context, &arena, false);
    struct builder builder = {.problem = &problem,
                              .smallest = problem.capacity,
                              .longest = (double)problem_longest(&problem)};
    TAKE(&arena, builder.label, problem.jobs);
    TAKE(&arena, builder.scratch, problem.jobs);
    TAKE(&arena, builder.longest_first, problem.jobs);
    TAKE(&arena, builder.order, problem.jobs);
    TAKE(&arena, builder.begin, problem.jobs);
    return engine_finish(context, &arena, !arena.failed && build_all(&builder));
}

const struct engine construct_engine = {.name = "start",
                                        .stage = STAGE_FIRST,
                                        .methods = ALL_METHODS,
                                        .proof = NO_BOUNDS,
                                        .supports = is_plain,
                                        .step = construct};
