/* A run folder. Each file in it appears whole or not at all, so a run may be killed at any moment.
 *
 *     NAME.json, NAME.proof   a finished instance; the proof is put in place first
 *     .kiln/NAME.json         the best schedule so far of an unfinished one
 *     .kiln/NAME.error        why one could not be solved
 *     summary.csv             made afresh from those
 */
#ifndef KILN_HOST_CLUSTER_FOLDER_H
#define KILN_HOST_CLUSTER_FOLDER_H

#include "host/api/options.h"
#include "host/cluster/inputs.h"

#include <limits.h>

struct folder {
    const char *path, *reference;
    bool proofs;
    kiln_options options;

    struct inputs inputs;
    uint64_t side_digest[SIDES];
};

/* What the folder holds for one input. */
struct entry {
    const struct input *input;
    char name[NAME_BYTES];
    char result[PATH_MAX], proof[PATH_MAX], saved[PATH_MAX], error[PATH_MAX];
    struct source source; /* its text is NULL if the file cannot be read */
    char instance_digest[17], options_digest[17];
    bool
        finished; /* with this instance and these options; the fields below are then its result's */
    char status[16], stop_reason[24];
    double lmax, lower_bound, objective, objective_bound,
        seconds; /* the first two are infinite if there is none */
};

kiln_code folder_create(struct folder *folder);
/* Fails if the input cannot be read, but the names are set. entry->source.text is the caller's. */
kiln_code entry_open(struct entry *entry, const struct folder *folder, int input);

/* Solves an unfinished entry, from its saved schedule if it has one that still fits. If the
 * callback stops it, its schedule is saved and it stays unfinished. */
kiln_code entry_solve(struct entry *entry, const struct folder *folder, kiln_options options);
/* Keeps kiln_error() for the summary, which another process may write. */
void entry_record_error(const struct entry *entry, kiln_code code);

struct totals {
    int optimal, feasible, unscheduled, failed, pending, contradictions;
    kiln_code worst; /* of the failures */
};

/* Writes summary.csv, from all that any process has finished. */
kiln_code summary_write(const struct folder *folder, struct totals *totals);

#endif
