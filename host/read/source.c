#include "host/read/source.h"

#include "core/memory.h"
#include "host/model/text.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_FILE_BYTES ((size_t)MAX_FILE_MEGABYTES << 20)

static kiln_code too_large(void) {
    return BAD_INPUT("the file is over %d MB, which is the limit", MAX_FILE_MEGABYTES);
}

static kiln_code read_all(struct source *source, int file) {
    struct stat status;
    size_t room = 0, expected = 0;
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode))
        expected = (size_t)status.st_size;
    if (expected > MAX_FILE_BYTES)
        return too_large();
    for (ssize_t got = 1; got != 0;) {
        if (!RESERVE(source->text, room, MAX(expected, source->length) + 2))
            return OUT_OF_MEMORY();
        got = read(file, source->text + source->length,
                   MIN(room - 1, MAX_FILE_BYTES + 1) - source->length);
        if (got < 0 && errno == EISDIR)
            return BAD_INPUT("this is a folder, not a file");
        if (got < 0 && errno != EINTR)
            return SYSTEM_ERROR("cannot read: %s", strerror(errno));
        source->length += (size_t)MAX(got, 0);
        source->text[source->length] = '\0';
        if (source->length > MAX_FILE_BYTES)
            return too_large();
    }
    return KILN_OK;
}

kiln_code source_load(struct source *source, const char *path) {
    bool piped = strcmp(path, "-") == 0;
    *source = (struct source){.name = piped ? "standard input" : path};
    int file = piped ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return errno == ENOENT || errno == ENOTDIR ? BAD_INPUT("%s: there is no such file", path)
                                                   : SYSTEM_ERROR("%s: %s", path, strerror(errno));
    kiln_code code = read_all(source, file);
    if (!piped)
        close(file);
    return error_at(code, source->name, 0);
}

long source_line(const struct source *source, const char *place) {
    long line = 1;
    for (const char *at = source->text; at < place; at++)
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return line;
}

/* What the first bytes show, or NULL. Tables start in ASCII, which UTF-16 pads with zeros. */
static const char *marked_encoding(const struct source *source) {
    const unsigned char *byte = (const unsigned char *)source->text;
    if (source->length < 4)
        return NULL;
    if (memcmp(byte, "\xEF\xBB\xBF", 3) == 0)
        return "UTF-8";
    if (memcmp(byte, "\xFF\xFE\0\0", 4) == 0 || memcmp(byte, "\0\0\xFE\xFF", 4) == 0)
        return byte[0] ? "UTF-32LE" : "UTF-32BE";
    if (memcmp(byte, "\xFF\xFE", 2) == 0 || (byte[0] && !byte[1] && byte[2] && !byte[3]))
        return "UTF-16LE";
    if (memcmp(byte, "\xFE\xFF", 2) == 0 || (!byte[0] && byte[1] && !byte[2] && byte[3]))
        return "UTF-16BE";
    return NULL;
}

static kiln_code convert(struct source *source, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return errno == EINVAL ? BAD_INPUT("--encoding %.40s is unknown here", encoding)
                               : OUT_OF_MEMORY();
    size_t left = source->length, room = 3 * left + 4;
    char *from = source->text, *text = malloc(room + 1), *to = text;
    /* The second call flushes a last letter that was held back in case an accent followed. */
    bool whole = text && iconv(converter, &from, &left, &to, &room) != (size_t)-1 &&
                 iconv(converter, NULL, NULL, &to, &room) != (size_t)-1;
    iconv_close(converter);
    if (!text)
        return OUT_OF_MEMORY();
    *to = '\0';
    free(source->text);
    source->text = text;
    source->length = (size_t)(to - text);
    if (whole)
        return KILN_OK;
    return error_at(
        BAD_INPUT("this is not %.40s text: name its encoding with --encoding", encoding),
        source->name, source_line(source, to));
}

static void unify_line_ends(struct source *source) {
    char *to = source->text, *from = to, *end = to + source->length;
    while (strncmp(from, "\xEF\xBB\xBF", 3) == 0)
        from += 3;
    /* DOS marks the end of a file with Ctrl-Z. */
    end -= end > from && end[-1] == '\x1A';
    for (; from < end; from++) {
        if (*from != '\r') {
            *to++ = *from;
            continue;
        }
        *to++ = '\n';
        from += from[1] == '\n' ? 1 : from[1] == '\r' && from[2] == '\n' ? 2 : 0;
    }
    *to = '\0';
    source->length = (size_t)(to - source->text);
}

kiln_code source_decode(struct source *source, const char *encoding) {
    const char *marked = marked_encoding(source);
    encoding = marked ? marked : encoding;
    bool binary = !encoding && strlen(source->text) < source->length;
    if (!encoding && !binary && text_valid(source->text, source->length) < source->length) {
        encoding = "WINDOWS-1252";
        source->guessed = true;
    }
    if (encoding)
        TRY(convert(source, encoding));
    const char *zero = memchr(source->text, 0, source->length);
    if (zero)
        return error_at(BAD_INPUT("this is not text: it holds a zero byte"), source->name,
                        source_line(source, zero));
    unify_line_ends(source);
    return KILN_OK;
}
