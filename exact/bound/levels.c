/* A bound for a plain problem in O(n log n), which sharpens Kosch's area bound (3.22).
 *
 * Add up the durations of a prefix's batches level by level: for each t = 1, 2, ..., count the
 * batches that last t or longer. Those hold all the prefix's jobs that take t or longer, so each
 * count is at least a bin-packing bound on these jobs.
 *
 * While a proof is written, the counts are not rounded up, so that one certificate covers the
 * bound. */
#include "core/sort.h"
#include "exact/engines.h"
#include "exact/proof/proof.h"
#include "exact/propagators/dual_feasible.h"

/* It tries one prefix in each of a few stretches of the jobs: fewer, the more jobs there are. */
enum { PREFIX_WORK = 20000, FEWEST_PREFIXES = 2, MOST_PREFIXES = 24 };

struct levels {
    const struct problem *problem;
    struct dffs dffs;
    int *longest_first;
    unsigned char *chosen; /* the dual feasible function that is best at each job's level */
    int64_t scale;
    struct certificate certificate;
};

/* The distance from the level at this place of the order down to the next. */
static int64_t level_depth(const struct levels *levels, int place) {
    const int64_t *duration = levels->problem->duration;
    const int *order = levels->longest_first;
    return duration[order[place]] -
           (place + 1 < levels->problem->jobs ? duration[order[place + 1]] : 0);
}

/* Chooses each level's function for a prefix, and returns the bound with whole batches. */
static int64_t choose_dffs(struct levels *levels, int prefix) {
    const struct problem *problem = levels->problem;
    const struct dffs *dffs = &levels->dffs;
    int64_t total[MAX_DFFS] = {0}, time = 0;
    bool any = false;
    for (int place = 0; place < problem->jobs; place++) {
        int job = levels->longest_first[place], best = 0;
        if (job <= prefix) {
            any = true;
            for (int m = 0; m < dffs->count; m++)
                total[m] += dff_value(dffs, m, problem->size[job]);
        }
        int64_t depth = level_depth(levels, place);
        for (int m = 1; depth && m < dffs->count; m++)
            if ((wide)total[m] * dffs->full[best] > (wide)total[best] * dffs->full[m])
                best = m;
        levels->chosen[place] = (unsigned char)best;
        time += depth * MAX(any, divide_up(total[best], dffs->full[best]));
    }
    return time - problem->due[prefix];
}

/* The same bound as a certificate (docs/proofs.md). A job's pi is its share of each level up to its
 * duration, rounded down. The shares of any batch sum to at most 1 a level, so none is worth more
 * than it lasts. */
static int64_t certify(struct levels *levels, int prefix) {
    const struct problem *problem = levels->problem;
    const struct dffs *dffs = &levels->dffs;
    int64_t depth[MAX_DFFS] = {0}, sum = 0;
    for (int place = problem->jobs - 1; place >= 0; place--) {
        int job = levels->longest_first[place];
        depth[levels->chosen[place]] += levels->scale * level_depth(levels, place);
        int64_t pi = 0;
        for (int m = 0; job <= prefix && m < dffs->count; m++)
            if (depth[m])
                pi += (int64_t)((wide)depth[m] * dff_value(dffs, m, problem->size[job]) /
                                dffs->full[m]);
        levels->certificate.pi[job] = pi;
        sum += pi;
    }
    return divide_up(sum, levels->scale) - problem->due[prefix];
}

/* The prefix in first..last with the highest plain area bound. */
static int densest_prefix(const struct problem *problem, int first, int last, double *area) {
    int best = last;
    double highest = -(double)INFINITY;
    for (int k = first; k <= last; k++) {
        *area += (double)problem->duration[k] * (double)problem->size[k];
        /* Batches waste about a tenth of the oven. */
        double lateness = 1.1 * *area / (double)problem->capacity - (double)problem->due[k];
        if (lateness >= highest) {
            highest = lateness;
            best = k;
        }
    }
    return best;
}

static void bound_prefixes(struct levels *levels) {
    const struct problem *problem = levels->problem;
    struct incumbent *incumbent = problem->incumbent;
    struct proof *proof = problem->context->proof;
    int jobs = problem->jobs;
    int stretches = MIN(jobs, MAX(FEWEST_PREFIXES, MIN(MOST_PREFIXES, PREFIX_WORK / jobs)));
    int prefix[MOST_PREFIXES];
    double area = 0;
    for (int s = 0; s < stretches; s++)
        prefix[s] =
            densest_prefix(problem, jobs * s / stretches, jobs * (s + 1) / stretches - 1, &area);

    int64_t best = incumbent->bound;
    for (int s = stretches - 1; s >= 0 && !incumbent_stopped(incumbent); s--) {
        int64_t bound = choose_dffs(levels, prefix[s]);
        if (problem->context->proving && bound > best &&
            (bound = certify(levels, prefix[s])) > best) {
            levels->certificate.lambda[prefix[s]] = levels->scale;
            proof_bound(proof, 0, &levels->certificate);
            levels->certificate.lambda[prefix[s]] = 0;
        }
        best = MAX(best, bound);
    }
    raise_bound(problem, best);
}

static bool find_bound(const struct problem *problem, struct arena *arena) {
    struct levels levels = {.problem = problem};
    TAKE(arena, levels.longest_first, problem->jobs);
    TAKE(arena, levels.chosen, problem->jobs);
    if (!certificate_take(&levels.certificate, problem->jobs, arena) ||
        !order_by(levels.longest_first, problem->duration, problem->jobs, -1))
        return false;
    dffs_choose(&levels.dffs, problem);
    levels.scale = MIN(16 * (int64_t)problem->jobs, ENDLESS / problem_span(problem));
    bound_prefixes(&levels);
    return true;
}

static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat, (void)work;
    return bound_once(state, plain_problem, find_bound);
}

const struct engine levels_engine = {.name = "start",
                                     .stage = STAGE_FIRST,
                                     .methods = ALL_METHODS,
                                     .rule = RULE_LEVELS,
                                     .proof = BOUNDS_WITH_PROOF,
                                     .supports = is_plain,
                                     .step = step};
