/* Text in one spelling, for comparing: lower case, and one form of each letter, digit and blank. */
#ifndef KILN_HOST_MODEL_FOLD_H
#define KILN_HOST_MODEL_FOLD_H

#include <stdbool.h>
#include <stddef.h>

/* Without blanks. False if that does not fit the room. */
bool fold_name(char *to, size_t room, const char *from);
/* Without the accents of Latin and Greek letters, and with a blank for each sign outside ASCII.
 * What does not fit is cut off. */
void fold_words(char *to, size_t room, const char *from);

#endif
