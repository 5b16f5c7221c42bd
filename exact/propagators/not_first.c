/* Not-first: a job that cannot be in the first batch of a set waits for one of the set to end. This
 * is the paper's Theorem 3, except that a job which shares no batch counts with its own duration.
 */
#include "exact/propagators/filter.h"

/* The soonest that a job of the family could start after this one. */
static int64_t ready_after(const struct filter *filter, const struct window *job, int family) {
    return job->release + job->duration +
           least_setup(filter->machine, filter->side, job->family, family);
}

/* The sets are the jobs, up to some deadline, that leave the oven ready no sooner than `ready`.
 * `smallest` is the family's job that adds least to a set. */
static void push_to_ready(struct filter *filter, const struct window *smallest, int64_t ready) {
    struct job_set *job_set = &filter->job_set;
    int family = smallest->family, jobs = filter->jobs;
    /* Three latest starts for a batch of the family that is to run first: before the set that ends
     * at this job (the paper's gamma), before each of the earlier sets, and before those with the
     * smallest job added (its delta). */
    int64_t *gamma = filter->room[0], *bare = filter->room[1], *delta = filter->room[2];
    bare[0] = delta[0] = ENDLESS;
    job_set_clear(job_set);
    job_set_add_family(job_set, family);
    for (int at = 0; at < jobs; at++) {
        const struct window *job = &filter->job[filter->by_deadline[at]];
        int64_t added = 0;
        gamma[at] = ENDLESS;
        if (ready_after(filter, job, family) >= ready) {
            job_set_add(job_set, job);
            gamma[at] = job->deadline - job_set->work -
                        setups_from(&job_set->families, filter->machine, filter->side, family);
            added = least_added(filter->machine, lowest_level(job_set, family), smallest);
        }
        bare[at + 1] = MIN(bare[at], gamma[at]);
        delta[at + 1] = MIN(delta[at], gamma[at] - added);
    }
    job_set->effort += jobs;
    int64_t least_gamma = ENDLESS;
    for (int at = jobs - 1; at >= 0; at--) {
        int index = filter->by_deadline[at];
        const struct window *job = &filter->job[index];
        least_gamma = MIN(least_gamma, gamma[at]);
        if (job->family != family || filter->raised[index] >= ready)
            continue;
        bool inside = job->release + job->duration >= ready;
        int without = inside ? at : jobs;
        int64_t latest = job->level == SOLO ? bare[without] - job->duration : delta[without];
        if (job->release > (inside ? MIN(latest, least_gamma) : latest))
            filter->raised[index] = ready;
    }
}

void filter_not_first(struct filter *filter) {
    for (int first = 0, end; first < filter->jobs; first = end) {
        end = family_end(filter, first);
        const struct window *smallest = &filter->job[filter->by_family[end - 1]];
        int64_t soonest = ENDLESS;
        for (int at = first; at < end; at++)
            soonest = MIN(soonest, filter->job[filter->by_family[at]].release);
        for (int j = 0; j < filter->jobs; j++) {
            int64_t ready = ready_after(filter, &filter->job[j], smallest->family);
            if (ready > soonest)
                push_to_ready(filter, smallest, ready);
        }
    }
}
