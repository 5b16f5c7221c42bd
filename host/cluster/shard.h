/* Which share of a batch this process does: inputs index, index + count, and so on. */
#ifndef KILN_HOST_CLUSTER_SHARD_H
#define KILN_HOST_CLUSTER_SHARD_H

#include "host/model/error.h"

enum { MOST_SHARDS = 1000000 };

struct shard {
    int index, count;
};

/* From "I/N", or with NULL from Slurm's job array. The run folder has to exist. */
kiln_code shard_choose(struct shard *shard, const char *text, const char *folder);

/* In job_array.c. The folder remembers how each array has shared the work, in .kiln/shares-1/, so
 * that a task that is submitted again gets the share that it had. */
kiln_code shard_of_array(struct shard *shard, const char *folder);

#endif
