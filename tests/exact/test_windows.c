/* The filters and the relaxations of ordered problems, against every feasible time. */
#include "core/rules.h"
#include "exact/engines.h"
#include "exact/sequence/relax.h"
#include "tests/support/ordered.h"
#include "tests/support/rig.h"

#include <criterion/criterion.h>

struct bench {
    kiln_instance *instance;
    struct rig rig;
    struct problem problem;
    struct machine machine;
    struct window base[TIMED_JOBS], window[TIMED_JOBS];
    struct filter filter;
    struct relaxation relaxation;
};

static void set_up(struct bench *bench, const struct timed *timed) {
    bench->instance = timed_instance(timed);
    rig_init(&bench->rig, &bench->instance->core, ALL_RULES);
    cr_assert(ordered_problem(&bench->problem, &bench->rig.context, &bench->rig.arena));
    machine_init(&bench->machine, &bench->problem, &bench->rig.arena, bench->base);
    filter_take(&bench->filter, &bench->machine, bench->rig.incumbent, 0, timed->jobs,
                &bench->rig.arena);
    relaxation_take(&bench->relaxation, &bench->problem, &bench->filter, &bench->rig.arena);
}

static void tear_down(struct bench *bench) {
    rig_free(&bench->rig);
    kiln_instance_free(bench->instance);
}

static bool narrow(struct bench *bench, uint64_t rules, int64_t target) {
    bench->filter.rules = bench->relaxation.rules = rules;
    for (int j = 0; j < bench->problem.jobs; j++) {
        bench->window[j] = bench->base[j];
        bench->window[j].deadline = latest_end(&bench->problem, j, target);
    }
    return relaxation_narrow(&bench->relaxation, bench->window, bench->problem.jobs);
}

static const uint64_t variants[] = {0,
                                    RULE_INTEGRITY,
                                    RULE_EDGE_FINDING,
                                    RULE_NOT_BEFORE,
                                    RULE_NOT_FIRST,
                                    RULE_PREEMPTIVE,
                                    RULE_PREEMPTIVE | RULE_SETUP_JOBS,
                                    ALL_RULES};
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
        cr_assert(narrow(&bench, variants[v], target), "seed %d, rules %lx", seed, variants[v]);
        for (int j = 0; j < timed->jobs; j++) {
            const struct window *own = &bench.window[j];
            cr_assert(own->release <= first_start[original_job(&bench.problem, j)] &&
                          own->deadline >= last_end[original_job(&bench.problem, j)],
                      "seed %d, rules %lx", seed, variants[v]);
            narrowed[v] += own->release > bench.base[j].release;
        }
    }
    rig_run(&bench.rig, &carlier_engine);
    cr_assert(bench.rig.incumbent->bound <= optimum, "seed %d", seed);
    tear_down(&bench);
}

Test(windows, no_rule_removes_a_feasible_time_and_each_does_something) {
    int narrowed[VARIANTS] = {0}, refuted[VARIANTS] = {0};
    for (int seed = 0; seed < 6000; seed++) {
        struct timed timed;
        timed_make(&timed, seed, 1, 8);
        check_instance(&timed, seed, narrowed, refuted);
    }
    for (int v = 1; v < VARIANTS; v++)
        cr_expect_gt(refuted[v], refuted[v == 6 ? 5 : 0] + 20, "rules %lx", variants[v]);
    for (int v = 2; v <= 4; v++)
        cr_expect_gt(narrowed[v], 500, "rules %lx", variants[v]);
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
    narrow(&bench, RULE_PREEMPTIVE | RULE_SETUP_JOBS, 0);
    int added = bench.relaxation.pieces - jobs;
    tear_down(&bench);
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
