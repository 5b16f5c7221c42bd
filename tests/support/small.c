#include "tests/support/small.h"

#include <criterion/criterion.h>

static int64_t one_of(uint64_t *random, const int64_t *values, int count) {
    return values[random_between(random, 0, count - 1)];
}

static int in_engine_order(const void *left, const void *right) {
    const struct job *a = left, *b = right;
    return a->due != b->due ? COMPARE(a->due, b->due) : COMPARE(b->duration, a->duration);
}

static void take_jobs(struct small *small, struct job *job, int jobs, int64_t capacity) {
    qsort(job, (size_t)jobs, sizeof *job, in_engine_order);
    small->problem = (struct problem){jobs, capacity, small->duration, small->size, small->due};
    for (int j = 0; j < jobs; j++) {
        small->duration[j] = job[j].duration;
        small->size[j] = job[j].size;
        small->due[j] = job[j].due;
    }
}

void small_make(struct small *small, uint64_t seed, int fewest, int most) {
    static const int64_t capacities[] = {1,  2,  3,  5,  7,  10,  10,        10,
                                         12, 20, 40, 64, 65, 401, 1000000000};
    static const int64_t longests[] = {1, 3, 3, 10, 20, 99, 99, 99, 100000, 10000000000000};
    uint64_t random = seed;
    int jobs = (int)random_between(&random, fewest, most);
    int64_t capacity = one_of(&random, capacities, COUNT_OF(capacities));
    int64_t longest = one_of(&random, longests, COUNT_OF(longests));
    int64_t largest = divide_up(capacity, one_of(&random, (int64_t[]){1, 1, 1, 2, 4}, 5));
    int64_t spread = longest * one_of(&random, (int64_t[]){0, 1, 1, 2, jobs / 3, jobs}, 6) / 2;
    int64_t offset = one_of(&random, (int64_t[]){0, 0, -spread, -1000, 100000000000000}, 5);
    struct job job[SMALL_JOBS];
    for (int j = 0; j < jobs; j++) {
        int64_t quirk = random_between(&random, 0, 24);
        job[j].duration = quirk == 0 ? 0 : random_between(&random, 1, longest);
        job[j].size = quirk == 1 ? 0 : quirk <= 3 ? capacity : random_between(&random, 1, largest);
        job[j].size = quirk == 4 ? capacity / 2 : job[j].size;
        job[j].due = offset + random_between(&random, 0, spread);
        if (j > 0 && quirk >= 22)
            job[j] = job[j - 1];
        else if (j > 0 && quirk >= 19)
            job[j].due = job[j - 1].due;
    }
    take_jobs(small, job, jobs, capacity);
}

void small_crowded(struct small *small, uint64_t seed, int jobs, int64_t largest) {
    uint64_t random = seed;
    int64_t capacity = largest * random_between(&random, 1, 4) + random_between(&random, 0, 1);
    int64_t longest = seed % 3 ? 30 : 4, spread = random_between(&random, 0, jobs * longest / 2);
    struct job job[SMALL_JOBS];
    for (int j = 0; j < jobs; j++) {
        job[j].duration = random_between(&random, 1, longest);
        job[j].size = random_between(&random, 1, largest);
        job[j].due = random_between(&random, 0, spread) - 20;
    }
    take_jobs(small, job, jobs, capacity);
}

void small_copies(struct small *small, uint64_t seed, int jobs) {
    struct small kinds;
    struct job job[SMALL_JOBS];
    small_make(&kinds, seed, 1, jobs / 2);
    for (int j = 0; j < jobs; j++) {
        int kind = (int)random_between(&seed, 0, kinds.problem.jobs - 1);
        job[j] = (struct job){
            .duration = kinds.duration[kind], .size = kinds.size[kind], .due = kinds.due[kind]};
    }
    take_jobs(small, job, jobs, kinds.problem.capacity);
}

kiln_instance *small_instance(const struct small *small, uint64_t seed) {
    int order[SMALL_JOBS] = {0};
    for (int j = 0; j < small->problem.jobs; j++) {
        int other = (int)random_between(&seed, 0, j);
        order[j] = order[other];
        order[other] = j;
    }
    kiln_instance *instance;
    cr_assert_eq(kiln_instance_new(small->problem.capacity, &instance), KILN_OK);
    for (int j = 0; j < small->problem.jobs; j++)
        cr_assert_eq(kiln_instance_add_job(instance, NULL, small->duration[order[j]],
                                           small->size[order[j]], small->due[order[j]]),
                     KILN_OK, "%s", kiln_error());
    return instance;
}

struct enumeration {
    const struct problem *problem;
    schedule_visitor *visit;
    void *context;
    int leader[SMALL_JOBS];
    int64_t load[SMALL_JOBS], best;
};

/* From the definition: each job's completion time less its due date. */
static int64_t lmax_of(const struct problem *problem, const int *leader) {
    int64_t time = 0, lmax = INT64_MIN;
    for (int batch = 0; batch < problem->jobs; batch++) {
        int64_t start = time;
        for (int j = batch; j < problem->jobs; j++)
            if (leader[j] == batch)
                time = MAX(time, start + problem->duration[j]);
        for (int j = batch; j < problem->jobs; j++)
            if (leader[j] == batch)
                lmax = MAX(lmax, time - problem->due[j]);
    }
    return lmax;
}

static void place(struct enumeration *all, int job) {
    const struct problem *problem = all->problem;
    if (job == problem->jobs) {
        int64_t lmax = lmax_of(problem, all->leader);
        all->best = MIN(all->best, lmax);
        if (all->visit)
            all->visit(all->leader, lmax, all->context);
        return;
    }
    for (int i = 0; i <= job; i++)
        if ((i == job || all->leader[i] == i) &&
            all->load[i] + problem->size[job] <= problem->capacity) {
            all->leader[job] = i;
            all->load[i] += problem->size[job];
            place(all, job + 1);
            all->load[i] -= problem->size[job];
        }
}

int64_t brute_force(const struct problem *problem, schedule_visitor *visit, void *context) {
    struct enumeration all = {
        .problem = problem, .visit = visit, .context = context, .best = INT64_MAX};
    place(&all, 0);
    return all.best;
}

void small_rig(struct rig *rig, const struct small *small, uint64_t rules) {
    struct job job[SMALL_JOBS];
    for (int j = 0; j < small->problem.jobs; j++)
        job[j] =
            (struct job){small->duration[j], small->size[j], small->due[j], 0, ENDLESS, NO_FAMILY};
    rig_init(rig, &(struct instance){small->problem.jobs, job, small->problem.capacity},
             rules & ~RULE_TAIL);
    rig_offer_each_alone(rig);
}

bool leaders_fit(const struct problem *problem, const int *leader) {
    int64_t load[SMALL_JOBS] = {0};
    for (int j = 0; j < problem->jobs; j++) {
        int i = leader[j];
        if (i < 0 || i > j || leader[i] != i || (load[i] += problem->size[j]) > problem->capacity)
            return false;
    }
    return true;
}
