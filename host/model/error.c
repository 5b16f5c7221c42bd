#include "host/model/error.h"

#include "host/model/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MESSAGE_BYTES = 1024 };

static _Thread_local char message[MESSAGE_BYTES];

const char *kiln_error(void) {
    return message;
}

void error_set(const char *format, ...) {
    char text[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    /* Messages quote the user's text, and end up on terminals. */
    text_harmless(message, sizeof message, text);
}
