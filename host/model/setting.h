/* Options, each declared by one table row that gives its default, its range and its help. */
#ifndef KILN_HOST_MODEL_SETTING_H
#define KILN_HOST_MODEL_SETTING_H

#include "core/base.h"
#include "core/rules.h"
#include "host/model/error.h"

enum { MOST_TEXTS = 16 };

struct texts {
    int count;
    const char *text[MOST_TEXTS];
};

/* A table ends with a row that has no name. */
struct setting {
    const char *name;
    enum setting_type {
        SET_FLAG,    /* bool */
        SET_INTEGER, /* int64_t */
        SET_REAL,    /* double */
        SET_CHOICE,  /* int: the place of the word in `argument`, which reads "a|b|c" */
        SET_WORDS,   /* uint64_t: the bits of those `words` that are listed, with commas between */
        SET_TEXT,    /* const char *, not copied */
        SET_TEXTS    /* struct texts: the option may be repeated */
    } type;
    size_t offset;
    const char *argument, *help;
    const char *initial; /* the default, or NULL for zero */
    double low, high;
    const struct named_bit *words;
    char letter;
};

void settings_reset(const struct setting *table, void *values);
const struct setting *settings_find(const struct setting *table, const char *name, size_t length);
kiln_code setting_parse(const struct setting *setting, void *values, const char *text);

#endif
