#include "exact/propagators/filter.h"

#include "core/rules.h"

/* Windows can creep by small steps for a long time, and the later steps gain little. */
enum { MOST_PASSES = 60, QUICK_JOBS = 40 };

void filter_take(struct filter *filter, const struct machine *machine, struct incumbent *incumbent,
                 uint64_t rules, int most, struct arena *arena) {
    *filter = (struct filter){.machine = machine, .incumbent = incumbent, .rules = rules};
    job_set_take(&filter->job_set, machine, arena);
    TAKE(arena, filter->job, most);
    TAKE(arena, filter->raised, most);
    TAKE(arena, filter->by_release, most);
    TAKE(arena, filter->by_deadline, most);
    TAKE(arena, filter->by_family, most);
    TAKE(arena, filter->interval, most);
    for (int r = 0; r < COUNT_OF(filter->room); r++)
        TAKE(arena, filter->room[r], most + 1);
}

/* By insertion, as the order changes little from one pass to the next. */
static void sort_by(int *order, const int64_t *key, int count) {
    for (int i = 1; i < count; i++) {
        int job = order[i], at = i;
        for (; at > 0 && key[order[at - 1]] > key[job]; at--)
            order[at] = order[at - 1];
        order[at] = job;
    }
}

static void sort_jobs(struct filter *filter) {
    int64_t *deadline = filter->room[0];
    for (int j = 0; j < filter->jobs; j++) {
        filter->raised[j] = filter->job[j].release;
        deadline[j] = filter->job[j].deadline;
    }
    sort_by(filter->by_release, filter->raised, filter->jobs);
    sort_by(filter->by_deadline, deadline, filter->jobs);
}

static void group_jobs(struct filter *filter) {
    int64_t *key = filter->room[0];
    for (int j = 0; j < filter->jobs; j++) {
        const struct window *job = &filter->job[j];
        key[j] = job->level == SOLO ? -MAX_CAPACITY - 1 - job->duration : -job->size;
        filter->by_family[j] = filter->by_release[j] = filter->by_deadline[j] = j;
    }
    sort_by(filter->by_family, key, filter->jobs);
    for (int j = 0; j < filter->jobs; j++)
        key[j] = filter->job[j].family;
    sort_by(filter->by_family, key, filter->jobs);
}

static void mirror(struct filter *filter) {
    int *by_release = filter->by_deadline, *by_deadline = filter->by_release;
    for (int j = 0, back = filter->jobs - 1; j < filter->jobs; j++, back--) {
        int64_t release = filter->job[j].release;
        filter->job[j].release = -filter->job[j].deadline;
        filter->job[j].deadline = -release;
        for (int *order = by_release, turn = 0; j < back && turn < 2; order = by_deadline, turn++) {
            int job = order[j];
            order[j] = order[back];
            order[back] = job;
        }
    }
    filter->by_release = by_release;
    filter->by_deadline = by_deadline;
    filter->side = !filter->side;
}

/* Runs a pass from both sides. Returns whether the windows have narrowed and are still open. */
static bool narrows(struct filter *filter, void (*pass)(struct filter *), int *passes) {
    bool changed = false;
    if (++*passes > MOST_PASSES)
        return false;
    for (int turn = 0; turn < 2 && !filter->overloaded; turn++) {
        if (filter->jobs <= QUICK_JOBS || !incumbent_stopped(filter->incumbent)) {
            sort_jobs(filter);
            pass(filter);
            for (int j = 0; j < filter->jobs; j++) {
                struct window *job = &filter->job[j];
                assert(filter->raised[j] >= job->release); /* windows only narrow */
                changed |= filter->raised[j] > job->release;
                job->release = filter->raised[j];
                filter->overloaded |= job->release + job->duration > job->deadline;
            }
        }
        mirror(filter);
    }
    return changed && !filter->overloaded;
}

bool filter_run(struct filter *filter, struct window *window, int jobs) {
    uint64_t rules = filter->rules;
    int passes = 0;
    filter->side = FORWARD;
    filter->jobs = jobs;
    filter->overloaded = false;
    COPY(filter->job, window, jobs);
    for (int j = 0; j < jobs; j++)
        if (window[j].release + window[j].duration > window[j].deadline)
            return false;
    group_jobs(filter);
    do {
        do {
            while ((rules & (RULE_INTEGRITY | RULE_EDGE_FINDING)) &&
                   narrows(filter, filter_edges, &passes))
                continue;
        } while ((rules & RULE_NOT_BEFORE) && narrows(filter, filter_not_before, &passes));
    } while ((rules & RULE_NOT_FIRST) && narrows(filter, filter_not_first, &passes));
    assert(filter->overloaded || filter->side == FORWARD);
    if (!filter->overloaded)
        COPY(window, filter->job, jobs);
    return !filter->overloaded;
}
