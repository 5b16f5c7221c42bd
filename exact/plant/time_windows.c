#include "exact/plant/time_windows.h"

#include "exact/plant/choice.h"

struct time_windows {
    const struct plant_problem *problem;
    struct arena arena;
    struct network network;
    struct incumbent stop_flag;
    struct domain_store *store;
    struct store_mark root;
    bool root_open;
};

struct time_windows *time_windows_new(const struct plant_problem *problem, uint64_t rules) {
    struct time_windows *windows = calloc(1, sizeof *windows);
    if (!windows)
        return NULL;
    windows->problem = problem;
    incumbent_init(&windows->stop_flag, NULL, NULL);
    if (!network_build(&windows->network, problem, &windows->arena) ||
        !(windows->store = store_new(&windows->network, &windows->stop_flag, rules))) {
        time_windows_free(windows);
        return NULL;
    }
    windows->root_open = store_begin(windows->store) && store_propagate(windows->store);
    windows->root = store_mark(windows->store);
    return windows;
}

void time_windows_free(struct time_windows *windows) {
    if (!windows)
        return;
    store_free(windows->store);
    arena_free(&windows->arena);
    free(windows);
}

/* It starts from the root each time, so that the same decisions always give the same windows and
 * the same suggestion, however they were arrived at. */
enum windows_state time_windows_set(struct time_windows *windows, int64_t target) {
    struct domain_store *store = windows->store;
    store_undo(store, windows->root);
    bool open = windows->root_open && store_aim(store, target) &&
                store_add_all(store, windows->problem->decision, windows->problem->decisions) &&
                store_propagate(store);
    CLEAR(store->failures, windows->network.units);
    return store->out_of_memory ? WINDOWS_OUT_OF_MEMORY : open ? WINDOWS_OPEN : WINDOWS_CLOSED;
}

int64_t time_windows_loosest(const struct time_windows *windows) {
    return windows->network.loosest;
}

int64_t window_start(const struct time_windows *windows, int activity) {
    return earliest(windows->store, activity);
}

int64_t window_end(const struct time_windows *windows, int activity) {
    return latest(windows->store, activity) + duration_of(windows->store, activity);
}

bool windows_clash(const struct time_windows *windows, int a, int b) {
    return is_open(windows->store, a, b);
}

int windows_open_pairs(const struct time_windows *windows) {
    return count_disjunctions(windows->store);
}

double windows_load(const struct time_windows *windows, enum pair_rule rule, int unit,
                    int64_t time) {
    return unit_load(windows->store, rule, unit, time);
}

enum finding windows_suggest(struct time_windows *windows, enum pair_rule rule,
                             struct choice *choice) {
    return choose(windows->store, rule, NULL, choice);
}

struct choice windows_order(const struct time_windows *windows, int first, int second) {
    return choice_of(windows->store, first, second);
}

int64_t windows_lmax(struct time_windows *windows) {
    return store_lmax(windows->store);
}
