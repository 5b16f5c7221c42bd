#include "host/model/text.h"

#include <stdio.h>
#include <string.h>

int text_decode(const char *text, size_t length, uint32_t *character) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *byte = (const unsigned char *)text;
    *character = byte[0];
    if (byte[0] < 0x80)
        return 1;
    int bytes = byte[0] >= 0xF0 ? 4 : byte[0] >= 0xE0 ? 3 : 2;
    if (byte[0] < 0xC0 || byte[0] > 0xF4 || (size_t)bytes > length)
        return 0;
    uint32_t value = byte[0] & (0x7FU >> bytes);
    for (int i = 1; i < bytes; i++) {
        if ((byte[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (byte[i] & 0x3FU);
    }
    if (value < least[bytes] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return 0;
    *character = value;
    return bytes;
}

size_t text_valid(const char *text, size_t length) {
    size_t at = 0;
    uint32_t character;
    for (int bytes; at < length && (bytes = text_decode(text + at, length - at, &character));)
        at += (size_t)bytes;
    return at;
}

bool text_is_control(uint32_t c) {
    return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
           (c >= 0x2066 && c <= 0x2069) || c == 0xFFFE || c == 0xFFFF;
}

bool text_needs_guard(const char *text) {
    text += strspn(text, "'");
    size_t length = strlen(text);
    /* A spreadsheet would turn 007 into 7, and 3-4 into a date. */
    bool plain_number =
        strspn(text, "0123456789") == length && length <= 11 && (*text != '0' || length == 1);
    bool mangled = strspn(text, "0123456789.,:/-eE% ") == length && strpbrk(text, "0123456789") &&
                   !plain_number;
    return length > 0 &&
           (mangled || strchr("=+-@#", *text) || text_blank(text, text + length) > 0 ||
            text_trimmed(text, length) < length);
}

size_t text_blank(const char *text, const char *end) {
    static const char *const blanks[] = {" ",      "\t",     "\n",     "\r",    "\u00A0",
                                         "\u202F", "\u2009", "\u200B", "\uFEFF"};
    for (size_t b = 0; (*text <= ' ' || *text & 0x80) && b < sizeof blanks / sizeof *blanks; b++)
        if (strlen(blanks[b]) <= (size_t)(end - text) &&
            memcmp(text, blanks[b], strlen(blanks[b])) == 0)
            return strlen(blanks[b]);
    return 0;
}

size_t text_trimmed(const char *text, size_t length) {
    for (size_t bytes = 1; bytes <= 3 && bytes <= length; bytes++)
        if (text_blank(text + length - bytes, text + length) == bytes) {
            length -= bytes;
            bytes = 0;
        }
    return length;
}

void text_harmless(char *to, size_t room, const char *from) {
    enum { LONGEST_PIECE = 8 };
    size_t used = 0;
    for (size_t left = strlen(from); left > 0 && used + LONGEST_PIECE < room;) {
        uint32_t character;
        size_t bytes = (size_t)text_decode(from, left, &character);
        if (bytes == 0 || text_is_control(character)) {
            used += (size_t)snprintf(to + used, LONGEST_PIECE, bytes > 1 ? "\\u%04x" : "\\x%02x",
                                     (unsigned)character);
            bytes += bytes == 0;
        } else {
            memcpy(to + used, from, bytes);
            used += bytes;
        }
        from += bytes;
        left -= bytes;
    }
    to[used] = '\0';
}
