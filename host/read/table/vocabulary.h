/* The headings that kiln knows, as folded words run together. */
#ifndef KILN_HOST_READ_TABLE_VOCABULARY_H
#define KILN_HOST_READ_TABLE_VOCABULARY_H

#include "host/read/read.h"

struct headings {
    /* Each list counts only if no column has a heading from one before it. */
    const char *usual, *vague;
    /* These count for an optional field only in a table that needs them for another. A table that
     * could be read without them so keeps its meaning. */
    const char *foreign;
    /* A heading that contains one of these gets a notice with the field's option. */
    const char *hints;
};

extern const struct headings vocabulary[FIELDS];
extern const char *const field_names[FIELDS];
/* Headings of a time of day, of a column of units, and of one that is only for people. */
extern const char clock_headings[], unit_words[], note_headings[];
/* In the label of a row of totals. */
extern const char total_words[], total_endings[];

#endif
