/* A search together with the device that it runs on. */
#ifndef KILN_HOST_SOLVE_SEARCHER_H
#define KILN_HOST_SOLVE_SEARCHER_H

#include "host/model/options.h"
#include "kernels/search.h"

struct searcher {
    struct backend *backend;
    struct search *search;
    int64_t candidates; /* of the back ends that it has closed */
    char why[BACKEND_TEXT];
};

/* The best back end that this processor has, unless the options ask for the scalar one. */
struct backend *cpu_backend(const kiln_options *options, char *why);
/* Takes over a back end, which may be NULL, in place of its last. False if it has none to run. */
bool searcher_start(struct searcher *searcher, struct backend *backend, struct incumbent *incumbent,
                    const kiln_options *options, int walkers);
void searcher_close(struct searcher *searcher);

#endif
