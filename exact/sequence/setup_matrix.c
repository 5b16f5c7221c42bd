#include "exact/sequence/setup_matrix.h"

/* With too many families for cubic time, the longest setup stands in for any difference. */
static int64_t lead_of(const struct setup_matrix *matrix, int from, int other, int64_t longest) {
    if (from == other || matrix->families > CLOSED_FAMILIES)
        return from == other ? 0 : longest;
    int64_t lead = -ENDLESS;
    for (int to = 0; to < matrix->families; to++)
        lead = MAX(lead, setup_time(matrix, from, to) - setup_time(matrix, other, to));
    return lead;
}

void setup_matrix_init(struct setup_matrix *matrix, const int64_t *setup, int families,
                       struct arena *arena) {
    *matrix = (struct setup_matrix){.families = families, .setup = setup};
    if (!setup)
        return;
    TAKE(arena, matrix->shortcut, families);
    TAKE(arena, matrix->lead, (families + 1) * families);
    for (int from = 0; !arena->failed && from <= families; from++) {
        int64_t longest = 0;
        for (int to = 0; to < families; to++)
            longest = MAX(longest, setup_time(matrix, from, to));
        for (int other = 0; other < families; other++) {
            int64_t lead = matrix->lead[from * families + other] =
                lead_of(matrix, from, other, longest);
            int64_t saved = lead - setup_time(matrix, from, other);
            matrix->shortcut[other] = from == 0 ? saved : MAX(matrix->shortcut[other], saved);
        }
    }
}
