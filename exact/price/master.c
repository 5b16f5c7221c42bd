#include "exact/price/master.h"

#define MOST_PENALTY 1e5
#define CAP_GROWTH 0.15
#define CAP_STEP 0.02
/* Pricing ends when all gains together are under this, in time units, unless the node may close. */
#define SMALL_GAINS 0.02
/* A long column generation reports its bound after so much work. */
#define REPORT_EVERY (50 * WORK_A_MILLISECOND)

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
    hint_take(&master->hint, jobs, arena);
    if (!pricing_init(&master->pricing, problem) || arena->failed ||
        !RESERVE(master->ranked, master->ranked_room, jobs))
        return false;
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
            lp_add_column(&master->lp, master->jobs, size);
            size = 0;
        }
    }
}

static bool solve_lp(struct master *master) {
    struct lp *lp = &master->lp;
    if (!lp_solve(lp))
        return false;
    if (!RESERVE(master->used, master->used_room, lp->columns) ||
        !RESERVE(master->ranked, master->ranked_room, lp->columns)) {
        master->failed = true;
        return false;
    }
    master->used_count = 0;
    for (int c = 1; c < lp->columns; c++)
        if (lp->column[c].value > INTEGRAL / 100)
            master->used[master->used_count++] = c;
    return true;
}

static bool has_row(const struct lp *lp, enum row_kind kind, int job, int64_t node) {
    for (int r = lp->problem->jobs; r < lp->rows; r++)
        if (lp->row[r].kind == kind && lp->row[r].decision.job == job && lp->row[r].node == node)
            return true;
    return false;
}

/* Few prefixes ever bind, so a time row comes in only when it is broken: the worst of each stretch
 * of prefixes. */
static int add_time_rows(struct master *master) {
    struct lp *lp = &master->lp;
    const struct problem *problem = master->problem;
    double *work = master->sums, time = 0;
    CLEAR(work, problem->jobs);
    for (int u = 0; u < master->used_count; u++) {
        const struct column *column = &lp->column[master->used[u]];
        work[column->leader] += column->value * (double)column->duration;
    }
    double allowed = lp->unit * 1e-6, worst = allowed;
    int added = 0, latest = -1, stretch = MAX(16, problem->jobs / 16);
    for (int k = 0; k < problem->jobs; k++) {
        time += work[k];
        double lateness = time - (double)(problem->due[k] + lp_origin(lp, k)) -
                          (k > lp->settled ? lp->unit * lp->column[0].value : 0);
        if (lateness >= worst) {
            worst = lateness;
            latest = k;
        }
        if (latest >= 0 && (k - latest >= stretch || k + 1 == problem->jobs)) {
            if (!has_row(lp, ROW_TIME, latest, 0))
                added += lp_add_row(lp, ROW_TIME, (struct decision){.job = latest}, 0) != NULL;
            latest = -1;
            worst = allowed;
        }
    }
    return added;
}

/* Likewise, a count decision gets its row only once the LP's solution breaks it. */
static int add_count_rows(struct master *master) {
    struct lp *lp = &master->lp;
    int added = 0;
    for (const struct path *path = master->path; path; path = path->parent) {
        const struct decision *decision = &path->decision;
        if (decision->kind != DECIDE_COUNT || has_row(lp, ROW_COUNT, decision->job, path->node))
            continue;
        double count = 0;
        for (int u = 0; u < master->used_count; u++) {
            const struct column *column = &lp->column[master->used[u]];
            count += column_counts(column, decision) * column->value;
        }
        if (decision->above ? count < decision->limit + 1 - INTEGRAL / 10
                            : count > decision->limit + INTEGRAL / 10)
            added += lp_add_row(lp, ROW_COUNT, *decision, path->node) != NULL;
    }
    return added;
}

/* Adds the most profitable batches. Gains within the noise in the LP's costs do not count. */
static int add_columns(struct master *master) {
    const struct problem *problem = master->problem;
    struct lp *lp = &master->lp;
    double least = master->scale * lp->unit * (2 * lp->noise + 1e-8) + lp->unit * lp->rows / 16;
    int found = 0;
    for (int i = 0; i < problem->jobs; i++)
        if ((double)master->pricing.gain[i] > least)
            master->ranked[found++] = (struct keyed){-master->pricing.gain[i], i};
    int most = MAX(16, problem->jobs / 2);
    if (found > most)
        keyed_sort(master->ranked, found);
    found = MIN(found, most);
    for (int f = 0; f < found && !incumbent_stopped(master->incumbent); f++) {
        int size = pricing_batch(&master->pricing, &master->certificate, &master->windows,
                                 master->ranked[f].index, master->jobs);
        lp_add_column(lp, master->jobs, size);
    }
    return found;
}

/* An LP that breaks a row and pays the penalty may be infeasible. If so, a higher penalty raises
 * its bound until the node closes. False if there is nothing to raise. */
static bool raise_penalty(struct lp *lp) {
    bool pays = false;
    for (int r = 0; r < lp->rows; r++)
        pays |= fabs(lp->row[r].dual) > 0.999 * lp->penalty;
    if (!pays || lp->penalty > MOST_PENALTY)
        return false;
    lp->penalty *= 16;
    return true;
}

/* Lets the duals that have reached their caps rise further. False if there are none. */
static bool raise_caps(struct lp *lp) {
    bool any = false;
    for (int j = 0; j < lp->problem->jobs; j++) {
        struct row *row = &lp->row[j];
        if (row->cap > 0 && row->dual > row->cap - 1e-9) {
            row->cap += CAP_GROWTH * row->cap + CAP_STEP;
            any = true;
        }
    }
    for (int j = 0; j < lp->problem->jobs && !any; j++)
        lp->row[j].cap = 0;
    return any;
}

/* Solves the LP with every row that it needs. */
static bool solve_rows(struct master *master) {
    do {
        if (!solve_lp(master))
            return false;
    } while (add_time_rows(master) + add_count_rows(master) > 0);
    return true;
}

/* Returns the number of new columns, and sets *bound. */
static int price(struct master *master, int64_t *bound) {
    int64_t gains;
    *bound = -ENDLESS;
    if (!certificate_from_duals(master) ||
        !pricing_run(&master->pricing, &master->certificate, &master->windows, bound, &gains))
        return 0;
    bool converged = (double)gains / master->scale < SMALL_GAINS &&
                     lp_lateness(&master->lp) < (double)(master->incumbent->best - 1);
    return *bound >= master->incumbent->best || converged ? 0 : add_columns(master);
}

/* One round on a solved LP: prices, and adds columns, or failing that cuts. False if there is
 * nothing to add. */
static bool generate(struct master *master) {
    struct lp *lp = &master->lp;
    struct generation *generation = &master->generation;
    int jobs = master->problem->jobs;
    bool moved = fabs(lp_lateness(lp) - generation->lateness) > 1e-9 * lp->unit;
    generation->idle_rounds = moved ? 0 : generation->idle_rounds + 1;
    generation->lateness = lp_lateness(lp);
    int64_t bound;
    int columns = price(master, &bound);
    certificate_keep(master, bound);
    if (bound >= master->incumbent->best)
        return false;
    if (master_work(master) > generation->report) {
        certificate_commit(master);
        generation->report = master_work(master) + REPORT_EVERY;
    }
    if (columns > 0 && lp->columns > generation->most_columns) {
        lp_purge(lp, 2 * jobs + 300);
        generation->most_columns += jobs / 4; /* so that it cannot go round in circles */
    }
    return raise_caps(lp) || columns > 0 || raise_penalty(lp) ||
           ((master->rules & RULE_CUTS) && cuts_separate(master) > 0);
}

enum outcome master_solve(struct master *master, int64_t until) {
    struct generation *generation = &master->generation;
    int jobs = master->problem->jobs;
    bool solved = true;
    if (!generation->begun)
        *generation = (struct generation){true, 0, lp_lateness(&master->lp),
                                          master->lp.columns + 3 * jobs + 600,
                                          master_work(master) + REPORT_EVERY};
    while (generation->idle_rounds < 50 + jobs && (solved = solve_rows(master)) && generate(master))
        if (master_work(master) >= until)
            return NODE_PAUSED;
    generation->begun = false;
    certificate_commit(master);
    if (master->bound >= master->incumbent->best)
        return NODE_CLOSED;
    return solved && !incumbent_stopped(master->incumbent) ? NODE_OPEN : NODE_STOPPED;
}

enum outcome master_relax(struct master *master, int rounds) {
    for (int round = 0;; round++) {
        if (!solve_rows(master))
            return NODE_STOPPED;
        int64_t bound;
        if (round == rounds || price(master, &bound) == 0)
            return lp_lateness(&master->lp) > (double)master->incumbent->best - 0.99 ? NODE_CLOSED
                                                                                     : NODE_OPEN;
    }
}
