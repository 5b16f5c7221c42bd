/* The search for a plain problem that is larger than a walker. A pass cuts one schedule into
 * windows of related batches. The walkers solve the windows side by side, and their gains are
 * merged.
 *
 * A window cannot see L_max move until the others have helped, so it is judged mostly by weighted
 * work (see walk/state.h). The weights are the LP's duals where there are any, and else are learnt.
 */
#include "kernels/strategy.h"

#include "core/sort.h"
#include "kernels/bundles.h"
#include "kernels/task.h"

enum {
    BLEND = 240, /* see walk_task */
    LEAST_WEIGHT = FULL_WEIGHT / 32,
    /* The first passes are short and cold, as there is much to gain in every window. */
    FIRST_STEPS = 4,
    WARM_STEPS = 24,
    FULL_STEPS = 48,
    MOST_HEAT = 128,
    /* Evaluating a schedule of this many jobs costs a fraction of a round. */
    JOBS_A_ROUND = 2000
};
#define LEARNING_RATE 0.05 /* a pass */

struct window {
    int count;
    int member[WALK_JOBS]; /* bundles, rising */
};

struct window_search {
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

    struct bundles bundles;
    struct keyed *batch; /* the leaders, in this pass's order */
    int batches, taken;
    int64_t passes;
    struct window *window;
};

static void *create(const struct problem *problem, struct launch *launch, struct arena *arena) {
    int jobs = problem->jobs;
    struct window_search *search;
    if (!TAKE(arena, search, 1))
        return NULL;
    *search =
        (struct window_search){.problem = problem, .random = launch->round.seed, .best = ENDLESS};
    launch->task = TAKE(arena, search->task, launch->round.most_tasks);
    launch->tasks_changed = true;
    hint_take(&search->hint, jobs, arena);
    TAKE(arena, search->leader, jobs);
    TAKE(arena, search->pending, jobs);
    TAKE(arena, search->work, jobs);
    TAKE(arena, search->lateness, jobs);
    TAKE(arena, search->weight, jobs);
    TAKE(arena, search->next, jobs);
    TAKE(arena, search->batch, jobs);
    bundles_init(&search->bundles, jobs, arena);
    TAKE(arena, search->window, launch->round.most_tasks);
    for (int j = 0; j < jobs && !arena->failed; j++)
        search->weight[j] = FULL_WEIGHT;
    return search;
}

/* The lateness profile of the work as it stands, and its maximum. */
static int64_t profile(struct window_search *search) {
    int64_t time = 0, lmax = -ENDLESS;
    for (int k = 0; k < search->problem->jobs; k++) {
        time += search->work[k];
        search->lateness[k] = time - search->problem->due[k];
        lmax = MAX(lmax, search->lateness[k]);
    }
    return lmax;
}

static void link_batches(struct window_search *search) {
    int jobs = search->problem->jobs;
    for (int j = 0; j < jobs; j++) {
        search->next[j] = -1;
        search->work[j] = 0;
    }
    for (int j = jobs - 1; j >= 0; j--) {
        int leader = search->leader[j];
        search->work[leader] = MAX(search->work[leader], search->problem->duration[j]);
        if (leader != j) {
            search->next[j] = search->next[leader];
            search->next[leader] = j;
        }
    }
    search->lmax = profile(search);
}

/* Moves the weights towards the prefixes that are nearly the latest. */
static void learn_weights(struct window_search *search, double rate) {
    int jobs = search->problem->jobs;
    double reach = 0.5 * (double)problem_longest(search->problem), total = 0, after = 0;
    profile(search);
    for (int pass = 0; pass < 2; pass++)
        for (int k = jobs - 1; k >= 0; k--) {
            double near = MAX(0, 1 - (double)(search->lmax - search->lateness[k]) / reach);
            *(pass ? &after : &total) += near * near;
            if (pass)
                search->weight[k] +=
                    (int)(rate * (FULL_WEIGHT * (after / total) - search->weight[k]));
        }
}

/* Batches that are near each other in this order share a window. It cuts time into strips, and
 * sorts each strip by duration, with some noise. Each pass draws how many strips: with one, a
 * window has batches of one length from all over the schedule; with many, it has all that run at
 * one time. */
static void order_batches(struct window_search *search) {
    int jobs = search->problem->jobs;
    int64_t longest = problem_longest(search->problem);
    int octaves = 0;
    while (WALK_JOBS << octaves < jobs)
        octaves++;
    int strips = 1 << random_between(&search->random, 0, octaves);
    int64_t width = (jobs + strips - 1) / strips, shift = random_between(&search->random, 0, width);
    int64_t blur = (int64_t)(2 * random_unit(&search->random) * 4096 * WALK_JOBS / (double)width);
    search->batches = search->taken = 0;
    for (int i = 0; i < jobs; i++)
        if (search->leader[i] == i) {
            int64_t strip = strips == 1 ? 0 : (i + shift) / width;
            int64_t level = (int64_t)((wide)search->work[i] * 4096 / longest) +
                            random_between(&search->random, 0, blur);
            search->batch[search->batches++] =
                (struct keyed){(strip << 32) + (strip % 2 ? level : -level), i};
        }
    keyed_sort(search->batch, search->batches);
    search->passes++;
}

/* Takes the next batches of the pass, as many as fit. */
static void fill_window(struct window_search *search, struct window *window) {
    int most =
        search->taken ? WALK_JOBS : (int)random_between(&search->random, WALK_JOBS / 2, WALK_JOBS);
    for (window->count = 0; search->taken < search->batches; search->taken++) {
        int first[MOST_BUNDLES];
        int count = bundle_batch(&search->bundles, search->problem, search->next,
                                 search->batch[search->taken].index, &search->random, first);
        if (window->count + count > most)
            break;
        COPY(window->member + window->count, first, count);
        window->count += count;
    }
    qsort(window->member, (size_t)window->count, sizeof *window->member, by_number);
}

static void make_task(struct window_search *search, const struct window *window,
                      struct walk_task *task) {
    int64_t duration[WALK_JOBS], size[WALK_JOBS], due[WALK_JOBS], work[WALK_JOBS] = {0};
    struct problem part = {.duration = duration, .size = size, .due = due};
    const int *member = window->member;
    for (int w = 0; w < window->count; w++) {
        work[w] = search->work[member[w]];
        search->work[member[w]] = 0;
    }
    profile(search);
    problem_window(search->problem, search->lateness, member, window->count, &part);
    for (int w = 0; w < window->count; w++) {
        duration[w] = search->bundles.duration[member[w]];
        size[w] = search->bundles.size[member[w]];
    }
    task_from_problem(task, &part);
    task->blend = BLEND;
    for (int w = 0; w < window->count; w++) {
        search->work[member[w]] = work[w];
        const int *leader = bsearch(&search->leader[member[w]], member, (size_t)window->count,
                                    sizeof *member, by_number);
        assert(leader); /* a window holds whole batches */
        task->leader[w] = (uint8_t)(leader - member);
        task->guide[w] = MAX(LEAST_WEIGHT, search->weight[member[w]]) / (FULL_WEIGHT / WALK_WEIGHT);
    }
}

static void plan(void *state, struct launch *launch) {
    struct window_search *search = state;
    struct walk_round *round = &launch->round;
    const struct engine_context *context = search->problem->context;
    bool hinted = (context->rules & RULE_HINTS) && hints_read(context->hints, &search->hints_seen,
                                                              &search->hint, search->problem->jobs);
    const struct hint *hint = hinted ? &search->hint : NULL;
    if (hint) {
        COPY(search->weight, hint->weight, search->problem->jobs);
        search->guided = true;
    }
    if (context->incumbent->best < search->best) {
        search->best = best_leaders(search->problem, search->leader);
        search->rounds_pending = 0;
        search->taken = search->batches;
    }
    /* Even where a dive ends badly, most of its batches beat those that windows arrive at. */
    if (hint && hint->dived) {
        COPY(search->leader, hint->leader, search->problem->jobs);
        search->taken = search->batches;
        search->passes = 0;
    }
    if (search->taken == search->batches) {
        link_batches(search);
        order_batches(search);
    }
    int jobs = 0;
    for (round->tasks = 0; round->tasks < round->most_tasks && search->taken < search->batches;) {
        struct window *window = &search->window[round->tasks];
        fill_window(search, window);
        jobs += window->count;
        make_task(search, window, &search->task[round->tasks++]);
    }
    if (!search->guided)
        learn_weights(search, LEARNING_RATE * jobs / search->problem->jobs);
    round->steps = (int32_t)MIN(FULL_STEPS, FIRST_STEPS + 2 * search->passes);
    round->restarts = round->walkers;
    round->take_guide = true;
    round->restart_heat =
        round->steps < WARM_STEPS ? 0 : (int32_t)random_between(&search->random, 0, MOST_HEAT);
}

/* Puts a window's batches in place. Returns their weighted work. */
static double set_window(struct window_search *search, const struct window *window,
                         const int *leader) {
    double weighted = 0;
    for (int w = 0; w < window->count; w++) {
        int job = window->member[w];
        for (int other = job; other >= 0; other = search->bundles.next[other])
            search->leader[other] = leader[w];
        search->work[job] = 0;
        search->work[leader[w]] = MAX(search->work[leader[w]], search->bundles.duration[job]);
    }
    for (int w = 0; w < window->count; w++)
        weighted += (double)search->work[window->member[w]] *
                    MAX(LEAST_WEIGHT, search->weight[window->member[w]]);
    return weighted / FULL_WEIGHT;
}

/* Other windows have changed since this one was cut, so its gain is measured again. */
static void merge(struct window_search *search, const struct window *window,
                  const struct walk_result *result) {
    int before[WALK_JOBS], after[WALK_JOBS];
    for (int w = 0; w < window->count; w++) {
        before[w] = search->leader[window->member[w]];
        after[w] = window->member[result->leader[w]];
    }
    double change = -set_window(search, window, before);
    change += set_window(search, window, after);
    int64_t lmax = profile(search);
    if (BLEND * change + (256 - BLEND) * (double)(lmax - search->lmax) > 0) {
        set_window(search, window, before);
        return;
    }
    search->lmax = lmax;
    if (lmax < search->best) {
        search->best = lmax;
        COPY(search->pending, search->leader, search->problem->jobs);
        search->rounds_pending = MAX(search->rounds_pending, 1);
    }
}

static void finish(void *state) {
    struct window_search *search = state;
    if (search->rounds_pending == 0)
        return;
    int64_t lmax = offer_leaders(search->problem, search->pending);
    assert(lmax == search->best);
    (void)lmax;
    search->rounds_pending = 0;
}

static void collect(void *state, const struct launch *launch) {
    struct window_search *search = state;
    for (int t = 0; t < launch->round.tasks; t++)
        if (launch->result[t].score < INT64_MAX)
            merge(search, &search->window[t], &launch->result[t]);
    if (search->rounds_pending > 0 &&
        search->rounds_pending++ > search->problem->jobs / JOBS_A_ROUND)
        finish(search);
}

const struct strategy window_strategy = {create,       plan, collect, finish, .candidate_work = 3,
                                         .job_work = 8};
