#include "host/solve/searcher.h"

#include <stdio.h>

/* With an iteration limit the result must not depend on the device or the threads. */
enum { FIXED_WALKERS = 8 };

struct backend *cpu_backend(const kiln_options *options, char *why) {
    struct backend *backend = options->device == DEVICE_SCALAR ? NULL : backend_avx2(why);
    return backend ? backend : backend_scalar(why);
}

bool searcher_start(struct searcher *searcher, struct backend *backend, struct incumbent *incumbent,
                    const kiln_options *options, int walkers) {
    searcher_close(searcher);
    if (!(searcher->backend = backend))
        return false;
    struct search_settings settings = {.seed = (uint64_t)options->seed,
                                       .walkers = options->walkers      ? (int)options->walkers
                                                  : options->iterations ? FIXED_WALKERS
                                                                        : walkers,
                                       .iterations = options->iterations,
                                       .rules = options_rules(options)};
    if (!(searcher->search = search_new(incumbent, backend, &settings)))
        snprintf(searcher->why, sizeof searcher->why, "out of memory");
    return searcher->search != NULL;
}

void searcher_close(struct searcher *searcher) {
    search_free(searcher->search);
    searcher->search = NULL;
    if (searcher->backend) {
        searcher->candidates += searcher->backend->candidates;
        searcher->backend->close(searcher->backend);
    }
    searcher->backend = NULL;
}
