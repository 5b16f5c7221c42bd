/* sequenceEDD on job-leader pairs (Malapert et al., rules LF and AF). It leaves no step that the
 * verifier could check, so it is off while a proof is written. */
#include "exact/price/master.h"

static bool may_pair(const struct master *master, const int64_t *longest, int job, int leader) {
    const struct problem *problem = master->problem;
    return master->windows.last[leader] == leader &&
           (job == leader || problem->size[job] + problem->size[leader] <= problem->capacity) &&
           MAX(problem->duration[job], problem->duration[leader]) <= longest[leader];
}

bool filter_windows(struct master *master) {
    const struct problem *problem = master->problem;
    int *first = master->windows.first, *last = master->windows.last, *fixed = master->jobs;
    int64_t *longest = master->times, target = master->incumbent->best - 1, worst = -ENDLESS;
    for (int j = 0; j < problem->jobs; j++)
        fixed[j] = first[j] == last[j] ? first[j] : -1;
    if (schedule_profile(problem, fixed, longest) > target)
        return false;
    /* A batch may last as long as it does now, plus the least slack of any prefix that it is in. */
    for (int k = problem->jobs - 1; k >= 0; k--) {
        int64_t start = k > 0 ? longest[k - 1] + problem->due[k - 1] : 0;
        worst = MAX(worst, longest[k]);
        longest[k] = longest[k] + problem->due[k] - start + target - worst;
    }
    for (int j = 0; j < problem->jobs; j++) {
        while (first[j] <= last[j] && !may_pair(master, longest, j, first[j]))
            first[j]++;
        while (first[j] <= last[j] && !may_pair(master, longest, j, last[j]))
            last[j]--;
        if (first[j] > last[j])
            return false;
    }
    return true;
}
