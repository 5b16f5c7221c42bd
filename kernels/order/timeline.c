#include "kernels/order/timeline.h"

void timeline_take(struct timeline *timeline, const struct problem *problem, struct arena *arena) {
    *timeline = (struct timeline){.problem = problem};
    TAKE(arena, timeline->summary, problem->jobs);
    TAKE(arena, timeline->first, problem->jobs + 1);
    TAKE(arena, timeline->member, problem->jobs);
    TAKE(arena, timeline->before, problem->jobs);
    TAKE(arena, timeline->late, problem->jobs);
    TAKE(arena, timeline->pressure, problem->jobs);
    TAKE(arena, timeline->local, problem->families);
}

void timeline_pass(const struct timeline *timeline, struct mark *mark,
                   const struct batch_summary *summary) {
    mark->work +=
        setup_between(timeline->problem, mark->oven.family, summary->family) + summary->duration;
    mark->oven = oven_after(timeline->problem, mark->oven, summary);
    int64_t warp = MAX(mark->oven.time - summary_limit(summary, timeline->target), 0);
    mark->warp += warp;
    mark->oven.time -= warp;
}

void timeline_finish(const struct timeline *timeline, struct mark *mark, int batch) {
    if (batch == timeline->batches)
        return;
    int64_t setup =
        setup_between(timeline->problem, mark->oven.family, timeline->summary[batch].family);
    mark->work += setup;
    mark->warp += MAX(mark->oven.time + setup - timeline->late[batch], 0);
}

static void group_jobs(struct timeline *timeline, int *place) {
    const struct problem *problem = timeline->problem;
    int *number = timeline->member;
    summarise_batches(problem, place, timeline->summary);
    timeline->batches = 0;
    for (int b = 0; b < problem->jobs; b++)
        if (timeline->summary[b].jobs > 0)
            timeline->summary[number[b] = timeline->batches++] = timeline->summary[b];
    for (int j = 0; j < problem->jobs; j++)
        place[j] = number[place[j]];
    for (int b = 0, jobs = 0; b < timeline->batches; b++)
        timeline->first[b] = jobs += timeline->summary[b].jobs;
    timeline->first[timeline->batches] = problem->jobs;
    for (int j = problem->jobs - 1; j >= 0; j--)
        timeline->member[--timeline->first[place[j]]] = j;
}

void timeline_set(struct timeline *timeline, int *place, int64_t target) {
    const struct batch_summary *summary = timeline->summary;
    timeline->target = target;
    group_jobs(timeline, place);
    struct mark mark = {cold_oven(timeline->problem), 0, 0};
    for (int b = 0; b < timeline->batches; b++) {
        timeline->before[b] = mark.oven;
        mark.warp = 0;
        timeline_pass(timeline, &mark, &summary[b]);
        timeline->pressure[b] = mark.warp > 0 ? WARPS : RELAXED;
    }
    for (int b = timeline->batches - 1; b >= 0; b--) {
        int64_t end = summary_limit(&summary[b], timeline->target);
        if (b + 1 < timeline->batches) {
            int64_t setup =
                setup_between(timeline->problem, summary[b].family, summary[b + 1].family);
            end = MIN(end, timeline->late[b + 1] - setup);
            if (timeline->pressure[b + 1] != RELAXED &&
                timeline->before[b + 1].time + setup > summary[b + 1].release)
                timeline->pressure[b] = MIN(timeline->pressure[b], DELAYS_WARP);
        }
        timeline->late[b] = MAX(end - summary[b].duration, summary[b].release);
    }
}

static void forget_families(struct timeline *timeline, struct run run) {
    for (int b = run.first; b < run.end; b++)
        timeline->local[timeline->summary[b].family] = 0;
}

struct run timeline_run(struct timeline *timeline, int first, int jobs) {
    struct run run = {first, first};
    for (int kinds = 0; run.end < timeline->batches &&
                        timeline->first[run.end + 1] - timeline->first[first] <= jobs;
         run.end++) {
        int *local = &timeline->local[timeline->summary[run.end].family];
        if (timeline->problem->setup && !*local && ++kinds > JOB_KINDS)
            break;
        *local = 1;
    }
    forget_families(timeline, run);
    return run;
}

/* Fills the task's matrix, or with no task only finds its longest entry. */
static int64_t copy_setups(const struct timeline *timeline, struct run run, const int *family,
                           int families, int shift, struct order_task *task) {
    int64_t longest = 0;
    int after = run.end < timeline->batches;
    for (int from = 0; timeline->problem->setup && from <= families; from++)
        for (int to = 0; to < families + after; to++) {
            int64_t setup =
                setup_between(timeline->problem,
                              from < families ? family[from] : timeline->before[run.first].family,
                              to < families ? family[to] : timeline->summary[run.end].family);
            longest = MAX(longest, setup);
            if (task)
                task->setup[(from < families ? from : KIND_BEFORE) * KINDS +
                            (to < families ? to : KIND_AFTER)] = (int32_t)(setup >> shift);
        }
    return longest;
}

static int32_t scaled(int64_t time, int shift) {
    return (int32_t)MIN(MAX(time, 0) >> shift, ORDER_NEVER);
}

void timeline_task(struct timeline *timeline, struct run run, struct order_task *task) {
    const struct problem *problem = timeline->problem;
    int family[WALK_JOBS], families = 0, shift = 0, first = timeline->first[run.first];
    int jobs = timeline->first[run.end] - first;
    int64_t origin = timeline->before[run.first].time, work = 0, wait = 0;
    for (int m = first; m < first + jobs; m++) {
        int job = timeline->member[m], *local = &timeline->local[problem->family[job]];
        work += problem->duration[job];
        wait = MAX(wait, problem->release[job] - origin);
        if (!*local) {
            family[families] = problem->family[job];
            *local = ++families;
        }
    }
    int64_t setup = copy_setups(timeline, run, family, families, 0, NULL);
    while ((wait + work + (jobs + 1) * setup) >> shift > ORDER_HORIZON)
        shift++;
    *task = (struct order_task){.jobs = jobs,
                                .capacity = (int32_t)problem->capacity,
                                .grain = MAX(scaled(work / jobs + setup / 4, shift), 1),
                                .after_late = run.end < timeline->batches
                                                  ? scaled(timeline->late[run.end] - origin, shift)
                                                  : ORDER_NEVER,
                                .roams = jobs == problem->jobs};
    copy_setups(timeline, run, family, families, shift, task);
    for (int b = run.first; b < run.end; b++)
        for (int j = timeline->first[b] - first; j < timeline->first[b + 1] - first; j++) {
            int job = timeline->member[first + j];
            task->size[j] = (int32_t)problem->size[job];
            task->duration[j] = scaled(problem->duration[job], shift);
            task->release[j] = scaled(problem->release[job] - origin, shift);
            task->deadline[j] = scaled(latest_end(problem, job, timeline->target) - origin, shift);
            task->family[j] = (uint8_t)(timeline->local[problem->family[job]] - 1);
            task->kind[j] = problem->setup ? task->family[j] : 0;
            task->place[j] = (uint8_t)(b - run.first);
        }
    forget_families(timeline, run);
}
