#include "host/model/fold.h"

#include "core/base.h"
#include "host/model/text.h"

#include <string.h>
#include <utf8proc.h>

/* The latter is the first letter after Latin and Greek. */
enum { MOST_CHARACTERS = 2048, FIRST_CYRILLIC = 0x400, MINUS = 0x2212, DASH = 0x2013 };

static bool is_ascii(const char *text) {
    while (*text > 0 && !(*text & 0x80))
        text++;
    return !*text;
}

static bool fold_ascii(char *to, size_t room, const char *from, bool keeps_blanks) {
    size_t used = 0;
    for (; *from && used + 1 < room; from++)
        if (keeps_blanks || *from > ' ')
            to[used++] = (char)(*from >= 'A' && *from <= 'Z' ? *from | 0x20 : MAX(*from, ' '));
    to[used] = '\0';
    return !*from;
}

/* What becomes of a decomposed character, or 0 if it is dropped. */
static int32_t simplify(int32_t own, int32_t before, bool words) {
    utf8proc_category_t category = utf8proc_category(own);
    if (own <= ' ' || category == UTF8PROC_CATEGORY_ZS)
        return words ? ' ' : 0;
    if (!words || own < 0x80)
        return own;
    if (category == UTF8PROC_CATEGORY_MN && before < FIRST_CYRILLIC)
        return 0;
    return own == MINUS || own == DASH ? '-' : category > UTF8PROC_CATEGORY_NO ? ' ' : own;
}

static bool fold_unicode(char *to, size_t room, const char *from, bool words) {
    const utf8proc_option_t options =
        UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE;
    int32_t folded[MOST_CHARACTERS], parts[20];
    utf8proc_ssize_t count = 0,
                     most = MIN((utf8proc_ssize_t)room, MOST_CHARACTERS - COUNT_OF(parts));
    size_t left = strlen(from), used = 0;
    while (left > 0 && count < most) {
        uint32_t character;
        int bytes = text_decode(from, left, &character);
        utf8proc_ssize_t made = utf8proc_decompose_char(bytes ? (int32_t)character : '?', parts,
                                                        COUNT_OF(parts), options, NULL);
        for (int p = 0; p < MIN(made, COUNT_OF(parts)); p++) {
            folded[count] = simplify(parts[p], count ? folded[count - 1] : 0, words);
            count += folded[count] != 0;
        }
        from += MAX(bytes, 1);
        left -= (size_t)MAX(bytes, 1);
    }
    count = utf8proc_normalize_utf32(folded, count, UTF8PROC_COMPOSE | UTF8PROC_STABLE);
    utf8proc_ssize_t done = 0;
    for (; done < count && used + 4 < room; done++)
        used += (size_t)utf8proc_encode_char(folded[done], (utf8proc_uint8_t *)to + used);
    to[used] = '\0';
    return left == 0 && done == count;
}

bool fold_name(char *to, size_t room, const char *from) {
    return (is_ascii(from) ? fold_ascii : fold_unicode)(to, room, from, false);
}

void fold_words(char *to, size_t room, const char *from) {
    (is_ascii(from) ? fold_ascii : fold_unicode)(to, room, from, true);
}
