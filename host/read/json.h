/* JSON through Jansson, which keeps no line numbers: json_line finds them again for a message. */
#ifndef KILN_HOST_READ_JSON_H
#define KILN_HOST_READ_JSON_H

#include "host/model/number.h"
#include "host/read/source.h"

#include <jansson.h>

enum { MAX_JSON_DEPTH = 32, MAX_JSON_VALUES = 12000000 };

/* Parses an object whose "format", if it has one, is `format` or an earlier version of it. *root is
 * the caller's to release. */
kiln_code json_open(const struct source *source, const char *format, json_t **root);
/* Where a top-level key's value starts in the text, or with index 0 or more that element of it.
 * NULL if it is absent. */
const char *json_value_text(const struct source *source, const char *key, long index);
/* Its line, or 1. */
long json_line(const struct source *source, const char *key, long index);

static inline bool json_is_given(const json_t *value) {
    return value && !json_is_null(value);
}

/* A failure's message calls the number `what`. */
kiln_code json_number(const json_t *object, const char *key, const char *what,
                      struct fraction *number);

/* The same for the value itself. */
kiln_code json_value_number(const json_t *value, const char *key, const char *what,
                            struct fraction *number);

/* A string, or a whole number in its place. The text is NULL if there is neither. */
struct json_name {
    const char *text;
    struct shown digits;
};

kiln_code json_name(const json_t *object, const char *key, struct json_name *name);
kiln_code json_value_name(const json_t *value, const char *key, struct json_name *name);

#endif
