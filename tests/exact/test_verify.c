/* The verifier is the part that has to be trusted, so here everything else is taken to lie. */
#include "tests/support/proofs.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>
#include <stdio.h>

/* Three jobs of which two fit together: the LP takes one and a half batches, the optimum two. */
static const char instance[] = "3 10\n10 5 1 0\n10 5 1 0\n10 5 1 0\n";
#define HEAD "kiln-proof/1 jobs 3 count 0 3 10 1 "
#define FEWER "bound 1 pi 1 1 1 mu 1 -2 "
#define MORE "bound 2 pi 0 0 0 lambda 3 1 mu 2 10 "
#define TAIL "schedule 1 1 2 claim 20 20 end"

Test(verify, accepts_the_example_in_the_docs) {
    struct verdict verdict = verify_text(instance, HEAD FEWER MORE TAIL);
    cr_expect(verdict.status == 0 && verdict.optimal && verdict.bound == 20, "%s", verdict.log);
    verdict = verify_text(
        instance, "kiln-proof/1 jobs 3 bound 0 pi 5 5 5 lambda 3 1 schedule 1 1 2 claim 15 20 end");
    cr_expect(verdict.status == 0 && !verdict.optimal && verdict.bound == 15, "%s", verdict.log);
}

Test(verify, names_each_kind_of_fault) {
    static const char *const cases[][2] = {
        {HEAD MORE TAIL, "does not prove"},
        {HEAD FEWER TAIL, "does not prove"},
        {HEAD "bound 1 pi 1 1 1 mu 1 2 " MORE TAIL, "a mu of 0 or less"},
        {HEAD FEWER "bound 2 pi 0 0 0 lambda 3 1 mu 2 -10 " TAIL, "a mu of 0 or more"},
        {HEAD FEWER "bound 2 pi 0 0 0 lambda 3 -1 " TAIL, "a lambda of 0 or more"},
        {HEAD FEWER "bound 2 pi 0 0 0 lambda 3 1 mu 2 9 " TAIL, "does not prove"},
        {HEAD FEWER "bound 2 pi 0 0 0 lambda 3 1 mu 2 11 " TAIL, "does not prove"},
        {HEAD "bound 0 pi 0 0 0 lambda 3 1 mu 2 10 " TAIL, "no count decision on the path"},
        {HEAD "bound 1 pi 0 0 0 lambda 3 1 mu 2 10 " MORE TAIL, "no count decision on the path"},
        {HEAD "leader 2 2 1 bound 3 pi 0 0 0 mu 3 0 " TAIL, "no count decision on the path"},
        {HEAD "count 0 3 10 2 " TAIL, "split twice"},
        {HEAD "bound 3 pi 0 0 0 " TAIL, "expected a node"},
        {HEAD "leader 1 4 1 " TAIL, "expected a job"},
        {HEAD FEWER MORE "schedule 1 1 1 claim 10 10 end", "over the capacity"},
        {HEAD FEWER MORE "schedule 1 2 3 claim 20 20 end", "has L_max 30"},
        {HEAD FEWER MORE "schedule 1 2 3 claim 30 30 end", "does not prove"},
        {HEAD FEWER MORE "schedule 1 1 claim 20 20 end", "expected a batch number"},
        {HEAD FEWER MORE "schedule 1 1 2 claim 20 20", "the end of the file"},
        {HEAD FEWER MORE TAIL " end", "expected the end of the file"},
        {HEAD "bound 1 pi 9000000000000000000 9000000000000000000 0 " MORE TAIL, "overflows"},
        {HEAD "bound 1 pi 0 0 0 lambda 3 9000000000000000000 " MORE TAIL, "overflows"},
        {HEAD "bound 1 pi 99999999999999999999 0 0 " MORE TAIL, "a value of pi"},
        {HEAD "bound 1 pi 1.0 1 1 " MORE TAIL, "a value of pi"},
        {"kiln-proof/3 jobs 3 " TAIL, "expected kiln-proof/2"},
        {"kiln-proof/1 jobs 4 " TAIL, "a number of jobs"},
        {"kiln-proof/1 jobs 3 " TAIL, "does not prove"},
        {" ", "the end of the file"}};
    for (int c = 0; c < COUNT_OF(cases); c++) {
        struct verdict verdict = verify_text(instance, cases[c][0]);
        cr_expect(verdict.status == 1 && strstr(verdict.log, cases[c][1]), "%s: %s", cases[c][0],
                  verdict.log);
    }
    static const char *const bad[] = {"3 10 10 5 1 0", "1 10 1 11 1 0", "1 10 -1 1 1 0", "0 10",
                                      "1 10 1 1 1 0 7"};
    for (int c = 0; c < COUNT_OF(bad); c++)
        cr_expect_eq(verify_text(bad[c], HEAD FEWER MORE TAIL).status, 2, "%s", bad[c]);
}

/* The second example in the docs. */
static const char staggered[] = "3 2\n10 1 1 0\n10 1 1 4\n1 1 1 5\n";
#define DURATIONS(step) "kiln-proof/2 jobs 3 durations " step " schedule 1 1 2 claim 10 10 end"

Test(verify, checks_each_part_of_a_durations_step) {
    struct verdict verdict =
        verify_text(staggered, DURATIONS("3 9 sizes 2 1 1 1 states 1 0 -5 1 covers 1"));
    cr_expect(verdict.status == 0 && verdict.optimal && verdict.bound == 10, "%s", verdict.log);
    static const char *const cases[][2] = {
        {DURATIONS("3 8 sizes 2 1 1 1 states 1 0 -5 1 covers 1"), "does not prove"},
        {DURATIONS("3 10 sizes 2 1 1 1 states 1 0 -5 1 covers 1 1"), "does not cover"},
        {DURATIONS("3 10 sizes 2 1 1 1 states 2 0 -5 1 1 0 2 covers 1 2"), "no work left"},
        {DURATIONS("3 9 sizes 2 1 1 1 states 1 0 -5 1 covers"), "a state that covers"},
        {DURATIONS("3 9 sizes 2 1 1 1 states 1 0 -5 1 covers 2"), "a state that covers"},
        {DURATIONS("3 9 sizes 2 1 1 1 states 0 covers 0"), "does not cover"},
        {DURATIONS("3 9 sizes 2 1 1 1 states 1 0 -4 1 covers 1"), "does not cover"},
        {DURATIONS("3 9 sizes 2 1 1 1 states 1 0 -6 1 covers 1"), "a start after that state"},
        {DURATIONS("3 9 sizes 2 1 1 1 states 1 1 -5 1 covers 1"), "an earlier state"},
        {DURATIONS("3 9 sizes 2 1 1 1 states 1 0 -5 3 covers 1"), "a level"},
        {DURATIONS("3 9 sizes 2 1 2 1 states 0 covers"), "exceeds the stated capacity"},
        {DURATIONS("3 9 sizes 2 0 0 0 states 0 covers"), "no work left"},
        {DURATIONS("4 9 sizes 2 1 1 1 1 states 0 covers"), "a number of jobs"},
        {"kiln-proof/1 jobs 3 durations 3 9 sizes 2 1 1 1", "expected schedule"}};
    for (int c = 0; c < COUNT_OF(cases); c++) {
        verdict = verify_text(staggered, cases[c][0]);
        cr_expect(verdict.status == 1 && strstr(verdict.log, cases[c][1]), "%s: %s", cases[c][0],
                  verdict.log);
    }
}

#define BATCHES(step) "kiln-proof/2 jobs 3 batches " step " schedule 1 1 2 claim 10 10 end"

Test(verify, checks_each_part_of_a_batches_step) {
    struct verdict verdict = verify_text(staggered, BATCHES("3 9 states 1 0 -4 1 3 covers 1"));
    cr_expect(verdict.status == 0 && verdict.optimal && verdict.bound == 10, "%s", verdict.log);
    static const char *const cases[][2] = {
        {BATCHES("3 8 states 1 0 -4 1 3 covers 1"), "does not prove"},
        {BATCHES("3 10 states 1 0 -4 1 3 covers 1 1"), "does not cover"},
        {BATCHES("3 10 states 2 0 -4 1 3 1 10 2 1 2 covers 1 2"), "no work left"},
        {BATCHES("3 9 states 1 0 -4 1 3 covers"), "a state that covers"},
        {BATCHES("3 9 states 1 0 -4 1 3 covers 2"), "a state that covers"},
        {BATCHES("3 9 states 0 covers 0"), "does not cover"},
        {BATCHES("3 9 states 1 0 -3 1 3 covers 1"), "does not cover"},
        {BATCHES("3 9 states 1 1 -4 1 3 covers 1"), "an earlier state"},
        {BATCHES("3 9 states 1 0 -4 1 4 covers 1"), "a job"},
        {BATCHES("4 9 states 0 covers"), "a number of jobs"},
        {"kiln-proof/1 jobs 3 batches 3 9 states 0 covers", "expected schedule"}};
    for (int c = 0; c < COUNT_OF(cases); c++) {
        verdict = verify_text(staggered, cases[c][0]);
        cr_expect(verdict.status == 1 && strstr(verdict.log, cases[c][1]), "%s: %s", cases[c][0],
                  verdict.log);
    }
    verdict = verify_text("3 2  10 1 1 0  10 1 1 4  1 0 1 5", BATCHES("3 9 states 0 covers"));
    cr_expect(verdict.status == 1 && strstr(verdict.log, "has no size"), "%s", verdict.log);
}

Test(verify, rejects_every_truncation) {
    char proof[] = HEAD FEWER MORE TAIL;
    for (size_t length = strlen(proof) - 1; length > 0; length--) {
        proof[length] = '\0';
        cr_assert_eq(verify_text(instance, proof).status, 1, "%s", proof);
    }
}

Test(verify, takes_a_million_levels_of_nesting) {
    enum { DEPTH = 1000000 };
    for (int complete = 0; complete < 2; complete++) {
        char *proof;
        size_t length;
        FILE *stream = open_memstream(&proof, &length);
        fputs(HEAD FEWER, stream);
        for (int level = 1; level <= DEPTH; level++)
            fprintf(stream, "leader %d 3 1\n", 2 * level);
        fprintf(stream, "bound %d pi 0 0 0 lambda 3 1 mu 2 10 " TAIL, complete ? 2 : 2 * DEPTH + 2);
        fclose(stream);
        cr_expect_eq(verify_text(instance, proof).status, complete ? 0 : 1);
        free(proof);
    }
}

/* Changes one number or one line. Returns new text. */
static char *mutate(const char *text, uint64_t *random) {
    size_t length = strlen(text), at = random_next(random) % length, end = at;
    int kind = (int)(random_next(random) % 9);
    const char *edges = kind < 7 ? " \n" : "\n";
    while (at > 0 && !strchr(edges, text[at - 1]))
        at--;
    end += strcspn(text + end, edges);
    long long value = strtoll(text + at, NULL, 10) % 1000000000000000000,
              step = random_between(random, -3, 3);
    long long changed[] = {value + step,
                           -value,
                           0,
                           value / 2,
                           value * 3 + 1,
                           step * 3074457345618258602,
                           value + value / 100 * step};
    char *result;
    int made = kind < 7 ? asprintf(&result, "%.*s%lld%s", (int)at, text, changed[kind], text + end)
               : kind == 7 ? asprintf(&result, "%.*s %s", (int)at, text, text + end)
                           : asprintf(&result, "%.*s\n%s", (int)end, text, text + at);
    cr_assert_gt(made, 0);
    return result;
}

/* The proof's tree, with each job alone as the schedule and a claim of `bound`. */
static char *with_claim(const char *proof, const struct small *small, int64_t bound) {
    const char *schedule = strstr(proof, "schedule");
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    fprintf(stream, "%.*s schedule", (int)(schedule ? (size_t)(schedule - proof) : strlen(proof)),
            proof);
    int64_t time = 0, lmax = INT64_MIN;
    for (int j = 0; j < small->problem.jobs; j++) {
        fprintf(stream, " %d", j + 1);
        time += small->duration[j];
        lmax = MAX(lmax, time - small->due[j]);
    }
    fprintf(stream, " claim %lld %lld end", (long long)bound, (long long)lmax);
    fclose(stream);
    return text;
}

static kiln_instance *in_order(const struct small *small) {
    kiln_instance *made;
    kiln_instance_new(small->problem.capacity, &made);
    for (int j = 0; j < small->problem.jobs; j++)
        kiln_instance_add_job(made, NULL, small->duration[j], small->size[j], small->due[j]);
    return made;
}

/* Returns the instance's text, and its proof. */
static char *prove(const struct small *small, char **proof) {
    kiln_instance *made = in_order(small);
    char *text = instance_text(made);
    kiln_result_free(solve_with(made, "method=price without=levels", proof));
    kiln_instance_free(made);
    return text;
}

/* Whether a tree supports a claim, which it may only if brute force agrees. */
static bool supports(const char *text, const char *proof, const struct small *small,
                     int64_t bound) {
    char *claim = with_claim(proof, small, bound);
    bool accepted = verify_text(text, claim).status == 0;
    free(claim);
    return accepted;
}

Test(verify, no_mutated_proof_supports_a_false_claim) {
    int survived = 0, caught = 0;
    for (uint64_t seed = 0, random = 3; seed < 500; seed++) {
        struct small small;
        small_make(&small, seed, 5, 9);
        int64_t optimum = brute_force(&small.problem, NULL, NULL);
        char *proof, *text = prove(&small, &proof);
        cr_assert(supports(text, proof, &small, optimum));
        for (int trial = 0; trial < 100; trial++) {
            char *mutant = mutate(proof, &random);
            for (int more = trial % 3; more > 0; more--) {
                char *next = mutate(mutant, &random);
                free(mutant);
                mutant = next;
            }
            struct verdict verdict = verify_text(text, mutant);
            if (supports(text, mutant, &small, optimum + 1) ||
                (verdict.status == 0 &&
                 (verdict.optimal ? verdict.bound != optimum : verdict.bound > optimum)))
                cr_assert_fail("a false claim was accepted:\n%s\n%s", text, mutant);
            *(verdict.status == 0 ? &survived : &caught) += 1;
            free(mutant);
        }
        free(proof);
        free(text);
    }
    cr_expect(survived > 1000 && caught > 10000, "%d survived, %d were caught", survived, caught);
}

Test(verify, no_proof_carries_over_to_an_easier_instance) {
    int easier = 0;
    for (uint64_t seed = 0, random = 4; seed < 700; seed++) {
        struct small small;
        small_make(&small, seed, 4, 8);
        int64_t optimum = brute_force(&small.problem, NULL, NULL);
        char *proof;
        free(prove(&small, &proof));
        for (int trial = 0; trial < 10; trial++) {
            small_make(&small, seed, 4, 8);
            int job = (int)random_between(&random, 0, small.problem.jobs - 1);
            int64_t *value = (int64_t *[]){&small.duration[job], &small.size[job]}[trial % 2];
            *value = random_between(&random, 0, *value);
            for (int j = job; trial % 3 == 0 && j < small.problem.jobs; j++)
                small.due[j] += trial;
            int64_t new_optimum = brute_force(&small.problem, NULL, NULL);
            kiln_instance *changed = in_order(&small);
            char *text = instance_text(changed), *garbled = mutate(text, &random);
            cr_assert_not(supports(text, proof, &small, new_optimum + 1), "%s\n%s", text, proof);
            cr_assert_leq(verify_text(garbled, proof).status, 2);
            easier += new_optimum < optimum;
            free(text);
            free(garbled);
            kiln_instance_free(changed);
        }
        free(proof);
    }
    cr_expect_gt(easier, 1000);
}
