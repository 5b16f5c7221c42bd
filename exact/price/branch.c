#include "exact/price/branch.h"

#define LEAST_FRACTION 1e-3
/* A rise is how far a branching lifts the LP's bound, in time units. A smaller one counts as
 * LEAST_RISE, and a probe stops OVERSHOOT past the best schedule.
 */
#define LEAST_RISE 1e-2
#define OVERSHOOT 1.0
/* Guesses at a rise, as shares of the longest duration, or, for a job that crosses the end of a
 * binding prefix, of that job's duration. */
#define COUNT_PRIOR 0.02
#define LEADER_PRIOR 0.03
#define IDLE_LEADER_PRIOR 1e-4
#define CROSSING_PRIOR 0.1
/* A rise under this share of the longest duration is a stall. */
#define STALL 1e-3
enum {
    MOST_STALLS = 4,
    LEAST_PROBES = 6,
    MORE_PROBES = 15,
    PROBES_IN_VAIN = 8,
    PROBE_PIVOTS = 12,
    REMEMBERED_PROBES = 4
};

static struct pseudo_cost *cost_of(struct brancher *brancher, const struct decision *decision) {
    uint64_t key = decision->kind == DECIDE_COUNT
                       ? (uint64_t)decision->duration << 20 | (uint64_t)decision->job
                       : ~((uint64_t)decision->job << 20 | (uint64_t)decision->limit);
    return &brancher->costs->slot[random_next(&key) % PSEUDO_SLOTS];
}

static double product_score(double down, double up) {
    return MAX(down, LEAST_RISE) * MAX(up, LEAST_RISE);
}

/* `prior` is a guess at the rise for each unit, used until the candidate has been probed. */
static void propose(struct brancher *brancher, struct master *master, struct decision decision,
                    double fraction, double prior) {
    if (fraction < LEAST_FRACTION || fraction > 1 - LEAST_FRACTION)
        return;
    if (!RESERVE(brancher->candidate, brancher->room, brancher->candidates + 1)) {
        master->failed = true;
        return;
    }
    const struct pseudo_cost *cost = cost_of(brancher, &decision);
    bool known = cost->samples > 0;
    double down = fraction * (known ? (double)cost->rise[0] : prior);
    double up = (1 - fraction) * (known ? (double)cost->rise[1] : prior);
    double now = lp_lateness(&master->lp);
    brancher->candidate[brancher->candidates++] =
        (struct branching){decision, fraction, {now + down, now + up}, product_score(down, up)};
}

/* One candidate for each duration among the fractional batches of a prefix. */
static void propose_counts(struct brancher *brancher, struct master *master, int prefix,
                           double weight) {
    const struct column *column = master->lp.column;
    double count = 0;
    int64_t duration = -1; /* of the last fractional batch, if no candidate has it yet */
    for (int u = 0; u <= master->used_count; u++) {
        const struct column *next =
            u < master->used_count ? &column[master->ranked[u].index] : NULL;
        if (next && next->leader > prefix)
            continue;
        if (duration >= 0 && (!next || next->duration < duration)) {
            struct decision decision = {DECIDE_COUNT, prefix, duration, (int)count, false};
            double depth = (double)(duration - (next ? next->duration : 0));
            propose(brancher, master, decision, count - decision.limit,
                    weight * (depth + COUNT_PRIOR * master->lp.unit));
            duration = -1;
        }
        if (next) {
            count += next->value;
            /* Where copies share a row, a column's value may be above 1. */
            if (fabs(next->value - round(next->value)) > INTEGRAL)
                duration = next->duration;
        }
    }
}

/* For each job, the cut through its leaders that splits it most evenly. */
static void propose_leaders(struct brancher *brancher, struct master *master, int binding) {
    const struct lp *lp = &master->lp;
    int jobs = master->problem->jobs, *limit = master->jobs;
    double *before = master->sums, *split = master->splits;
    for (int u = 0; u < master->used_count; u++)
        master->ranked[u].key = lp->column[master->ranked[u].index].leader;
    keyed_sort(master->ranked, master->used_count);
    CLEAR(before, jobs);
    CLEAR(split, jobs);
    for (int u = 0, end = 0; u < master->used_count; u = end) {
        while (end < master->used_count && master->ranked[end].key == master->ranked[u].key)
            end++;
        for (int pass = 0; pass < 2; pass++)
            for (int at = u; at < end; at++) {
                const struct column *column = &lp->column[master->ranked[at].index];
                for (int i = 0; i < column->size; i++) {
                    int j = lp->member[column->first + i];
                    if (pass == 0) {
                        before[j] += column->value;
                    } else if (fabs(before[j] - 0.5) < fabs(split[j] - 0.5)) {
                        split[j] = before[j];
                        limit[j] = column->leader;
                    }
                }
            }
    }
    for (int j = 0; j < jobs; j++)
        if (split[j] > 0 && limit[j] >= master->windows.first[j] &&
            limit[j] < master->windows.last[j])
            propose(brancher, master, (struct decision){DECIDE_LEADER, j, 0, limit[j], false},
                    1 - split[j],
                    (limit[j] <= binding ? LEADER_PRIOR : IDLE_LEADER_PRIOR) * lp->unit);
}

/* For each later job that is partly within a binding prefix: is it in, or out? */
static void propose_crossings(struct brancher *brancher, struct master *master, int prefix,
                              double weight) {
    const struct lp *lp = &master->lp;
    double *inside = master->sums;
    CLEAR(inside, master->problem->jobs);
    for (int u = 0; u < master->used_count; u++) {
        const struct column *column = &lp->column[master->used[u]];
        for (int i = 1; column->leader <= prefix && i < column->size; i++)
            inside[lp->member[column->first + i]] += column->value;
    }
    for (int j = prefix + 1; j < master->problem->jobs; j++)
        if (prefix >= master->windows.first[j] && prefix < master->windows.last[j])
            propose(brancher, master, (struct decision){DECIDE_LEADER, j, 0, prefix, false},
                    1 - inside[j], weight * CROSSING_PRIOR * (double)master->problem->duration[j]);
}

/* Returns the last prefix that binds. */
static int propose_all(struct brancher *brancher, struct master *master, int *counts) {
    const struct lp *lp = &master->lp;
    int binding = 0;
    for (int u = 0; u < master->used_count; u++)
        master->ranked[u] = (struct keyed){-lp->column[master->used[u]].duration, master->used[u]};
    keyed_sort(master->ranked, master->used_count);
    for (int r = lp->kinds->count; r < lp->rows; r++) {
        const struct row *row = &lp->row[r];
        if (row_binds(row)) {
            int before = brancher->candidates;
            double weight = sqrt(-row->dual);
            propose_counts(brancher, master, row->decision.job, weight);
            *counts += brancher->candidates - before;
            if (!lp_is_merged(lp))
                propose_crossings(brancher, master, row->decision.job, weight);
            binding = MAX(binding, row->decision.job);
        }
    }
    if (!lp_is_merged(lp))
        propose_leaders(brancher, master, binding);
    return binding;
}

static int by_score(const void *left, const void *right) {
    const struct branching *a = left, *b = right;
    return COMPARE(b->score, a->score);
}

static void probe(struct brancher *brancher, struct master *master, struct branching *branching) {
    struct pseudo_cost *cost = cost_of(brancher, &branching->decision);
    double now = lp_lateness(&master->lp), cutoff = (double)master->incumbent->best - 1, rise[2];
    cutoff = MAX(cutoff, now) + OVERSHOOT;
    int samples = MIN(cost->samples + 1, REMEMBERED_PROBES);
    for (int side = 0; side < 2; side++) {
        struct decision decision = branching->decision;
        decision.above = side;
        double estimate = lp_probe(&master->lp, &decision, cutoff, PROBE_PIVOTS);
        branching->estimate[side] = estimate > now ? MIN(estimate, cutoff) : now;
        rise[side] = branching->estimate[side] - now;
        double each = rise[side] / (side ? 1 - branching->fraction : branching->fraction);
        cost->rise[side] = (float)(((samples - 1) * (double)cost->rise[side] + each) / samples);
    }
    cost->samples = samples;
    branching->score = product_score(rise[0], rise[1]);
}

/* The last resort, for an LP that is whole or has failed, and yet does not close the node.
 * Narrowing any job's window will do, as that can go on only until every job has one leader left.
 */
static bool split_any_window(const struct master *master, struct branching *chosen) {
    for (int j = 0; j < master->problem->jobs; j++) {
        int first = master->windows.first[j], last = master->windows.last[j];
        if (first < last) {
            int limit = MAX(first, MIN(master->hint.leader[j], last) - 1);
            *chosen = (struct branching){{DECIDE_LEADER, j, 0, limit, false},
                                         0.5,
                                         {(double)master->bound, (double)master->bound},
                                         0};
            return true;
        }
    }
    return false;
}

/* Whether the path has either side already, which the LP then breaks at a penalty. */
static bool is_decided(const struct path *path, const struct decision *decision) {
    for (; path; path = path->parent) {
        const struct decision *taken = &path->decision;
        if (taken->kind == decision->kind && taken->job == decision->job &&
            taken->duration == decision->duration && taken->limit == decision->limit)
            return true;
    }
    return false;
}

/* Near the root a good choice is worth more probes. With Clp they are too dear. */
static int probes_allowed(const struct master *master) {
    const struct lp *lp = &master->lp;
    double gap = ((double)master->incumbent->best - lp_lateness(lp)) / lp->unit;
    if (!(master->rules & RULE_STRONG_BRANCHING))
        return 0;
    return LEAST_PROBES +
           (gap > 0 && lp->method == &dense_simplex ? (int)MIN(50 * gap, MORE_PROBES) : 0);
}

/* False if there is no candidate. */
static bool choose_candidate(struct brancher *brancher, struct master *master,
                             struct branching *chosen) {
    if (brancher->candidates > 0)
        qsort(brancher->candidate, (size_t)brancher->candidates, sizeof *chosen, by_score);
    int probes = probes_allowed(master), tried = 0, in_vain = 0;
    for (int c = 0; c < brancher->candidates && tried < MAX(probes, 1) && in_vain < PROBES_IN_VAIN;
         c++) {
        struct branching *candidate = &brancher->candidate[c];
        if (is_decided(master->path, &candidate->decision))
            continue;
        if (probes > 0 && !incumbent_stopped(master->incumbent))
            probe(brancher, master, candidate);
        in_vain++;
        if (tried++ == 0 || candidate->score > chosen->score) {
            *chosen = *candidate;
            in_vain = 0;
        }
        if (MIN(chosen->estimate[0], chosen->estimate[1]) >= (double)master->incumbent->best)
            break;
    }
    return tried > 0;
}

enum verdict branch_choose(struct brancher *brancher, struct master *master,
                           struct branching *chosen) {
    struct lp *lp = &master->lp;
    if (lp->settled >= 0 && lp->target >= master->incumbent->best) {
        lp_settle(lp, lp->settled);
        return SOLVE_AGAIN;
    }
    brancher->candidates = 0;
    int counts = 0, binding = propose_all(brancher, master, &counts);
    lp->stalls = lp_lateness(lp) > lp->reached + STALL * lp->unit ? 0 : lp->stalls + 1;
    lp->reached = lp->stalls ? lp->reached : lp_lateness(lp);
    /* The binding prefixes meet the target and will rise no further: turn to the later ones. */
    if ((counts == 0 || lp->stalls >= MOST_STALLS) && binding > lp->settled &&
        binding + 1 < master->problem->jobs &&
        lp_lateness(lp) < (double)master->incumbent->best - 0.9) {
        lp_settle(lp, binding);
        return SOLVE_AGAIN;
    }
    if (choose_candidate(brancher, master, chosen))
        return BRANCH;
    return lp_is_merged(lp)                   ? TELL_COPIES_APART
           : split_any_window(master, chosen) ? BRANCH
                                              : ALL_FIXED;
}
