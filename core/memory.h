/* Allocation with one owner and one clean-up path. */
#ifndef KILN_CORE_MEMORY_H
#define KILN_CORE_MEMORY_H

#include "core/base.h"

#include <stdlib.h>
#include <string.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

/* Blocks that are freed together. A failure sticks, so a run of allocations needs one check. */
struct arena {
    void *last;
    bool failed;
};

/* Zeroed memory on a cache-line boundary, or NULL. */
static inline void *arena_take(struct arena *arena, size_t count, size_t size) {
    const size_t line = 64;
    char *block = NULL;
    if (!arena->failed && count <= (SIZE_MAX - 2 * line) / size)
        block = calloc(1, count * size + line + sizeof(void *));
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    memcpy(block, &arena->last, sizeof(void *));
    arena->last = block;
    char *start = block + sizeof(void *);
    size_t padding = (line - (uintptr_t)start % line) % line;
#ifdef __SANITIZE_ADDRESS__ /* which would not see an overrun into the spare bytes */
    ASAN_POISON_MEMORY_REGION(start + padding + count * size, line - padding);
#endif
    return start + padding;
}

#define TAKE(arena, pointer, count)                                                                \
    ((pointer) = arena_take(arena, (size_t)(count), sizeof *(pointer)))

static inline void arena_free(struct arena *arena) {
    void *block = arena->last;
    *arena = (struct arena){0};
    while (block) {
        void *previous;
        memcpy(&previous, block, sizeof previous);
        free(block);
        block = previous;
    }
}

/* Makes room for `wanted` items in the array that `array` points to. It is intact on failure. */
static inline bool reserve(void *array, size_t *room, size_t wanted, size_t size) {
    if (wanted <= *room)
        return true;
    size_t grown = MAX(wanted, 2 * *room + 16);
    void *items;
    memcpy(&items, array, sizeof items);
    items = grown <= SIZE_MAX / size ? realloc(items, grown * size) : NULL;
    if (!items)
        return false;
    memcpy(array, &items, sizeof items);
    *room = grown;
    return true;
}

#define RESERVE(array, room, wanted) reserve(&(array), &(room), (size_t)(wanted), sizeof *(array))
#define COPY(to, from, count) memcpy(to, from, (size_t)(count) * sizeof *(to))
#define CLEAR(array, count) memset(array, 0, (size_t)(count) * sizeof *(array))

#endif
