/* A batch that is being filled, in an oven. */
#ifndef KILN_HOST_REPLAN_LOAD_H
#define KILN_HOST_REPLAN_LOAD_H

#include "core/batch.h"

struct load {
    int oven;
    struct batch_summary summary;
    int64_t second_size, stay;
};

static inline struct load empty_load(int oven) {
    return (struct load){oven, EMPTY_BATCH, 0, ENDLESS};
}

/* False, with the load as it was, if the job cannot join it. */
static inline bool load_add(struct load *load, const struct instance *instance, int job) {
    const struct job_extras *extras = extras_of(instance, job);
    struct load with = *load;
    if (load->oven < 0 || !summary_add(&with.summary, &instance->job[job]))
        return false;
    struct shop_oven oven = oven_at(instance, load->oven);
    with.second_size += extras->second_size;
    with.stay = MIN(with.stay, extras->stay);
    if (with.summary.size > oven.capacity || with.second_size > oven.second_capacity ||
        with.summary.duration > with.stay || oven_set_has(&extras->barred, load->oven))
        return false;
    *load = with;
    return true;
}

#endif
