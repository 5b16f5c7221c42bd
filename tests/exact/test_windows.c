/* The filters and the relaxations of ordered problems, against every feasible time. */
#include "core/rules.h"
#include "exact/sequence/relax.h"
#include "tests/support/ordered.h"

#include <criterion/criterion.h>

struct bench {
    struct arena arena;
    struct problem problem;
    int *order;
    struct incumbent incumbent;
    struct machine machine;
    struct window base[TIMED_JOBS], window[TIMED_JOBS];
    struct filter filter;
    struct relaxation relaxation;
};

static void set_up(struct bench *bench, const struct timed *timed) {
    kiln_instance *instance = timed_instance(timed);
    bench->arena = (struct arena){0};
    cr_assert_eq(instance_to_problem(instance, &bench->arena, &bench->problem, &bench->order),
                 KILN_OK);
    cr_assert_eq(instance_to_ordered(instance, &bench->arena, &bench->problem, bench->order),
                 KILN_OK);
    kiln_instance_free(instance);
    incumbent_init(&bench->incumbent, &bench->problem, &bench->arena);
    machine_init(&bench->machine, &bench->problem, &bench->arena, bench->base);
    filter_take(&bench->filter, &bench->machine, &bench->incumbent, 0, timed->jobs, &bench->arena);
    relaxation_take(&bench->relaxation, &bench->problem, &bench->filter, &bench->arena);
}

static bool narrow(struct bench *bench, unsigned rules, int64_t target) {
    bench->filter.rules = bench->relaxation.rules = rules;
    for (int j = 0; j < bench->problem.jobs; j++) {
        bench->window[j] = bench->base[j];
        bench->window[j].deadline = latest_end(&bench->problem, j, target);
    }
    return relaxation_narrow(&bench->relaxation, bench->window, bench->problem.jobs);
}

static const unsigned variants[] = {0,
                                    ORDER_INTEGRITY,
                                    ORDER_EDGE_FINDING,
                                    ORDER_NOT_BEFORE,
                                    ORDER_NOT_FIRST,
                                    ORDER_PREEMPTIVE,
                                    ORDER_PREEMPTIVE | ORDER_SETUP_JOBS,
                                    ORDER_ALL};
enum { VARIANTS = COUNT_OF(variants) };

static void check_instance(const struct timed *timed, int seed, int *narrowed, int *refuted) {
    int64_t optimum = timed_optimum(timed), first_start[TIMED_JOBS], last_end[TIMED_JOBS];
    struct bench bench;
    set_up(&bench, timed);
    int64_t target = optimum < ENDLESS ? optimum + seed % 3 / 2 * timed->job[0].duration : MAX_TIME;
    cr_assert_eq(timed_extremes(timed, target, first_start, last_end), optimum < ENDLESS);
    for (int v = 0; v < VARIANTS; v++) {
        refuted[v] += !narrow(&bench, variants[v], MIN(optimum - 1, MAX_TIME));
        if (optimum == ENDLESS)
            continue;
        cr_assert(narrow(&bench, variants[v], target), "seed %d, rules %x", seed, variants[v]);
        for (int j = 0; j < timed->jobs; j++) {
            const struct window *own = &bench.window[j];
            cr_assert(own->release <= first_start[bench.order[j]] &&
                          own->deadline >= last_end[bench.order[j]],
                      "seed %d, rules %x", seed, variants[v]);
            narrowed[v] += own->release > bench.base[j].release;
        }
    }
    cr_assert(carlier_bound(&bench.incumbent) && bench.incumbent.bound <= optimum, "seed %d", seed);
    arena_free(&bench.arena);
}

Test(windows, no_rule_removes_a_feasible_time_and_each_does_something) {
    int narrowed[VARIANTS] = {0}, refuted[VARIANTS] = {0};
    for (int seed = 0; seed < 6000; seed++) {
        struct timed timed;
        timed_make(&timed, seed, 1, 8);
        check_instance(&timed, seed, narrowed, refuted);
    }
    for (int v = 1; v < VARIANTS; v++)
        cr_expect_gt(refuted[v], refuted[v == 6 ? 5 : 0] + 20, "rules %x", variants[v]);
    for (int v = 2; v <= 4; v++)
        cr_expect_gt(narrowed[v], 500, "rules %x", variants[v]);
}

Test(windows, more_families_than_the_tables_hold) {
    int narrowed[VARIANTS] = {0}, refuted[VARIANTS] = {0};
    for (int seed = 0, tried = 0; tried < 25; seed += 8) {
        struct timed timed;
        timed_make(&timed, seed, 12, 12);
        if (timed.families < 12 || timed.job[0].duration > 100)
            continue;
        for (int j = 0; j < timed.jobs; j++)
            timed.job[j].family = j;
        check_instance(&timed, seed, narrowed, refuted);
        tried++;
    }
    cr_expect_gt(narrowed[VARIANTS - 1], 0);
}

/* Two families of unit jobs, and a setup of 3 into either. */
static int pieces_for(const int64_t (*window)[3], int jobs) {
    struct timed timed = {.jobs = jobs,
                          .families = 2,
                          .capacity = 1,
                          .setup = {{0, 3}, {3, 0}, [TIMED_FAMILIES] = {3, 3}}};
    for (int j = 0; j < jobs; j++)
        timed.job[j] = (struct job){1, 1, window[j][2], window[j][1], ENDLESS, window[j][0]};
    struct bench bench;
    set_up(&bench, &timed);
    narrow(&bench, ORDER_PREEMPTIVE | ORDER_SETUP_JOBS, 0);
    int added = bench.relaxation.pieces - jobs;
    arena_free(&bench.arena);
    return added;
}

Test(windows, each_of_schutten_s_theorems_adds_its_setup_job) {
    cr_expect_eq(pieces_for((const int64_t[][3]){{0, 3, 10}, {0, 9, 30}, {1, 3, 50}}, 3), 2,
                 "initial");
    cr_expect_eq(pieces_for((const int64_t[][3]){{0, 3, 10}, {0, 13, 30}, {1, 3, 50}}, 3), 3,
                 "full rank");
    cr_expect_eq(
        pieces_for((const int64_t[][3]){{0, 3, 10}, {0, 5, 30}, {0, 14, 30}, {1, 3, 50}}, 4), 3,
        "lower rank");
    cr_expect_eq(pieces_for((const int64_t[][3]){{0, 3, 20}, {0, 21, 40}, {1, 19, 22}}, 3), 3,
                 "by the bound");
    cr_expect_eq(
        pieces_for((const int64_t[][3]){{0, 3, 20}, {0, 21, 60}, {1, 3, 20}, {1, 21, 60}}, 4), 3,
        "unrelated");
}
