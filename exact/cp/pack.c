/* The `pack` constraint (Shaw 2004; Malapert et al., appendix A). */
#include "exact/cp/model.h"

bool pack_capacity(struct model *model) {
    const struct problem *problem = model->problem;
    for (int k = 0; k < model->used; k++)
        if (model->bin[k].load > problem->capacity)
            return false;
    for (int f = 0; f < model->frees; f++) {
        int job = model->free[f];
        FOR_BINS (k, model, job, 0, model->used)
            if (model->bin[k].load + problem->size[job] > problem->capacity)
                model_forbid(model, job, k, k + 1);
    }
    return true;
}

/* Each bin's load counts as one item, beside the free jobs. A bin that no job can join is full. */
bool pack_bin_count(struct model *model) {
    const struct problem *problem = model->problem;
    const struct dffs *dffs = &model->dffs;
    int64_t *size = model->numbers, *copies = model->sums;
    int kinds = 0, full = 0;
    for (int word = 0; 64 * word < model->used; word++) {
        uint64_t open = 0;
        for (int f = 0; f < model->frees; f++)
            open |= domain_of(model, model->free[f])[word];
        for (int k = 64 * word; k < MIN(model->used, 64 * word + 64); k++) {
            if (open >> (k % 64) & 1)
                size[kinds] = model->bin[k].load, copies[kinds++] = 1;
            else
                full += model->bin[k].first < model->jobs;
        }
    }
    for (int f = 0; f < model->frees; f++) {
        if (f > 0 && size[kinds - 1] == problem->size[model->free[f]])
            copies[kinds - 1]++;
        else
            size[kinds] = problem->size[model->free[f]], copies[kinds++] = 1;
    }
    for (int m = 0; m < dffs->count; m++) {
        if (dffs->dff[m].family != DFF_TRIM)
            continue; /* the others take divisions, and cost more than they prune */
        int64_t total = 0;
        for (int kind = 0; kind < kinds; kind++)
            total += copies[kind] * dff_value(dffs, m, size[kind]);
        model->fewest = MAX(model->fewest, full + (int)divide_up(total, dffs->full[m]));
    }
    return model->fewest <= model->most;
}

/* Sizes in falling order, with their running sums, less at most one of them. */
struct candidates {
    const int64_t *sum;
    int count, without;
};

static int64_t largest_sum(const struct candidates *items, int count) {
    const int64_t *sum = items->sum;
    return count <= items->without
               ? sum[count]
               : sum[count + 1] - (sum[items->without + 1] - sum[items->without]);
}

/* Shaw's NoSum, by counts: the sums of k items lie between the k smallest and the k largest. True
 * if low..high falls in a gap between those ranges; *below is then the largest sum under it. */
static bool no_sum(const struct candidates *items, int64_t low, int64_t high, int64_t *below) {
    int count = items->count - (items->without < items->count), k = 0;
    int64_t total = largest_sum(items, count);
    while (k <= count && largest_sum(items, k) < low)
        k++;
    *below = k > 0 ? largest_sum(items, k - 1) : -1;
    return k > count || total - largest_sum(items, count - k) > high;
}

static struct candidates gather(struct model *model, int bin) {
    int count = 0;
    model->sums[0] = 0;
    for (int f = 0; f < model->frees; f++) {
        int job = model->list[count] = model->free[f];
        model->sums[count + 1] = model->sums[count] + model->problem->size[job];
        count += model->bin_of[job] < 0 && model_allows(model, job, bin);
    }
    return (struct candidates){model->sums, count, count};
}

/* Drops the jobs that no packing of a bin holds, and assigns one that all of them hold. */
static bool filter_bin(struct model *model, int bin, int64_t low, int64_t high) {
    struct candidates items = gather(model, bin);
    int64_t below;
    if (no_sum(&items, low, high, &below))
        return false;
    for (items.without = 0; items.without < items.count; items.without++) {
        int job = model->list[items.without];
        int64_t size = model->problem->size[job];
        if (no_sum(&items, low - size, high - size, &below)) {
            model_forbid(model, job, bin, bin + 1);
        } else if (no_sum(&items, low, high, &below)) {
            model_assign(model, job, bin);
            break;
        }
    }
    return true;
}

/* The loads sum to the sizes, so what the other bins cannot take is a bin's least load. */
bool pack_knapsack(struct model *model) {
    int64_t capacity = model->problem->capacity, spare = 0, needed = 0, unplaced = 0;
    int used = model->used, filled = 0;
    for (int f = 0; f < model->frees; f++)
        unplaced += model->problem->size[model->free[f]];
    for (int k = 0; k < used; k++) {
        int64_t room = capacity - model->bin[k].load, below;
        struct candidates items = {model->sums, 0, 0};
        if (room > 0)
            items = gather(model, k);
        model->sums[0] = 0;
        spare += model->most_load[k] = no_sum(&items, room, room, &below) ? below : room;
        needed += model->least_load[k] = MAX(model->least_load[k] - model->bin[k].load, 0);
        filled += model->bin[k].first < model->jobs;
    }
    spare += (model->most - filled) * capacity - unplaced;
    if (spare < 0 || needed > unplaced)
        return false;
    for (int k = 0; k < used; k++) {
        int64_t low = MAX(model->least_load[k], model->most_load[k] - spare);
        int64_t high = MIN(model->most_load[k], model->least_load[k] + unplaced - needed);
        if (low > high || (low > 0 && !filter_bin(model, k, low, high)))
            return false;
    }
    return true;
}
