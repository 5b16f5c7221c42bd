/* The search for a plain problem that is larger than a walker. A sweep cuts one schedule into
 * windows of related batches. The walkers solve the windows side by side, and their gains are
 * merged.
 *
 * A window cannot see L_max move until the others have helped, so it is judged mostly by weighted
 * work (see walk/state.h). The weights are the LP's duals where there are any, and else are learnt.
 */
#include "kernels/strategy.h"

#include "core/sort.h"
#include "kernels/task.h"

enum {
    BLEND = 240, /* see walk_task */
    LEAST_WEIGHT = FULL_WEIGHT / 32,
    /* The first sweeps are short and cold, as there is much to gain in every window. */
    FIRST_STEPS = 4,
    WARM_STEPS = 24,
    FULL_STEPS = 48,
    MOST_HEAT = 128,
    /* Evaluating a schedule of this many jobs costs a fraction of a round. */
    JOBS_A_ROUND = 2000
};
#define LEARNING_RATE 0.05 /* a sweep */

struct window {
    int count;
    int member[WALK_JOBS]; /* rising */
};

struct sweep {
    const struct problem *problem;
    uint64_t random;
    struct walk_task *task;
    struct hint hint;
    int hints_seen;

    int *leader;       /* the schedule being improved, which need not be the best */
    int64_t *work;     /* a leader: its batch's duration; else 0 */
    int64_t *lateness; /* scratch */
    int64_t lmax;
    int64_t best;       /* the least L_max that it has reached, or taken from the incumbent */
    int *pending;       /* a schedule with that L_max ... */
    int rounds_pending; /* ... that has waited so long to be offered, or 0 if there is none */
    int *weight;
    int *next;   /* a job: the next of its batch, or -1 */
    bool guided; /* the weights came from the LP */

    struct keyed *batch; /* the leaders, in this sweep's order */
    int batches, taken;
    int64_t sweeps;
    struct window *window;
};

static void *create(const struct problem *problem, struct launch *launch, struct arena *arena) {
    int jobs = problem->jobs;
    struct sweep *sweep;
    if (!TAKE(arena, sweep, 1))
        return NULL;
    *sweep = (struct sweep){.problem = problem, .random = launch->round.seed, .best = ENDLESS};
    launch->task = TAKE(arena, sweep->task, launch->round.most_tasks);
    launch->tasks_changed = true;
    hint_take(&sweep->hint, jobs, arena);
    TAKE(arena, sweep->leader, jobs);
    TAKE(arena, sweep->pending, jobs);
    TAKE(arena, sweep->work, jobs);
    TAKE(arena, sweep->lateness, jobs);
    TAKE(arena, sweep->weight, jobs);
    TAKE(arena, sweep->next, jobs);
    TAKE(arena, sweep->batch, jobs);
    TAKE(arena, sweep->window, launch->round.most_tasks);
    for (int j = 0; j < jobs && !arena->failed; j++)
        sweep->weight[j] = FULL_WEIGHT;
    return sweep;
}

/* The lateness profile of the work as it stands, and its maximum. */
static int64_t profile(struct sweep *sweep) {
    int64_t time = 0, lmax = -ENDLESS;
    for (int k = 0; k < sweep->problem->jobs; k++) {
        time += sweep->work[k];
        sweep->lateness[k] = time - sweep->problem->due[k];
        lmax = MAX(lmax, sweep->lateness[k]);
    }
    return lmax;
}

static void link_batches(struct sweep *sweep) {
    int jobs = sweep->problem->jobs;
    for (int j = 0; j < jobs; j++) {
        sweep->next[j] = -1;
        sweep->work[j] = 0;
    }
    for (int j = jobs - 1; j >= 0; j--) {
        int leader = sweep->leader[j];
        sweep->work[leader] = MAX(sweep->work[leader], sweep->problem->duration[j]);
        if (leader != j) {
            sweep->next[j] = sweep->next[leader];
            sweep->next[leader] = j;
        }
    }
    sweep->lmax = profile(sweep);
}

/* Moves the weights towards the prefixes that are nearly the latest. */
static void learn_weights(struct sweep *sweep, double rate) {
    int jobs = sweep->problem->jobs;
    double reach = 0.5 * (double)problem_longest(sweep->problem), total = 0, after = 0;
    profile(sweep);
    for (int pass = 0; pass < 2; pass++)
        for (int k = jobs - 1; k >= 0; k--) {
            double near = MAX(0, 1 - (double)(sweep->lmax - sweep->lateness[k]) / reach);
            *(pass ? &after : &total) += near * near;
            if (pass)
                sweep->weight[k] +=
                    (int)(rate * (FULL_WEIGHT * (after / total) - sweep->weight[k]));
        }
}

/* Batches that are near each other in this order share a window. It cuts time into strips, and
 * sorts each strip by duration, with some noise. Each sweep draws how many strips: with one, a
 * window has batches of one length from all over the schedule; with many, it has all that run at
 * one time. */
static void order_batches(struct sweep *sweep) {
    int jobs = sweep->problem->jobs;
    int64_t longest = problem_longest(sweep->problem);
    int octaves = 0;
    while (WALK_JOBS << octaves < jobs)
        octaves++;
    int strips = 1 << random_between(&sweep->random, 0, octaves);
    int64_t width = (jobs + strips - 1) / strips, shift = random_between(&sweep->random, 0, width);
    int64_t blur = (int64_t)(2 * random_unit(&sweep->random) * 4096 * WALK_JOBS / (double)width);
    sweep->batches = sweep->taken = 0;
    for (int i = 0; i < jobs; i++)
        if (sweep->leader[i] == i) {
            int64_t strip = strips == 1 ? 0 : (i + shift) / width;
            int64_t level = (int64_t)((wide)sweep->work[i] * 4096 / longest) +
                            random_between(&sweep->random, 0, blur);
            sweep->batch[sweep->batches++] =
                (struct keyed){(strip << 32) + (strip % 2 ? level : -level), i};
        }
    keyed_sort(sweep->batch, sweep->batches);
    sweep->sweeps++;
}

static int by_number(const void *left, const void *right) {
    return COMPARE(*(const int *)left, *(const int *)right);
}

/* Takes the next batches of the sweep, as many as fit. One that is too large alone is passed over.
 */
static void fill_window(struct sweep *sweep, struct window *window) {
    int most =
        sweep->taken ? WALK_JOBS : (int)random_between(&sweep->random, WALK_JOBS / 2, WALK_JOBS);
    for (window->count = 0; sweep->taken < sweep->batches; sweep->taken++) {
        int count = window->count, job = sweep->batch[sweep->taken].index;
        for (; job >= 0 && count < most; job = sweep->next[job])
            window->member[count++] = job;
        if (job < 0)
            window->count = count;
        else if (window->count > 0)
            break;
    }
    qsort(window->member, (size_t)window->count, sizeof *window->member, by_number);
}

static void make_task(struct sweep *sweep, const struct window *window, struct walk_task *task) {
    int64_t duration[WALK_JOBS], size[WALK_JOBS], due[WALK_JOBS], work[WALK_JOBS] = {0};
    struct problem part = {.duration = duration, .size = size, .due = due};
    const int *member = window->member;
    for (int w = 0; w < window->count; w++) {
        work[w] = sweep->work[member[w]];
        sweep->work[member[w]] = 0;
    }
    profile(sweep);
    problem_window(sweep->problem, sweep->lateness, member, window->count, &part);
    task_from_problem(task, &part);
    task->blend = BLEND;
    for (int w = 0; w < window->count; w++) {
        sweep->work[member[w]] = work[w];
        const int *leader = bsearch(&sweep->leader[member[w]], member, (size_t)window->count,
                                    sizeof *member, by_number);
        assert(leader); /* a window holds whole batches */
        task->leader[w] = (uint8_t)(leader - member);
        task->guide[w] = MAX(LEAST_WEIGHT, sweep->weight[member[w]]) / (FULL_WEIGHT / WALK_WEIGHT);
    }
}

static void plan(void *state, struct launch *launch) {
    struct sweep *sweep = state;
    struct walk_round *round = &launch->round;
    const struct engine_context *context = sweep->problem->context;
    bool hinted = (context->rules & RULE_HINTS) && hints_read(context->hints, &sweep->hints_seen,
                                                              &sweep->hint, sweep->problem->jobs);
    const struct hint *hint = hinted ? &sweep->hint : NULL;
    if (hint) {
        COPY(sweep->weight, hint->weight, sweep->problem->jobs);
        sweep->guided = true;
    }
    if (context->incumbent->best < sweep->best) {
        sweep->best = best_leaders(sweep->problem, sweep->leader);
        sweep->rounds_pending = 0;
        sweep->taken = sweep->batches;
    }
    /* Even where a dive ends badly, most of its batches beat those that windows arrive at. */
    if (hint && hint->dived) {
        COPY(sweep->leader, hint->leader, sweep->problem->jobs);
        sweep->taken = sweep->batches;
        sweep->sweeps = 0;
    }
    if (sweep->taken == sweep->batches) {
        link_batches(sweep);
        order_batches(sweep);
    }
    int jobs = 0;
    for (round->tasks = 0; round->tasks < round->most_tasks && sweep->taken < sweep->batches;) {
        struct window *window = &sweep->window[round->tasks];
        fill_window(sweep, window);
        jobs += window->count;
        if (window->count > 0)
            make_task(sweep, window, &sweep->task[round->tasks++]);
    }
    if (!sweep->guided)
        learn_weights(sweep, LEARNING_RATE * jobs / sweep->problem->jobs);
    round->steps = (int32_t)MIN(FULL_STEPS, FIRST_STEPS + 2 * sweep->sweeps);
    round->restarts = round->walkers;
    round->take_guide = true;
    round->restart_heat =
        round->steps < WARM_STEPS ? 0 : (int32_t)random_between(&sweep->random, 0, MOST_HEAT);
}

/* Puts a window's batches in place. Returns their weighted work. */
static double set_window(struct sweep *sweep, const struct window *window, const int *leader) {
    double weighted = 0;
    for (int w = 0; w < window->count; w++) {
        int job = window->member[w];
        sweep->leader[job] = leader[w];
        sweep->work[job] = 0;
        sweep->work[leader[w]] = MAX(sweep->work[leader[w]], sweep->problem->duration[job]);
    }
    for (int w = 0; w < window->count; w++)
        weighted += (double)sweep->work[window->member[w]] *
                    MAX(LEAST_WEIGHT, sweep->weight[window->member[w]]);
    return weighted / FULL_WEIGHT;
}

/* Other windows have changed since this one was cut, so its gain is measured again. */
static void merge(struct sweep *sweep, const struct window *window,
                  const struct walk_result *result) {
    int before[WALK_JOBS], after[WALK_JOBS];
    for (int w = 0; w < window->count; w++) {
        before[w] = sweep->leader[window->member[w]];
        after[w] = window->member[result->leader[w]];
    }
    double change = -set_window(sweep, window, before);
    change += set_window(sweep, window, after);
    int64_t lmax = profile(sweep);
    if (BLEND * change + (256 - BLEND) * (double)(lmax - sweep->lmax) > 0) {
        set_window(sweep, window, before);
        return;
    }
    sweep->lmax = lmax;
    if (lmax < sweep->best) {
        sweep->best = lmax;
        COPY(sweep->pending, sweep->leader, sweep->problem->jobs);
        sweep->rounds_pending = MAX(sweep->rounds_pending, 1);
    }
}

static void finish(void *state) {
    struct sweep *sweep = state;
    if (sweep->rounds_pending == 0)
        return;
    int64_t lmax = offer_leaders(sweep->problem, sweep->pending);
    assert(lmax == sweep->best);
    (void)lmax;
    sweep->rounds_pending = 0;
}

static void collect(void *state, const struct launch *launch) {
    struct sweep *sweep = state;
    for (int t = 0; t < launch->round.tasks; t++)
        if (launch->result[t].score < INT64_MAX)
            merge(sweep, &sweep->window[t], &launch->result[t]);
    if (sweep->rounds_pending > 0 && sweep->rounds_pending++ > sweep->problem->jobs / JOBS_A_ROUND)
        finish(sweep);
}

const struct strategy sweep_strategy = {create,       plan, collect, finish, .candidate_work = 3,
                                        .job_work = 8};
