/* The integer test and the node filter, against enumeration. */
#include "exact/price/guard.h"
#include "exact/price/master.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>

enum { COUNTS = 3 };

struct trial {
    struct small small;
    int first[SMALL_JOBS], last[SMALL_JOBS];
    int64_t pi[SMALL_JOBS], lambda[SMALL_JOBS];
    struct count_dual count[COUNTS];
    struct windows windows;
    struct certificate certificate;
    int64_t bound;
    int visited;
};

static void trial_make(struct trial *trial, uint64_t seed) {
    *trial = (struct trial){.windows = {trial->first, trial->last},
                            .certificate = {trial->pi, trial->lambda, trial->count, COUNTS}};
    small_make(&trial->small, seed, 2, 8);
    int jobs = trial->small.problem.jobs;
    int64_t longest = problem_longest(&trial->small.problem), duration = 0;
    for (int j = 0; j < jobs; j++) {
        trial->last[j] = random_next(&seed) % 5 ? j : (int)random_between(&seed, 0, j);
        trial->first[j] =
            random_next(&seed) % 5 ? 0 : (int)random_between(&seed, 0, trial->last[j]);
        trial->pi[j] = random_between(&seed, -longest, 3 * longest);
        trial->lambda[j] = random_next(&seed) % 3 ? 0 : random_between(&seed, 0, 3);
    }
    for (int r = 0; r < COUNTS; r++) {
        bool above = random_next(&seed) % 2;
        duration += random_between(&seed, 0, longest / 2 + 1);
        trial->count[r].decision =
            (struct decision){DECIDE_COUNT, (int)random_between(&seed, 0, jobs - 1), duration,
                              above ? 0 : jobs / 2, above};
        trial->count[r].mu = (above ? 1 : -1) * random_between(&seed, 0, longest);
    }
}

/* The profit of a set of jobs as a batch, or INT64_MIN if it cannot be one. */
static int64_t profit_of(const struct trial *trial, unsigned set) {
    const struct problem *problem = &trial->small.problem;
    int leader = __builtin_ctz(set);
    int64_t load = 0, duration = 0, profit = 0;
    for (int j = leader; j < problem->jobs; j++)
        if (set >> j & 1) {
            if (leader < trial->first[j] || leader > trial->last[j])
                return INT64_MIN;
            load += problem->size[j];
            duration = MAX(duration, problem->duration[j]);
            profit += trial->pi[j];
        }
    for (int k = leader; k < problem->jobs; k++)
        profit -= trial->lambda[k] * duration;
    for (int r = 0; r < COUNTS; r++)
        if (leader <= trial->count[r].decision.job && duration >= trial->count[r].decision.duration)
            profit += trial->count[r].mu;
    return load <= problem->capacity ? profit : INT64_MIN;
}

static bool within(const struct windows *windows, const int *leader, int jobs) {
    for (int j = 0; j < jobs; j++)
        if (leader[j] < windows->first[j] || leader[j] > windows->last[j])
            return false;
    return true;
}

static void expect_no_better(const int *leader, int64_t lmax, void *context) {
    struct trial *trial = context;
    const struct problem *problem = &trial->small.problem;
    for (int r = 0; r < COUNTS; r++) {
        const struct decision *decision = &trial->count[r].decision;
        unsigned counted = 0;
        for (int j = 0; j < problem->jobs; j++)
            if (leader[j] <= decision->job && problem->duration[j] >= decision->duration)
                counted |= 1U << leader[j];
        if ((__builtin_popcount(counted) > decision->limit) != decision->above)
            return;
    }
    trial->visited += within(&trial->windows, leader, problem->jobs);
    if (within(&trial->windows, leader, problem->jobs) && lmax < trial->bound)
        cr_assert_fail("a schedule of the node beats its bound");
}

/* Returns how many gains are only ceilings. With `merge`, copies have the same multipliers. */
static int compare_gains(struct trial *trial, bool merge, int seed) {
    struct rig rig;
    struct problem problem;
    struct pricing pricing;
    struct kinds kinds;
    int jobs = trial->small.problem.jobs, ceilings = 0;
    small_rig(&rig, &trial->small, ALL_RULES);
    int64_t gains, gain[SMALL_JOBS] = {0};
    cr_assert(plain_problem(&problem, &rig.context, &rig.arena) &&
              kinds_init(&kinds, &problem, merge, &rig.arena));
    for (int j = 0; j < jobs; j++)
        trial->pi[j] = trial->pi[kinds.first[kinds.of[j]]];
    trial->windows.kinds = &kinds;
    cr_assert(pricing_init(&pricing, &problem) &&
              pricing_run(&pricing, &trial->certificate, &trial->windows, &trial->bound, &gains));
    for (unsigned set = 1; set < 1U << jobs; set++)
        gain[__builtin_ctz(set)] = MAX(gain[__builtin_ctz(set)], profit_of(trial, set));
    for (int i = 0; i < jobs; i++) {
        const struct priced_batch *batch = &pricing.batch[i];
        unsigned set = 0;
        for (int m = 0; m < batch->size; m++)
            set |= 1U << pricing_batch(&pricing, i)[m];
        if (pricing.gain[i] < gain[i] || (kinds.previous[i] < 0 && (gain[i] > 0) != (set != 0)) ||
            (set && (__builtin_ctz(set) != i || profit_of(trial, set) != batch->profit)))
            cr_assert_fail("seed %d: leader %d has a wrong gain or batch", seed, i);
        ceilings += kinds.previous[i] < 0 && (pricing.gain[i] > gain[i] || batch->profit < gain[i]);
    }
    pricing_release(&pricing);
    rig_free(&rig);
    return ceilings;
}

Test(pricing, gains_batches_and_bounds_equal_enumeration) {
    int visited = 0;
    for (int seed = 0; seed < 6000; seed++) {
        struct trial trial;
        trial_make(&trial, seed);
        cr_assert_eq(compare_gains(&trial, false, seed), 0, "seed %d", seed);
        brute_force(&trial.small.problem, expect_no_better, &trial);
        visited += trial.visited;
    }
    cr_expect_gt(visited, 5000);
}

/* With no decisions on leaders, and rows for whole due dates alone, as a merged LP has it. */
static void open_trial(struct trial *trial, uint64_t seed) {
    const struct problem *problem = &trial->small.problem;
    for (int j = 0; j < problem->jobs; j++) {
        trial->first[j] = 0;
        trial->last[j] = j;
        trial->pi[j] = random_between(&seed, 0, 2 * problem_longest(problem));
        trial->lambda[j] = j + 1 == problem->jobs ||
                           (problem->due[j + 1] > problem->due[j] && random_next(&seed) % 2);
    }
    for (int r = 0; r < COUNTS; r++)
        trial->count[r].decision.job = problem->jobs - 1;
}

Test(pricing, copies_lose_no_gain) {
    for (int seed = 0; seed < 2000; seed++) {
        struct trial trial;
        trial_make(&trial, seed);
        small_copies(&trial.small, seed, 10);
        open_trial(&trial, seed);
        cr_assert_eq(compare_gains(&trial, true, seed), 0, "seed %d", seed);
    }
}

/* Profits in proportion to sizes that the table rounds: its ceiling then prunes next to nothing. */
Test(pricing, a_search_that_runs_out_of_steps_loses_no_gain) {
    int ceilings = 0;
    for (uint64_t seed = 0, random = 0; seed < 40; seed++) {
        struct trial trial;
        trial_make(&trial, seed);
        small_crowded(&trial.small, seed, 17, 1);
        trial.small.problem.capacity = 1000000000;
        open_trial(&trial, seed);
        CLEAR(trial.lambda, 17);
        for (int j = 0; j < 17; j++) {
            trial.small.duration[j] = 1;
            trial.pi[j] = trial.small.size[j] = random_between(&random, 100000000, 120000000);
        }
        for (int r = 0; r < COUNTS; r++)
            trial.count[r].mu = 0;
        trial.lambda[16] = seed % 2 ? 999990000 : 900000000;
        ceilings += compare_gains(&trial, false, (int)seed);
    }
    cr_expect_gt(ceilings, 0);
}

struct filtered {
    struct trial trial;
    struct master master;
    bool open;
};

static void expect_kept(const int *leader, int64_t lmax, void *context) {
    struct filtered *filtered = context;
    int jobs = filtered->trial.small.problem.jobs;
    if (lmax < filtered->master.incumbent->best && within(&filtered->trial.windows, leader, jobs) &&
        !(filtered->open && within(&filtered->master.windows, leader, jobs)))
        cr_assert_fail("the filter removed a better schedule");
}

Test(pricing, the_node_filter_keeps_every_better_schedule) {
    int narrowed = 0;
    for (int seed = 0; seed < 6000; seed++) {
        struct filtered filtered;
        struct master *master = &filtered.master;
        struct rig rig;
        trial_make(&filtered.trial, seed);
        const struct problem *problem = &filtered.trial.small.problem;
        small_rig(&rig, &filtered.trial.small, ALL_RULES);
        rig.incumbent->best =
            brute_force(problem, NULL, NULL) + 1 + seed % 3 * problem_longest(problem) / 4;
        cr_assert(master_init(master, &rig.context));
        COPY(master->windows.first, filtered.trial.first, problem->jobs);
        COPY(master->windows.last, filtered.trial.last, problem->jobs);
        filtered.open = filter_windows(master);
        narrowed +=
            memcmp(master->windows.first, filtered.trial.first, problem->jobs * sizeof(int)) != 0;
        brute_force(problem, expect_kept, &filtered);
        master_release(master);
        rig_free(&rig);
    }
    cr_expect_gt(narrowed, 1000);
}

static void end_the_process(void *how) {
    assert(*(int *)how != 0);
    if (*(int *)how == 1)
        abort();
    if (*(int *)how == 2)
        exit(77);
}

Test(pricing, what_would_end_the_process_inside_clp_only_fails_the_call) {
    for (int how = 0; how < 4; how++)
        cr_expect_eq(guarded(end_the_process, &how), how == 3);
}
