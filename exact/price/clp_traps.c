/* Clp and CoinUtils call abort and exit in a few places, and distributions build them with their
 * assertions on. Where they are linked into a program, the linker sends those calls here
 * (cmake/clp.cmake). One that comes from guarded work ends just that, and its model is lost. */
#include "exact/price/guard.h"

#include <setjmp.h>
#include <stddef.h>

static _Thread_local jmp_buf *way_out;

bool run_trapped(bool (*catching)(void (*)(void *), void *), void (*work)(void *), void *argument) {
    jmp_buf here;
    if (setjmp(here) != 0)
        return false;
    way_out = &here;
    bool ok = catching(work, argument);
    way_out = NULL;
    return ok;
}

static void leave_if_guarded(void) {
    jmp_buf *there = way_out;
    way_out = NULL;
    if (there)
        longjmp(*there, 1);
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
_Noreturn void __real_abort(void), __wrap_abort(void), __real_exit(int code), __wrap_exit(int code);
_Noreturn void __real___assert_fail(const char *what, const char *file, unsigned line,
                                    const char *function);
_Noreturn void __wrap___assert_fail(const char *what, const char *file, unsigned line,
                                    const char *function);

void __wrap_abort(void) {
    leave_if_guarded();
    __real_abort();
}

void __wrap_exit(int code) {
    leave_if_guarded();
    __real_exit(code);
}

void __wrap___assert_fail(const char *what, const char *file, unsigned line, const char *function) {
    leave_if_guarded();
    __real___assert_fail(what, file, line, function);
}
// NOLINTEND(bugprone-reserved-identifier)
