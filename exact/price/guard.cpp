#include "exact/price/guard.h"

bool guarded(void (*work)(void *), void *argument) {
    try {
        work(argument);
        return true;
    } catch (...) {
        return false;
    }
}
