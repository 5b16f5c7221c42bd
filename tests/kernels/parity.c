/* Scalar, AVX2 and the emulated CUDA code have to give identical results in every round. This is a
 * program of its own, not a Criterion suite, so that it runs under ThreadSanitizer as well. */
#include "core/rules.h"
#include "host/model/generate.h"
#include "host/model/resolved.h"
#include "kernels/trace.h"

#include <stdio.h>

/* Real warps of 32 cost an OS thread each, so they get few steps. */
static const struct {
    int shape, warp, block, walkers, steps;
    int beam_width, capacity; /* the latter in place of the shape's */
} cases[] = {{0, 2, 2, 2, 30},
             {1, 2, 6, 3, 40},
             {2, 4, 4, 2, 30},
             {3, 2, 4, 2, 40},
             {4, 1, 3, 2, 40},
             {5, 4, 8, 1, 24},
             {6, 1, 1, 4, 200},
             {7, 2, 2, 2, 30},
             {8, 2, 4, 1, 24},
             {8, 1, 1, 3, 250},
             {9, 1, 2, 2, 24},
             {10, 1, 2, 2, 12},
             {11, 1, 1, 5, 120},
             {11, 2, 2, 2, 10},
             {1, 32, 32, 1, 3},
             {4, 8, 16, 1, 3},
             {3, 32, 128, 1, 1},
             /* full batches, bundles and the beam */
             {6, 8, 8, 1, 4},
             {11, 1, 2, 2, 20, 0, 1000},
             {3, 2, 4, 1, 1, 3},
             {6, 2, 6, 1, 1, 4},
             {7, 1, 3, 1, 1, 2},
             {1, 32, 64, 1, 1, 2},
             /* ordered problems */
             {12, 2, 2, 2, 2},
             {13, 2, 6, 2, 2},
             {14, 1, 3, 1, 2},
             {14, 1, 1, 3, 150},
             {15, 4, 4, 1, 2},
             {16, 1, 1, 2, 20},
             {17, 1, 2, 1, 2},
             {18, 1, 1, 3, 40},
             {19, 1, 1, 2, 60},
             {13, 32, 32, 1, 1},
             /* shops */
             {20, 1, 1, 3, 80},
             {21, 1, 1, 2, 80},
             {21, 2, 6, 1, 3},
             {22, 2, 4, 2, 2},
             {23, 1, 1, 5, 80},
             {23, 1, 3, 2, 1},
             {21, 32, 64, 1, 1}};

static struct trace trace_on(struct backend *backend, int which, const char *why) {
    struct trace_settings settings = {
        {(uint64_t)which << 31, cases[which].walkers, cases[which].steps},
        ALL_RULES,
        1,
        INFINITY,
        cases[which].beam_width};
    struct generator generator = shape_generator(cases[which].shape);
    generator.capacity = cases[which].capacity ? cases[which].capacity : generator.capacity;
    kiln_instance *instance;
    struct trace trace;
    struct arena arena = {0};
    struct resolved resolved;
    if (!backend || generate(&generator, &instance) || resolve(&resolved, instance, NULL, &arena) ||
        !trace_search(backend, resolved.core, &settings, &trace)) {
        fprintf(stderr, "case %d: %s\n", which, backend ? backend->text : why);
        exit(EXIT_FAILURE);
    }
    arena_free(&arena);
    kiln_instance_free(instance);
    backend->close(backend);
    return trace;
}

static bool agree(struct trace a, struct trace b) {
    return a.digest == b.digest && a.lmax == b.lmax && a.candidates == b.candidates &&
           a.candidates > 0;
}

int main(void) {
    char why[BACKEND_TEXT];
    int failed = 0;
    for (int which = 0; which < COUNT_OF(cases); which++) {
        setenv("KILN_EMULATED_WARP", number_show(cases[which].warp, 1).text, 1);
        struct trace scalar = trace_on(backend_scalar(why), which, why);
        struct backend *avx2 = backend_avx2(why);
        bool same = !avx2 || agree(scalar, trace_on(avx2, which, why));
        struct trace cuda = trace_on(backend_cuda(0, cases[which].block, why), which, why);
        same &= agree(scalar, cuda);
        printf("case %d: %s, %.1f s\n", which, same ? "identical" : "DIFFERENT", cuda.seconds);
        failed += !same;
    }
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
