#include "exact/cp/model.h"

#include "core/sort.h"

/* Malapert et al., constraints (5): the largest jobs, no two of which fit together, take the first
 * bins. */
static void place_large_jobs(struct model *model) {
    const int64_t *size = model->problem->size;
    const int *order = model->largest_first;
    for (int i = 0; i < model->jobs; i++) {
        if (i > 0 && size[order[i - 1]] + size[order[i]] <= model->problem->capacity)
            break;
        model_assign(model, order[i], i);
    }
}

/* Among equal sizes the longer job comes first, as it decides more. */
static bool order_jobs(struct model *model) {
    const struct problem *problem = model->problem;
    if (!order_by(model->shortest_first, problem->duration, model->jobs, 1))
        return false;
    for (int place = 0; place < model->jobs; place++) {
        int job = model->shortest_first[place];
        model->numbers[job] = problem->size[job] * model->jobs + place;
    }
    return order_by(model->largest_first, model->numbers, model->jobs, -1);
}

bool model_init(struct model *model, struct arena *arena, const struct problem *problem,
                uint64_t rules) {
    int jobs = problem->jobs;
    *model =
        (struct model){.problem = problem, .jobs = jobs, .words = (jobs + 63) / 64, .rules = rules};
    int **lists[] = {&model->largest_first, &model->shortest_first, &model->bin_of,
                     &model->free,          &model->bin_at,         &model->list};
    for (int i = 0; i < COUNT_OF(lists); i++)
        TAKE(arena, *lists[i], jobs + 1);
    int64_t **numbers[] = {&model->slack,     &model->suffix,  &model->least_load,
                           &model->most_load, &model->numbers, &model->sums};
    for (int i = 0; i < COUNT_OF(numbers); i++)
        TAKE(arena, *numbers[i], 2 * jobs + 2); /* for each bin and each job */
    TAKE(arena, model->domain, jobs * model->words);
    TAKE(arena, model->bin, jobs);
    if (arena->failed || !order_jobs(model))
        return false;
    dffs_choose(&model->dffs, problem);
    for (int j = 0; j < jobs; j++) {
        model->bin_of[j] = -1;
        model->bin[j].first = jobs;
        for (int word = 0; word < model->words; word++)
            domain_of(model, j)[word] = ~UINT64_C(0) >> MAX(0, 64 * (word + 1) - jobs);
    }
    if (rules & RULE_LARGE_JOBS)
        place_large_jobs(model);
    return !model->failed;
}

void model_release(struct model *model) {
    free(model->trail);
}

static bool record(struct model *model, struct change change) {
    if (!RESERVE(model->trail, model->trail_room, model->changes + 1)) {
        model->failed = true;
        return false;
    }
    model->trail[model->changes++] = change;
    return true;
}

void model_forbid(struct model *model, int job, int from, int end) {
    uint64_t *domain = domain_of(model, job);
    for (int word = from / 64; from < end; word++, from = 64 * word) {
        uint64_t range =
            ~UINT64_C(0) << (from % 64) & ~UINT64_C(0) >> MAX(0, 64 * (word + 1) - end);
        uint64_t lost = domain[word] & range;
        if (lost && record(model, (struct change){.job = job, .word = word, .lost = lost}))
            domain[word] ^= lost;
    }
}

void model_assign(struct model *model, int job, int at) {
    assert(model->bin_of[job] < 0 && at < model->jobs);
    struct bin *bin = &model->bin[at];
    if (!record(model, (struct change){.job = job, .word = -1, .before = *bin}))
        return;
    model->bin_of[job] = at;
    model->used = MAX(model->used, at + 1);
    bin->first = MIN(bin->first, job);
    bin->duration = MAX(bin->duration, model->problem->duration[job]);
    bin->load += model->problem->size[job];
}

void model_undo(struct model *model, size_t changes) {
    assert(changes <= model->changes);
    while (model->changes > changes) {
        const struct change *change = &model->trail[--model->changes];
        if (change->word >= 0) {
            domain_of(model, change->job)[change->word] |= change->lost;
        } else {
            model->bin[model->bin_of[change->job]] = change->before;
            model->bin_of[change->job] = -1;
        }
    }
    while (model->used > 0 && model->bin[model->used - 1].first == model->jobs)
        model->used--;
}

static void survey(struct model *model) {
    model->frees = 0;
    for (int i = 0; i < model->jobs; i++) {
        int job = model->largest_first[i];
        model->free[model->frees] = job;
        model->frees += model->bin_of[job] < 0;
        model->bin_at[i] = -1;
    }
    model->fewest = 0;
    for (int k = 0; k < model->used; k++) {
        model->bin_at[model->bin[k].first] = k;
        model->fewest += model->bin[k].first < model->jobs;
    }
    model->most = model->fewest + model->frees;
}

/* Assigns the jobs that have one bin left. The empty bins are all alike, so with the symmetry rule
 * they count as one. Returns how many it assigned, or -1 if a job has no bin. */
static int assign_forced(struct model *model) {
    int assigned = 0, used = model->used;
    bool alike = model->rules & RULE_EMPTY_BATCHES;
    for (int f = 0; f < model->frees; f++) {
        int job = model->free[f], bin = model_next(model, job, 0);
        if (bin == model->jobs)
            return -1;
        if (model->bin_of[job] >= 0 || (alike && bin >= used && model->used > used))
            continue;
        if ((alike && bin >= used) || model_next(model, job, bin + 1) == model->jobs) {
            model_assign(model, job, bin);
            assigned++;
        }
    }
    return assigned;
}

static bool cheap_rules(struct model *model) {
    survey(model);
    if (!pack_capacity(model) || !edd_lateness(model))
        return false;
    if (model->rules & RULE_AF)
        edd_assignments(model);
    return true;
}

static bool dear_rules(struct model *model) {
    uint64_t rules = model->rules;
    if (((rules & RULE_AREA) && !kosch_area(model)) ||
        ((rules & RULE_BIN_COUNT) && !pack_bin_count(model)) ||
        ((rules & RULE_PF) && !edd_bin_count(model)))
        return false;
    CLEAR(model->least_load, model->used);
    if (!(rules & RULE_KNAPSACK))
        return true;
    if (rules & RULE_SAFE_MOVE)
        kosch_safe_moves(model);
    return pack_knapsack(model);
}

bool model_propagate(struct model *model) {
    while (!model->failed) {
        int assigned = cheap_rules(model) ? assign_forced(model) : -1;
        if (assigned == 0 && model->frees > 0) {
            size_t changes = model->changes;
            assigned = dear_rules(model) ? assign_forced(model) : -1;
            for (; assigned == 0 && changes < model->changes; changes++)
                assigned = model->trail[changes].word < 0;
        }
        if (assigned <= 0)
            return assigned == 0 && !model->failed;
    }
    return false;
}
