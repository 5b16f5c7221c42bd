/* The message behind a failed call, one for each thread. */
#ifndef KILN_HOST_MODEL_ERROR_H
#define KILN_HOST_MODEL_ERROR_H

#include "kiln.h"

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

enum { MESSAGE_BYTES = 4096 };

/* Returns from the caller if a call fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        kiln_code tried = (call);                                                                  \
        if (tried != KILN_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

/* Sets the message. An argument may be kiln_error() itself. */
PRINTF_LIKE(1) void error_set(const char *format, ...);
/* Puts lines that are harmless already above the message. */
void error_put_lines_first(const char *lines);
/* Puts a file, and a line if it is positive, before the message. */
void error_locate(const char *file, long line);

#define BAD_INPUT(...) (error_set(__VA_ARGS__), KILN_BAD_INPUT)
#define SYSTEM_ERROR(...) (error_set(__VA_ARGS__), KILN_SYSTEM_ERROR)
#define OUT_OF_MEMORY() SYSTEM_ERROR("out of memory")
#define NULL_POINTER(function) BAD_INPUT("%s was given a null pointer", function)

static inline kiln_code error_at(kiln_code code, const char *file, long line) {
    if (code != KILN_OK)
        error_locate(file, line);
    return code;
}

#endif
