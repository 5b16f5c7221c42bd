/* A file's bytes, and then its text. */
#ifndef KILN_HOST_READ_SOURCE_H
#define KILN_HOST_READ_SOURCE_H

#include "core/base.h"
#include "host/model/error.h"

enum { MAX_FILE_MEGABYTES = 128 };

struct source {
    const char *name;
    char *text; /* ends with a NUL, and once decoded holds no other */
    size_t length;
    bool guessed; /* it was not UTF-8 and said nothing, so it was taken for Windows-1252 */
};

/* "-" is standard input. The source needs freeing even if this fails. */
kiln_code source_load(struct source *source, const char *path);
/* Makes the text UTF-8 with \n line ends and no byte-order mark. `encoding` may be NULL. */
kiln_code source_decode(struct source *source, const char *encoding);
/* The line that a place in the text is on, from 1. */
long source_line(const struct source *source, const char *place);

#endif
