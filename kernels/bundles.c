#include "kernels/bundles.h"

_Static_assert(BUNDLE_BANDS *BUNDLE_BANDS <= MOST_BUNDLES, "a bundle for each pair of bands");

void bundles_init(struct bundles *bundles, int jobs, struct arena *arena) {
    TAKE(arena, bundles->next, jobs);
    TAKE(arena, bundles->size, jobs);
    TAKE(arena, bundles->duration, jobs);
    TAKE(arena, bundles->scratch, jobs);
    TAKE(arena, bundles->band, jobs);
}

/* A batch gains only by losing its longest jobs, or its most urgent. So the first bands are narrow.
 */
static int band_of(int place, int count, double skew) {
    return (int)(BUNDLE_BANDS * pow((double)place / count, skew));
}

int bundle_batch(struct bundles *bundles, const struct problem *problem, const int *next,
                 int leader, uint64_t *random, int *first) {
    int jobs = 0, count = 0, head[MOST_BUNDLES];
    for (int job = leader; job >= 0; job = next[job])
        bundles->scratch[jobs++] = (struct keyed){-problem->duration[job], job};
    bool singly = jobs <= MOST_BUNDLES;
    double due_skew = 0;
    if (!singly) {
        double duration_skew = 0.3 + 0.7 * random_unit(random);
        due_skew = 0.3 + 0.7 * random_unit(random);
        keyed_sort(bundles->scratch, jobs);
        for (int place = 0; place < jobs; place++)
            bundles->band[bundles->scratch[place].index] = band_of(place, jobs, duration_skew);
    }
    memset(head, -1, sizeof head);
    for (int job = leader, place = 0; job >= 0; job = next[job], place++) {
        int *bundle =
            &head[singly ? place
                         : BUNDLE_BANDS * bundles->band[job] + band_of(place, jobs, due_skew)];
        bundles->next[job] = -1;
        if (*bundle < 0) {
            first[count++] = *bundle = job;
            bundles->size[job] = bundles->duration[job] = 0;
        } else {
            bundles->next[job] = bundles->next[*bundle];
            bundles->next[*bundle] = job;
        }
        bundles->size[*bundle] += problem->size[job];
        bundles->duration[*bundle] = MAX(bundles->duration[*bundle], problem->duration[job]);
    }
    return count;
}
