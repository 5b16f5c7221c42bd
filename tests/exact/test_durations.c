/* Branching on durations: the sweep, its proofs and the beam, against brute force. */
#include "exact/durations/beam.h"
#include "exact/durations/sweep.h"
#include "tests/support/proofs.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>
#include <stdio.h>

static int by_due(const void *left, const void *right) {
    const struct job *a = left, *b = right;
    return a->due != b->due ? COMPARE(a->due, b->due) : COMPARE(b->duration, a->duration);
}

/* Sizes of 1 to `largest`, and due dates that are spread widely enough for batches to wait. */
static void make_crowded(struct small *small, uint64_t seed, int jobs, int64_t largest) {
    uint64_t random = seed;
    int64_t capacity = largest * random_between(&random, 1, 4) + random_between(&random, 0, 1);
    int64_t longest = seed % 3 ? 30 : 4, spread = random_between(&random, 0, jobs * longest / 2);
    struct job job[SMALL_JOBS];
    for (int j = 0; j < jobs; j++) {
        job[j].duration = random_between(&random, 1, longest);
        job[j].size = random_between(&random, 1, largest);
        job[j].due = random_between(&random, 0, spread) - 20;
    }
    qsort(job, (size_t)jobs, sizeof *job, by_due);
    small->problem = (struct problem){jobs, capacity, small->duration, small->size, small->due};
    for (int j = 0; j < jobs; j++) {
        small->duration[j] = job[j].duration;
        small->size[j] = job[j].size;
        small->due[j] = job[j].due;
    }
}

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
    for (int seed = 0; seed < 2500; seed++) {
        struct small small;
        int64_t optimum;
        make_crowded(&small, seed, seed % 2 ? 9 : 5, seed % 2 ? 1 : 3);
        if (!split_optimum(&small, &optimum))
            continue;
        struct arena arena = {0};
        struct split_problem split;
        struct time_sweep sweep;
        cr_assert(split_problem_init(&split, &small.problem, &arena) &&
                  time_sweep_init(&sweep, &split, &arena));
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
    cr_expect(compared > 4000 && covered > 500, "%d, %d", compared, covered);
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

#define ALONE "method=durations without=beam,levels,polish"

Test(durations, its_proved_bounds_never_pass_brute_force) {
    for (int seed = 0; seed < 3000; seed++) {
        struct small small;
        small_make(&small, seed, 1, 9);
        expect_around(&small, seed, seed % 2 ? ALONE : "method=durations work-limit=1 without=tail",
                      brute_force(&small.problem, NULL, NULL), false);
    }
}

Test(durations, it_is_exact_for_equal_sizes) {
    for (int seed = 0; seed < 1000; seed++) {
        struct small small;
        make_crowded(&small, seed, 9, 1);
        for (int j = 0; j < small.problem.jobs; j++)
            small.size[j] = 1000;
        small.problem.capacity = 1000 * small.problem.capacity + seed % 1000;
        expect_around(&small, seed, ALONE, brute_force(&small.problem, NULL, NULL), true);
    }
}

Test(durations, it_agrees_with_branch_and_price_alone_and_together) {
    for (int seed = 0; seed < 400; seed++) {
        struct small small;
        make_crowded(&small, seed, 22, seed % 2 ? 1 : 5);
        kiln_instance *instance = small_instance(&small, seed);
        kiln_result *result = solve_with(instance, "method=price", NULL);
        expect_around(&small, seed, ALONE, kiln_result_lmax(result), seed % 2);
        expect_around(&small, seed, seed % 4 < 2 ? "threads=1" : "threads=3",
                      kiln_result_lmax(result), true);
        kiln_result_free(result);
        kiln_instance_free(instance);
    }
}

Test(durations, a_beam_alone_finds_nearly_every_optimum) {
    int optimal = 0;
    for (int seed = 0; seed < 1000; seed++) {
        struct small small;
        if (seed % 2)
            small_make(&small, seed, 1, 9);
        else
            make_crowded(&small, seed, 9, 1 + seed % 5);
        struct rig rig;
        struct problem problem;
        struct split_problem split;
        struct beam beam;
        small_rig(&rig, &small, ALL_RULES);
        cr_assert(plain_problem(&problem, &rig.context, &rig.arena) &&
                  split_problem_init(&split, &problem, &rig.arena) &&
                  beam_init(&beam, &split, &rig.arena));
        beam_begin(&beam, (struct beam_settings){50, 0.2, 0.1, 0.05});
        while (!beam_run(&beam, beam_work(&beam) + 1))
            continue;
        int64_t optimum = brute_force(&small.problem, NULL, NULL);
        cr_assert_geq(rig.incumbent->best, optimum, "seed %d", seed);
        optimal += rig.incumbent->best == optimum;
        beam_release(&beam);
        rig_free(&rig);
    }
    cr_expect_geq(optimal, 950);
}

/* Hands the verifier the last step of a proof, for the optimum itself as its target. It slips in
 * some more covers at random. */
static void forge(FILE *out, const char *proof, int64_t optimum, uint64_t *random) {
    const char *step = proof, *schedule = strstr(proof, "\nschedule");
    for (const char *next = proof; next; next = strstr(next + 1, "\ndurations "))
        step = next;
    const char *sizes = strstr(step, " sizes"), *covers = strstr(step, "\ncovers");
    long states = strtol(strstr(step, "\nstates") + 7, NULL, 10);
    fprintf(out, "%.*s durations %ld %lld", (int)(strstr(proof, "\nbound") - proof), proof,
            strtol(step + 10, NULL, 10), (long long)optimum);
    fprintf(out, "%.*s", (int)(covers + 7 - sizes), sizes);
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
    int forged = 0;
    for (int seed = 0; seed < 600; seed++) {
        struct small small;
        make_crowded(&small, seed, 14, 1);
        char *proof, *forgery;
        kiln_instance *instance = small_instance(&small, seed);
        kiln_result *result = proved(instance, ALONE, seed, &proof);
        char *text = instance_text(instance);
        uint64_t random = (uint64_t)seed;
        for (int trial = 0; trial < 10 && strstr(proof, "\ndurations "); trial++, forged++) {
            size_t length;
            FILE *out = open_memstream(&forgery, &length);
            forge(out, proof, kiln_result_lmax(result), &random);
            fclose(out);
            cr_assert_eq(verify_text(text, forgery).status, 1, "seed %d: %s", seed, forgery);
            free(forgery);
        }
        free(text);
        free(proof);
        kiln_result_free(result);
        kiln_instance_free(instance);
    }
    cr_expect_gt(forged, 3000);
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
              time_sweep_init(&sweep, &split, &arena));
    time_sweep_narrow(&sweep, JOBS);
    time_sweep_begin(&sweep, 3000000);
    cr_expect(!time_sweep_run(&sweep, ENDLESS) && sweep.gave_up);
    time_sweep_release(&sweep);
    arena_free(&arena);
}
