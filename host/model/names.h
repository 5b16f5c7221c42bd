/* A list of distinct names, in which one is found by its text in constant time. */
#ifndef KILN_HOST_MODEL_NAMES_H
#define KILN_HOST_MODEL_NAMES_H

#include "core/memory.h"
#include "host/model/error.h"

enum { MAX_ID_BYTES = 1000 };

/* All zeros is the empty list. */
struct names {
    int count;
    char *text;
    size_t *start; /* where in text */
    int *slot;     /* a hash table of the names' numbers, each plus 1 */
    size_t bytes, text_room, start_room, slots;
    bool loose; /* names that differ only in case or blanks are one; set while it is empty */
    /* The first other spelling that was taken for a name, and that name's number. */
    char respelling[64];
    int respelt;
};

/* The name's number, or -1. */
int names_find(const struct names *names, const char *name);
/* Fails unless the name can be that of one more `what`, such as "job", and makes room for it. */
kiln_code names_admit(struct names *names, const char *what, const char *name);
/* Adds a name that has been admitted, and returns its number. */
int names_add(struct names *names, const char *name);
/* Finds a name, or admits and adds it. */
kiln_code names_intern(struct names *names, const char *what, const char *name, int *number);
void names_free(struct names *names);

static inline const char *name_of(const struct names *names, int number) {
    return names->text + names->start[number];
}

#endif
