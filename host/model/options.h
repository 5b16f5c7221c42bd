/* The options of a solve. */
#ifndef KILN_HOST_MODEL_OPTIONS_H
#define KILN_HOST_MODEL_OPTIONS_H

#include "core/rules.h"
#include "host/model/setting.h"

enum method { METHOD_AUTO, METHOD_SEARCH, METHOD_CP, METHOD_PRICE, METHOD_BOUND, METHOD_SEQUENCE };
enum device { DEVICE_AUTO, DEVICE_CPU, DEVICE_CUDA, DEVICE_SCALAR };

struct link;

struct kiln_options {
    double time_limit;
    int method, device, fit;
    int64_t threads, seed, iterations, walkers, memory_limit, gpu;
    uint64_t without; /* enum rule, then enum order_rule */

    double spent; /* seconds of the limit that the caller has used already */
    double kept;  /* seconds of it that the caller needs afterwards */
    kiln_callback *callback;
    kiln_writer *proof_writer;
    void *callback_user, *proof_user;
    /* Gets a look into the solve every few milliseconds: see link.h. */
    void (*visitor)(const struct link *link, void *context);
    void *visitor_context;
    int *initial, initial_jobs;
};

extern const struct setting solve_settings[];

void options_init(kiln_options *options);
/* Refuses options that do not go together. */
kiln_code options_check(const kiln_options *options);
/* Refuses those that cannot keep to an ordered instance. */
kiln_code options_check_ordered(const kiln_options *options);

static inline unsigned options_rules(const kiln_options *options) {
    return ~options->without & RULE_ALL;
}

static inline unsigned options_order_rules(const kiln_options *options) {
    return ~options->without >> RULES & ORDER_ALL;
}

/* The number asked for, or else what the affinity mask and OMP_NUM_THREADS allow. */
int options_threads(const kiln_options *options);

#endif
