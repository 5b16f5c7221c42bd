#include "core/problem.h"

static bool copy_jobs(struct problem *problem, struct engine_context *context,
                      struct arena *arena) {
    const struct instance *instance = context->instance;
    int jobs = instance->jobs;
    assert(jobs > 0 && instance->by_due);
    *problem = (struct problem){jobs, instance->capacity, .context = context,
                                .incumbent = context->incumbent};
    TAKE(arena, problem->duration, jobs);
    TAKE(arena, problem->size, jobs);
    TAKE(arena, problem->due, jobs);
    TAKE(arena, problem->schedule, jobs);
    for (int j = 0; j < jobs && !arena->failed; j++) {
        const struct job *job = &instance->job[instance->by_due[j]];
        problem->duration[j] = job->duration;
        problem->size[j] = job->size;
        problem->due[j] = job->due;
        assert(job->size <= instance->capacity && (j == 0 || problem->due[j - 1] <= job->due));
    }
    return !arena->failed;
}

int jobs_that_matter(const struct engine_context *context) {
    const struct instance *instance = context->instance;
    assert(instance->by_due);
    return (context->rules & RULE_TAIL) && is_plain(instance) ? instance->before_tail
                                                              : instance->jobs;
}

double jobs_a_batch(const struct engine_context *context) {
    const struct instance *instance = context->instance;
    int jobs = jobs_that_matter(context);
    int64_t total = 0;
    for (int j = 0; j < jobs; j++)
        total += instance->job[instance->by_due[j]].size;
    return (double)jobs * (double)instance->capacity / (double)MAX(total, instance->capacity);
}

bool plain_problem(struct problem *problem, struct engine_context *context, struct arena *arena) {
    if (!copy_jobs(problem, context, arena))
        return false;
    TAKE(arena, problem->first_job, problem->jobs);
    TAKE(arena, problem->lateness, problem->jobs);
    problem->jobs = jobs_that_matter(context);
    return !arena->failed;
}

/* `original` is the instance's number for each of the problem's families. */
static void copy_setups(struct problem *problem, const int64_t *original, struct arena *arena) {
    int families = problem->families;
    int64_t *setup;
    assert(families <= MAX_SETUP_FAMILIES + 1);
    if (!TAKE(arena, setup, (families + 1) * families))
        return;
    for (int from = 0; from <= families; from++)
        for (int to = 0; to < families; to++) {
            int64_t time =
                instance_setup(problem->context->instance,
                               from < families ? original[from] : COLD_OVEN, original[to]);
            setup[from * families + to] = time;
            problem->setup = time > 0 ? setup : problem->setup;
        }
}

bool ordered_problem(struct problem *problem, struct engine_context *context, struct arena *arena) {
    const struct instance *instance = context->instance;
    int64_t last_family = NO_FAMILY, *original;
    int *number; /* [the instance's family + 1]: the problem's family + 1, once it is in use */
    for (int j = 0; j < instance->jobs; j++)
        last_family = MAX(last_family, instance->job[j].family);
    copy_jobs(problem, context, arena);
    TAKE(arena, problem->release, problem->jobs);
    TAKE(arena, problem->deadline, problem->jobs);
    TAKE(arena, problem->family, problem->jobs);
    TAKE(arena, number, last_family + 2);
    TAKE(arena, original, last_family + 2);
    for (int j = 0; j < problem->jobs && !arena->failed; j++) {
        const struct job *job = &instance->job[instance->by_due[j]];
        if (!number[job->family + 1]) {
            original[problem->families] = job->family;
            number[job->family + 1] = ++problem->families;
        }
        problem->family[j] = number[job->family + 1] - 1;
        problem->release[j] = MAX(job->release, 0);
        problem->deadline[j] = job->deadline;
    }
    if (instance->features & FEATURE_SETUPS)
        copy_setups(problem, original, arena);
    return !arena->failed;
}

struct engine_step bound_once(struct engine_context *context,
                              bool (*view)(struct problem *, struct engine_context *,
                                           struct arena *),
                              bool (*find_bound)(const struct problem *, struct arena *)) {
    struct arena arena = {0};
    struct problem problem;
    bool ok = incumbent_stopped(context->incumbent) ||
              (view(&problem, context, &arena) && find_bound(&problem, &arena));
    return engine_finish(context, &arena, ok);
}

/* Leaders are places too, and so are the numbers of the tail's jobs. */
int64_t offer_places(const struct problem *problem, const int *place) {
    for (int j = 0; j < problem->context->instance->jobs; j++)
        problem->schedule[original_job(problem, j)] = j < problem->jobs ? place[j] : j;
    return incumbent_offer(problem->incumbent, problem->schedule, &problem->context->contributor);
}

/* Most offers are no better than the best, and the prefix sums show that without taking a lock. */
int64_t offer_leaders(const struct problem *problem, const int *leader) {
    int64_t expected = schedule_profile(problem, leader, problem->lateness);
    if (expected >= problem->incumbent->best)
        return expected;
    int64_t lmax = offer_places(problem, leader);
    assert(lmax == expected);
    return lmax;
}

int64_t best_places(const struct problem *problem, int *place) {
    int64_t lmax = incumbent_copy(problem->incumbent, problem->schedule);
    for (int j = 0; j < problem->jobs && lmax < ENDLESS; j++)
        place[j] = problem->schedule[original_job(problem, j)];
    return lmax;
}

int64_t best_leaders(const struct problem *problem, int *leader) {
    int64_t lmax = best_places(problem, leader);
    if (lmax < ENDLESS)
        schedule_from_labels(problem->jobs, leader, problem->first_job);
    assert(lmax == ENDLESS || schedule_profile(problem, leader, problem->lateness) <= lmax);
    return lmax;
}

int64_t problem_longest(const struct problem *problem) {
    int64_t longest = 1;
    for (int j = 0; j < problem->jobs; j++)
        longest = MAX(longest, problem->duration[j]);
    return longest;
}

int64_t problem_span(const struct problem *problem) {
    int64_t span = 1 + MAX(llabs(problem->due[0]), llabs(problem->due[problem->jobs - 1]));
    for (int j = 0; j < problem->jobs; j++)
        span += problem->duration[j];
    return span;
}

int64_t schedule_profile(const struct problem *problem, const int *leader, int64_t *lateness) {
    CLEAR(lateness, problem->jobs);
    for (int j = 0; j < problem->jobs; j++) {
        assert(leader[j] <= j);
        if (leader[j] >= 0)
            lateness[leader[j]] = MAX(lateness[leader[j]], problem->duration[j]);
    }
    int64_t time = 0, lmax = -ENDLESS;
    for (int k = 0; k < problem->jobs; k++) {
        time += lateness[k];
        lateness[k] = time - problem->due[k];
        lmax = MAX(lmax, lateness[k]);
    }
    return lmax;
}

void schedule_from_labels(int jobs, int *label, int *scratch) {
    for (int j = jobs - 1; j >= 0; j--)
        if (label[j] >= 0)
            scratch[label[j]] = j;
    for (int j = 0; j < jobs; j++)
        if (label[j] >= 0)
            label[j] = scratch[label[j]];
}

void problem_window(const struct problem *whole, const int64_t *lateness, const int *member,
                    int count, struct problem *window) {
    window->jobs = count;
    window->capacity = whole->capacity;
    int64_t worst = -ENDLESS;
    for (int w = count - 1, k = whole->jobs - 1; w >= 0; w--) {
        assert(member[w] <= k);
        for (; k >= member[w]; k--)
            worst = MAX(worst, lateness[k]);
        window->duration[w] = whole->duration[member[w]];
        window->size[w] = whole->size[member[w]];
        window->due[w] = -worst;
    }
}

int64_t longest_setup(const struct problem *problem) {
    int64_t longest = 0;
    for (int e = 0; problem->setup && e < (problem->families + 1) * problem->families; e++)
        longest = MAX(longest, problem->setup[e]);
    return longest;
}

int64_t loosest_target(const struct problem *problem) {
    int64_t release = 0, work = problem->jobs * longest_setup(problem);
    for (int j = 0; j < problem->jobs; j++) {
        release = MAX(release, problem->release[j]);
        work += problem->duration[j];
    }
    return release + work - problem->due[0];
}

void summarise_batches(const struct problem *problem, const int *place,
                       struct batch_summary *summary) {
    for (int b = 0; b < problem->jobs; b++)
        summary[b] = EMPTY_BATCH;
    for (int j = 0; j < problem->jobs; j++) {
        assert(place[j] >= 0 && place[j] < problem->jobs);
        bool fits = add_to_batch(&summary[place[j]], problem, j);
        assert(fits);
        (void)fits;
    }
}
