/* A preloaded allocator that fails on demand: the STARVE_AT-th allocation of a program, or all from
 * the STARVE_FROM-th on. It counts from main, and writes the count to the file STARVE_COUNT. */
#include <dlfcn.h>
#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// NOLINTBEGIN(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);

static atomic_long made;
static long fail_at, fail_from;
static bool counting;

static bool starved(void) {
    long number = counting ? ++made : -1;
    bool fails = number == fail_at || (fail_from && number >= fail_from);
    errno = fails ? ENOMEM : errno;
    return fails;
}

#pragma GCC visibility push(default)
void *malloc(size_t size) {
    return starved() ? NULL : __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    return starved() ? NULL : __libc_calloc(count, size);
}

void *realloc(void *block, size_t size) {
    return starved() ? NULL : __libc_realloc(block, size);
}

typedef int entry(int, char **, char **);
static entry *real_main;

static int counted_main(int argc, char **argv, char **environment) {
    const char *at = getenv("STARVE_AT"), *from = getenv("STARVE_FROM");
    fail_at = at ? strtol(at, NULL, 10) : 0;
    fail_from = from ? strtol(from, NULL, 10) : 0;
    counting = strcmp(argv[0], "kiln") == 0;
    int code = real_main(argc, argv, environment);
    counting = false;
    FILE *file = getenv("STARVE_COUNT") ? fopen(getenv("STARVE_COUNT"), "w") : NULL;
    if (file) {
        fprintf(file, "%ld\n", (long)made);
        fclose(file);
    }
    return code;
}

int __libc_start_main(entry *main, int argc, char **argv, void *init, void *fini, void *unload,
                      void *stack) {
    int (*start)(entry *, int, char **, void *, void *, void *, void *) =
        dlsym(RTLD_NEXT, __func__);
    real_main = main;
    return start(counted_main, argc, argv, init, fini, unload, stack);
}
#pragma GCC visibility pop
// NOLINTEND(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
