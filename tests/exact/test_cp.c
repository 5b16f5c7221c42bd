#include "exact/cp/model.h"
#include "exact/engines.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>

enum { CP_RULES = 2 * RULE_SHAVING - 1 };

/* Returns the nodes that it took. */
static int64_t expect_optimum(uint64_t seed, int most_jobs, uint64_t rules, enum fit fit) {
    struct small small;
    struct rig rig;
    small_make(&small, seed, 1, most_jobs);
    small_rig(&rig, &small, rules);
    rig.context.options.fit = (int)fit;
    rig_run(&rig, &cp_engine);
    int64_t optimum = brute_force(&small.problem, NULL, NULL), nodes = rig.report.cp_nodes;
    cr_assert(rig.incumbent->best == optimum && rig.incumbent->bound == optimum,
              "seed %d, rules %#lx: %lld..%lld, not %lld", (int)seed, rules,
              (long long)rig.incumbent->bound, (long long)rig.incumbent->best, (long long)optimum);
    rig_free(&rig);
    return nodes;
}

Test(cp, all_rules_together_equal_brute_force) {
    for (int seed = 0; seed < 5000; seed++)
        expect_optimum(seed, 9, CP_RULES, (enum fit)(seed % 3));
}

Test(cp, each_rule_alone_equals_brute_force) {
    for (uint64_t rule = 1; rule <= CP_RULES; rule *= 2) {
        uint64_t needs = rule == RULE_SAFE_MOVE ? RULE_KNAPSACK
                         : rule == RULE_SHAVING ? RULE_DESTRUCTIVE
                                                : 0;
        for (int seed = 0; seed < 400; seed++) {
            expect_optimum(seed, 5, rule | needs, FIT_FIRST);
            expect_optimum(seed, 8, rule | needs | RULE_EMPTY_BATCHES, FIT_BATCH);
        }
    }
}

Test(cp, any_set_of_rules_equals_brute_force) {
    uint64_t random = 1;
    for (int seed = 0; seed < 6000; seed++) {
        uint64_t rules = random_next(&random) & CP_RULES;
        expect_optimum(seed, rules & RULE_EMPTY_BATCHES ? 8 : 5, rules, (enum fit)(seed % 3));
    }
}

static int64_t nodes_with(uint64_t rules) {
    int64_t nodes = 0;
    for (int seed = 0; seed < 300; seed++)
        nodes += expect_optimum(seed, rules & RULE_EMPTY_BATCHES ? 9 : 5, rules, FIT_BATCH);
    return nodes;
}

Test(cp, each_rule_prunes) {
    uint64_t base = RULE_LF | RULE_EMPTY_BATCHES;
    int64_t plain = nodes_with(base);
    cr_expect_lt(plain, nodes_with(RULE_EMPTY_BATCHES));
    const uint64_t rules[] = {RULE_AF, RULE_PF, RULE_AREA};
    for (int r = 0; r < COUNT_OF(rules); r++)
        cr_expect_lt(nodes_with(base | rules[r]), plain, "rule %#lx", rules[r]);
    cr_expect_lt(nodes_with(RULE_LF | RULE_LARGE_JOBS), nodes_with(RULE_LF));
    int64_t counted = nodes_with(base | RULE_PF);
    cr_expect_lt(nodes_with(base | RULE_PF | RULE_BIN_COUNT), counted);
    cr_expect_lt(nodes_with(base | RULE_PF | RULE_KNAPSACK), counted);
    cr_expect_lt(nodes_with(base | RULE_KNAPSACK | RULE_SAFE_MOVE),
                 nodes_with(base | RULE_KNAPSACK));
}

/* A model with some jobs placed at random, and a target near the optimum. */
struct partial {
    struct small small;
    struct arena arena;
    struct model model;
    int placed[SMALL_JOBS], used;
    bool consistent;
    int completions;
};

static void partial_make(struct partial *partial, uint64_t seed, uint64_t rules) {
    *partial = (struct partial){0};
    struct model *model = &partial->model;
    const struct problem *problem = &partial->small.problem;
    small_make(&partial->small, seed, 3, 8);
    cr_assert(model_init(model, &partial->arena, problem, rules));
    model->target =
        brute_force(problem, NULL, NULL) +
        random_between(&seed, 0, 2) * random_between(&seed, 0, problem_longest(problem) / 2);
    for (int j = 0; j < problem->jobs; j++) {
        int bin = (int)random_between(&seed, 0, model->used);
        if (random_next(&seed) % 2 && model->bin[bin].load + problem->size[j] <= problem->capacity)
            model_assign(model, j, bin);
        partial->placed[j] = model->bin_of[j];
    }
    partial->used = model->used;
}

static void partial_free(struct partial *partial) {
    model_release(&partial->model);
    arena_free(&partial->arena);
}

/* Every schedule that extends the placed jobs and meets the target has to survive. */
static void expect_survival(const int *leader, int64_t lmax, void *context) {
    struct partial *partial = context;
    const struct model *model = &partial->model;
    for (int j = 0; j < model->jobs; j++)
        for (int i = 0; i < j; i++)
            if (partial->placed[i] >= 0 && partial->placed[j] >= 0 &&
                (leader[i] == leader[j]) != (partial->placed[i] == partial->placed[j]))
                return;
    if (lmax > model->target)
        return;
    partial->completions++;
    bool survives = partial->consistent;
    for (int j = 0; j < model->jobs; j++) {
        int bin = model->used; /* stands for any empty one */
        for (int i = 0; i < model->jobs; i++)
            if (model->bin_of[i] >= 0 && leader[i] == leader[j])
                bin = model->bin_of[i];
        survives &= model->bin_of[j] >= 0 ? model->bin_of[j] == bin : model_allows(model, j, bin);
    }
    if (!survives)
        cr_assert_fail("rules %#lx removed a schedule", model->rules);
}

Test(cp, no_filter_removes_a_schedule_that_meets_the_target) {
    uint64_t filters = RULE_LF | RULE_AF | RULE_PF | RULE_KNAPSACK | RULE_BIN_COUNT | RULE_AREA;
    int completions = 0, refuted = 0;
    for (uint64_t seed = 0, random = 2; seed < 12000; seed++) {
        struct partial partial;
        uint64_t rules = seed % 2 ? filters : random_next(&random) & filters;
        partial_make(&partial, seed, rules | RULE_EMPTY_BATCHES);
        partial.consistent = model_propagate(&partial.model);
        brute_force(&partial.small.problem, expect_survival, &partial);
        completions += partial.completions;
        refuted += !partial.consistent;
        partial_free(&partial);
    }
    cr_expect(completions > 10000 && refuted > 1000);
}

/* L_max of the bins alone, with one more job in one of them. */
static int64_t lateness_with(const struct model *model, int job, int bin) {
    int label[SMALL_JOBS], scratch[SMALL_JOBS + 1];
    int64_t lateness[SMALL_JOBS];
    COPY(label, model->bin_of, model->jobs);
    label[job] = bin;
    schedule_from_labels(model->jobs, label, scratch);
    return schedule_profile(model->problem, label, lateness);
}

Test(cp, af_removes_just_what_the_cubic_definition_does) {
    int removed = 0;
    for (uint64_t seed = 0; seed < 6000; seed++) {
        struct partial partial;
        partial_make(&partial, seed, RULE_LF | RULE_AF | RULE_EMPTY_BATCHES);
        struct model *model = &partial.model;
        for (int j = 0; model_propagate(model) && j < model->jobs; j++)
            for (int k = 0; model->bin_of[j] < 0 && k <= model->used; k++) {
                bool fits =
                    model->bin[k].load + model->problem->size[j] <= model->problem->capacity;
                bool allowed = fits && lateness_with(model, j, k) <= model->target;
                cr_assert_eq(model_allows(model, j, k), allowed, "seed %d", (int)seed);
                removed += fits && !allowed;
            }
        partial_free(&partial);
    }
    cr_expect_gt(removed, 1000);
}

Test(cp, shaving_raises_the_destructive_bound_and_stays_below_the_optimum) {
    int raised = 0;
    for (int seed = 0; seed < 2000; seed++) {
        struct small small;
        small_make(&small, seed, 4, 9);
        int64_t bound[2], optimum = brute_force(&small.problem, NULL, NULL);
        for (int shaving = 0; shaving < 2; shaving++) {
            struct rig rig;
            small_rig(&rig, &small, CP_RULES & ~(shaving ? 0 : RULE_SHAVING));
            rig.context.options.method = METHOD_BOUND;
            rig_run(&rig, &cp_engine);
            bound[shaving] = rig.incumbent->bound;
            rig_free(&rig);
        }
        cr_assert(bound[0] <= bound[1] && bound[1] <= optimum, "seed %d", seed);
        raised += bound[1] > bound[0];
    }
    cr_expect_gt(raised, 20);
}

Test(cp, takes_a_new_upper_bound_in_mid_search) {
    struct small small;
    struct rig rig;
    uint64_t seed = 0;
    do
        small_make(&small, seed++, 24, 24);
    while (small.problem.capacity != 40 || problem_longest(&small.problem) < 50);
    small_rig(&rig, &small, RULE_LF | RULE_EMPTY_BATCHES);
    void *cp = cp_engine.create(&rig.context);
    cr_assert_eq(cp_engine.step(cp, 0, 100000).status, STEP_WORKED);
    rig.incumbent->best =
        small.duration[0] - small.due[0]; /* as if the search had found the unbeatable */
    cr_assert_eq(cp_engine.step(cp, 0, ENDLESS).status, STEP_DONE);
    cp_engine.destroy(cp, &rig.report);
    cr_expect(rig.incumbent->bound == rig.incumbent->best && rig.report.cp_nodes < 1000);
    rig_free(&rig);
}
