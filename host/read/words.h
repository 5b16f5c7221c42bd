/* The words that kiln knows in a table, in the languages that it knows. */
#ifndef KILN_HOST_READ_WORDS_H
#define KILN_HOST_READ_WORDS_H

#include "host/model/fold.h"

enum { WORD_BYTES = 128 };

/* Copies the next run of letters and digits from folded text, and moves past it. False at the end.
 */
bool next_word(const char **text, char word[WORD_BYTES]);
/* Folds the text, and runs its words together. */
void join_words(const char *text, char joined[WORD_BYTES]);
/* A list has a blank on either side of each word, or is NULL. */
bool word_among(const char *word, const char *list);
/* Whether the text's words, folded and run together, are in the list. */
bool text_among(const char *text, const char *list);
/* Whether any one of them is. */
bool has_word_among(const char *text, const char *list);

#endif
