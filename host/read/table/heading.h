/* Which field a heading stands for. */
#ifndef KILN_HOST_READ_TABLE_HEADING_H
#define KILN_HOST_READ_TABLE_HEADING_H

#include "host/read/table/vocabulary.h"
#include "host/read/words.h"

/* The words of a heading, folded and run together. */
struct heading {
    const char *text;
    char all[WORD_BYTES];
    char bare[WORD_BYTES];  /* without an English unit of time, or anything in brackets */
    char ascii[WORD_BYTES]; /* that, without the other language of "Size 尺寸" */
    char stem[WORD_BYTES];  /* without any unit */
};

enum rank { NO_MATCH, FOREIGN_MATCH, VAGUE_MATCH, USUAL_MATCH };

struct heading heading_of(const char *text);
enum rank heading_rank(const struct heading *heading, enum field field);
bool heading_hints(const struct heading *heading, enum field field);
/* An option names a column by its heading, or by its number from 1. It may be NULL. */
bool option_names(const char *option, const struct heading *heading, int column);

#endif
