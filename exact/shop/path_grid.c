/* Lays an instance out on the grid of paths.h. */
#include "core/sort.h"
#include "exact/shop/knapsack.h"
#include "exact/shop/paths.h"

/* The most cells and arcs of all paths together; and the least steps in a job of the mean length.
 */
enum { MOST_ARCS = 3000000, MOST_STEPS = 30000, MOST_KINDS = 32, LEAST_STEPS_A_JOB = 8 };

static bool same_calendar(const struct calendar *a, const struct calendar *b) {
    return a && b
               ? a->openings == b->openings && a->period == b->period &&
                     a->repeat_from == b->repeat_from &&
                     memcmp(a->opening, b->opening, (size_t)a->openings * sizeof *a->opening) == 0
               : a == b;
}

static bool are_alike(const struct instance *instance, int a, int b) {
    struct shop_oven first = oven_at(instance, a), second = oven_at(instance, b);
    bool alike = first.capacity == second.capacity && first.family == second.family &&
                 same_calendar(first.calendar, second.calendar);
    for (int j = 0; alike && j < instance->jobs; j++)
        alike = may_use(instance, j, a) == may_use(instance, j, b);
    return alike;
}

static void find_classes(struct paths *paths) {
    for (int k = 0; k < oven_count(paths->instance); k++) {
        int c = 0;
        while (c < paths->classes && !are_alike(paths->instance, paths->class[c].oven, k))
            c++;
        paths->classes = MAX(paths->classes, c + 1);
        paths->class[c].oven = k;
        paths->class[c].count++;
    }
}

/* `order` is by family and duration. With a step of 1, this counts the most that there can be. */
static void list_levels(struct paths *paths, const int *order) {
    const struct instance *instance = paths->instance;
    paths->jobs = paths->levels = paths->kinds = 0;
    for (int at = 0, first = 0; at < instance->jobs; at++) {
        const struct job *job = &instance->job[order[at]];
        const struct job *before =
            paths->jobs ? &instance->job[paths->job[paths->jobs - 1].job] : NULL;
        if (job->duration < paths->step)
            continue;
        if (!before || before->family != job->family) {
            first = paths->jobs;
            paths->kinds++;
        }
        if (first == paths->jobs || before->duration != job->duration)
            paths->level[paths->levels++] =
                (struct path_level){.first = first, .own = paths->jobs, .kind = paths->kinds - 1};
        paths->job[paths->jobs++] = (struct path_job){
            .job = order[at], .duration = (int)MIN(job->duration / paths->step, 4 * MOST_STEPS)};
        paths->level[paths->levels - 1].end = paths->jobs;
    }
}

static bool order_jobs(const struct instance *instance, int *order, struct arena *arena) {
    int64_t *key;
    int *by_duration;
    TAKE(arena, key, instance->jobs);
    if (!TAKE(arena, by_duration, instance->jobs))
        return false;
    for (int j = 0; j < instance->jobs; j++)
        key[j] = instance->job[j].duration;
    if (!order_by(by_duration, key, instance->jobs, 1))
        return false;
    for (int at = 0; at < instance->jobs; at++)
        key[at] = instance->job[by_duration[at]].family;
    if (!order_by(order, key, instance->jobs, 1))
        return false;
    for (int at = 0; at < instance->jobs; at++)
        order[at] = by_duration[order[at]];
    return true;
}

/* A multiple of what all durations have in common. Returns 0 if it would have to be too coarse. */
static int64_t choose_step(const struct paths *paths, int64_t horizon) {
    const struct instance *instance = paths->instance;
    int64_t common = 0, total = 0, longest = 0,
            kinds = instance->features & FEATURE_SETUPS ? MIN(paths->kinds, MOST_KINDS) : 1;
    for (const struct job *job = instance->job; job < instance->job + instance->jobs; job++) {
        common = greatest_divisor(common, job->duration);
        total += job->duration;
        longest = MAX(longest, job->duration);
    }
    int64_t steps =
        MAX(MIN(MOST_ARCS / (paths->classes * (1 + paths->levels + kinds * kinds)), MOST_STEPS), 1);
    int64_t step = divide_up(horizon + longest + 1, steps);
    if (step == 1 || total == 0)
        return total > 0;
    step = step <= common ? step : divide_up(step, common) * common;
    while (step < common && common % step != 0 && step < 4096)
        step++;
    return common % step == 0 || step * LEAST_STEPS_A_JOB <= total / instance->jobs ? step : 0;
}

static int64_t family_of(const struct paths *paths, const struct path_level *level) {
    return paths->instance->job[paths->job[level->own].job].family;
}

static void lay_out_setups(struct paths *paths, struct arena *arena) {
    const struct instance *instance = paths->instance;
    int kinds = paths->kinds = paths->has_runs ? paths->kinds : 1;
    int64_t least = ENDLESS;
    TAKE(arena, paths->setup, kinds * kinds);
    for (int c = 0; c < paths->classes; c++)
        TAKE(arena, paths->class[c].first_setup, kinds);
    for (struct path_level *to = paths->level; to < paths->level + paths->levels && !arena->failed;
         to++) {
        to->kind = paths->has_runs ? to->kind : 0;
        least = MIN(least, paths->floors.time[family_of(paths, to) + 1].any);
        for (const struct path_level *from = paths->level;
             from < paths->level + paths->levels && (from == paths->level || paths->has_runs);
             from++)
            paths->setup[from->kind * kinds + to->kind] =
                on_grid(paths, paths->has_runs ? instance_setup(instance, family_of(paths, from),
                                                                family_of(paths, to))
                                               : least);
        for (int c = 0; c < paths->classes; c++)
            paths->class[c].first_setup[to->kind] =
                on_grid(paths, paths->has_runs
                                   ? instance_setup(instance,
                                                    oven_at(instance, paths->class[c].oven).family,
                                                    family_of(paths, to))
                                   : least);
    }
}

/* A step that several openings touch gets the most that any of them allows. Even a step of 1 may
 * have two, where one opening begins at the last start of another. */
static void lay_out_openings(const struct paths *paths, struct path_ovens *class) {
    const struct calendar *calendar = oven_at(paths->instance, class->oven).calendar;
    for (int start = 0; start < paths->starts; start++) {
        int64_t first = find_opening(calendar, start * paths->step),
                last = find_opening(calendar, (start + 1) * paths->step);
        last -= !has_opening(calendar, last) ||
                opening_at(calendar, last).from >= (start + 1) * paths->step;
        class->opens[start] = last >= first ? on_grid(paths, opening_at(calendar, first).from) : 0;
        class->until[start] = last >= first ? on_grid(paths, opening_at(calendar, last).until) : -1;
    }
}

bool paths_init(struct paths *paths, const struct instance *instance, int64_t horizon,
                struct arena *arena) {
    int *order, longest = 0;
    *paths = (struct paths){.instance = instance, .step = 1};
    TAKE(arena, paths->job, instance->jobs);
    TAKE(arena, paths->level, instance->jobs);
    TAKE(arena, paths->class, oven_count(instance));
    if (!TAKE(arena, order, instance->jobs) || !floors_init(&paths->floors, instance, arena) ||
        !order_jobs(instance, order, arena))
        return false;
    find_classes(paths);
    list_levels(paths, order);
    if ((paths->step = choose_step(paths, horizon)) == 0) {
        paths->jobs = 0;
        return true;
    }
    list_levels(paths, order);
    for (int j = 0; j < paths->jobs; j++)
        longest = MAX(longest, paths->job[j].duration);
    paths->starts = (int)divide_up(MAX(horizon, 1), paths->step);
    paths->ends = paths->starts + longest;
    paths->has_runs = instance->features & FEATURE_SETUPS && paths->jobs == instance->jobs &&
                      paths->kinds <= MOST_KINDS;
    lay_out_setups(paths, arena);
    for (int j = 0; j < paths->jobs; j++)
        paths->job[j].release = MAX(on_grid(paths, instance->job[paths->job[j].job].release), 0);
    for (struct path_ovens *class = paths->class; class < paths->class + paths->classes; class ++)
        if (TAKE(arena, class->opens, paths->starts) && TAKE(arena, class->until, paths->starts))
            lay_out_openings(paths, class);
    TAKE(arena, paths->prize, 2 * paths->jobs);
    TAKE(arena, paths->earned, 2 * paths->jobs);
    TAKE(arena, paths->cell, paths->ends * paths->kinds);
    TAKE(arena, paths->entry, (paths->ends + 1) * paths->kinds);
    TAKE(arena, paths->exit, (paths->ends + 1) * paths->kinds);
    TAKE(arena, paths->item, paths->jobs);
    return !arena->failed;
}
