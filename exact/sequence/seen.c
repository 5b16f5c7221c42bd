#include "exact/sequence/seen.h"

enum { FIRST_SLOTS = 512, MOST_PROBES = 24 };

struct entry {
    uint32_t tag; /* the hash's high half, never 0 in a slot that is in use */
    int family;
    int64_t time, target;
    uint64_t left[];
};

static size_t entry_bytes(const struct seen *seen) {
    return sizeof(struct entry) + seen->words * sizeof(uint64_t);
}

static uint32_t tag_of(const struct state *state) {
    return (uint32_t)(state->hash >> 32) | 1U << 31;
}

static struct entry *slot_at(const struct seen *seen, size_t at) {
    return (struct entry *)(seen->table + (at & (seen->slots - 1)) * entry_bytes(seen));
}

static bool same_jobs(const struct seen *seen, const struct entry *entry,
                      const struct state *state) {
    return entry->tag == tag_of(state) &&
           memcmp(entry->left, state->left, seen->words * sizeof(uint64_t)) == 0;
}

void seen_reset(struct seen *seen, const struct changes *changes, int jobs) {
    free(seen->table);
    *seen = (struct seen){
        .changes = changes, .words = (size_t)(jobs + 63) / 64, .most_bytes = seen->most_bytes};
}

bool seen_covers(const struct seen *seen, const struct state *state) {
    for (size_t probe = 0; seen->table && probe < MOST_PROBES; probe++) {
        const struct entry *entry = slot_at(seen, tag_of(state) + probe);
        if (!entry->tag)
            break;
        if (same_jobs(seen, entry, state) && entry->target >= state->target &&
            is_ahead(seen->changes, (struct oven){entry->time, entry->family}, state->oven))
            return true;
    }
    return false;
}

static void grow(struct seen *seen) {
    struct seen old = *seen;
    size_t slots = MAX(2 * old.slots, FIRST_SLOTS);
    char *table = (slots + old.slots) * entry_bytes(seen) <= seen->most_bytes
                      ? calloc(slots, entry_bytes(seen))
                      : NULL;
    seen->used = 0;
    if (!table)
        return;
    seen->table = table;
    seen->slots = slots;
    for (size_t from = 0; from < old.slots; from++) {
        const struct entry *entry = slot_at(&old, from);
        size_t at = entry->tag;
        while (entry->tag && slot_at(seen, at)->tag)
            at++;
        if (entry->tag)
            memcpy(slot_at(seen, at), entry, entry_bytes(seen));
    }
    seen->used = old.used;
    free(old.table);
}

void seen_add(struct seen *seen, const struct state *state) {
    if (2 * seen->used >= seen->slots)
        grow(seen);
    if (!seen->table)
        return;
    struct entry *chosen = slot_at(seen, tag_of(state) + state->hash % MOST_PROBES);
    for (size_t probe = 0; probe < MOST_PROBES; probe++) {
        struct entry *entry = slot_at(seen, tag_of(state) + probe);
        if (!entry->tag ||
            (same_jobs(seen, entry, state) &&
             (entry->target < state->target ||
              is_ahead(seen->changes, state->oven, (struct oven){entry->time, entry->family})))) {
            chosen = entry;
            break;
        }
    }
    seen->used += !chosen->tag;
    *chosen = (struct entry){tag_of(state), state->oven.family, state->oven.time, state->target};
    COPY(chosen->left, state->left, seen->words);
}
