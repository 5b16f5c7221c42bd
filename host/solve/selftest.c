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

static kiln_code run_rounds(struct board *board, struct backend *backend,
                            const struct search_settings *settings, int threads,
                            struct trace *trace) {
    struct recorder recorder = {.backend.run = record, .inner = backend};
    struct search *search = search_new(board, &recorder.backend, settings);
    if (!search)
        return OUT_OF_MEMORY();
    double start = clock_now();
    enum search_status status = SEARCH_GOES_ON;
    while (status == SEARCH_GOES_ON && !board_stopped(board))
        status = search_round(search, threads);
    *trace = (struct trace){recorder.digest, board->best, backend->candidates, clock_now() - start};
    search_free(search);
    return status == SEARCH_FAILED ? SYSTEM_ERROR("%s failed: %s", backend->name, backend->text)
                                   : KILN_OK;
}

kiln_code trace_search(struct backend *backend, struct recipe recipe,
                       const struct search_settings *settings, int threads, double seconds,
                       struct trace *trace) {
    kiln_instance *instance;
    struct arena arena = {0};
    struct problem problem;
    struct board board;
    int *leader;
    kiln_code code = generate(&recipe, &instance);
    if (code == KILN_OK)
        code = instance_to_problem(instance, &arena, &problem, &leader);
    if (code == KILN_OK && recipe.distribution > KOSCH)
        code = instance_to_ordered(instance, &arena, &problem, leader);
    if (code == KILN_OK) {
        board_init(&board, &problem, &arena);
        code = arena.failed ? OUT_OF_MEMORY() : KILN_OK;
    }
    if (code == KILN_OK) {
        for (int j = 0; j < problem.jobs; j++)
            leader[j] = j;
        board_offer(&board, leader, ENGINE_START);
        /* An ordered search aims between the best and the bound. This one is too low to end it. */
        for (int j = 0; is_ordered(&problem) && j < problem.jobs; j++)
            board_raise(&board, problem.release[j] - problem.due[j] - 1, ENGINE_START);
        board.deadline = clock_now() + seconds;
        code = run_rounds(&board, backend, settings, threads, trace);
    }
    arena_free(&arena);
    kiln_instance_free(instance);
    return code;
}

struct recipe shape_recipe(int shape) {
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
    struct recipe recipe;
    recipe_init(&recipe);
    recipe.seed = shape + 1;
    recipe.distribution = shapes[shape].distribution;
    recipe.families = shapes[shape].families ? shapes[shape].families : recipe.families;
    recipe.jobs = shapes[shape].jobs;
    recipe.capacity = shapes[shape].capacity;
    recipe.min_duration = recipe.min_size = shapes[shape].min_size;
    recipe.max_size = shapes[shape].max_size;
    recipe.max_duration = shapes[shape].max_duration;
    recipe.alpha = shapes[shape].alpha;
    return recipe;
}
