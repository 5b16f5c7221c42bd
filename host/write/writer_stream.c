#include "host/write/writer_stream.h"

static ssize_t pass_on(void *context, const char *text, size_t length) {
    struct writer_stream *stream = context;
    stream->refused = stream->refused || stream->writer(text, length, stream->user) != 0;
    return (ssize_t)length;
}

kiln_code writer_stream_open(struct writer_stream *stream, kiln_writer *writer, void *user) {
    *stream = (struct writer_stream){
        fopencookie(stream, "w", (cookie_io_functions_t){.write = pass_on}), writer, user, false};
    return stream->file ? KILN_OK : OUT_OF_MEMORY();
}

kiln_code writer_stream_close(struct writer_stream *stream) {
    fclose(stream->file);
    return stream->refused ? SYSTEM_ERROR("the writer refused the text") : KILN_OK;
}
