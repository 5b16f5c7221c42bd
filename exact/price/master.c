#include "exact/price/master.h"

#define MOST_MERGED_SHARE 0.8 /* of the rows, for merging to be worth it */

struct path *path_extend(struct path *parent, int64_t node, struct decision decision) {
    struct path *path = malloc(sizeof *path);
    if (!path)
        return NULL;
    *path = (struct path){.parent = parent, .users = 1, .node = node, .decision = decision};
    if (parent)
        parent->users++;
    return path;
}

void path_drop(struct path *path) {
    while (path && --path->users == 0) {
        struct path *parent = path->parent;
        free(path);
        path = parent;
    }
}

bool master_init(struct master *master, struct engine_context *context) {
    *master = (struct master){.incumbent = context->incumbent,
                              .proof = context->proof,
                              .rules = context->rules & ~(context->proving ? RULE_NODE_FILTER : 0)};
    struct arena *arena = &master->arena;
    struct problem *problem;
    if (!TAKE(arena, problem, 1) || !plain_problem(problem, context, arena))
        return false;
    int jobs = problem->jobs;
    master->problem = problem;
    lp_init(&master->lp, problem, context->rules & RULE_DENSE_LP);
    dffs_choose(&master->dffs, problem);
    TAKE(arena, master->windows.first, jobs);
    TAKE(arena, master->windows.last, jobs);
    certificate_take(&master->certificate, jobs, arena);
    certificate_take(&master->best, jobs, arena);
    TAKE(arena, master->share, jobs * MAX_DFFS);
    TAKE(arena, master->jobs, jobs + 2);
    TAKE(arena, master->sums, jobs);
    TAKE(arena, master->splits, jobs);
    TAKE(arena, master->times, jobs);
    TAKE(arena, master->free_copy, jobs);
    hint_take(&master->hint, jobs, arena);
    if (!pricing_init(&master->pricing, problem) || arena->failed ||
        !RESERVE(master->ranked, master->ranked_room, jobs) ||
        !kinds_init(&master->apart, problem, false, arena) ||
        !kinds_init(&master->merged, problem, context->rules & RULE_KINDS, arena))
        return false;
    if (master->merged.count > MOST_MERGED_SHARE * jobs)
        master->merged = master->apart;
    for (int j = 0; j < jobs; j++)
        for (int m = 0; m < master->dffs.count; m++)
            master->share[j * MAX_DFFS + m] =
                (float)dff_value(&master->dffs, m, problem->size[j]) / (float)master->dffs.full[m];
    return true;
}

void master_release(struct master *master) {
    path_drop(master->path);
    lp_release(&master->lp);
    pricing_release(&master->pricing);
    arena_free(&master->arena);
    free(master->certificate.count);
    free(master->best.count);
    free(master->used);
    free(master->ranked);
}

void master_enter(struct master *master, struct path *path, int64_t bound) {
    path_drop(master->path);
    assert(!master->generation.begun);
    master->path = path;
    master->bound = master->best_bound = bound;
    int *first = master->windows.first, *last = master->windows.last;
    for (int j = 0; j < master->problem->jobs; j++) {
        first[j] = 0;
        last[j] = j;
    }
    for (; path; path = path->parent) {
        const struct decision *decision = &path->decision;
        if (decision->kind == DECIDE_LEADER && decision->above)
            first[decision->job] = MAX(first[decision->job], decision->limit + 1);
        else if (decision->kind == DECIDE_LEADER)
            last[decision->job] = MIN(last[decision->job], decision->limit);
    }
}

void master_clear(struct master *master, bool merged) {
    master->windows.kinds = merged ? &master->merged : &master->apart;
    lp_clear(&master->lp, master->windows.kinds);
}

void master_ban(struct master *master) {
    struct lp *lp = &master->lp;
    for (int c = 1; c < lp->columns; c++) {
        struct column *column = &lp->column[c];
        for (int i = 0; i < column->size; i++) {
            int job = lp->member[column->first + i];
            column->banned |= column->leader < master->windows.first[job] ||
                              column->leader > master->windows.last[job];
        }
    }
}

void master_add_schedule(struct master *master, const int *leader) {
    int jobs = master->problem->jobs;
    for (int j = 0; j < jobs; j++)
        master->ranked[j] = (struct keyed){leader[j], j};
    keyed_sort(master->ranked, jobs);
    for (int at = 0, size = 0; at < jobs; at++) {
        master->jobs[size++] = master->ranked[at].index;
        if (at + 1 == jobs || master->ranked[at + 1].key != master->ranked[at].key) {
            struct column *column = lp_add_column(&master->lp, master->jobs, size);
            if (column)
                column->value = 1;
            size = 0;
        }
    }
}
