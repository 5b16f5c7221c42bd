/* The `sequenceEDD` constraint (Malapert et al., section 4). It reasons on the bins as they stand,
 * run in due-date order: adding jobs can only make them longer and earlier. */
#include "exact/cp/model.h"

/* Rule LF. Without it this is rule FF, which judges only a complete assignment. */
bool edd_lateness(struct model *model) {
    const struct problem *problem = model->problem;
    int64_t time = 0;
    for (int k = 0; k < model->jobs; k++) {
        time += model->bin_at[k] < 0 ? 0 : model->bin[model->bin_at[k]].duration;
        model->slack[k] = model->target + problem->due[k] - time;
    }
    model->suffix[model->jobs] = ENDLESS;
    for (int k = model->jobs - 1; k >= 0; k--)
        model->suffix[k] = MIN(model->suffix[k + 1], model->slack[k]);
    return model->suffix[0] >= 0 || (model->frees > 0 && !(model->rules & RULE_LF));
}

/* Rule AF in O(nm) (appendix B). A job that joins a bin lengthens the prefixes from the bin's place
 * on (B.3), and if it is due sooner it puts the whole bin into those in between (B.2). */
void edd_assignments(struct model *model) {
    const int64_t *duration = model->problem->duration;
    int64_t smallest = model->frees ? model->problem->size[model->free[model->frees - 1]] : 0;
    for (int k = 0; k < model->used; k++) {
        const struct bin *bin = &model->bin[k];
        if (bin->load + smallest > model->problem->capacity)
            continue;
        int64_t longest = bin->duration + model->suffix[bin->first], between = ENDLESS;
        for (int job = model->jobs - 1; job >= 0; job--) {
            if (job < bin->first)
                between = MIN(between, model->slack[job]);
            if (model->bin_of[job] < 0 &&
                (duration[job] > longest || MAX(duration[job], bin->duration) > between))
                model_forbid(model, job, k, k + 1);
        }
    }
    for (int f = 0; f < model->frees; f++)
        if (duration[model->free[f]] > model->suffix[model->free[f]])
            model_forbid(model, model->free[f], model->used, model->jobs);
}

/* Rules PF1 to PF3. Of t new bins, all but one for each later open job lie within a prefix, and
 * they last at least as long as its shortest open jobs. That caps t. */
bool edd_bin_count(struct model *model) {
    int *is_open = model->list, open = 0, filled = 0;
    for (int k = 0; k < model->used; k++)
        filled += model->bin[k].first < model->jobs;
    /* Without the symmetry rule there may be empty bins among the used ones. */
    int first_empty = filled < model->used ? 0 : model->used;
    for (int job = 0; job < model->jobs; job++)
        open += is_open[job] =
            model->bin_of[job] < 0 && model_next(model, job, first_empty) < model->jobs;
    int64_t *shortest = model->sums; /* the paper's function Pi */
    shortest[0] = 0;
    for (int place = 0, count = 0; count < open; place++)
        if (is_open[model->shortest_first[place]]) {
            shortest[count + 1] =
                shortest[count] + model->problem->duration[model->shortest_first[place]];
            count++;
        }
    int most = open;
    for (int k = model->jobs - 1, later = 0; k >= 0 && later < most; later += is_open[k--])
        while (later < most && shortest[most - later] > model->slack[k])
            most--;
    model->most = filled + most;
    if (filled == model->used && (model->rules & RULE_EMPTY_BATCHES || most == 0))
        for (int f = 0; f < model->frees; f++)
            model_forbid(model, model->free[f], model->most, model->jobs);
    return model->fewest <= model->most;
}
