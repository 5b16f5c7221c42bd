#include "host/read/table/heading.h"

#include "host/model/fold.h"
#include "host/read/table/label.h"

/* A lone s or d is no unit here: it names the size or the due date. */
static const char english_units[] =
    " in sec secs second seconds min mins minute minutes h hr hrs hour hours day days ";

struct heading heading_of(const char *text) {
    struct heading heading = {.text = text};
    char folded[WORD_BYTES], word[WORD_BYTES], *bare = heading.bare, *ascii = heading.ascii;
    fold_words(folded, sizeof folded, text);
    join_words(folded, heading.all);
    folded[strcspn(folded, "([{")] = '\0';
    for (const char *at = folded; next_word(&at, word);)
        if (bare == heading.bare || !word_among(word, english_units))
            bare = stpcpy(bare, word);
    for (const char *at = heading.bare; *at; at++)
        if (!(*at & 0x80))
            *ascii++ = *at;
    folded[trailing_unit(folded) - folded] = '\0';
    join_words(folded, heading.stem);
    return heading;
}

static bool is_in(const struct heading *heading, const char *list) {
    return word_among(heading->bare, list) || word_among(heading->all, list) ||
           (strlen(heading->ascii) > 2 && word_among(heading->ascii, list));
}

enum rank heading_rank(const struct heading *heading, enum field field) {
    const struct headings *known = &vocabulary[field];
    /* A weight in kilograms says nothing of a job's importance. */
    if ((field == FIELD_WEIGHT || field == FIELD_SECOND_SIZE) &&
        strcmp(heading->stem, "weight") == 0 &&
        label_of_heading(heading->text, false).unit.measure == MASS)
        return field == FIELD_SECOND_SIZE ? VAGUE_MATCH : NO_MATCH;
    if (is_in(heading, known->usual))
        return USUAL_MATCH;
    if (is_in(heading, known->vague))
        return VAGUE_MATCH;
    bool has_unit =
        (TIME_FIELDS | SIZE_FIELDS) >> field & 1 &&
        (word_among(heading->stem, known->usual) || word_among(heading->stem, known->vague) ||
         word_among(heading->stem, known->foreign));
    return has_unit || is_in(heading, known->foreign) ? FOREIGN_MATCH : NO_MATCH;
}

bool heading_hints(const struct heading *heading, enum field field) {
    char hint[WORD_BYTES];
    for (const char *at = vocabulary[field].hints; at && next_word(&at, hint);)
        if (strstr(heading->all, hint))
            return true;
    return false;
}

bool option_names(const char *option, const struct heading *heading, int column) {
    char wanted[WORD_BYTES];
    if (!option)
        return false;
    if (*option && !option[strspn(option, "0123456789")])
        return strtol(option, NULL, 10) == column + 1;
    join_words(option, wanted);
    return strcmp(option, heading->text) == 0 || (*wanted && strcmp(wanted, heading->all) == 0);
}
