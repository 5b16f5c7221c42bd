#include "exact/bound/measures.h"

enum { SLICINGS = 8, THRESHOLDS = (MAX_MEASURES - SLICINGS - 1) / 2 };

int64_t measure_of(const struct measures *measures, int which, int64_t size) {
    int64_t capacity = measures->capacity, k = measures->measure[which].parameter;
    switch (measures->measure[which].family) {
    case MEASURE_TRIM: /* Martello and Toth: drop jobs under k, and fill the room they would use */
        return size > capacity - k ? capacity : size < k ? 0 : size;
    case MEASURE_SLICES: /* Fekete and Schepers: whole slices of 1 / (k + 1), each worth 1 / k */
        return size * (k + 1) % capacity == 0 ? size * k : size * (k + 1) / capacity * capacity;
    case MEASURE_UNITS: /* Carlier, Clautiaux and Moukrim: whole units of k */
        break;
    }
    if (2 * size == capacity)
        return capacity / k;
    return 2 * size < capacity ? 2 * (size / k) : 2 * (capacity / k - (capacity - size) / k);
}

static void add(struct measures *measures, enum measure_family family, int64_t parameter) {
    int which = measures->count++;
    measures->measure[which] = (struct measure){family, parameter};
    measures->full[which] = measure_of(measures, which, measures->capacity);
}

void measures_choose(struct measures *measures, const struct problem *problem) {
    int64_t capacity = measures->capacity = problem->capacity;
    measures->count = 0;
    add(measures, MEASURE_TRIM, 0);
    for (int k = 1; k <= SLICINGS && k + 1 < capacity; k++)
        add(measures, MEASURE_SLICES, k);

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
            add(measures, MEASURE_TRIM, threshold[t]);
            add(measures, MEASURE_UNITS, threshold[t]);
        }
}
