/* Ranks with no MPI between them know of each other only from their environment, which a shell or a
 * script may have inherited. So each leaves a mark in the run folder, and the share of one that has
 * left none is done by the others. */
#ifndef KILN_HOST_CLUSTER_ROLL_CALL_H
#define KILN_HOST_CLUSTER_ROLL_CALL_H

#include <stdbool.h>

void answer_roll_call(const char *folder);
/* It waits for that rank until the time, which is on clock_now. */
bool rank_is_present(const char *folder, int rank, double until);
/* Once nothing is left to do. */
void end_roll_call(const char *folder);

#endif
