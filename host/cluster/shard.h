/* Which share of a batch this process does: inputs index, index + count, and so on. */
#ifndef KILN_HOST_CLUSTER_SHARD_H
#define KILN_HOST_CLUSTER_SHARD_H

#include "host/model/error.h"

struct shard {
    int index, count;
};

/* From "I/N", or with NULL from Slurm's job array. Ranks with no MPI between them divide it
 * further. */
kiln_code shard_choose(struct shard *shard, const char *text);

#endif
