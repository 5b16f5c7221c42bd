#include "exact/sequence/nogoods.h"

enum { FIRST_SLOTS = 512, MOST_PROBES = 24 };

struct entry {
    uint32_t tag; /* the hash's high half, never 0 in a slot that is in use */
    int family;
    int64_t time, target;
    uint64_t left[];
};

static size_t entry_bytes(const struct nogoods *nogoods) {
    return sizeof(struct entry) + nogoods->words * sizeof(uint64_t);
}

static uint32_t tag_of(const struct state *state) {
    return (uint32_t)(state->hash >> 32) | 1U << 31;
}

static struct entry *slot_at(const struct nogoods *nogoods, size_t at) {
    return (struct entry *)(nogoods->table + (at & (nogoods->slots - 1)) * entry_bytes(nogoods));
}

static bool same_jobs(const struct nogoods *nogoods, const struct entry *entry,
                      const struct state *state) {
    return entry->tag == tag_of(state) &&
           memcmp(entry->left, state->left, nogoods->words * sizeof(uint64_t)) == 0;
}

void nogoods_reset(struct nogoods *nogoods, const struct setup_matrix *matrix, int jobs) {
    free(nogoods->table);
    *nogoods = (struct nogoods){
        .matrix = matrix, .words = (size_t)(jobs + 63) / 64, .most_bytes = nogoods->most_bytes};
}

bool nogoods_covers(const struct nogoods *nogoods, const struct state *state) {
    for (size_t probe = 0; nogoods->table && probe < MOST_PROBES; probe++) {
        const struct entry *entry = slot_at(nogoods, tag_of(state) + probe);
        if (!entry->tag)
            break;
        if (same_jobs(nogoods, entry, state) && entry->target >= state->target &&
            is_ahead(nogoods->matrix, (struct oven){entry->time, entry->family}, state->oven))
            return true;
    }
    return false;
}

static void grow(struct nogoods *nogoods) {
    struct nogoods old = *nogoods;
    size_t slots = MAX(2 * old.slots, FIRST_SLOTS);
    char *table = (slots + old.slots) * entry_bytes(nogoods) <= nogoods->most_bytes
                      ? calloc(slots, entry_bytes(nogoods))
                      : NULL;
    nogoods->used = 0;
    if (!table)
        return;
    nogoods->table = table;
    nogoods->slots = slots;
    for (size_t from = 0; from < old.slots; from++) {
        const struct entry *entry = slot_at(&old, from);
        size_t at = entry->tag;
        while (entry->tag && slot_at(nogoods, at)->tag)
            at++;
        if (entry->tag)
            memcpy(slot_at(nogoods, at), entry, entry_bytes(nogoods));
    }
    nogoods->used = old.used;
    free(old.table);
}

void nogoods_add(struct nogoods *nogoods, const struct state *state) {
    if (2 * nogoods->used >= nogoods->slots)
        grow(nogoods);
    if (!nogoods->table)
        return;
    struct entry *chosen = slot_at(nogoods, tag_of(state) + state->hash % MOST_PROBES);
    for (size_t probe = 0; probe < MOST_PROBES; probe++) {
        struct entry *entry = slot_at(nogoods, tag_of(state) + probe);
        if (!entry->tag ||
            (same_jobs(nogoods, entry, state) &&
             (entry->target < state->target ||
              is_ahead(nogoods->matrix, state->oven, (struct oven){entry->time, entry->family})))) {
            chosen = entry;
            break;
        }
    }
    nogoods->used += !chosen->tag;
    *chosen = (struct entry){tag_of(state), state->oven.family, state->oven.time, state->target};
    COPY(chosen->left, state->left, nogoods->words);
}
