/* A file that is replaced whole or not at all. */
#ifndef KILN_HOST_WRITE_OUTPUT_H
#define KILN_HOST_WRITE_OUTPUT_H

#include "host/model/error.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

struct output {
    FILE *stream;
    const char *name;
    bool replaces;
    bool nameless; /* it has no name yet, so that a kill leaves nothing behind */
    int error;     /* the errno of the first write that failed, if the writer noted it */
    char target[PATH_MAX];
    char temporary[PATH_MAX + 40]; /* empty for a device or a pipe, which is written in place */
};

/* Finds out, leaving no trace, whether a file could be written. */
kiln_code output_probe(const char *path);
kiln_code output_open(struct output *output, const char *path);
/* A kiln_writer, with a struct output. */
int output_write(const char *text, size_t length, void *context);
/* Closes it, and puts it in place if all of it was written. */
kiln_code output_commit(struct output *output);
/* Closes it if it is open, and leaves the old file as it was. */
void output_abandon(struct output *output);
/* Whether two paths name one file, which need not exist yet. */
bool same_file(const char *a, const char *b);
/* Whether a path ends with a dot and this, in either case. */
bool has_ending(const char *path, const char *ending);

#endif
