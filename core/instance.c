#include "core/instance.h"

#include "core/sort.h"

static bool any_setup(const struct instance *instance) {
    for (int entry = 0; entry < (instance->setup_room + 1) * instance->setup_room; entry++)
        if (instance->setup[entry] > 1)
            return true;
    return false;
}

static unsigned job_features(const struct instance *instance) {
    unsigned features = 0;
    int64_t longest = 0, shortest_stay = ENDLESS, second_sizes = 0, second_capacity = ENDLESS;
    for (const struct job *job = instance->job; job < instance->job + instance->jobs; job++) {
        features |= job->release > 0 ? FEATURE_RELEASES : 0;
        features |= job->deadline < ENDLESS ? FEATURE_DEADLINES : 0;
        features |= job->family != instance->job[0].family ? FEATURE_FAMILIES : 0;
        features |= job->due == ENDLESS ? FEATURE_UNDATED : 0;
        longest = MAX(longest, job->duration);
    }
    for (int j = 0; instance->extras && j < instance->jobs; j++) {
        const struct job_extras *extras = &instance->extras[j];
        features |= extras->pieces > 1 ? FEATURE_PIECES : 0;
        features |= extras->weight != 1 ? FEATURE_WEIGHTS : 0;
        shortest_stay = MIN(shortest_stay, extras->stay);
        second_sizes += extras->second_size;
    }
    for (int k = 0; k < instance->ovens; k++)
        second_capacity = MIN(second_capacity, instance->oven[k].second_capacity);
    return features | (shortest_stay < longest ? FEATURE_STAYS : 0) |
           (second_sizes > second_capacity ? FEATURE_SECOND_SIZES : 0);
}

unsigned instance_features(const struct instance *instance) {
    if (instance->jobs == 0)
        return instance->plant ? FEATURE_PLANT : 0;
    unsigned features = job_features(instance);
    int64_t family = instance->job[0].family, own = instance_setup(instance, family, family);
    for (int k = 0; k < oven_count(instance); k++) {
        struct shop_oven oven = oven_at(instance, k);
        features |= k > 0 ? FEATURE_OVENS : 0;
        features |= oven.calendar ? FEATURE_OPENINGS : 0;
        features |= oven.family != COLD_OVEN ? FEATURE_WARM : 0;
        own |= instance_setup(instance, oven.family, family);
    }
    bool setups = features & FEATURE_FAMILIES ? any_setup(instance) : own > 0;
    bool lmax_alone = instance->objective.goals <= 1 &&
                      sole_term(pursued_goal(&instance->objective)) == TERM_LMAX;
    return features | (setups ? FEATURE_SETUPS : 0) | (lmax_alone ? 0 : FEATURE_OBJECTIVE) |
           (instance->setup_cost ? FEATURE_COSTS : 0);
}

struct feature_list list_features(unsigned features) {
    static const struct {
        unsigned feature;
        const char *name;
    } names[] = {{FEATURE_RELEASES, "release dates"},
                 {FEATURE_DEADLINES, "deadlines"},
                 {FEATURE_FAMILIES, "families"},
                 {FEATURE_SETUPS, "setups"},
                 {FEATURE_PLANT, "the units of a plant"},
                 {FEATURE_OVENS, "several ovens"},
                 {FEATURE_OPENINGS, "opening hours"},
                 {FEATURE_STAYS, "longest stays"},
                 {FEATURE_SECOND_SIZES, "second sizes"},
                 {FEATURE_WARM, "an oven's last family"},
                 {FEATURE_OBJECTIVE, "an objective other than L_max"},
                 {FEATURE_UNDATED, "jobs with no due date"},
                 {FEATURE_PIECES, "quantities"},
                 {FEATURE_WEIGHTS, "weights"},
                 {FEATURE_COSTS, "setup costs"}};
    struct feature_list list = {""};
    char *end = list.text;
    for (int n = 0; n < COUNT_OF(names); n++)
        if (features & names[n].feature) {
            features &= ~names[n].feature;
            end = stpcpy(stpcpy(end, end == list.text ? ""
                                     : features       ? ", "
                                                      : " and "),
                         names[n].name);
        }
    assert(features == 0);
    return list;
}

static bool sort_jobs(const struct instance *instance, int *by_due, int *longest_first,
                      int64_t *key) {
    int jobs = instance->jobs;
    for (int j = 0; j < jobs; j++)
        key[j] = instance->job[j].duration;
    if (!order_by(longest_first, key, jobs, -1))
        return false;
    for (int j = 0; j < jobs; j++)
        key[j] = instance->job[longest_first[j]].due;
    if (!order_by(by_due, key, jobs, 1))
        return false;
    for (int j = 0; j < jobs; j++)
        by_due[j] = longest_first[by_due[j]];
    return true;
}

/* Kosch (6.4.2). Run each job alone, and find the latest one. The jobs after it can follow any
 * schedule of the others, each still alone, and be no later than it is. */
static int find_tail(const struct instance *instance) {
    int64_t time = 0, lmax = -ENDLESS;
    int jobs = 0;
    for (int j = 0; j < instance->jobs; j++) {
        const struct job *job = &instance->job[instance->by_due[j]];
        if ((time += job->duration) - job->due > lmax) {
            lmax = time - job->due;
            jobs = j + 1;
        }
    }
    return jobs;
}

int64_t distant_due(const struct instance *instance) {
    int64_t due = 0, release = 0, work = 0, setup = 0;
    for (int entry = 0; entry < (instance->setup_room + 1) * instance->setup_room; entry++)
        setup = MAX(setup, instance->setup[entry] - 1);
    for (const struct job *job = instance->job; job < instance->job + instance->jobs; job++) {
        due = job->due < ENDLESS ? MAX(due, job->due) : due;
        release = MAX(release, job->release);
        work += setup + job->duration;
    }
    return due + release + work;
}

/* The makespan is L_max with every job due at 0. */
static void date_jobs(struct instance *instance, bool for_makespan, struct arena *arena) {
    int64_t distant = distant_due(instance);
    struct job *job;
    if (!TAKE(arena, job, instance->jobs))
        return;
    for (int j = 0; j < instance->jobs; j++) {
        job[j] = instance->job[j];
        job[j].due = for_makespan ? 0 : MIN(job[j].due, distant);
    }
    instance->job = job;
}

/* The setups from the family that the oven ran last become those of a cold oven. */
static void cool_oven(struct instance *instance, struct arena *arena) {
    int room = instance->setup_room;
    int64_t *setup;
    if (room == 0 || !TAKE(arena, setup, (room + 1) * room))
        return;
    COPY(setup, instance->setup, (room + 1) * room);
    for (int to = 0; to < room; to++)
        setup[to] = instance_setup(instance, instance->oven[0].family, to) + 1;
    instance->setup = setup;
}

/* Returns the features that are left for the engines. */
static unsigned simplify(struct instance *instance, struct arena *arena) {
    unsigned features = instance_features(instance);
    enum term term = sole_term(pursued_goal(&instance->objective));
    if (instance->objective.pursued > 0 || term > TERM_MAKESPAN ||
        features & SHOP_FEATURES & ~(unsigned)(FEATURE_WARM | FEATURE_OBJECTIVE))
        return features;
    if (term == TERM_MAKESPAN || features & FEATURE_UNDATED)
        date_jobs(instance, term == TERM_MAKESPAN, arena);
    if (features & FEATURE_WARM)
        cool_oven(instance, arena);
    instance->ovens = 0;
    instance->extras = NULL;
    instance->setup_cost = NULL;
    instance->objective = (struct objective){0};
    return features & ~(unsigned)SHOP_FEATURES;
}

void instance_prepare(struct instance *instance, struct arena *arena) {
    struct arena scratch = {0};
    int *by_due, *longest_first;
    int64_t *key;
    instance->features = simplify(instance, arena) & ~(unsigned)PASSIVE_FEATURES;
    instance->by_due = TAKE(arena, by_due, instance->jobs);
    TAKE(&scratch, longest_first, instance->jobs);
    TAKE(&scratch, key, instance->jobs);
    arena->failed |= scratch.failed;
    arena->failed = arena->failed || !sort_jobs(instance, by_due, longest_first, key);
    instance->before_tail = arena->failed ? 0 : find_tail(instance);
    arena_free(&scratch);
}

int64_t end_alone(const struct instance *instance, int j) {
    const struct job *job = &instance->job[j];
    int64_t start = ENDLESS;
    for (int k = 0; k < oven_count(instance); k++)
        if (may_use(instance, j, k))
            start = MIN(start, open_start(oven_at(instance, k).calendar, 0, 0, job->release,
                                          job->duration));
    return start + job->duration;
}

bool is_plain(const struct instance *instance) {
    return instance->features == 0;
}

bool is_ordered(const struct instance *instance) {
    return is_one_oven(instance) && !is_plain(instance);
}

bool is_one_oven(const struct instance *instance) {
    return (instance->features & ~(unsigned)ORDER_FEATURES) == 0;
}

bool is_shop(const struct instance *instance) {
    return has_ovens(instance) && !is_one_oven(instance);
}

bool is_timed(const struct instance *instance) {
    return has_ovens(instance) && !is_plain(instance);
}

bool has_ovens(const struct instance *instance) {
    return (instance->features & ~(unsigned)(ORDER_FEATURES | SHOP_FEATURES)) == 0;
}

bool is_plant(const struct instance *instance) {
    return instance->features == FEATURE_PLANT;
}
