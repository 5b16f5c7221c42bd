/* Vilim and Bartak's rules on task intervals: integrity, edge finding and not-before. A task
 * interval is the set of jobs whose windows lie between one job's release and another's deadline.
 * Numbers in brackets are their equations. */
#include "exact/propagators/filter.h"

#include "core/rules.h"

/* Lists the task intervals that end at a deadline, smallest first, and checks (4) on each. */
static int list_intervals(struct filter *filter, int64_t deadline) {
    struct job_set *job_set = &filter->job_set;
    int count = 0;
    job_set_clear(job_set);
    for (int at = filter->jobs - 1; at >= 0; at--) {
        const struct window *job = &filter->job[filter->by_release[at]];
        if (job->deadline > deadline)
            continue;
        job_set_add(job_set, job);
        struct interval *interval = &filter->interval[count++];
        interval->release = job->release;
        interval->work = job_set->work;
        interval->families = job_set->families;
        interval->family = job->family;
        interval->own = lowest_level(job_set, job->family);
        if ((filter->rules & RULE_INTEGRITY) &&
            job->release + job_set->work + setups_within(&job_set->families, filter->machine) >
                deadline)
            filter->overloaded = true;
    }
    return count;
}

/* For each interval, works out how long it would take together with one more job of this family.
 * The paper calls that z. */
static void add_family(struct filter *filter, int intervals, int family) {
    struct level lowest = {0};
    bool present = false;
    int64_t ready = -ENDLESS;
    for (struct interval *own = filter->interval; own < filter->interval + intervals; own++) {
        if (own->family == family) {
            present = true;
            lowest = own->own;
        }
        own->lowest = lowest;
        own->with = own->families;
        if (!present)
            family_set_add(&own->with, filter->machine, family);
        int64_t setups = setups_from(&own->with, filter->machine, !filter->side, family);
        own->ready = ready = MAX(ready, own->release + own->work + setups);
    }
    filter->job_set.effort += 2 * intervals;
}

/* A job that fits neither among an interval's jobs (9) nor before them (5) follows them (10). */
static void push_family(struct filter *filter, int64_t deadline, int intervals, int first,
                        int end) {
    const struct machine *machine = filter->machine;
    bool added = false;
    for (int x = intervals - 1, y = first; x >= 0 && y < end;) {
        int index = filter->by_family[y];
        const struct window *job = &filter->job[index];
        if (job->deadline <= deadline ||
            job->release >= deadline + (machine->least ? ENDLESS : 0)) {
            y++;
            continue;
        }
        if (!added)
            add_family(filter, intervals, job->family);
        added = true;
        const struct interval *interval = &filter->interval[x];
        int64_t room = deadline - interval->work;
        if (interval->release + least_added(machine, interval->lowest, job) +
                setups_within(&interval->with, machine) <=
            room) {
            x--;
            continue;
        }
        if (job->release + job->duration +
                setups_from(&interval->with, machine, filter->side, job->family) >
            room)
            filter->raised[index] = MAX(filter->raised[index], interval->ready);
        y++;
    }
}

void filter_edges(struct filter *filter) {
    for (int at = 0; at < filter->jobs && !filter->overloaded; at++) {
        int64_t deadline = filter->job[filter->by_deadline[at]].deadline;
        if (at + 1 < filter->jobs && filter->job[filter->by_deadline[at + 1]].deadline == deadline)
            continue;
        int intervals = list_intervals(filter, deadline);
        for (int first = 0, end; (filter->rules & RULE_EDGE_FINDING) && first < filter->jobs;
             first = end) {
            end = family_end(filter, first);
            push_family(filter, deadline, intervals, first, end);
        }
    }
}

/* (5) and (6), for the intervals that start at one release. */
static void push_to_release(struct filter *filter, int64_t release) {
    struct job_set *job_set = &filter->job_set;
    int64_t *family = filter->room[0], *latest = filter->room[1];
    int families = 0;
    for (int first = 0; first < filter->jobs; first = family_end(filter, first)) {
        family[families] = filter->job[filter->by_family[first]].family;
        latest[families++] = ENDLESS;
    }
    job_set_clear(job_set);
    for (int at = 0; at < filter->jobs; at++) {
        const struct window *job = &filter->job[filter->by_deadline[at]];
        if (job->release < release)
            continue;
        job_set_add(job_set, job);
        job_set->effort += families;
        for (int f = 0; f < families; f++) {
            struct family_set with = family_set_with(job_set, (int)family[f]);
            int64_t setups = setups_from(&with, filter->machine, filter->side, (int)family[f]);
            latest[f] = MIN(latest[f], job->deadline - job_set->work - setups);
        }
    }
    for (int at = 0, f = 0; at < filter->jobs; at++) {
        int index = filter->by_family[at];
        const struct window *job = &filter->job[index];
        f += job->family != family[f];
        if (job->release + job->duration > latest[f])
            filter->raised[index] = MAX(filter->raised[index], release);
    }
}

void filter_not_before(struct filter *filter) {
    for (int at = 1; at < filter->jobs; at++) {
        int64_t release = filter->job[filter->by_release[at]].release;
        if (release > filter->job[filter->by_release[at - 1]].release)
            push_to_release(filter, release);
    }
}
