/* Runs the engines on their threads until the incumbent stops. */
#ifndef KILN_HOST_SOLVE_CREW_H
#define KILN_HOST_SOLVE_CREW_H

#include "exact/proof/proof.h"
#include "host/solve/journal.h"

/* The incumbent holds a bound, and a schedule unless its problem is ordered. The calling thread
 * watches the journal meanwhile. Fills in the result's device, counts and conflict, the last by the
 * problem's numbers. It fails only if a GPU was demanded and cannot be opened. */
kiln_code crew_run(struct journal *journal, struct proof *proof, kiln_result *result);

#endif
