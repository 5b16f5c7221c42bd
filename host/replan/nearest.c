/* Each trial holds some old batches together, and asks for a schedule in which every job ends by
 * its limit. At first it holds them all. Then it frees ever more of those that lie near a change,
 * until that succeeds; and then it takes as many of them back as it can. */
#include "host/replan/nearest.h"

#include "core/sort.h"
#include "host/replan/bundled.h"
#include "host/replan/changes.h"

/* A trial gives up after this part of the work that is left. */
enum { PATIENCE_PARTS = 24 };

struct seeker {
    struct budget *budget;
    const struct remainder *remainder;
    const struct instance *rest;
    struct bundled bundled;
    struct plan plan; /* of the schedule that was judged last */
    int64_t *limit;   /* on each job's end */
    wide cap[MOST_GOALS];
    bool keeps_lateness;

    int *best, *tried;
    int kept, batches; /* of the best */
    bool *is_kept;     /* each old batch, in the best */
    bool *held;
    int *match;
    int *candidate, candidates; /* the old batches that could be kept, those near a change first */
};

static bool may_go_on(const struct seeker *seeker) {
    return budget_lasts(seeker->budget, seeker->rest);
}

static bool has_memory(const struct seeker *seeker, bool ok) {
    if (!ok)
        incumbent_stop(seeker->budget->run->incumbent, STOP_MEMORY);
    return ok;
}

static bool evaluate(struct seeker *seeker, const int *schedule, wide term[TERMS]) {
    struct fault_log log = {0};
    evaluate_schedule(seeker->rest, schedule, NULL, &seeker->plan, &log);
    plan_terms(&seeker->plan, seeker->rest, term);
    seeker->budget->spent += 100 * (int64_t)seeker->rest->jobs;
    return log.count == 0;
}

static bool is_as_good(struct seeker *seeker, const int *schedule) {
    const struct instance *rest = seeker->rest;
    wide term[TERMS];
    bool good = evaluate(seeker, schedule, term);
    for (int g = 0; g < rest->objective.goals; g++)
        good &= goal_value(goal_at(&rest->objective, g), term) <= seeker->cap[g];
    for (int j = 0; good && seeker->keeps_lateness && j < rest->jobs; j++)
        good = seeker->plan.batch[seeker->plan.batch_of[j]].end <= seeker->limit[j];
    return good;
}

/* Returns whether it is as good. It becomes the best if it keeps more batches, or as many and has
 * fewer in all. */
static bool consider(struct seeker *seeker, const int *schedule) {
    const struct remainder *remainder = seeker->remainder;
    if (!is_as_good(seeker, schedule))
        return false;
    int kept = match_batches(remainder->old, remainder->old_batch_of, seeker->rest, &seeker->plan,
                             seeker->match);
    if (!has_memory(seeker, kept >= 0) || kept < seeker->kept ||
        (kept == seeker->kept && seeker->plan.batches >= seeker->batches))
        return true;
    seeker->kept = kept;
    seeker->batches = seeker->plan.batches;
    memmove(seeker->best, schedule, schedule_length(seeker->rest) * sizeof *schedule);
    CLEAR(seeker->is_kept, remainder->old->batches);
    for (int b = 0; b < seeker->plan.batches; b++)
        if (seeker->match[b] >= 0)
            seeker->is_kept[seeker->match[b]] = true;
    return true;
}

static bool any_goal_has(const struct objective *objective, enum term term) {
    struct objective all = *objective;
    all.pursued = all.goals - 1;
    return term_counts(&all, term);
}

/* A schedule that meets the limits is as good in each term that depends on the jobs' ends. */
static void set_limits(struct seeker *seeker) {
    const struct instance *rest = seeker->rest;
    const struct objective *objective = &rest->objective;
    bool each = seeker->keeps_lateness || any_goal_has(objective, TERM_TARDINESS) ||
                any_goal_has(objective, TERM_LATE_JOBS);
    wide term[TERMS];
    evaluate(seeker, seeker->best, term);
    int64_t lmax = (int64_t)term[TERM_LMAX], makespan = (int64_t)term[TERM_MAKESPAN];
    for (int g = 0; g < objective->goals; g++) {
        const struct goal *goal = goal_at(objective, g);
        seeker->cap[g] = rest_cap(seeker->remainder, g, (int64_t)goal_value(goal, term));
        lmax = sole_term(goal) == TERM_LMAX ? (int64_t)seeker->cap[g] : lmax;
        makespan = sole_term(goal) == TERM_MAKESPAN ? (int64_t)seeker->cap[g] : makespan;
    }
    for (int first = 0; first < rest->jobs; first = order_end(rest, first)) {
        int64_t due = rest->job[first].due,
                limit = any_goal_has(objective, TERM_MAKESPAN) ? makespan : seeker->budget->horizon;
        limit = MIN(limit, any_goal_has(objective, TERM_LMAX) ? due + lmax : ENDLESS);
        limit = MIN(limit, each ? MAX(due, plan_order_end(&seeker->plan, rest, first)) : ENDLESS);
        for (int j = first; j < order_end(rest, first); j++)
            seeker->limit[j] = limit;
    }
}

static void bind_limits(struct instance *instance) {
    for (struct job *job = instance->job; job < instance->job + instance->jobs; job++)
        job->deadline = MIN(job->deadline, job->due);
}

/* The part of the objective that the limits say nothing of. It may have no goals. */
static struct objective costs_of(const struct objective *objective) {
    struct objective costs = {0};
    for (int g = 0; g < objective->goals && costs.goals == 0; g++)
        for (int t = TERM_OVEN_TIME; t < TERMS; t++)
            costs.goals |= (costs.goal[0].factor[t] = goal_at(objective, g)->factor[t]) > 0;
    enum term sole = sole_term(&costs.goal[0]);
    return sole < TERMS ? objective_of(sole) : costs;
}

static bool consider_bundled(struct seeker *seeker) {
    unbundle(&seeker->bundled, seeker->tried);
    return consider(seeker, seeker->tried);
}

static bool try_held(struct seeker *seeker, const int *start) {
    struct bundled *bundled = &seeker->bundled;
    struct objective costs = costs_of(&seeker->rest->objective);
    int64_t patience = budget_left(seeker->budget) / PATIENCE_PARTS;
    if (!has_memory(seeker, bundle_batches(bundled, seeker->held, seeker->limit, start)))
        return false;
    bool on_time =
        trial_on_time(seeker->budget, &bundled->instance, bundled->schedule, patience).best <= 0;
    if (consider_bundled(seeker))
        return true;
    if (!on_time || costs.goals == 0 || !may_go_on(seeker))
        return false;
    bind_limits(&bundled->instance);
    bundled->instance.objective = costs;
    trial_minimise(seeker->budget, &bundled->instance, bundled->schedule, patience);
    return consider_bundled(seeker);
}

/* In the repaired plan, a change is a batch that is not as it was, or the one that is furthest past
 * its limit. Sets how many batches lie between each and a change. */
static void find_distances(struct seeker *seeker, int64_t *distance) {
    const struct plan *plan = &seeker->plan;
    const struct old_plan *old = seeker->remainder->old;
    int64_t most = 0;
    int worst = -1;
    for (int j = 0; j < seeker->rest->jobs; j++) {
        int64_t excess = plan->batch[plan->batch_of[j]].end -
                         MIN(seeker->limit[j], seeker->rest->job[j].deadline);
        worst = excess > most ? plan->batch_of[j] : worst;
        most = MAX(most, excess);
    }
    for (int b = 0; b < plan->batches; b++)
        distance[b] = seeker->match[b] < 0 || old->batch[seeker->match[b]].has_lost || b == worst
                          ? 0
                      : b > 0 ? distance[b - 1] + 1
                              : plan->batches;
    for (int b = plan->batches - 2; b >= 0; b--)
        distance[b] = MIN(distance[b], distance[b + 1] + 1);
}

static bool list_candidates(struct seeker *seeker) {
    const struct remainder *remainder = seeker->remainder;
    int *order = seeker->bundled.order;
    wide term[TERMS];
    evaluate(seeker, remainder->start, term);
    if (match_batches(remainder->old, remainder->old_batch_of, seeker->rest, &seeker->plan,
                      seeker->match) < 0)
        return false;
    find_distances(seeker, seeker->bundled.key);
    if (!order_by(order, seeker->bundled.key, seeker->plan.batches, 1))
        return false;
    for (int at = 0; at < seeker->plan.batches; at++)
        if (seeker->match[order[at]] >= 0)
            seeker->candidate[seeker->candidates++] = seeker->match[order[at]];
    return true;
}

static void free_batches(struct seeker *seeker) {
    for (int freed = 0; seeker->candidates - freed > seeker->kept && may_go_on(seeker);
         freed = MAX(2 * freed, 2)) {
        for (int c = 0; c < seeker->candidates; c++)
            seeker->held[seeker->candidate[c]] = c >= freed;
        try_held(seeker, seeker->remainder->start);
    }
}

static void hold_kept(struct seeker *seeker) {
    CLEAR(seeker->held, seeker->remainder->old->batches);
    for (int c = 0; c < seeker->candidates; c++)
        seeker->held[seeker->candidate[c]] = seeker->is_kept[seeker->candidate[c]];
}

/* In ever smaller groups, and those far from a change first. */
static void take_back_batches(struct seeker *seeker) {
    for (int group = (seeker->candidates - seeker->kept + 1) / 2; group > 0; group /= 2) {
        for (int c = seeker->candidates - 1; c >= 0 && may_go_on(seeker);) {
            int taken = 0;
            hold_kept(seeker);
            for (; c >= 0 && taken < group; c--) {
                taken += !seeker->held[seeker->candidate[c]];
                seeker->held[seeker->candidate[c]] = true;
            }
            if (taken > 0)
                try_held(seeker, seeker->best);
        }
    }
}

/* The jobs that are new or have moved may share batches. */
static void save_batches(struct seeker *seeker) {
    struct bundled *bundled = &seeker->bundled;
    hold_kept(seeker);
    if (seeker->batches - seeker->kept < 2 || !may_go_on(seeker) ||
        !has_memory(seeker, bundle_batches(bundled, seeker->held, seeker->limit, seeker->best)))
        return;
    bind_limits(&bundled->instance);
    bundled->instance.objective = objective_of(TERM_BATCHES);
    trial_minimise(seeker->budget, &bundled->instance, bundled->schedule,
                   budget_left(seeker->budget) / PATIENCE_PARTS);
    consider_bundled(seeker);
}

/* Runs the best's batches in that order, if it stays as good. `batch_of` is of its plan. */
static bool try_order(struct seeker *seeker, const int *batch_of, const int *order) {
    int *place = seeker->match;
    for (int at = 0; at < seeker->batches; at++)
        place[order[at]] = at;
    COPY(seeker->tried, seeker->best, schedule_length(seeker->rest));
    for (int j = 0; j < seeker->rest->jobs; j++)
        seeker->tried[j] = place[batch_of[j]];
    bool good = is_as_good(seeker, seeker->tried);
    if (good)
        COPY(seeker->best, seeker->tried, seeker->rest->jobs);
    return good;
}

/* A trial may have changed the order of the batches without need. Each belongs where the first of
 * its jobs is in the repaired plan. */
static bool restore_order(struct seeker *seeker) {
    int *batch_of = seeker->bundled.job_of, *order = seeker->bundled.order,
        batches = seeker->batches;
    int64_t *key = seeker->bundled.key;
    wide term[TERMS];
    evaluate(seeker, seeker->best, term);
    COPY(batch_of, seeker->plan.batch_of, seeker->rest->jobs);
    for (int b = 0; b < batches; b++)
        key[b] = ENDLESS;
    for (int j = 0; j < seeker->rest->jobs; j++)
        key[batch_of[j]] = MIN(key[batch_of[j]], seeker->remainder->start[j]);
    if (!order_by(order, key, batches, 1))
        return false;
    if (try_order(seeker, batch_of, order))
        return true;
    for (int b = 0; b < batches; b++)
        order[b] = b;
    for (int b = 1; b < batches; b++)
        for (int at = b; at > 0 && key[order[at - 1]] > key[order[at]] && may_go_on(seeker); at--) {
            order[at] = order[at - 1];
            order[at - 1] = b;
            if (try_order(seeker, batch_of, order))
                continue;
            order[at - 1] = order[at];
            order[at] = b;
            break;
        }
    return true;
}

static void seek(struct seeker *seeker) {
    int64_t work = MIN(ample_work(seeker->rest), seeker->budget->most - seeker->budget->spent);
    set_limits(seeker);
    consider(seeker, seeker->best);
    consider(seeker, seeker->remainder->start);
    if (!has_memory(seeker, list_candidates(seeker)))
        return;
    budget_grant(seeker->budget, work * 3 / 4);
    free_batches(seeker);
    take_back_batches(seeker);
    budget_grant(seeker->budget, work / 4);
    save_batches(seeker);
    has_memory(seeker, restore_order(seeker));
}

void draw_near(struct budget *budget, const struct remainder *remainder, int *schedule,
               bool keeps_lateness) {
    const struct instance *rest = &remainder->rest;
    struct arena arena = {0};
    struct seeker seeker = {.budget = budget,
                            .remainder = remainder,
                            .rest = rest,
                            .keeps_lateness = keeps_lateness,
                            .best = schedule,
                            .kept = -1};
    bundled_init(&seeker.bundled, remainder, &arena);
    plan_take(&seeker.plan, rest->jobs, &arena);
    TAKE(&arena, seeker.limit, rest->jobs);
    TAKE(&arena, seeker.tried, schedule_length(rest));
    TAKE(&arena, seeker.match, rest->jobs);
    TAKE(&arena, seeker.is_kept, remainder->old->batches);
    TAKE(&arena, seeker.held, remainder->old->batches);
    TAKE(&arena, seeker.candidate, remainder->old->batches);
    if (has_memory(&seeker, !arena.failed))
        seek(&seeker);
    arena_free(&arena);
}
