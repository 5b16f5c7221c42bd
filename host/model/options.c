#include "host/model/options.h"

#include <omp.h>

#define AT(field) offsetof(kiln_options, field)

const struct setting solve_settings[] = {
    {"time-limit", SET_REAL, AT(time_limit), "S", "wall seconds in all; 0 for no limit", "10",
     .high = 1e9},
    {"method", SET_CHOICE, AT(method), "auto|search|cp|price|bound|sequence",
     "all engines together, or one alone; bound only finds destructive bounds", .initial = "auto"},
    {"device", SET_CHOICE, AT(device), "auto|cpu|cuda|scalar",
     "where the search runs; scalar is the CPU without AVX2", .initial = "auto"},
    {"gpu", SET_INTEGER, AT(gpu), "N", "which of the visible GPUs", "0", .high = 1023},
    {"threads", SET_INTEGER, AT(threads), "N",
     "default: what the affinity mask and OMP_NUM_THREADS allow", .low = 1, .high = 1024},
    {"seed", SET_INTEGER, AT(seed), "N", "seed of the search", "1", .high = 0x1p63},
    {"iterations", SET_INTEGER, AT(iterations), "N",
     "steps of each walker; fixes the result of --method search", .low = 1, .high = 1e15},
    {"walkers", SET_INTEGER, AT(walkers), "N",
     "default: enough for the device, or 8 with --iterations", .low = 1, .high = 65536},
    {"memory-limit", SET_INTEGER, AT(memory_limit), "MB",
     "stop with the best so far before using more", .low = 1, .high = 1e9},
    {"fit", SET_CHOICE, AT(fit), "batch|first|best", "the batch that the CP tries first",
     .initial = "batch"},
    /* In the order of enum rule and enum order_rule. */
    {"without", SET_WORDS, AT(without), "RULE,...", "switch rules off, for ablation",
     .words = "lf|af|pf|knapsack|bin-count|large-jobs|empty-batches|safe-move|area|destructive|"
              "shaving|cuts|strong-branching|dense-lp|dive|node-filter|recreate|descent|hints|tail|"
              "levels|search|cp|price|polish|integrity|edge-finding|not-before|not-first|"
              "preemptive|setup-jobs|cumulative|dominance|memory|subsets|backward"},
    {0}};

void options_init(kiln_options *options) {
    *options = (kiln_options){0};
    settings_reset(solve_settings, options);
}

kiln_code options_check(const kiln_options *options) {
    if (options->proof_writer && options->method != METHOD_AUTO && options->method != METHOD_PRICE)
        return BAD_INPUT("this method cannot write a proof: use --method auto or --method price");
    return KILN_OK;
}

kiln_code options_check_ordered(const kiln_options *options) {
    if (options->proof_writer)
        return BAD_INPUT("kiln cannot write a proof for an instance with release dates, deadlines, "
                         "families or setups: leave out --proof");
    if (options->method == METHOD_CP || options->method == METHOD_PRICE)
        return BAD_INPUT("this method cannot keep to release dates, deadlines, families or setups: "
                         "use --method auto, sequence or search");
    return KILN_OK;
}

int options_threads(const kiln_options *options) {
    return options->threads ? (int)options->threads
                            : MIN(omp_get_max_threads(), omp_get_num_procs());
}
