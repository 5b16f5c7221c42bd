#include "exact/sequence/changes.h"

/* With too many families for cubic time, the longest setup stands in for any difference. */
static int64_t lead_of(const struct changes *changes, int from, int other, int64_t longest) {
    if (from == other || changes->families > CLOSED_FAMILIES)
        return from == other ? 0 : longest;
    int64_t lead = -ENDLESS;
    for (int to = 0; to < changes->families; to++)
        lead = MAX(lead, change_time(changes, from, to) - change_time(changes, other, to));
    return lead;
}

void changes_init(struct changes *changes, const int64_t *setup, int families,
                  struct arena *arena) {
    *changes = (struct changes){.families = families, .setup = setup};
    if (!setup)
        return;
    TAKE(arena, changes->shortcut, families);
    TAKE(arena, changes->lead, (families + 1) * families);
    for (int from = 0; !arena->failed && from <= families; from++) {
        int64_t longest = 0;
        for (int to = 0; to < families; to++)
            longest = MAX(longest, change_time(changes, from, to));
        for (int other = 0; other < families; other++) {
            int64_t lead = changes->lead[from * families + other] =
                lead_of(changes, from, other, longest);
            int64_t saved = lead - change_time(changes, from, other);
            changes->shortcut[other] = from == 0 ? saved : MAX(changes->shortcut[other], saved);
        }
    }
}
