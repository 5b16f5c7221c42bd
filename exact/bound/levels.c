#include "exact/bound/levels.h"

#include "core/sort.h"
#include "exact/propagators/dual_feasible.h"

enum { PREFIX_WORK = 20000, FEWEST_PREFIXES = 2, MOST_PREFIXES = 24 };

struct levels {
    const struct problem *problem;
    struct dffs dffs;
    int *longest_first;
    unsigned char *chosen; /* the measure that is best at each job's level */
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

/* Chooses each level's measure for a prefix, and returns the bound with whole batches. */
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

/* A job's pi is its share of each level below its duration, rounded down. The shares of a batch
 * sum to at most 1 a level, so no leader has any gain. */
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

static void bound_prefixes(struct levels *levels, struct incumbent *incumbent,
                           struct proof *proof) {
    const struct problem *problem = levels->problem;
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
        if (proof->sink && bound > best && (bound = certify(levels, prefix[s])) > best) {
            levels->certificate.lambda[prefix[s]] = levels->scale;
            proof_bound(proof, 0, &levels->certificate);
            levels->certificate.lambda[prefix[s]] = 0;
        }
        best = MAX(best, bound);
    }
    incumbent_raise(incumbent, best, ENGINE_START);
}

static bool take_certificate(struct certificate *certificate, struct arena *arena, int jobs) {
    TAKE(arena, certificate->pi, jobs);
    TAKE(arena, certificate->lambda, jobs);
    return !arena->failed;
}

bool levels_bound(struct incumbent *incumbent, struct proof *proof) {
    const struct problem *problem = incumbent->problem;
    if (incumbent_stopped(incumbent))
        return true;
    struct arena arena = {0};
    struct levels levels = {.problem = problem};
    TAKE(&arena, levels.longest_first, problem->jobs);
    TAKE(&arena, levels.chosen, problem->jobs);
    bool ok = take_certificate(&levels.certificate, &arena, problem->jobs) &&
              order_by(levels.longest_first, problem->duration, problem->jobs, -1);
    if (ok) {
        dffs_choose(&levels.dffs, problem);
        levels.scale = MIN(16 * (int64_t)problem->jobs, ENDLESS / problem_span(problem));
        bound_prefixes(&levels, incumbent, proof);
    }
    arena_free(&arena);
    return ok;
}

bool longest_job_bound(struct incumbent *incumbent, struct proof *proof) {
    const struct problem *problem = incumbent->problem;
    int worst = 0;
    for (int j = 1; j < problem->jobs; j++)
        if (problem->duration[j] - problem->due[j] > problem->duration[worst] - problem->due[worst])
            worst = j;
    struct arena arena = {0};
    struct certificate certificate = {0};
    bool ok = take_certificate(&certificate, &arena, problem->jobs);
    if (ok) {
        certificate.pi[worst] = problem->duration[worst];
        certificate.lambda[worst] = 1;
        proof_bound(proof, 0, &certificate);
        incumbent_raise(incumbent, problem->duration[worst] - problem->due[worst], ENGINE_START);
    }
    arena_free(&arena);
    return ok;
}
