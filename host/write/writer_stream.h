/* A FILE whose text goes to a caller's kiln_writer. */
#ifndef KILN_HOST_WRITE_WRITER_STREAM_H
#define KILN_HOST_WRITE_WRITER_STREAM_H

#include "host/model/error.h"

#include <stdbool.h>
#include <stdio.h>

/* It stays where it is while it is open. */
struct writer_stream {
    FILE *file;
    kiln_writer *writer;
    void *user;
    bool refused;
};

kiln_code writer_stream_open(struct writer_stream *stream, kiln_writer *writer, void *user);
/* Fails if the writer has refused any of the text. It was given none after that. */
kiln_code writer_stream_close(struct writer_stream *stream);

#endif
