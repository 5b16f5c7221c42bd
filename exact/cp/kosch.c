/* Rules from Kosch's thesis (2013), carried over to a partial assignment. */
#include "exact/cp/model.h"

#include <math.h>

/* The area bound (3.22), level by level. At a level, the bins of the prefix that reach it are
 * there already. The free jobs that reach it fill those bins' room, and the rest need more. */
static bool prefix_fits(struct model *model, int prefix) {
    const struct problem *problem = model->problem;
    int64_t capacity = problem->capacity, time = 0, room = 0;
    int64_t *counted = model->numbers, *reach = model->most_load;
    int bins = 0;
    CLEAR(counted, model->used);
    CLEAR(reach, model->used);
    for (int f = 0; f < model->frees; f++)
        FOR_BINS (k, model, model->free[f], 0, model->free[f] <= prefix ? model->used : 0)
            reach[k] += problem->size[model->free[f]];
    for (int place = model->jobs - 1; place >= 0; place--) {
        int job = model->shortest_first[place], k = model->bin_of[job];
        if (k < 0 && job <= prefix) {
            room -= problem->size[job];
        } else if (k >= 0 && model->bin[k].first <= prefix && !counted[k]) {
            counted[k] = 1;
            bins++;
            room += MIN(capacity - model->bin[k].load, reach[k]);
        }
        int64_t below = place > 0 ? problem->duration[model->shortest_first[place - 1]] : 0;
        int64_t more = room >= 0 ? 0 : room >= -capacity ? 1 : divide_up(-room, capacity);
        time += (bins + more) * (problem->duration[job] - below);
    }
    return time - problem->due[prefix] <= model->target;
}

/* Only the prefix that looks tightest is tested. Bins have room for about half of the free area. */
bool kosch_area(struct model *model) {
    int tightest = model->jobs - 1;
    double least = INFINITY, area = 0;
    for (int k = 0; k < model->jobs; k++) {
        if (model->bin_of[k] < 0)
            area += (double)model->problem->duration[k] * (double)model->problem->size[k];
        double slack = (double)model->slack[k] - .5 * area / (double)model->problem->capacity;
        if (slack <= least) {
            least = slack;
            tightest = k;
        }
    }
    return prefix_fits(model, tightest);
}

/* The safe move (3.45): a job that fits into an earlier batch without lengthening it may as well be
 * there, so some best schedule leaves no such room. That gives each bin a least load. It holds only
 * against a bin that is sure to stay later, whatever joins it. */
void kosch_safe_moves(struct model *model) {
    const struct problem *problem = model->problem;
    int *earliest = model->list;
    for (int k = 0; k < model->used; k++)
        earliest[k] = model->bin[k].first;
    for (int f = 0; f < model->frees; f++)
        FOR_BINS (k, model, model->free[f], 0, model->used)
            earliest[k] = MIN(earliest[k], model->free[f]);
    for (int k = 0; k < model->used; k++) {
        const struct bin *bin = &model->bin[k];
        for (int i = model->jobs - 1; i >= 0; i--) {
            int job = model->largest_first[i];
            if (bin->load + problem->size[job] > problem->capacity)
                break;
            if (model->bin_of[job] >= 0 && earliest[model->bin_of[job]] > bin->first &&
                problem->duration[job] <= bin->duration) {
                model->least_load[k] = problem->capacity - problem->size[job] + 1;
                break;
            }
        }
    }
}
