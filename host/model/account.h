/* What a reader understood of a file, and what it assumed or left out. */
#ifndef KILN_HOST_MODEL_ACCOUNT_H
#define KILN_HOST_MODEL_ACCOUNT_H

#include "core/memory.h"

/* All zeros is the empty account. Its lines are harmless on a terminal. */
struct account {
    struct account_line {
        char *text;
        bool is_notice; /* of something assumed or left out */
    } * line;
    int lines;
    size_t room;
    bool lacked_memory;
};

/* What was understood comes before the notices. With `first`, the line goes before all. */
void account_add(struct account *account, const char *text, bool is_notice, bool first);
/* Drops all but the first so many notices. */
void account_keep_notices(struct account *account, int count);
void account_free(struct account *account);

#endif
