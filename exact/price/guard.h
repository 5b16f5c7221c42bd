/* Clp's C interface lets C++ exceptions through, std::bad_alloc above all. */
#ifndef KILN_EXACT_PRICE_GUARD_H
#define KILN_EXACT_PRICE_GUARD_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Calls work(argument). False if it threw, or would have ended the process. */
bool guarded(void (*work)(void *), void *argument);
/* Calls `catching` with the other two. It is there only in a program that has clp_traps.c. */
__attribute__((weak)) bool run_trapped(bool (*catching)(void (*)(void *), void *),
                                       void (*work)(void *), void *argument);

#ifdef __cplusplus
}
#endif

#endif
