/* A plan in plain words, for the terminal and the page alike. */
#ifndef KILN_HOST_WRITE_SUMMARY_H
#define KILN_HOST_WRITE_SUMMARY_H

#include "host/write/write.h"

/* The jobs' names in it are harmless on a terminal, but are not escaped for markup. */
struct summary {
    char quality[800], lateness[200], worst[1000], load[300], changes[400];
};

/* How good the result is, in the quality alone.  */
void summarise_quality(struct summary *summary, const struct report *report);
/* Likewise how many of the jobs, or whatever else, are late. */
void summarise_lateness(struct summary *summary, const struct report *report, const char *what,
                        int late, int count);
/* Likewise how it differs from the initial plan, if there was one. In changes.c. */
void summarise_changes(struct summary *summary, const struct report *report);
/* With no schedule, the jobs in conflict stand in place of the worst, and the rest is empty. */
void summarise(struct summary *summary, const struct report *report);
/* The last lines on a terminal. */
void write_summary(FILE *out, const struct report *report, const struct summary *summary);

#endif
