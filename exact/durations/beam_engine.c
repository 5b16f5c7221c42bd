/* Runs ever wider beams (beam.h). */
#include "exact/durations/beam.h"
#include "exact/engines.h"

enum { MOST_JOBS = 2000, MOST_WIDTH = 1 << 16, MOST_RUNS = 60, BEAM_MEGABYTES = 128 };
#define WIDENING 1.5
#define FULL_SHARE_JOBS 200.0

struct beam_engine {
    struct arena arena;
    struct problem problem;
    struct split_problem split;
    struct beam beam;
    bool running;
    int runs;
    double width, widest; /* of the latest run, and the most that fits the memory */
    uint64_t random;
};

static void destroy(void *state, struct engine_report *report) {
    (void)report;
    struct beam_engine *engine = state;
    beam_release(&engine->beam);
    arena_free(&engine->arena);
    free(engine);
}

static void *create(struct engine_context *context) {
    struct beam_engine *engine = calloc(1, sizeof *engine);
    if (!engine)
        return NULL;
    engine->width = 1;
    engine->widest = MOST_WIDTH;
    engine->random = (uint64_t)context->options.seed;
    if (plain_problem(&engine->problem, context, &engine->arena) &&
        split_problem_init(&engine->split, &engine->problem, &engine->arena) &&
        beam_init(&engine->beam, &engine->split, &engine->arena))
        return engine;
    destroy(engine, &(struct engine_report){0});
    return NULL;
}

/* No one setting is best on all instances, so each run draws its own. */
static struct beam_settings next_settings(struct beam_engine *engine) {
    uint64_t *random = &engine->random;
    engine->runs++;
    engine->width = MIN(engine->width * WIDENING, engine->widest);
    struct beam_settings settings = {.width = (int)engine->width};
    settings.rounding = 0.4 * random_unit(random);
    settings.bulk = 0.25 * random_unit(random);
    settings.drift = 0.1 * random_unit(random);
    return settings;
}

static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat;
    struct beam_engine *engine = state;
    struct engine_context *context = engine->problem.context;
    struct beam *beam = &engine->beam;
    int64_t before = beam_work(beam);
    if (!engine->running)
        beam_begin(beam, next_settings(engine));
    engine->running = !beam_run(beam, before + work);
    if (beam_bytes(beam) > engine_memory(context, 0.1, BEAM_MEGABYTES)) {
        engine->widest = floor(engine->width / WIDENING);
        engine->running = false;
    }
    if (beam->failed)
        incumbent_stop(context->incumbent, STOP_MEMORY);
    bool done = engine->widest < 1 || (engine->runs == MOST_RUNS && !engine->running);
    return (struct engine_step){done ? STEP_DONE : STEP_WORKED, beam_work(beam) - before};
}

/* A run with an iteration limit has to give the same plan on any number of threads. On a small
 * instance, narrow beams already find all that wide ones do. */
static struct claim claim(const struct engine_context *context) {
    int jobs = jobs_that_matter(context);
    double share = share_by_crowding(context, 0.15, 0.5) * MIN(pow(jobs / FULL_SHARE_JOBS, 2), 1);
    return (struct claim){.share = jobs <= MOST_JOBS && !context->options.iterations ? share : 0,
                          .seats = 1};
}

const struct engine beam_engine = {.name = "beam",
                                   .stage = STAGE_MAIN,
                                   .methods = METHOD_BIT(METHOD_AUTO) | METHOD_BIT(METHOD_SEARCH) |
                                              METHOD_BIT(METHOD_DURATIONS),
                                   .rule = RULE_BEAM | RULE_SEARCH,
                                   .proof = NO_BOUNDS,
                                   .supports = is_plain,
                                   .claim = claim,
                                   .create = create,
                                   .step = step,
                                   .destroy = destroy};
