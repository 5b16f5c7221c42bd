#include "exact/price/guard.h"

static bool run_catching(void (*work)(void *), void *argument) {
    try {
        work(argument);
        return true;
    } catch (...) {
        return false;
    }
}

bool guarded(void (*work)(void *), void *argument) {
    return run_trapped ? run_trapped(run_catching, work, argument) : run_catching(work, argument);
}
