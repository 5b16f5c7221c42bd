/* The portfolio, with engines that only count what they are given. */
#include "host/portfolio/engines.h"
#include "host/portfolio/portfolio.h"
#include "tests/support/small.h"

#include <criterion/criterion.h>

enum { FAKES = 3, SEATS = 8, STEPS = 3000 };

static struct fake {
    struct claim claim;
    enum step_status status;
    bool gains;
    struct engine_context *context;
    atomic_int steps, seated[SEATS], created, destroyed, clashes;
} fake[FAKES];

/* An engine's name is its number. */
static struct fake *fake_of(const struct engine_context *context) {
    return &fake[context->contributor.name[0] - '0'];
}

static struct claim claim(const struct engine_context *context) {
    return fake_of(context)->claim;
}

static void *create(struct engine_context *context) {
    fake_of(context)->context = context;
    fake_of(context)->created++;
    return fake_of(context);
}

static struct engine_step step(void *state, int seat, int64_t work) {
    struct fake *own = state;
    own->clashes += own->seated[seat]++ > 0 || seat >= own->context->threads;
    own->steps++;
    if (own->gains)
        incumbent_raise(own->context->incumbent, own->context->incumbent->bound + 1,
                        &own->context->contributor);
    sched_yield();
    own->seated[seat]--;
    return (struct engine_step){own->status, own->status == STEP_IDLE ? 0 : work};
}

static int width_given;

static void destroy(void *state, struct engine_report *report) {
    struct fake *own = state;
    own->destroyed++;
    width_given = own->claim.wide ? own->context->threads : width_given;
    report->backtracks++;
}

/* Runs for STEPS time slices, and returns why it stopped. */
static enum stop run(int threads) {
    static const char *const names[FAKES] = {"0", "1", "2"};
    struct engine engine[FAKES];
    const struct engine *table[FAKES + 1] = {0};
    for (int f = 0; f < FAKES; f++) {
        engine[f] = (struct engine){names[f], STAGE_MAIN, ALL_METHODS, 0,    NO_BOUNDS,
                                    is_plain, claim,      create,      step, destroy};
        table[f] = &engine[f];
    }
    struct small small;
    struct rig rig;
    small_make(&small, 1, 3, 3);
    small_rig(&rig, &small, ALL_RULES);
    rig.incumbent->best = ENDLESS;
    rig.context.threads = threads;
    portfolio_run(table, STAGE_MAIN, &rig.context, STEPS * WORK_A_MILLISECOND / 5, &rig.report);
    for (int f = 0; f < FAKES; f++)
        cr_expect(fake[f].created == fake[f].destroyed && fake[f].created == (fake[f].steps > 0) &&
                  fake[f].clashes == 0);
    enum stop stop = (enum stop)rig.incumbent->stop;
    rig_free(&rig);
    return stop;
}

Test(portfolio, work_goes_by_the_shares) {
    fake[0].claim = (struct claim){1, 1};
    fake[1].claim = (struct claim){2, 1};
    cr_expect_eq(run(1), STOP_WORK);
    cr_expect(fake[0].steps == STEPS / 3 && fake[1].steps == 2 * STEPS / 3 && fake[2].created == 0);
}

Test(portfolio, an_engine_that_gains_gets_more_and_the_other_still_some) {
    fake[0].claim = fake[1].claim = (struct claim){1, 1};
    fake[1].gains = true;
    run(1);
    cr_expect(2 * fake[1].steps > 3 * fake[0].steps && fake[0].steps > STEPS / 8, "%d, %d",
              fake[0].steps, fake[1].steps);
}

Test(portfolio, an_engine_that_is_idle_or_done_leaves_its_time_to_the_others) {
    fake[0] = (struct fake){{100, 1}, STEP_IDLE};
    fake[1] = (struct fake){{100, 1}, STEP_DONE};
    fake[2].claim = (struct claim){0.01, 1};
    run(1);
    cr_expect(fake[1].steps == 1 && fake[2].steps == STEPS - 1);
}

Test(portfolio, the_run_ends_when_every_engine_is_done) {
    fake[0] = (struct fake){{1, 1}, STEP_DONE};
    fake[1] = (struct fake){{1, 3}, STEP_DONE};
    cr_expect_eq(run(4), STOP_EXHAUSTED);
}

Test(portfolio, no_seat_is_used_by_two_workers_at_once) {
    fake[0].claim = (struct claim){1, 1};
    fake[1].claim = (struct claim){1, 2};
    fake[2].claim = (struct claim){1, SEATS};
    cr_expect_eq(run(5), STOP_WORK);
    cr_expect(fake[0].steps > 0 && fake[1].steps > 0 && fake[2].steps > 0);
}

Test(portfolio, a_wide_engine_gets_the_threads_that_the_others_cannot_use) {
    fake[0].claim = (struct claim){0.1, 1, .wide = true};
    fake[1].claim = (struct claim){1, 2};
    run(8);
    cr_expect_eq(width_given, 6);
}

Test(portfolio, every_engine_declines_a_feature_that_it_does_not_know) {
    const unsigned known[] = {0, FEATURE_RELEASES, ORDER_FEATURES, SHOP_FEATURES, FEATURE_PLANT};
    for (const struct engine *const *row = engine_table; *row; row++) {
        bool takes_some = false;
        for (int k = 0; k < COUNT_OF(known); k++) {
            takes_some |= (*row)->supports(&(struct instance){.features = known[k]});
            cr_expect_not((*row)->supports(&(struct instance){.features = known[k] | 1U << 30}));
        }
        cr_expect(takes_some);
    }
}
