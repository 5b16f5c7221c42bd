/* A plan in plain words, for the terminal and the page alike. */
#ifndef KILN_HOST_SUMMARY_H
#define KILN_HOST_SUMMARY_H

#include "host/write/write.h"

/* The jobs' names in it are harmless on a terminal, but are not escaped for markup. */
struct summary {
    char quality[400], lateness[200], worst[800], load[200];
};

void summarise(struct summary *summary, const struct report *report);

#endif
