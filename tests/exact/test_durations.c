/* Branching on durations: the sweeps and their proofs, against brute force. */
#include "exact/durations/sweep.h"
#include "tests/support/proofs.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>
#include <stdio.h>

/* The optimum once every job is cut into pieces of size 1. False if those are too many. */
static bool split_optimum(const struct small *small, int64_t *optimum) {
    struct small pieces;
    int count = 0;
    for (int j = 0; j < small->problem.jobs; j++)
        for (int piece = 0; piece < small->size[j]; piece++, count++) {
            pieces.duration[count] = small->duration[j];
            pieces.size[count] = 1;
            pieces.due[count] = small->due[j];
        }
    pieces.problem =
        (struct problem){count, small->problem.capacity, pieces.duration, pieces.size, pieces.due};
    *optimum = count <= 9 ? brute_force(&pieces.problem, NULL, NULL) : 0;
    return count <= 9;
}

Test(durations, a_sweep_finds_the_optimum_of_split_jobs_and_refutes_less) {
    int compared = 0, covered = 0;
    for (int seed = 0; seed < SEEDS(2500); seed++) {
        struct small small;
        int64_t optimum;
        small_crowded(&small, seed, seed % 2 ? 9 : 5, seed % 2 ? 1 : 3);
        if (!split_optimum(&small, &optimum))
            continue;
        struct arena arena = {0};
        struct split_problem split;
        struct time_sweep sweep;
        cr_assert(split_problem_init(&split, &small.problem, &arena) &&
                  time_sweep_init(&sweep, &split_jobs, &split, &arena));
        time_sweep_narrow(&sweep, small.problem.jobs);
        /* A common divisor of the sizes makes the relaxation stronger than cutting does. */
        for (int above = -1; above < 40 && split.capacity == small.problem.capacity;
             above += 1 + 20 * (above + 1)) {
            time_sweep_begin(&sweep, optimum + above);
            while (!time_sweep_run(&sweep, time_sweep_work(&sweep) + 1))
                continue;
            cr_assert(sweep.found == (above >= 0) && sweep.target == optimum - 1, "seed %d", seed);
            compared++;
            covered += sweep.covers > (size_t)sweep.states.count;
        }
        time_sweep_release(&sweep);
        arena_free(&arena);
    }
    cr_expect(compared > SEEDS(4000) && covered > SEEDS(500), "%d, %d", compared, covered);
}

/* Solves with a proof, which has to verify. The caller frees the proof. */
static kiln_result *proved(const kiln_instance *instance, const char *settings, int seed,
                           char **proof) {
    char *text = instance_text(instance);
    kiln_result *result = solve_with(instance, settings, proof);
    struct verdict verdict = verify_text(text, *proof);
    cr_assert(verdict.status == 0 && verdict.bound == kiln_result_lower_bound(result),
              "seed %d, %s: %s\n%s", seed, settings, verdict.log, text);
    free(text);
    return result;
}

static void expect_around(const struct small *small, int seed, const char *settings,
                          int64_t optimum, bool exact) {
    char *proof;
    kiln_instance *instance = small_instance(small, seed);
    kiln_result *result = proved(instance, settings, seed, &proof);
    int64_t bound = kiln_result_lower_bound(result), lmax = kiln_result_lmax(result);
    cr_assert(bound <= optimum && optimum <= lmax && (!exact || bound == lmax), "seed %d, %s", seed,
              settings);
    free(proof);
    kiln_result_free(result);
    kiln_instance_free(instance);
}

Test(durations, a_sweep_of_whole_jobs_finds_the_optimum_and_refutes_less) {
    int compared = 0, covered = 0;
    for (int seed = 0; seed < SEEDS(2400); seed++) {
        struct small small;
        if (seed % 3 == 0)
            small_make(&small, seed, 1, 9);
        else if (seed % 3 == 1)
            small_crowded(&small, seed, 9, 2 + seed % 7);
        else
            small_copies(&small, seed, 9);
        int64_t optimum = brute_force(&small.problem, NULL, NULL), scratch[SMALL_JOBS];
        int jobs = small.problem.jobs, label[SMALL_JOBS], first[SMALL_JOBS];
        struct arena arena = {0};
        struct split_problem split;
        struct time_sweep sweep;
        cr_assert(split_problem_init(&split, &small.problem, &arena) &&
                  time_sweep_init(&sweep, &whole_jobs, &split, &arena));
        for (int above = -1; above < 40 && time_sweep_narrow(&sweep, jobs);
             above += 1 + 20 * (above + 1), compared++) {
            time_sweep_begin(&sweep, optimum + above);
            while (!time_sweep_run(&sweep, time_sweep_work(&sweep) + 1))
                continue;
            cr_assert(sweep.found == (above >= 0) && sweep.target == optimum - 1, "seed %d", seed);
            covered += sweep.covers > (size_t)sweep.states.count;
            if (!sweep.found)
                continue;
            memset(label, -1, sizeof label);
            whole_jobs.label(&sweep, label);
            schedule_from_labels(jobs, label, first);
            cr_assert(leaders_fit(&small.problem, label) &&
                          schedule_profile(&small.problem, label, scratch) == optimum,
                      "seed %d", seed);
        }
        time_sweep_release(&sweep);
        arena_free(&arena);
    }
    cr_expect(compared > SEEDS(5000) && covered > SEEDS(1000), "%d, %d", compared, covered);
}

#define ALONE "method=durations without=beam,levels,polish,whole-jobs"
#define WITH_WHOLE_JOBS "method=durations without=beam,levels,polish"

Test(durations, its_proved_bounds_never_pass_brute_force) {
    for (int seed = 0; seed < SEEDS(3000); seed++) {
        struct small small;
        small_make(&small, seed, 1, 9);
        expect_around(&small, seed,
                      seed % 2 ? WITH_WHOLE_JOBS : "method=durations work-limit=1 without=tail",
                      brute_force(&small.problem, NULL, NULL), false);
    }
}

Test(durations, it_is_exact_for_equal_sizes) {
    for (int seed = 0; seed < 1000; seed++) {
        struct small small;
        small_crowded(&small, seed, 9, 1);
        for (int j = 0; j < small.problem.jobs; j++)
            small.size[j] = 1000;
        small.problem.capacity = 1000 * small.problem.capacity + seed % 1000;
        expect_around(&small, seed, ALONE, brute_force(&small.problem, NULL, NULL), true);
    }
}

Test(durations, it_agrees_with_branch_and_price_alone_and_together) {
    for (int seed = 0; seed < SEEDS(240); seed++) {
        struct small small;
        small_crowded(&small, seed, 22, seed % 2 ? 1 : 5);
        kiln_instance *instance = small_instance(&small, seed);
        kiln_result *result = solve_with(instance, "method=price", NULL);
        expect_around(&small, seed, ALONE, kiln_result_lmax(result), seed % 2);
        expect_around(&small, seed, WITH_WHOLE_JOBS, kiln_result_lmax(result), true);
        expect_around(&small, seed, seed % 4 < 2 ? "threads=1" : "threads=3",
                      kiln_result_lmax(result), true);
        kiln_result_free(result);
        kiln_instance_free(instance);
    }
}

/* Hands the verifier the last step of a proof, for the optimum itself as its target. It slips in
 * some more covers at random. */
static void forge(FILE *out, const char *proof, const char *name, int64_t optimum,
                  uint64_t *random) {
    const char *step = proof, *schedule = strstr(proof, "\nschedule");
    for (const char *next = proof; next; next = strstr(next + 1, name))
        step = next;
    char *after;
    long jobs = strtol(step + strlen(name), &after, 10);
    strtoll(after, &after, 10);
    const char *covers = strstr(step, "\ncovers");
    long states = strtol(strstr(step, "\nstates") + 7, NULL, 10);
    fprintf(out, "%.*s%s%ld %lld", (int)(strstr(proof, "\nbound") - proof), proof, name, jobs,
            (long long)optimum);
    fprintf(out, "%.*s", (int)(covers + 7 - after), after);
    for (char *word = (char *)covers + 7; *word == ' ';) {
        long cover = strtol(word, &word, 10);
        while (random_between(random, 0, 9) == 0)
            fprintf(out, " %d", (int)random_between(random, 0, states));
        fprintf(out, " %ld", cover);
    }
    fputs(schedule, out);
}

/* The claim is still the true one, so only the step itself can be at fault. */
Test(durations, the_verifier_refutes_no_target_that_can_be_met) {
    int forged[2] = {0};
    for (int seed = 0; seed < 1200; seed++) {
        struct small small;
        bool whole = seed % 2;
        const char *name = whole ? "\nbatches " : "\ndurations ";
        small_crowded(&small, seed, 14, whole ? 9 : 1);
        char *proof, *forgery;
        kiln_instance *instance = small_instance(&small, seed);
        kiln_result *result = proved(instance, whole ? WITH_WHOLE_JOBS : ALONE, seed, &proof);
        char *text = instance_text(instance);
        uint64_t random = (uint64_t)seed;
        for (int trial = 0; trial < 10 && strstr(proof, name); trial++, forged[whole]++) {
            size_t length;
            FILE *out = open_memstream(&forgery, &length);
            forge(out, proof, name, kiln_result_lmax(result), &random);
            fclose(out);
            cr_assert_eq(verify_text(text, forgery).status, 1, "seed %d: %s", seed, forgery);
            free(forgery);
        }
        free(text);
        free(proof);
        kiln_result_free(result);
        kiln_instance_free(instance);
    }
    cr_expect(forged[0] > 3000 && forged[1] > 1000, "%d, %d", forged[0], forged[1]);
}

Test(durations, a_sweep_that_gives_up_refutes_nothing) {
    enum { JOBS = 1000 };
    static int64_t duration[JOBS], size[JOBS], due[JOBS];
    for (int j = 0; j < JOBS; j++) {
        duration[j] = 1000000 + j * 7919 % JOBS;
        size[j] = 1;
        due[j] = j;
    }
    struct problem problem = {JOBS, JOBS, duration, size, due};
    struct arena arena = {0};
    struct split_problem split;
    struct time_sweep sweep;
    cr_assert(split_problem_init(&split, &problem, &arena) &&
              time_sweep_init(&sweep, &split_jobs, &split, &arena));
    time_sweep_narrow(&sweep, JOBS);
    time_sweep_begin(&sweep, 3000000);
    cr_expect(!time_sweep_run(&sweep, ENDLESS) && sweep.gave_up);
    time_sweep_release(&sweep);
    arena_free(&arena);
}
