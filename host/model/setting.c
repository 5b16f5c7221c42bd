#include "host/model/setting.h"

#include "host/model/number.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

void settings_reset(const struct setting *table, void *values) {
    for (; table->name; table++)
        if (table->initial)
            setting_parse(table, values, table->initial);
}

const struct setting *settings_find(const struct setting *table, const char *name, size_t length) {
    for (; table->name; table++)
        if (strlen(table->name) == length && memcmp(table->name, name, length) == 0)
            return table;
    return NULL;
}

/* The place of a word in "a|b|c", or -1. */
static int place_in(const char *list, const char *word, size_t length) {
    for (int place = 0;; place++) {
        size_t here = strcspn(list, "|");
        if (here == length && memcmp(list, word, length) == 0)
            return place;
        if (!list[here])
            return -1;
        list += here + 1;
    }
}

static kiln_code unknown_word(const struct setting *setting, const char *word, size_t length) {
    error_set("--%s does not know \"%.*s\"; it takes ", setting->name, (int)MIN(length, 40), word);
    for (const struct named_bit *known = setting->words; known->name; known++)
        error_set("%s%s%s", kiln_error(), known == setting->words ? "" : "|", known->name);
    return KILN_BAD_INPUT;
}

static bool is_word(const char *name, const char *word, size_t length) {
    return strlen(name) == length && memcmp(name, word, length) == 0;
}

static kiln_code parse_words(const struct setting *setting, uint64_t *bits, const char *text) {
    uint64_t listed = 0;
    while (*text) {
        size_t length = strcspn(text, ",");
        const struct named_bit *word = setting->words;
        while (word->name && !is_word(word->name, text, length))
            word++;
        if (!word->name)
            return unknown_word(setting, text, length);
        listed |= word->bit;
        text += length + (text[length] == ',');
    }
    *bits = listed;
    return KILN_OK;
}

static kiln_code parse_number(const struct setting *setting, void *value, const char *text) {
    bool whole = setting->type == SET_INTEGER, ok;
    struct fraction number = {0, 1};
    if (whole) {
        char *end;
        errno = 0;
        number.numerator = strtoll(text, &end, 10);
        ok = *text && !*end && !errno;
    } else { /* not strtod, which follows the locale */
        ok = number_parse(text, "value", &number) == KILN_OK;
    }
    double real = (double)number.numerator / (double)number.denominator;
    if (!ok || real < setting->low || real > setting->high)
        return BAD_INPUT("--%s takes a %snumber from %.15g to %.15g, not \"%.40s\"", setting->name,
                         whole ? "whole " : "", setting->low, setting->high, text);
    if (whole)
        *(int64_t *)value = number.numerator;
    else
        *(double *)value = real;
    return KILN_OK;
}

kiln_code setting_parse(const struct setting *setting, void *values, const char *text) {
    void *value = (char *)values + setting->offset;
    struct texts *texts = value;
    int place;
    switch (setting->type) {
    case SET_FLAG:
        *(bool *)value = true;
        break;
    case SET_INTEGER:
    case SET_REAL:
        return parse_number(setting, value, text);
    case SET_CHOICE:
        if ((place = place_in(setting->argument, text, strlen(text))) < 0)
            return BAD_INPUT("--%s takes %s, not \"%.40s\"", setting->name, setting->argument,
                             text);
        *(int *)value = place;
        break;
    case SET_WORDS:
        return parse_words(setting, value, text);
    case SET_TEXT:
        *(const char **)value = text;
        break;
    case SET_TEXTS:
        if (texts->count == MOST_TEXTS)
            return BAD_INPUT("--%s may be given %d times at most", setting->name, MOST_TEXTS);
        texts->text[texts->count++] = text;
        break;
    }
    return KILN_OK;
}
