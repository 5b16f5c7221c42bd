/* Several threads read, solve, write and check at once through the shared library, with the same
 * options. This is a program of its own so that it also runs under ThreadSanitizer. Its arguments
 * are files, each with its optimum. */
#include <jansson.h>
#include <kiln.h>
#include <locale.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0                                                                         \
                 : (fprintf(stderr, "%s: %s\n", #condition, kiln_error()), exit(EXIT_FAILURE)))

enum { CALLERS = 3, MOST_FILES = 16 };

static kiln_instance *instance[MOST_FILES];
static kiln_options *options;
static char **argument;
static int files;
static _Atomic long json_allocations;

static void *counted_malloc(size_t size) {
    json_allocations++;
    return malloc(size);
}

static void solve_and_check(const kiln_instance *own, long optimum, const char *path) {
    kiln_result *result;
    kiln_verdict *verdict;
    REQUIRE(kiln_solve(own, options, &result) == KILN_OK);
    REQUIRE(kiln_result_lmax(result) == optimum &&
            strcmp(kiln_result_status(result), "optimal") == 0);
    REQUIRE(kiln_result_write(result, own, path) == KILN_OK);
    REQUIRE(kiln_check(own, path, NULL, &verdict) == KILN_OK);
    REQUIRE(kiln_verdict_faults(verdict) == 0 &&
            kiln_verdict_lmax(verdict) == (double)optimum / (double)kiln_instance_time_scale(own));
    kiln_verdict_free(verdict);
    kiln_result_free(result);
}

static void *call(void *path) {
    for (int f = 0; f < files; f++) {
        kiln_instance *own;
        long optimum = strtol(argument[2 * f + 1], NULL, 10);
        REQUIRE(kiln_instance_read(argument[2 * f], options, &own) == KILN_OK);
        solve_and_check(own, optimum, path);
        solve_and_check(instance[f], optimum, path);
        kiln_instance_free(own);
    }
    return NULL;
}

int main(int argc, char **argv) {
    static char path[CALLERS][8] = {"a.json", "b.csv", "c.json"};
    pthread_t thread[CALLERS];
    json_malloc_t allocator;
    argument = argv + 1;
    files = argc / 2;
    REQUIRE(setlocale(LC_ALL, ""));
    json_set_alloc_funcs(counted_malloc, free);
    REQUIRE(!kiln_options_new(&options) && !kiln_options_set(options, "threads", "3") &&
            !kiln_options_set(options, "time-limit", "0") &&
            !kiln_options_set(options, "capacity", "10"));
    for (int f = 0; f < files; f++)
        REQUIRE(kiln_instance_read(argument[2 * f], options, &instance[f]) == KILN_OK);
    for (int c = 0; c < CALLERS; c++)
        REQUIRE(pthread_create(&thread[c], NULL, call, path[c]) == 0);
    for (int c = 0; c < CALLERS; c++)
        pthread_join(thread[c], NULL);
    for (int f = 0; f < files; f++)
        kiln_instance_free(instance[f]);
    kiln_options_free(options);
    json_get_alloc_funcs(&allocator, NULL);
    REQUIRE(allocator == counted_malloc && json_allocations > 0);
    printf("a half is %.1f\n", 0.5);
    return EXIT_SUCCESS;
}
