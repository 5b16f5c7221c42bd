/* Runs the engines on their threads until the board stops. */
#ifndef KILN_HOST_CREW_H
#define KILN_HOST_CREW_H

#include "exact/proof/proof.h"
#include "host/solve/journal.h"

/* The board holds a schedule and a bound. The calling thread watches the journal meanwhile. Fills
 * in the result's device and counts. It fails only if a GPU was demanded and cannot be opened. */
kiln_code crew_run(struct journal *journal, struct proof *proof, kiln_result *result);

#endif
