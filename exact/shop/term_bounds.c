/* The first bound for a shop: one for each term, which add up to one for any goal.
 *
 * A job's share is the part that it fills of the largest oven that it may use, by whichever size
 * fills more. Shares of one size in a batch sum to 1 at most, so they bound the batches of each
 * family, level by level. A share times a duration is work, which the ovens' open hours have to
 * supply. */
#include "core/sort.h"
#include "exact/engines.h"
#include "exact/shop/floors.h"
#include "exact/shop/supply.h"

/* Beyond so many pairs of a job and an oven, a job's soonest end takes no notice of opening hours.
 * Sets of jobs are tried from so many release dates on. */
enum { MOST_PAIRS = 1000000, RELEASE_EFFORT = 200000, MOST_RELEASES = 64 };
/* Shares are rounded down to multiples of 1 / WHOLE. */
#define WHOLE (INT64_C(1) << 40)

struct bounder {
    const struct instance *instance;
    struct arena arena;
    struct floors floors;
    struct supply supply;
    int64_t (*share)[2], *soonest, *key;
    int *order;
    wide term[TERMS];
    bool *conflict, impossible;
    enum obstacle obstacle;
};

static enum obstacle lack_of_time(const struct instance *instance) {
    return instance->features & FEATURE_OPENINGS ? OBSTACLE_HOURS : OBSTACLE_DEADLINES;
}

static enum obstacle obstacle_of(const struct bounder *bounder, int j) {
    const struct job *job = &bounder->instance->job[j];
    if (bounder->soonest[j] < ENDLESS)
        return MAX(job->release, 0) + job->duration > job->deadline
                   ? OBSTACLE_DEADLINES
                   : lack_of_time(bounder->instance);
    for (int k = 0; k < oven_count(bounder->instance); k++)
        if (may_use(bounder->instance, j, k) &&
            soonest_end(&bounder->floors, k, 0, job->family, 0, job->duration) < ENDLESS)
            return OBSTACLE_RELEASE;
    return OBSTACLE_LENGTH;
}

static void measure_order(struct bounder *bounder, int j, bool thorough) {
    const struct instance *instance = bounder->instance;
    const struct job *job = &instance->job[j];
    int64_t capacity = 1, second_capacity = 1, soonest = ENDLESS;
    int64_t least = MAX(job->release, bounder->floors.time[job->family + 1].any) + job->duration;
    for (int k = 0; k < oven_count(instance); k++) {
        if (!may_use(instance, j, k))
            continue;
        capacity = MAX(capacity, oven_at(instance, k).capacity);
        second_capacity = MAX(second_capacity, oven_at(instance, k).second_capacity);
        int64_t end = soonest > least ? soonest_end(&bounder->floors, k, 0, job->family,
                                                    job->release, job->duration)
                                      : soonest;
        soonest = !thorough && end < ENDLESS && end <= job->deadline ? least : MIN(soonest, end);
    }
    for (int piece = j; piece < order_end(instance, j); piece++) {
        bounder->soonest[piece] = soonest;
        bounder->share[piece][0] = (int64_t)((wide)job->size * WHOLE / capacity);
        bounder->share[piece][1] =
            (int64_t)((wide)extras_of(instance, j)->second_size * WHOLE / second_capacity);
    }
}

static void bound_each_alone(struct bounder *bounder) {
    const struct instance *instance = bounder->instance;
    wide *term = bounder->term;
    term[TERM_LMAX] = -ENDLESS;
    for (int j = 0; j < instance->jobs; j = order_end(instance, j)) {
        const struct job *job = &instance->job[j];
        measure_order(bounder, j, (int64_t)instance->jobs * oven_count(instance) <= MOST_PAIRS);
        int64_t end = bounder->soonest[j],
                weight = end > job->due ? extras_of(instance, j)->weight : 0;
        if (end == ENDLESS || end > job->deadline) {
            bounder->conflict[j] = bounder->impossible = true;
            bounder->obstacle = obstacle_of(bounder, j);
            return;
        }
        term[TERM_LMAX] =
            job->due < ENDLESS ? MAX(term[TERM_LMAX], end - job->due) : term[TERM_LMAX];
        term[TERM_MAKESPAN] = MAX(term[TERM_MAKESPAN], end);
        term[TERM_TARDINESS] += (wide)weight * (end - job->due);
        term[TERM_LATE_JOBS] += weight;
    }
}

/* A family's jobs, as far as they have been counted, the longest first. */
struct pile {
    int64_t share[2], large[2]; /* the latter are over half, so no two share a batch */
    int64_t batches;
};

static bool bound_batches(struct bounder *bounder) {
    const struct instance *instance = bounder->instance;
    struct pile *piles;
    for (int j = 0; j < instance->jobs; j++)
        bounder->key[j] = instance->job[j].duration;
    if (!TAKE(&bounder->arena, piles, bounder->floors.families) ||
        !order_by(bounder->order, bounder->key, instance->jobs, -1))
        return false;
    for (int at = 0; at < instance->jobs; at++) {
        int j = bounder->order[at];
        int64_t family = instance->job[j].family + 1, needed = 1;
        struct pile *pile = &piles[family];
        for (int s = 0; s < 2; s++) {
            pile->share[s] += bounder->share[j][s];
            pile->large[s] += 2 * bounder->share[j][s] > WHOLE;
            needed = MAX(needed, MAX(divide_up(pile->share[s], WHOLE), pile->large[s]));
        }
        for (; pile->batches < needed; pile->batches++) {
            const struct setup_floor *time = &bounder->floors.time[family],
                                     *cost = &bounder->floors.cost[family];
            bounder->term[TERM_BATCHES]++;
            bounder->term[TERM_OVEN_TIME] += instance->job[j].duration;
            bounder->term[TERM_SETUP_TIME] += pile->batches ? time->any : time->first;
            bounder->term[TERM_SETUP_COST] += pile->batches ? cost->any : cost->first;
        }
    }
    return true;
}

/* Goes through the jobs that are released from some time on, in the order of their keys. Returns
 * the most by which the work so far has to end after a key, and the place where it does. */
static int64_t worst_overrun(const struct bounder *bounder, int64_t release, int *place) {
    const struct instance *instance = bounder->instance;
    wide work[2] = {0};
    int64_t worst = -ENDLESS;
    for (int at = 0; at < instance->jobs && bounder->key[bounder->order[at]] < ENDLESS; at++) {
        int j = bounder->order[at];
        if (MAX(instance->job[j].release, 0) < release)
            continue;
        for (int s = 0; s < 2; s++)
            work[s] += (wide)bounder->share[j][s] * instance->job[j].duration;
        int64_t end = supply_finish(&bounder->supply, release,
                                    (int64_t)((MAX(work[0], work[1]) + WHOLE - 1) / WHOLE));
        *place = end - bounder->key[j] > worst ? at : *place;
        worst = MAX(worst, end - bounder->key[j]);
    }
    return worst;
}

enum date { DEADLINES, DUE_DATES, NO_DATES };

/* The jobs up to a place in the order cannot all be done. */
static void note_conflict(struct bounder *bounder, int64_t release, int place) {
    const struct instance *instance = bounder->instance;
    for (int at = 0; at <= place; at++)
        if (MAX(instance->job[bounder->order[at]].release, 0) >= release)
            bounder->conflict[order_begin(instance, bounder->order[at])] = true;
    bounder->impossible = true;
    bounder->obstacle = lack_of_time(instance);
}

static bool bound_by_work(struct bounder *bounder, enum date date) {
    const struct instance *instance = bounder->instance;
    for (int j = 0; j < instance->jobs; j++)
        bounder->key[j] = date == DEADLINES   ? instance->job[j].deadline
                          : date == DUE_DATES ? instance->job[j].due
                                              : 0;
    if (!order_by(bounder->order, bounder->key, instance->jobs, 1))
        return false;
    int releases = instance->features & FEATURE_RELEASES
                       ? MIN(MIN(RELEASE_EFFORT / instance->jobs, instance->jobs), MOST_RELEASES)
                       : 0;
    for (int r = 0, place = 0; r <= releases && !bounder->impossible; r++) {
        int64_t release =
            r ? MAX(instance->job[bounder->order[(r - 1) * (int64_t)instance->jobs / releases]]
                        .release,
                    0)
              : 0;
        int64_t overrun = worst_overrun(bounder, release, &place);
        wide *term = &bounder->term[date == DUE_DATES ? TERM_LMAX : TERM_MAKESPAN];
        if (overrun > (date == DEADLINES ? 0 : ENDLESS / 2))
            note_conflict(bounder, release, place);
        else if (date != DEADLINES)
            *term = MAX(*term, overrun);
    }
    return true;
}

/* After Chu. The k-th order to end does so no sooner than the k with the least work could, and at
 * best it is the k-th that is due, and has the least weight. */
static bool bound_tardiness(struct bounder *bounder) {
    const struct instance *instance = bounder->instance;
    int orders = 0, *by_due;
    int64_t *due, lightest = ENDLESS, work = 0;
    TAKE(&bounder->arena, due, instance->jobs);
    if (!TAKE(&bounder->arena, by_due, instance->jobs))
        return false;
    for (int j = 0; j < instance->jobs; j = order_end(instance, j))
        if (instance->job[j].due < ENDLESS && extras_of(instance, j)->weight > 0) {
            lightest = MIN(lightest, extras_of(instance, j)->weight);
            due[orders] = instance->job[j].due;
            bounder->key[orders++] =
                (int64_t)((wide)bounder->share[j][0] * instance->job[j].duration *
                          extras_of(instance, j)->pieces / WHOLE);
        }
    if (!order_by(bounder->order, bounder->key, orders, 1) || !order_by(by_due, due, orders, 1))
        return false;
    wide tardiness = 0;
    for (int k = 0; k < orders; k++) {
        int64_t late = supply_finish(&bounder->supply, 0, work += bounder->key[bounder->order[k]]) -
                       due[by_due[k]];
        tardiness += (wide)lightest * MAX(late, 0);
    }
    bounder->term[TERM_TARDINESS] = MAX(bounder->term[TERM_TARDINESS], tardiness);
    return true;
}

/* Of the terms that are wanted. The arena needs freeing even if memory ran out. */
static bool bound_terms(struct bounder *bounder, const struct instance *instance,
                        const struct goal *wanted) {
    *bounder = (struct bounder){.instance = instance};
    TAKE(&bounder->arena, bounder->share, instance->jobs);
    TAKE(&bounder->arena, bounder->soonest, instance->jobs);
    TAKE(&bounder->arena, bounder->key, instance->jobs);
    TAKE(&bounder->arena, bounder->order, instance->jobs);
    TAKE(&bounder->arena, bounder->conflict, instance->jobs);
    if (!floors_init(&bounder->floors, instance, &bounder->arena) ||
        !supply_init(&bounder->supply, instance, &bounder->arena))
        return false;
    bound_each_alone(bounder);
    bool ok = true;
    for (enum date date = DEADLINES; date <= NO_DATES && ok && !bounder->impossible; date++)
        if (date == DEADLINES ? (instance->features & FEATURE_DEADLINES) != 0
                              : date == NO_DATES || wanted->factor[TERM_LMAX] > 0)
            ok = bound_by_work(bounder, date);
    return ok &&
           (bounder->impossible || (bound_batches(bounder) &&
                                    (!wanted->factor[TERM_TARDINESS] || bound_tardiness(bounder))));
}

bool bound_lmax(const struct instance *instance, int64_t *bound) {
    struct bounder bounder;
    struct instance featured = *instance;
    featured.features = instance_features(instance);
    bool ok = bound_terms(&bounder, &featured, &(struct goal){{[TERM_LMAX] = 1}});
    *bound = (int64_t)bounder.term[TERM_LMAX];
    arena_free(&bounder.arena);
    return ok;
}

bool bound_goal(const struct instance *instance, const struct goal *goal, int64_t *bound) {
    struct bounder bounder;
    bool ok = bound_terms(&bounder, instance, goal);
    *bound = ok && !bounder.impossible ? (int64_t)goal_value(goal, bounder.term) : ENDLESS;
    arena_free(&bounder.arena);
    return ok;
}

/* The bound is raised at once. The state is kept for the sake of a conflict. */
static void *create(struct engine_context *context) {
    const struct goal *goal = pursued_goal(&context->instance->objective);
    struct bounder *bounder = malloc(sizeof *bounder);
    if (bounder && bound_terms(bounder, context->instance, goal)) {
        incumbent_raise(context->incumbent,
                        bounder->impossible ? ENDLESS : (int64_t)goal_value(goal, bounder->term),
                        &context->contributor);
        return bounder;
    }
    if (bounder)
        arena_free(&bounder->arena);
    free(bounder);
    return NULL;
}

static struct engine_step step(void *state, int seat, int64_t work) {
    (void)state, (void)seat, (void)work;
    return (struct engine_step){STEP_DONE, 0};
}

static void destroy(void *state, struct engine_report *report) {
    struct bounder *bounder = state;
    report_orders(report, bounder->instance, bounder->conflict, bounder->obstacle);
    arena_free(&bounder->arena);
    free(bounder);
}

const struct engine shop_bound_engine = {.name = "start",
                                         .stage = STAGE_FIRST,
                                         .methods = ALL_METHODS,
                                         .proof = BOUNDS_WITHOUT_PROOF,
                                         .supports = is_shop,
                                         .create = create,
                                         .step = step,
                                         .destroy = destroy};
