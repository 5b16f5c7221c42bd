#include "host/solve/selftest.h"

/* A back end that passes each round on, and digests what comes back. */
struct recorder {
    struct backend backend;
    struct backend *inner;
    uint64_t digest;
};

static bool record(struct backend *backend, const struct launch *launch) {
    struct recorder *recorder = (struct recorder *)backend;
    if (!recorder->inner->run(recorder->inner, launch))
        return false;
    for (int t = 0; t < launch->round.tasks; t++) {
        recorder->digest ^= (uint64_t)launch->result[t].score;
        for (int j = 0; j < (launch->task ? launch->task[t].jobs : launch->order_task[t].jobs); j++)
            recorder->digest = random_next(&recorder->digest) ^ launch->result[t].leader[j];
    }
    return true;
}

static kiln_code run_rounds(struct incumbent *incumbent, struct backend *backend,
                            const struct search_settings *settings, int threads,
                            struct trace *trace) {
    struct recorder recorder = {.backend.run = record, .inner = backend};
    struct search *search = search_new(incumbent, &recorder.backend, settings);
    if (!search)
        return OUT_OF_MEMORY();
    double start = clock_now();
    enum search_status status = SEARCH_GOES_ON;
    while (status == SEARCH_GOES_ON && !incumbent_stopped(incumbent))
        status = search_round(search, threads);
    *trace =
        (struct trace){recorder.digest, incumbent->best, backend->candidates, clock_now() - start};
    search_free(search);
    return status == SEARCH_FAILED ? SYSTEM_ERROR("%s failed: %s", backend->name, backend->text)
                                   : KILN_OK;
}

kiln_code trace_search(struct backend *backend, struct generator generator,
                       const struct search_settings *settings, int threads, double seconds,
                       struct trace *trace) {
    kiln_instance *instance;
    struct arena arena = {0};
    struct problem problem;
    struct incumbent incumbent;
    int *leader;
    kiln_code code = generate(&generator, &instance);
    if (code == KILN_OK)
        code = instance_to_problem(instance, &arena, &problem, &leader);
    if (code == KILN_OK && generator.distribution > KOSCH)
        code = instance_to_ordered(instance, &arena, &problem, leader);
    if (code == KILN_OK) {
        incumbent_init(&incumbent, &problem, &arena);
        code = arena.failed ? OUT_OF_MEMORY() : KILN_OK;
    }
    if (code == KILN_OK) {
        for (int j = 0; j < problem.jobs; j++)
            leader[j] = j;
        incumbent_offer(&incumbent, leader, ENGINE_START);
        /* An ordered search aims between the best and the bound. This one is too low to end it. */
        for (int j = 0; is_ordered(&problem) && j < problem.jobs; j++)
            incumbent_raise(&incumbent, problem.release[j] - problem.due[j] - 1, ENGINE_START);
        incumbent.deadline = clock_now() + seconds;
        code = run_rounds(&incumbent, backend, settings, threads, trace);
    }
    arena_free(&arena);
    kiln_instance_free(instance);
    return code;
}

struct generator shape_generator(int shape) {
    static const struct {
        int64_t jobs, capacity, min_size, max_size, max_duration;
        double alpha;
        enum distribution distribution;
        int64_t families;
    } shapes[SHAPES] = {{1, 10, 1, 10, 99, 0.1, DASTE, 0},
                        {7, 10, 0, 10, 3, 0.8, DASTE, 0},
                        {9, 1, 1, 1, 99, 0.8, DASTE, 0},
                        {24, 1000000000, 1, 1000000000, 10000000000000, 0.5, DASTE, 0},
                        {33, 10, 1, 10, 99, 0.1, DASTE, 0},
                        {40, 500, 1, 10, 99, 0.8, DASTE, 0},
                        {50, 40, 1, 10, 99, 0.8, DASTE, 0},
                        {65, 20, 4, 8, 500, 0, DASTE, 0},
                        {100, 10, 1, 10, 99, 0.8, DASTE, 0},
                        {128, 10, 1, 10, 99, 0.1, DASTE, 0},
                        {129, 10, 5, 10, 99, 2, DASTE, 0},
                        {400, 10, 1, 10, 99, 0.8, DASTE, 0},
                        {1, 10, 1, 10, 99, 0, FULL, 1},
                        {12, 10, 0, 10, 3, 0, FULL, 3},
                        {30, 1, 1, 1, 100, 0, SCHUTTEN, 5},
                        {40, 10, 1, 10, 20, 0, VILIM, 4},
                        {25, 1000000000, 1, 1000000000, 10000000000000, 0, FULL, 2},
                        {128, 1, 1, 1, 100, 0, SCHUTTEN, 29},
                        {100, 40, 1, 10, 99, 0, FULL, 60},
                        {400, 10, 1, 10, 99, 0, FULL, 5}};
    struct generator generator;
    generator_init(&generator);
    generator.seed = shape + 1;
    generator.distribution = shapes[shape].distribution;
    generator.families = shapes[shape].families ? shapes[shape].families : generator.families;
    generator.jobs = shapes[shape].jobs;
    generator.capacity = shapes[shape].capacity;
    generator.min_duration = generator.min_size = shapes[shape].min_size;
    generator.max_size = shapes[shape].max_size;
    generator.max_duration = shapes[shape].max_duration;
    generator.alpha = shapes[shape].alpha;
    return generator;
}
