#include "exact/shop/paths.h"

#include "core/engine.h"
#include "exact/shop/knapsack.h"

#define NO_PATH (-(double)INFINITY)

/* A run earns a job's second prize if it begins by the first of these and ends at the second or
 * later. One of the two always holds, so what a run earns is a sum for its end less one for its
 * start. */
static int last_run_start(const struct path_job *job) {
    return job->limit - job->duration;
}

static int first_run_end(const struct path_job *job) {
    return MIN(job->release + job->duration, last_run_start(job) + 1);
}

static void price_runs(struct paths *paths) {
    int kinds = paths->kinds;
    CLEAR(paths->entry, (paths->ends + 1) * kinds);
    CLEAR(paths->exit, (paths->ends + 1) * kinds);
    for (const struct path_level *level = paths->level; level < paths->level + paths->levels;
         level++)
        for (int j = level->own; j < level->end; j++) {
            const struct path_job *job = &paths->job[j];
            paths->entry[MAX(last_run_start(job) + 1, 0) * kinds + level->kind] -=
                paths->prize[paths->jobs + j];
            paths->exit[MAX(first_run_end(job), 0) * kinds + level->kind] +=
                paths->prize[paths->jobs + j];
        }
    for (int at = kinds; at < paths->ends * kinds; at++) {
        paths->entry[at] += paths->entry[at - kinds];
        paths->exit[at] += paths->exit[at - kinds];
    }
}

/* Prices the best batch of a level from a start on, and returns how many items it has left. A batch
 * that earns nothing may still pay for its run, or as a short cut between setups. */
static int price_level(struct paths *paths, int oven, struct path_level *level, int start) {
    const struct instance *instance = paths->instance;
    int duration = paths->job[level->own].duration, end = start + duration, items = 0;
    int64_t stay = instance->job[paths->job[level->own].job].duration;
    bool has_longest = false;
    level->holds_until = paths->starts;
    for (int j = level->end - 1; j >= level->first && (has_longest || j >= level->own); j--) {
        const struct path_job *job = &paths->job[j];
        if (end > job->limit || extras_of(instance, job->job)->stay < stay ||
            !may_use(instance, job->job, oven))
            continue;
        if (job->release > start) {
            level->holds_until = MIN(level->holds_until, job->release);
            continue;
        }
        double lateness = path_lateness(paths, job, end), profit = paths->prize[j] - lateness;
        has_longest = true;
        level->holds_until = MIN(level->holds_until, job->limit - duration + 1);
        if (profit <= 0)
            continue;
        paths->item[items++] = (struct knapsack_item){instance->job[job->job].size, profit, j, 0};
        if (lateness == 0 && job->late_price + job->tardy_price > 0)
            level->holds_until =
                MIN(level->holds_until, on_grid(paths, instance->job[job->job].due) - duration + 1);
        else if (job->tardy_price > 0)
            level->holds_until = start + 1;
    }
    paths->work += 8 * (level->end - level->first);
    level->profit = has_longest ? fill_knapsack(paths->item, items,
                                                oven_at(instance, oven).capacity, &paths->work)
                                : NO_PATH;
    return items;
}

/* The most that a path has earned when a batch of a kind starts. `from` gets the kind before it, or
 * -1. */
static double earned_at_start(const struct paths *paths, const struct path_ovens *class, int start,
                              int kind, int *from) {
    int kinds = paths->kinds, open_for = start - class->opens[start];
    double entry = paths->entry[start * kinds + kind],
           best = class->first_setup[kind] <= open_for ? entry : NO_PATH;
    *from = -1;
    for (int before = 0; before < kinds; before++) {
        int setup = paths->setup[before * kinds + kind];
        if (setup > open_for)
            continue;
        const struct path_cell *cell = &paths->cell[(start - setup) * kinds + before];
        double earned = before == kind ? cell->stays : cell->left + entry;
        *from = earned > best ? before : *from;
        best = MAX(best, earned);
    }
    return best;
}

static void start_batches(struct paths *paths, const struct path_ovens *class, int start) {
    double earned = 0;
    int kind = -1, from;
    for (int l = 0; l < paths->levels; l++) {
        struct path_level *level = &paths->level[l];
        if (start >= level->holds_until)
            price_level(paths, class->oven, level, start);
        if (level->profit == NO_PATH)
            continue;
        int end = start + paths->job[level->own].duration;
        if (level->kind != kind)
            earned = earned_at_start(paths, class, start, kind = level->kind, &from);
        struct path_cell *cell = &paths->cell[end * paths->kinds + kind];
        if (end <= class->until[start] && earned + level->profit > cell->ended) {
            cell->ended = earned + level->profit;
            cell->level = l;
        }
    }
}

static void count_run(struct paths *paths, int kind, int start, int end, int ovens) {
    for (const struct path_level *level = paths->level;
         paths->has_runs && level < paths->level + paths->levels; level++)
        for (int j = level->own; level->kind == kind && j < level->end; j++)
            paths->earned[paths->jobs + j] +=
                start <= last_run_start(&paths->job[j]) && end >= first_run_end(&paths->job[j])
                    ? ovens
                    : 0;
}

/* Goes back along the best path, from a run of a kind that is over by the end. */
static void count_path(struct paths *paths, const struct path_ovens *class, int kind) {
    int kinds = paths->kinds, time = paths->ends - 1;
    for (int run_end = -1, from; kind >= 0; kind = from) {
        const struct path_cell *cell = &paths->cell[time * kinds + kind];
        for (; time > 0 &&
               (run_end < 0 ? cell[-kinds].left == cell->left : cell[-kinds].stays == cell->stays);
             cell -= kinds)
            time--;
        struct path_level *level = &paths->level[cell->level];
        int start = time - paths->job[level->own].duration,
            items = price_level(paths, class->oven, level, start);
        for (int i = 0; i < items; i++)
            paths->earned[paths->item[i].job] += class->count * paths->item[i].taken;
        run_end = MAX(run_end, time);
        earned_at_start(paths, class, start, kind, &from);
        if (from != kind) {
            count_run(paths, kind, start, run_end, class->count);
            run_end = -1;
        }
        time = from < 0 ? 0 : start - paths->setup[from * kinds + kind];
    }
}

static double best_path(struct paths *paths, const struct path_ovens *class,
                        struct incumbent *incumbent) {
    int kinds = paths->kinds, last = -1;
    double best = 0;
    int64_t next_check = 0;
    for (int at = 0; at < paths->ends * kinds; at++)
        paths->cell[at] = (struct path_cell){NO_PATH, NO_PATH, NO_PATH, 0};
    for (int l = 0; l < paths->levels; l++)
        paths->level[l].holds_until = 0;
    for (int time = 0; time < paths->ends; time++) {
        if (paths->work >= next_check) {
            if (incumbent_stopped(incumbent))
                return (double)INFINITY;
            next_check = paths->work + WORK_A_MILLISECOND;
        }
        for (int at = time * kinds; time > 0 && at < (time + 1) * kinds; at++) {
            struct path_cell *cell = &paths->cell[at];
            cell->stays = MAX(cell[-kinds].stays, cell->ended);
            cell->left = MAX(cell[-kinds].left, cell->ended + paths->exit[at]);
        }
        if (time < paths->starts && class->until[time] >= 0)
            start_batches(paths, class, time);
    }
    for (int kind = 0; kind < kinds; kind++) {
        double earned = paths->cell[(paths->ends - 1) * kinds + kind].left;
        last = earned > best ? kind : last;
        best = MAX(best, earned);
    }
    paths->work += (int64_t)paths->ends * (2 * paths->levels + 4 * kinds * kinds);
    count_path(paths, class, last);
    return best;
}

double best_paths(struct paths *paths, struct incumbent *incumbent) {
    double earned = 0;
    CLEAR(paths->earned, 2 * paths->jobs);
    price_runs(paths);
    for (const struct path_ovens *class = paths->class; class < paths->class + paths->classes;
         class ++)
        earned += class->count * best_path(paths, class, incumbent);
    return earned;
}
