#include "core/instance.h"

#include "core/sort.h"

static bool any_setup(const struct instance *instance) {
    for (int entry = 0; entry < (instance->setup_room + 1) * instance->setup_room; entry++)
        if (instance->setup[entry] > 1)
            return true;
    return false;
}

unsigned instance_features(const struct instance *instance) {
    unsigned features = instance->plant ? FEATURE_PLANT : 0;
    if (instance->jobs == 0)
        return features;
    int64_t family = instance->job[0].family;
    for (const struct job *job = instance->job; job < instance->job + instance->jobs; job++) {
        features |= job->release > 0 ? FEATURE_RELEASES : 0;
        features |= job->deadline < ENDLESS ? FEATURE_DEADLINES : 0;
        features |= job->family != family ? FEATURE_FAMILIES : 0;
    }
    int64_t own =
        instance_setup(instance, COLD_OVEN, family) + instance_setup(instance, family, family);
    bool setups = features & FEATURE_FAMILIES ? any_setup(instance) : own > 0;
    return features | (setups ? FEATURE_SETUPS : 0);
}

struct feature_list list_features(unsigned features) {
    static const struct {
        unsigned feature;
        const char *name;
    } names[] = {{FEATURE_RELEASES, "release dates"},
                 {FEATURE_DEADLINES, "deadlines"},
                 {FEATURE_FAMILIES, "families"},
                 {FEATURE_SETUPS, "setups"},
                 {FEATURE_PLANT, "the units of a plant"}};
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

void instance_prepare(struct instance *instance, struct arena *arena) {
    struct arena scratch = {0};
    int *by_due, *longest_first;
    int64_t *key;
    instance->features = instance_features(instance);
    instance->by_due = TAKE(arena, by_due, instance->jobs);
    TAKE(&scratch, longest_first, instance->jobs);
    TAKE(&scratch, key, instance->jobs);
    arena->failed |= scratch.failed;
    arena->failed = arena->failed || !sort_jobs(instance, by_due, longest_first, key);
    instance->before_tail = arena->failed ? 0 : find_tail(instance);
    arena_free(&scratch);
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

bool is_plant(const struct instance *instance) {
    return instance->features == FEATURE_PLANT;
}
