/* JSON through Jansson, which keeps no line numbers: json_line finds them again for a message. */
#ifndef KILN_HOST_JSON_H
#define KILN_HOST_JSON_H

#include "host/read/source.h"

#include <jansson.h>

enum { MAX_JSON_DEPTH = 32, MAX_JSON_VALUES = 12000000 };

/* Parses an object whose "format", if it has one, is `format`. *root is the caller's to release. */
kiln_code json_open(const struct source *source, const char *format, json_t **root);
/* The line of a top-level key's value, or with index 0 or more of that element of it. 1 if absent.
 */
long json_line(const struct source *source, const char *key, long index);

#endif
