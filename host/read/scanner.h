/* The words of a text of whole numbers, in which # starts a comment. */
#ifndef KILN_HOST_READ_SCANNER_H
#define KILN_HOST_READ_SCANNER_H

#include "host/model/number.h"

enum { LONGEST_WORD = 40 };

struct scanner {
    const char *at;
    long line;
    char word[LONGEST_WORD + 1];
};

/* Moves to the next word. At the end of the text it stays on the line of the last one. */
bool scan(struct scanner *scanner);
kiln_code scan_number(struct scanner *scanner, const char *what, struct fraction *number);

#endif
