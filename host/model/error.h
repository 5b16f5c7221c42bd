/* The message behind a failed call, one for each thread. */
#ifndef KILN_HOST_MODEL_ERROR_H
#define KILN_HOST_MODEL_ERROR_H

#include "kiln.h"

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* Returns from the caller if a call fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        kiln_code tried = (call);                                                                  \
        if (tried != KILN_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

/* Sets the message. An argument may be kiln_error() itself. */
PRINTF_LIKE(1) void error_set(const char *format, ...);

#define BAD_INPUT(...) (error_set(__VA_ARGS__), KILN_BAD_INPUT)
#define SYSTEM_ERROR(...) (error_set(__VA_ARGS__), KILN_SYSTEM_ERROR)
#define OUT_OF_MEMORY() SYSTEM_ERROR("out of memory")
#define NULL_POINTER(function) BAD_INPUT("%s was given a null pointer", function)

/* Puts a file, and a line if it is positive, before the message of a failure. */
static inline kiln_code error_at(kiln_code code, const char *file, long line) {
    if (code != KILN_OK && line > 0)
        error_set("%s:%ld: %s", file, line, kiln_error());
    else if (code != KILN_OK)
        error_set("%s: %s", file, kiln_error());
    return code;
}

#endif
