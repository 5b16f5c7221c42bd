#include "host/model/generate.h"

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
                        {400, 10, 1, 10, 99, 0, FULL, 5},
                        {14, 20, 1, 10, 240, 0, SHOP, 2},
                        {60, 20, 1, 10, 240, 0, SHOP, 4},
                        {45, 40, 1, 10, 100, 0, SHOP, 3},
                        {600, 20, 1, 10, 240, 0, SHOP, 5}};
    static const char *const objectives[] = {"lmax", "3000*late-jobs+24*oven-time+10*setup-cost",
                                             "tardiness+makespan", "tardiness"};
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
    if (generator.distribution == SHOP) {
        generator.objective = objectives[shape % COUNT_OF(objectives)];
        generator.max_quantity = shape % 2 ? 1 : 6;
    }
    return generator;
}
