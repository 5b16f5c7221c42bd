/* Small helpers that every part of kiln uses. */
#ifndef KILN_CORE_BASE_H
#define KILN_CORE_BASE_H

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <time.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))
/* Negative, zero or positive, as qsort wants it. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* Beyond any time or lateness, yet safe to add times to. It stands for "none" or "never". */
#define ENDLESS (INT64_MAX / 4)

/* Compiles a hot function twice and lets the loader pick the AVX2 and FMA copy where it runs.
 * Sanitizers are not yet set up when the loader picks, so they get the plain copy alone. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 &&          \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define VECTORISED
#endif

/* Holds the product of two 64-bit values. */
__extension__ typedef __int128 wide;

/* Seconds on a clock that never steps back. */
static inline double clock_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Rounds up for either sign of the numerator; the divisor is positive. */
static inline int64_t divide_up(int64_t numerator, int64_t divisor) {
    assert(divisor > 0);
    return numerator / divisor + (numerator % divisor > 0);
}

/* Never negative. */
static inline int64_t greatest_divisor(int64_t a, int64_t b) {
    while (b != 0) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a < 0 ? -a : a;
}

/* SplitMix64: a seeded stream for the host. The walkers use Philox. */
static inline uint64_t random_next(uint64_t *state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* Uniform on low..high, both included. */
static inline int64_t random_between(uint64_t *state, int64_t low, int64_t high) {
    assert(low <= high);
    return low + (int64_t)(((wide)random_next(state) * (high - low + 1)) >> 64);
}

/* Uniform on [0, 1). */
static inline double random_unit(uint64_t *state) {
    return (double)(random_next(state) >> 11) * 0x1p-53;
}

#endif
