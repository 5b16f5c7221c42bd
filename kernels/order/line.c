#include "kernels/order/line.h"

void line_take(struct line *line, const struct problem *problem, struct arena *arena) {
    *line = (struct line){.problem = problem};
    TAKE(arena, line->charge, problem->jobs);
    TAKE(arena, line->first, problem->jobs + 1);
    TAKE(arena, line->member, problem->jobs);
    TAKE(arena, line->before, problem->jobs);
    TAKE(arena, line->late, problem->jobs);
    TAKE(arena, line->pressure, problem->jobs);
    TAKE(arena, line->local, problem->families);
}

static int64_t limit_of(const struct line *line, const struct charge *charge) {
    return MIN(charge->deadline, charge->due + line->target);
}

void line_pass(const struct line *line, struct mark *mark, const struct charge *charge) {
    mark->work +=
        setup_between(line->problem, mark->oven.family, charge->family) + charge->duration;
    mark->oven = oven_after(line->problem, mark->oven, charge);
    int64_t warp = MAX(mark->oven.time - limit_of(line, charge), 0);
    mark->warp += warp;
    mark->oven.time -= warp;
}

void line_finish(const struct line *line, struct mark *mark, int batch) {
    if (batch == line->batches)
        return;
    int64_t setup = setup_between(line->problem, mark->oven.family, line->charge[batch].family);
    mark->work += setup;
    mark->warp += MAX(mark->oven.time + setup - line->late[batch], 0);
}

static void group_jobs(struct line *line, int *place) {
    const struct problem *problem = line->problem;
    int *number = line->member;
    schedule_charges(problem, place, line->charge);
    line->batches = 0;
    for (int b = 0; b < problem->jobs; b++)
        if (line->charge[b].jobs > 0)
            line->charge[number[b] = line->batches++] = line->charge[b];
    for (int j = 0; j < problem->jobs; j++)
        place[j] = number[place[j]];
    for (int b = 0, jobs = 0; b < line->batches; b++)
        line->first[b] = jobs += line->charge[b].jobs;
    line->first[line->batches] = problem->jobs;
    for (int j = problem->jobs - 1; j >= 0; j--)
        line->member[--line->first[place[j]]] = j;
}

void line_set(struct line *line, int *place, int64_t target) {
    const struct charge *charge = line->charge;
    line->target = target;
    group_jobs(line, place);
    struct mark mark = {cold_oven(line->problem), 0, 0};
    for (int b = 0; b < line->batches; b++) {
        line->before[b] = mark.oven;
        mark.warp = 0;
        line_pass(line, &mark, &charge[b]);
        line->pressure[b] = mark.warp > 0 ? WARPS : RELAXED;
    }
    for (int b = line->batches - 1; b >= 0; b--) {
        int64_t end = limit_of(line, &charge[b]);
        if (b + 1 < line->batches) {
            int64_t setup = setup_between(line->problem, charge[b].family, charge[b + 1].family);
            end = MIN(end, line->late[b + 1] - setup);
            if (line->pressure[b + 1] != RELAXED &&
                line->before[b + 1].time + setup > charge[b + 1].release)
                line->pressure[b] = MIN(line->pressure[b], DELAYS_WARP);
        }
        line->late[b] = MAX(end - charge[b].duration, charge[b].release);
    }
}

static void forget_families(struct line *line, struct run run) {
    for (int b = run.first; b < run.end; b++)
        line->local[line->charge[b].family] = 0;
}

struct run line_run(struct line *line, int first, int jobs) {
    struct run run = {first, first};
    for (int kinds = 0;
         run.end < line->batches && line->first[run.end + 1] - line->first[first] <= jobs;
         run.end++) {
        int *local = &line->local[line->charge[run.end].family];
        if (line->problem->setup && !*local && ++kinds > JOB_KINDS)
            break;
        *local = 1;
    }
    forget_families(line, run);
    return run;
}

/* Fills the task's matrix, or with no task only finds its longest entry. */
static int64_t copy_setups(const struct line *line, struct run run, const int *family, int families,
                           int shift, struct order_task *task) {
    int64_t longest = 0;
    int after = run.end < line->batches;
    for (int from = 0; line->problem->setup && from <= families; from++)
        for (int to = 0; to < families + after; to++) {
            int64_t setup = setup_between(
                line->problem, from < families ? family[from] : line->before[run.first].family,
                to < families ? family[to] : line->charge[run.end].family);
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

void line_task(struct line *line, struct run run, struct order_task *task) {
    const struct problem *problem = line->problem;
    int family[WALK_JOBS], families = 0, shift = 0, first = line->first[run.first];
    int jobs = line->first[run.end] - first;
    int64_t origin = line->before[run.first].time, work = 0, wait = 0;
    for (int m = first; m < first + jobs; m++) {
        int job = line->member[m], *local = &line->local[problem->family[job]];
        work += problem->duration[job];
        wait = MAX(wait, problem->release[job] - origin);
        if (!*local) {
            family[families] = problem->family[job];
            *local = ++families;
        }
    }
    int64_t setup = copy_setups(line, run, family, families, 0, NULL);
    while ((wait + work + (jobs + 1) * setup) >> shift > ORDER_HORIZON)
        shift++;
    *task = (struct order_task){.jobs = jobs,
                                .capacity = (int32_t)problem->capacity,
                                .grain = MAX(scaled(work / jobs + setup / 4, shift), 1),
                                .after_late = run.end < line->batches
                                                  ? scaled(line->late[run.end] - origin, shift)
                                                  : ORDER_NEVER,
                                .roams = jobs == problem->jobs};
    copy_setups(line, run, family, families, shift, task);
    for (int b = run.first; b < run.end; b++)
        for (int j = line->first[b] - first; j < line->first[b + 1] - first; j++) {
            int job = line->member[first + j];
            task->size[j] = (int32_t)problem->size[job];
            task->duration[j] = scaled(problem->duration[job], shift);
            task->release[j] = scaled(problem->release[job] - origin, shift);
            task->deadline[j] = scaled(latest_end(problem, job, line->target) - origin, shift);
            task->family[j] = (uint8_t)(line->local[problem->family[job]] - 1);
            task->kind[j] = problem->setup ? task->family[j] : 0;
            task->place[j] = (uint8_t)(b - run.first);
        }
    forget_families(line, run);
}
