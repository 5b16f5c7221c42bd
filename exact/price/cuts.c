/* The jobs that must lie in prefix k and last P or longer need a whole number of batches, which a
 * dual feasible function bounds from below. In the proof such a cut is a branching on that count
 * whose "at most" side has no schedule, so the node moves down to the other side. */
#include "exact/price/master.h"

#define LEAST_VIOLATION 0.05
/* In a rough LP each prefix with cuts slows every pass, so it has to bind with this weight. */
#define LEAST_ROUGH_WEIGHT 0.15

static bool must_count(const struct master *master, int job, const struct decision *count) {
    return master->windows.last[job] <= count->job &&
           master->problem->duration[job] >= count->duration;
}

static bool path_implies(const struct path *path, const struct decision *cut) {
    for (; path; path = path->parent) {
        const struct decision *taken = &path->decision;
        if (taken->kind == DECIDE_COUNT && taken->above && taken->job <= cut->job &&
            taken->duration >= cut->duration && taken->limit >= cut->limit)
            return true;
    }
    return false;
}

/* Adds the cut if integers confirm what the shares suggest. */
static bool add_cut(struct master *master, struct decision cut, int function) {
    struct certificate *certificate = &master->certificate;
    int jobs = master->problem->jobs;
    int64_t total = 0, full = master->dffs.full[function];
    for (int j = 0; j < jobs; j++)
        total += certificate->pi[j] =
            must_count(master, j, &cut)
                ? dff_value(&master->dffs, function, master->problem->size[j])
                : 0;
    if (total <= full * cut.limit)
        return false;
    /* Whatever may fail comes before the proof hears of the split, as a node is split only once. */
    struct path *path = path_extend(master->path, 0, cut);
    if (!path) {
        master->failed = true;
        return false;
    }
    path->decision.above = true;
    int64_t fewer = proof_split(master->proof, path_node(master->path), &cut);
    CLEAR(certificate->lambda, jobs);
    certificate->counts = 1;
    certificate->count[0] = (struct count_dual){fewer, cut, -full};
    proof_bound(master->proof, fewer, certificate);

    path->node = fewer + 1;
    path_drop(master->path);
    master->path = path;
    return lp_add_row(&master->lp, ROW_COUNT, path->decision, path->node) != NULL;
}

static int separate_prefix(struct master *master, int prefix) {
    const struct problem *problem = master->problem;
    const struct lp *lp = &master->lp;
    const int *order = master->pricing.shortest_first;
    int dffs = master->dffs.count, added = 0, next = 0;
    double need[MAX_DFFS] = {0}, have = 0;
    bool changed = false;
    for (int place = problem->jobs - 1; place >= 0 && !master->failed; place--) {
        int job = order[place];
        struct decision cut = {DECIDE_COUNT, prefix, problem->duration[job], 0, false};
        if (must_count(master, job, &cut)) {
            changed = true;
            for (int m = 0; m < dffs; m++)
                need[m] += (double)master->share[job * MAX_DFFS + m];
        }
        if (!changed || (place > 0 && problem->duration[order[place - 1]] == cut.duration))
            continue;
        changed = false;
        for (; next < master->used_count && -master->ranked[next].key >= cut.duration; next++) {
            const struct column *column = &lp->column[master->ranked[next].index];
            have += column->leader <= prefix ? column->value : 0;
        }
        int best = 0;
        for (int m = 1; m < dffs; m++)
            best = need[m] > need[best] ? m : best;
        cut.limit = (int)ceil(need[best] - 1e-3) - 1;
        /* A cut that is on the path and still broken is one that the LP pays a penalty for. */
        if (have < cut.limit + 1 - LEAST_VIOLATION && !path_implies(master->path, &cut) &&
            add_cut(master, cut, best))
            added++;
    }
    return added;
}

int cuts_separate(struct master *master) {
    const struct lp *lp = &master->lp;
    if (!RESERVE(master->certificate.count, master->count_room, 1)) {
        master->failed = true;
        return 0;
    }
    /* What is proved so far belongs to the node as it is now. */
    certificate_commit(master);
    for (int u = 0; u < master->used_count; u++)
        master->ranked[u] = (struct keyed){-lp->column[master->used[u]].duration, master->used[u]};
    keyed_sort(master->ranked, master->used_count);
    int added = 0;
    for (int r = lp->kinds->count, rows = lp->rows; r < rows; r++)
        if (row_binds(&lp->row[r]) && (!lp_is_rough(lp) || lp->row[r].dual < -LEAST_ROUGH_WEIGHT) &&
            !incumbent_stopped(master->incumbent))
            added += separate_prefix(master, lp->row[r].decision.job);
    return added;
}
