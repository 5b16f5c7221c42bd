#include "host/model/names.h"

#include "host/model/fold.h"
#include "host/model/text.h"

#include <stdio.h>

enum { KEY_BYTES = 2 * MAX_ID_BYTES };

/* What is compared of a name. */
static const char *key_of(const struct names *names, const char *name, char key[KEY_BYTES]) {
    return names->loose && fold_name(key, KEY_BYTES, name) ? key : name;
}

/* The slot that holds this name, or the empty one where it would go. The table's address is the
 * seed: no file can be made to fill one chain of a table whose seed it cannot know. */
static int *slot_of(const struct names *names, const char *name) {
    uint64_t hash = (uintptr_t)names->slot;
    char room[KEY_BYTES], other[KEY_BYTES];
    const char *key = key_of(names, name, room);
    for (const char *byte = key; *byte; byte++) {
        hash = (hash ^ (unsigned char)*byte) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 29;
    }
    for (;; hash++) {
        int *slot = &names->slot[hash & (names->slots - 1)];
        if (!*slot || strcmp(name_of(names, *slot - 1), name) == 0 ||
            (names->loose && strcmp(key_of(names, name_of(names, *slot - 1), other), key) == 0))
            return slot;
    }
}

int names_find(const struct names *names, const char *name) {
    return names->slots ? *slot_of(names, name) - 1 : -1;
}

static bool make_room(struct names *names, size_t bytes) {
    if (!RESERVE(names->start, names->start_room, names->count + 1) ||
        !RESERVE(names->text, names->text_room, names->bytes + bytes))
        return false;
    if (2 * (size_t)names->count < names->slots)
        return true;
    size_t slots = MAX(4 * names->slots, 256);
    int *slot = calloc(slots, sizeof *slot);
    if (!slot)
        return false;
    free(names->slot);
    names->slot = slot;
    names->slots = slots;
    for (int n = 0; n < names->count; n++)
        *slot_of(names, name_of(names, n)) = n + 1;
    return true;
}

kiln_code names_admit(struct names *names, const char *what, const char *name) {
    size_t length = strlen(name);
    if (length == 0)
        return BAD_INPUT("a %s has an empty name", what);
    if (length > MAX_ID_BYTES)
        return BAD_INPUT("a %s's name is over %d bytes long, which is the limit", what,
                         MAX_ID_BYTES);
    if (text_valid(name, length) < length)
        return BAD_INPUT("the name \"%.60s\" is not UTF-8", name);
    int same = names_find(names, name);
    if (same >= 0 && strcmp(name_of(names, same), name) != 0)
        return BAD_INPUT("the %ss \"%.60s\" and \"%.60s\" differ only in case or blanks: rename "
                         "one, or give --exact-names",
                         what, name_of(names, same), name);
    if (same >= 0)
        return BAD_INPUT("two %ss are named \"%.60s\": give each a name of its own", what, name);
    return make_room(names, length + 1) ? KILN_OK : OUT_OF_MEMORY();
}

int names_add(struct names *names, const char *name) {
    size_t bytes = strlen(name) + 1;
    *slot_of(names, name) = names->count + 1;
    memcpy(names->text + names->bytes, name, bytes);
    names->start[names->count] = names->bytes;
    names->bytes += bytes;
    return names->count++;
}

kiln_code names_intern(struct names *names, const char *what, const char *name, int *number) {
    if ((*number = names_find(names, name)) >= 0) {
        if (names->loose && !*names->respelling && strcmp(name_of(names, *number), name) != 0) {
            snprintf(names->respelling, sizeof names->respelling, "%s", name);
            names->respelt = *number;
        }
        return KILN_OK;
    }
    TRY(names_admit(names, what, name));
    *number = names_add(names, name);
    return KILN_OK;
}

void names_free(struct names *names) {
    free(names->text);
    free(names->start);
    free(names->slot);
}
