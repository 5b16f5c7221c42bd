#include "kernels/shop/prices.h"

#include <math.h>

/* The most by which one term's worth exceeds the next one's: at first, and at the end. */
#define FIRST_RATIO 8.0
#define LAST_RATIO 1024.0
/* From this progress on, the prices move apart. */
#define PARTING 0.6
/* The first and the last temperature that suit each term, as shares of its grain. Tardiness starts
 * hotter for each job in a batch, as it is whole batches that have to get past each other. */
#define HOTTEST_A_JOB 0.2
static const double hottest[TERMS] = {0.08, 0.08, 0, 0.2, 0.2, 0.2, 0.2, 0.2};
static const double coldest[TERMS] = {0.008, 0.008, 0.02, 0.03, 0.03, 0.03, 0.03, 0.03};
/* An earlier goal counts for this much more than the next, before prices are drawn together. */
#define PRIORITY 1e6
/* Where nothing else prices an oven's time, it is worth this share of warp. Beside lateness it is
 * worth so much for each job in a batch, and fades. Without that, a hot schedule falls into small
 * batches. */
#define WORK_BESIDE_WARP 0.15
#define WORK_BESIDE_LATENESS 2.0
/* A mean duration of warp that no target has asked for, in worths of the first term. */
#define FIRST_WARP 4.0
#define LAST_WARP 256.0

#define MOST_CROWDING 10.0

struct grains grains_of(const struct instance *instance) {
    double duration = 0, weight = 0, orders = 0, size = 0, setup[2] = {0}, given[2] = {0};
    for (int j = 0; j < instance->jobs; j = order_end(instance, j)) {
        duration += (double)instance->job[j].duration;
        weight += (double)extras_of(instance, j)->weight;
        orders++;
        size += (double)(instance->job[j].size * extras_of(instance, j)->pieces);
    }
    const int64_t *matrix[] = {instance->setup, instance->setup_cost};
    for (int m = 0; m < 2; m++)
        for (int e = 0; matrix[m] && e < (instance->setup_room + 1) * instance->setup_room; e++) {
            setup[m] += (double)MAX(matrix[m][e] - 1, 0);
            given[m] += matrix[m][e] > 1;
        }
    setup[0] /= MAX(given[0], 1);
    duration = MAX(duration / orders + setup[0] / 4, 1);
    weight = weight > 0 ? weight / orders : 1;
    return (struct grains){
        {duration, duration, weight * duration, weight, duration, 1, MAX(setup[0], 1),
         MAX(setup[1] / MAX(given[1], 1), 1)},
        MIN(MAX((double)instance->capacity * orders / MAX(size, 1), 1), MOST_CROWDING)};
}

/* What a typical change of each term is worth, over all goals so far. */
static void weigh_terms(const struct objective *objective, const struct grains *grains,
                        double *worth) {
    double scale = 1;
    for (int g = objective->pursued; g >= 0; g--, scale *= PRIORITY) {
        const int64_t *factor = goal_at(objective, g)->factor;
        double most = 0;
        for (int t = 0; t < TERMS; t++)
            most = MAX(most, (double)factor[t] * grains->term[t]);
        /* An earlier goal that is a maximum is a plain limit. */
        if (g < objective->pursued && sole_term(goal_at(objective, g)) <= TERM_MAKESPAN)
            continue;
        for (int t = 0; t < TERMS; t++)
            worth[t] += scale * (double)factor[t] * grains->term[t] / most;
    }
}

/* Keeps the order of the worths, with the first at 1. Returns the last. */
static double draw_together(const double *worth, double ratio, double *drawn) {
    double before = 0, last = 1;
    bool done[TERMS] = {false};
    for (;;) {
        int next = -1;
        for (int t = 0; t < TERMS; t++)
            next = !done[t] && worth[t] > 0 && (next < 0 || worth[t] > worth[next]) ? t : next;
        if (next < 0)
            return last;
        last = drawn[next] = before > 0 ? last * MAX(worth[next] / before, 1 / ratio) : 1;
        before = worth[next];
        done[next] = true;
    }
}

struct prices prices_at(const struct objective *objective, const struct grains *grains,
                        struct climate climate, double progress) {
    double worth[TERMS] = {0}, drawn[TERMS] = {0}, first[TERMS] = {0};
    double parted = MAX(progress - PARTING, 0) / (1 - PARTING),
           ratio = FIRST_RATIO * (objective->pursued ? climate.strictness : 1);
    weigh_terms(objective, grains, worth);
    double least = draw_together(worth, ratio, first);
    double least_now = draw_together(worth, ratio * pow(LAST_RATIO / FIRST_RATIO, parted), drawn);
    double hot = 0, cold = INFINITY;
    for (int t = 0; t < TERMS; t++) {
        hot = MAX(hot,
                  first[t] * (t == TERM_TARDINESS ? HOTTEST_A_JOB * grains->crowding : hottest[t]));
        cold = first[t] == least ? MIN(cold, coldest[t]) : cold;
    }
    /* The temperature follows the last term as that falls behind. */
    struct prices prices = {
        .temperature = cold * least_now * pow(hot / (cold * least), climate.heat * (1 - progress))};
    for (int t = TERM_TARDINESS; t < TERMS; t++)
        prices.term[t] = drawn[t] / grains->term[t];
    double duration = grains->term[TERM_OVEN_TIME],
           maxima = drawn[TERM_LMAX] + drawn[TERM_MAKESPAN];
    prices.warp = climate.strictness *
                  (maxima > 0 ? maxima : FIRST_WARP * pow(LAST_WARP / FIRST_WARP, progress)) /
                  duration;
    if (drawn[TERM_OVEN_TIME] + drawn[TERM_BATCHES] == 0) {
        double work =
            least_now *
            (maxima == least_now
                 ? WORK_BESIDE_WARP
                 : WORK_BESIDE_LATENESS * (drawn[TERM_TARDINESS] > 0 ? grains->crowding : 0.05) *
                       pow(climate.heat * (1 - progress), 3)) /
            duration;
        prices.term[TERM_OVEN_TIME] += work;
        prices.term[TERM_SETUP_TIME] += work;
    }
    return prices;
}
