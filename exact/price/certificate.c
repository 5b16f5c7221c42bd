/* Makes a node's certificates, and writes them to the proof. */
#include "exact/price/master.h"

static int by_duration(const void *left, const void *right) {
    const struct count_dual *a = left, *b = right;
    return COMPARE(a->decision.duration, b->decision.duration);
}

/* The factor that turns the duals into whole numbers. It is so large that rounding loses next to
 * nothing, unless a sum in the verifier's test would then overflow. No gain exceeds the sum of all
 * pi and mu, which bounds those sums. */
static double choose_scale(const struct master *master) {
    const struct lp *lp = &master->lp;
    double profits = 0, lambdas = 1;
    for (int r = 0; r < lp->rows; r++)
        *(lp->row[r].kind == ROW_TIME ? &lambdas : &profits) +=
            fabs(lp->row[r].dual) * (r < lp->kinds->count ? copies_of(lp->kinds, r) : 1);
    double largest = 2 * (master->problem->jobs + 2) * (profits * lp->unit + lp->rows) +
                     2 * lambdas * (double)problem_span(master->problem);
    double scale = MIN(4096 * lp->unit * master->problem->jobs, 0x1p59 / largest);
    return isfinite(largest) ? floor(scale) : 0;
}

bool certificate_from_duals(struct master *master) {
    const struct lp *lp = &master->lp;
    struct certificate *certificate = &master->certificate;
    int jobs = master->problem->jobs;
    double scale = master->scale = choose_scale(master);
    if (!RESERVE(certificate->count, master->count_room, lp->rows - lp->kinds->count + 1))
        master->failed = true;
    if (master->failed || scale < 1)
        return false;
    CLEAR(certificate->lambda, jobs);
    certificate->lambda[jobs - 1] = llrint(scale * LP_MAKESPAN_WEIGHT);
    certificate->counts = 0;
    for (int r = 0; r < lp->rows; r++) {
        const struct row *row = &lp->row[r];
        if (row->kind == ROW_TIME) {
            certificate->lambda[row->decision.job] += llrint(scale * MAX(-row->dual, 0));
            continue;
        }
        int64_t profit = llrint(scale * lp->unit * row->dual);
        if (row->kind == ROW_COVER)
            for (int j = row->decision.job; j >= 0; j = lp->kinds->next[j])
                certificate->pi[j] = profit;
        else if (row->decision.above ? profit > 0 : profit < 0)
            certificate->count[certificate->counts++] =
                (struct count_dual){row->node, row->decision, profit};
    }
    qsort(certificate->count, (size_t)certificate->counts, sizeof *certificate->count, by_duration);
    return true;
}

void certificate_keep(struct master *master, int64_t bound) {
    const struct certificate *latest = &master->certificate;
    struct certificate *best = &master->best;
    if (bound <= master->best_bound)
        return;
    if (!RESERVE(best->count, master->best_count_room, latest->counts + 1)) {
        master->failed = true;
        return;
    }
    COPY(best->pi, latest->pi, master->problem->jobs);
    COPY(best->lambda, latest->lambda, master->problem->jobs);
    best->counts = latest->counts;
    for (int r = 0; r < latest->counts; r++)
        best->count[r] = latest->count[r];
    master->best_bound = bound;
}

void certificate_commit(struct master *master) {
    if (master->best_bound <= master->bound)
        return;
    proof_bound(master->proof, path_node(master->path), &master->best);
    master->bound = master->best_bound;
    master->on_bound(master->context);
}

/* A leader whose fixed jobs make no batch, or -1. */
static int broken_batch(const struct master *master) {
    const int *leader = master->windows.last;
    CLEAR(master->times, master->problem->jobs);
    for (int j = 0; j < master->problem->jobs; j++)
        if (leader[leader[j]] != leader[j] ||
            (master->times[leader[j]] += master->problem->size[j]) > master->problem->capacity)
            return leader[j];
    return -1;
}

/* Proves the L_max of the one schedule that the windows leave. The latest prefix gets lambda = 1,
 * and the longest job of each of its batches gets its duration as pi. No batch then has a gain. */
static void certify_schedule(struct master *master) {
    const struct problem *problem = master->problem;
    const int *leader = master->windows.last;
    int64_t lmax = schedule_profile(problem, leader, master->times);
    int latest = 0, *longest = master->jobs;
    while (master->times[latest] < lmax)
        latest++;
    master->certificate.lambda[latest] = 1;
    for (int j = 0; j < problem->jobs; j++)
        if (leader[j] == j || problem->duration[j] > problem->duration[longest[leader[j]]])
            longest[leader[j]] = j;
    for (int i = 0; i <= latest; i++)
        if (leader[i] == i)
            master->certificate.pi[longest[i]] = problem->duration[longest[i]];
    offer_leaders(problem, leader);
}

void certificate_for_fixed(struct master *master) {
    struct certificate *certificate = &master->certificate;
    int jobs = master->problem->jobs, broken = broken_batch(master);
    CLEAR(certificate->pi, jobs);
    CLEAR(certificate->lambda, jobs);
    certificate->counts = 0;
    if (broken < 0)
        certify_schedule(master);
    else /* No batch of that leader holds all the jobs that it must. */
        for (int j = 0; j < jobs; j++)
            certificate->pi[j] = master->windows.last[j] == broken;
    int64_t bound, gains;
    if (pricing_run(&master->pricing, certificate, &master->windows, &bound, &gains))
        certificate_keep(master, bound);
    certificate_commit(master);
}
