/* The evaluator, the incumbent, the target driver, the heap and the table of rules. */
#include "core/heap.h"
#include "core/oven_evaluator.h"
#include "core/plant_evaluator.h"
#include "core/target.h"
#include "tests/support/ordered.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>
#include <signal.h>

/* From the definition, with nothing of the evaluator's. */
static int64_t lmax_of(const struct timed *timed, const int *schedule) {
    int64_t time = 0, lmax = -ENDLESS, previous = TIMED_FAMILIES;
    for (int label = 0; label < timed->jobs; label++) {
        int64_t family = -1, size = 0, start = 0, duration = 0;
        for (int j = 0; j < timed->jobs; j++) {
            const struct job *job = &timed->job[j];
            if (schedule[j] != label)
                continue;
            if ((family >= 0 && family != job->family) || (size += job->size) > timed->capacity)
                return ENDLESS;
            family = job->family;
            start = MAX(start, MAX(job->release, time + timed->setup[previous][family]));
            duration = MAX(duration, job->duration);
        }
        time = family < 0 ? time : start + duration;
        previous = family < 0 ? previous : family;
        for (int j = 0; j < timed->jobs; j++)
            if (schedule[j] == label)
                lmax =
                    time > timed->job[j].deadline ? ENDLESS : MAX(lmax, time - timed->job[j].due);
    }
    return lmax;
}

Test(core, the_incumbent_keeps_the_best_schedule_that_the_definition_accepts) {
    int accepted = 0, refused = 0;
    for (uint64_t seed = 0, random = 1; seed < 3000; seed++) {
        struct timed timed;
        struct rig rig;
        timed_make(&timed, seed, 1, 6);
        kiln_instance *instance = timed_instance(&timed);
        rig_init(&rig, &instance->core, ALL_RULES);
        int64_t best = ENDLESS;
        int schedule[TIMED_JOBS];
        for (int offer = 0; offer < 20; offer++) {
            for (int j = 0; j < timed.jobs; j++)
                schedule[j] = (int)random_between(&random, 0, timed.jobs - 1);
            int64_t lmax = lmax_of(&timed, schedule);
            cr_assert_eq(incumbent_offer(rig.incumbent, schedule, &rig.context.contributor), lmax,
                         "seed %d", (int)seed);
            best = MIN(best, lmax);
            *(lmax < ENDLESS ? &accepted : &refused) += 1;
        }
        for (int label = -1; label <= timed.jobs; label += timed.jobs + 1) {
            schedule[0] = label;
            cr_assert_eq(incumbent_offer(rig.incumbent, schedule, &rig.context.contributor),
                         ENDLESS);
        }
        cr_assert_eq(incumbent_copy(rig.incumbent, schedule), best);
        cr_assert(best == ENDLESS || lmax_of(&timed, schedule) == best);
        rig_free(&rig);
        kiln_instance_free(instance);
    }
    cr_expect_gt(MIN(accepted, refused), 10000);
}

/* Two tasks of 3 and 2 on one unit, of which the second uses what the first makes. */
Test(core, the_incumbent_refuses_a_plant_s_schedule_that_breaks_a_rule) {
    struct material state[2] = {{0}};
    struct task task[] = {{0, 3, 1, 0, 1, 0}, {0, 2, 1, 1, 2, 0}};
    struct portion portion[] = {{0, 1, 3}, {0, -1, 0}, {1, 1, 2}};
    struct order demand = {1, 1, 4};
    struct arc decision = {0, 1, 5};
    struct plant_problem problem = {{2, 2, 1, 3, 0, 1, state, task, portion, NULL, &demand},
                                    BATCHES_FOUND,
                                    2,
                                    (int[]){0, 1},
                                    (int[]){0, 1, 2},
                                    .decision = &decision};
    struct arena arena = {0};
    struct incumbent incumbent;
    struct contributor test = {"test"};
    incumbent_init(&incumbent, plant_evaluator_new(&(struct instance){.plant = &problem}, &arena),
                   &arena);
    const int64_t broken[][2] = {{0, 2}, {2, 0}, {-1, 3}};
    for (int b = 0; b < COUNT_OF(broken); b++)
        cr_expect_eq(incumbent_offer(&incumbent, broken[b], &test), ENDLESS);
    problem.decisions = 1;
    cr_expect_eq(incumbent_offer(&incumbent, (int64_t[]){0, 4}, &test), ENDLESS);
    cr_expect(incumbent.best == ENDLESS && test.gains == 0);
    cr_expect_eq(incumbent_offer(&incumbent, (int64_t[]){0, 5}, &test), 3);
    problem.decisions = 0;
    cr_expect_eq(incumbent_offer(&incumbent, (int64_t[]){0, 3}, &test), 1);
    cr_expect(incumbent.best == 1 && test.gains == 2);
    arena_free(&arena);
}

/* Answers truly for an optimum, which may be ENDLESS. Returns the number of questions. */
static int drive(enum approach approach, int64_t bound, int64_t optimum, int64_t best,
                 int64_t loosest) {
    struct incumbent incumbent;
    struct engine_context context = {.incumbent = &incumbent};
    incumbent_init(&incumbent, NULL, NULL);
    incumbent.bound = bound;
    incumbent.best = best;
    struct target_driver driver = target_driver(&context, approach, loosest);
    int questions = 0;
    for (int64_t target; next_target(&driver, &target); questions++) {
        cr_assert(target >= incumbent.bound && target < incumbent.best && target <= loosest);
        if (target >= optimum && approach != BISECT)
            incumbent.best = target;
        report_answer(&driver, target,
                      target < optimum     ? REFUTED
                      : approach == BISECT ? UNDECIDED
                                           : FOUND);
    }
    cr_assert_eq(incumbent.bound, optimum);
    cr_assert_eq(incumbent.best, approach == BISECT ? best : optimum);
    return questions;
}

Test(core, every_approach_of_the_target_driver_ends_on_the_optimum) {
    uint64_t random = 1;
    for (int trial = 0; trial < 3000; trial++) {
        int64_t range = trial % 2 ? 5 : 1000, bound = random_between(&random, -2 * range, range);
        int64_t optimum = bound + random_between(&random, 0, range),
                best = optimum + random_between(&random, 0, range);
        for (enum approach approach = BISECT; approach <= DOWN_FROM_BEST; approach++) {
            cr_assert_leq(drive(approach, bound, optimum, best, best + trial % 3), 150);
            drive(approach, bound, optimum, ENDLESS, best);
            cr_assert_leq(drive(approach, bound, ENDLESS, ENDLESS, best),
                          approach == BISECT ? 12 : 1);
        }
    }
}

Test(core, the_heap_gives_the_least_item_first) {
    enum { ITEMS = 200 };
    struct keyed room[ITEMS], kept[ITEMS];
    struct heap heap = {room, 0};
    uint64_t random = 1;
    for (int turn = 0; turn < 20000; turn++) {
        if (heap.count == 0 || (heap.count < ITEMS && random_next(&random) % 9 < 5)) {
            kept[heap.count] = (struct keyed){random_between(&random, -9, 9), turn};
            heap_push(&heap, kept[heap.count]);
            continue;
        }
        keyed_sort(kept, heap.count);
        cr_assert_eq(heap_pop(&heap).index, kept[0].index);
        kept[0] = kept[heap.count];
    }
}

Test(core, every_rule_has_a_name_and_a_bit_of_its_own) {
    uint64_t seen = 0;
    for (const struct named_bit *rule = rule_names; rule->name; rule++) {
        cr_assert(__builtin_popcountll(rule->bit) == 1 && !(seen & rule->bit), "%s", rule->name);
        for (const struct named_bit *other = rule_names; other < rule; other++)
            cr_assert_str_neq(other->name, rule->name);
        seen |= rule->bit;
    }
    cr_expect_eq(seen & (seen + 1), 0, "a bit has no name");
}

Test(core, a_bound_above_a_schedule_trips_an_assertion, .signal = SIGABRT) {
    struct small small;
    struct rig rig;
    small_make(&small, 1, 3, 3);
    small_rig(&rig, &small, ALL_RULES);
    incumbent_raise(rig.incumbent, rig.incumbent->best + 1, &rig.context.contributor);
}
