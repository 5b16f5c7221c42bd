#include "host/read/words.h"

#include <string.h>

static bool is_word_byte(char c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || c & 0x80;
}

bool next_word(const char **text, char word[WORD_BYTES]) {
    size_t length = 0;
    while (**text && !is_word_byte(**text))
        ++*text;
    for (; is_word_byte(**text); ++*text)
        if (length + 1 < WORD_BYTES)
            word[length++] = **text;
    word[length] = '\0';
    return length > 0;
}

bool word_among(const char *word, const char *list) {
    size_t length = strlen(word);
    for (const char *at = list; length > 0 && list && (at = strstr(at + 1, word));)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

void join_words(const char *text, char joined[WORD_BYTES]) {
    size_t length = 0;
    fold_words(joined, WORD_BYTES, text);
    for (const char *at = joined; *at; at++)
        if (is_word_byte(*at))
            joined[length++] = *at;
    joined[length] = '\0';
}

bool text_among(const char *text, const char *list) {
    char joined[WORD_BYTES];
    join_words(text, joined);
    return word_among(joined, list);
}

bool has_word_among(const char *text, const char *list) {
    char folded[WORD_BYTES], word[WORD_BYTES];
    fold_words(folded, sizeof folded, text);
    for (const char *at = folded; next_word(&at, word);)
        if (word_among(word, list))
            return true;
    return false;
}
