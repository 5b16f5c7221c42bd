#include "exact/propagators/dual_feasible.h"

enum { SLICINGS = 8, THRESHOLDS = (MAX_DFFS - SLICINGS - 1) / 2 };

int64_t dff_value(const struct dffs *dffs, int which, int64_t size) {
    assert(size >= 0 && size <= dffs->capacity);
    int64_t capacity = dffs->capacity, k = dffs->dff[which].parameter;
    switch (dffs->dff[which].family) {
    case DFF_TRIM: /* Martello and Toth: drop jobs under k, and fill the room they would use */
        return size > capacity - k ? capacity : size < k ? 0 : size;
    case DFF_SLICES: /* Fekete and Schepers: whole slices of 1 / (k + 1), each worth 1 / k */
        return size * (k + 1) % capacity == 0 ? size * k : size * (k + 1) / capacity * capacity;
    case DFF_UNITS: /* Carlier, Clautiaux and Moukrim: whole units of k */
        break;
    }
    if (2 * size == capacity)
        return capacity / k;
    return 2 * size < capacity ? 2 * (size / k) : 2 * (capacity / k - (capacity - size) / k);
}

static void add(struct dffs *dffs, enum dff_family family, int64_t parameter) {
    int which = dffs->count++;
    dffs->dff[which] = (struct dff){family, parameter};
    dffs->full[which] = dff_value(dffs, which, dffs->capacity);
    assert(which < MAX_DFFS && dffs->full[which] > 0);
}

void dffs_choose(struct dffs *dffs, const struct problem *problem) {
    int64_t capacity = dffs->capacity = problem->capacity;
    dffs->count = 0;
    add(dffs, DFF_TRIM, 0);
    for (int k = 1; k <= SLICINGS && k + 1 < capacity; k++)
        add(dffs, DFF_SLICES, k);

    /* A threshold is best at a job's size. Take the smallest in each band of the lower half. */
    int64_t threshold[THRESHOLDS] = {0};
    for (int j = 0; j < problem->jobs; j++) {
        int64_t size = problem->size[j];
        if (size < 2 || 2 * size > capacity)
            continue;
        int64_t *band = &threshold[(size - 1) * THRESHOLDS / (capacity / 2)];
        *band = *band ? MIN(*band, size) : size;
    }
    for (int t = 0; t < THRESHOLDS; t++)
        if (threshold[t]) {
            add(dffs, DFF_TRIM, threshold[t]);
            add(dffs, DFF_UNITS, threshold[t]);
        }
}
