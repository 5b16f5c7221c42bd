#include "host/model/error.h"

#include "host/model/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LINE_BYTES = 1024 };

static _Thread_local char message[MESSAGE_BYTES];

const char *kiln_error(void) {
    return message;
}

void error_set(const char *format, ...) {
    char text[LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    /* Messages quote the user's text, and end up on terminals. */
    text_harmless(message, LINE_BYTES, text);
}

static void put_first(const char *text) {
    size_t length = strnlen(text, MESSAGE_BYTES - 1),
           kept = strnlen(message, MESSAGE_BYTES - 1 - length);
    memmove(message + length, message, kept);
    memcpy(message, text, length);
    message[text_valid(message, length + kept)] = '\0';
}

void error_put_lines_first(const char *lines) {
    put_first(*message ? "\n" : "");
    put_first(lines);
}

void error_locate(const char *file, long line) {
    char place[LINE_BYTES];
    snprintf(place, sizeof place, ":%ld: ", line);
    put_first(line > 0 ? place : ": ");
    text_harmless(place, sizeof place, file);
    put_first(place);
}
