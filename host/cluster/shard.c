#include "host/cluster/shard.h"

#include <stdlib.h>

/* I may count from 0 or from 1: shard N is shard 0. */
static kiln_code parse_shard(struct shard *shard, const char *text) {
    char *slash, *end;
    long index = strtol(text, &slash, 10), count = *slash == '/' ? strtol(slash + 1, &end, 10) : 0;
    if (slash == text || count < 1 || *end || count > MOST_SHARDS || index < 0 || index > count)
        return BAD_INPUT("--shard takes I/N, with I from 0 to N-1 or from 1 to N, not \"%.40s\"",
                         text);
    *shard = (struct shard){(int)(index % count), (int)count};
    return KILN_OK;
}

kiln_code shard_choose(struct shard *shard, const char *text, const char *folder) {
    *shard = (struct shard){0, 1};
    return text                            ? parse_shard(shard, text)
           : getenv("SLURM_ARRAY_TASK_ID") ? shard_of_array(shard, folder)
                                           : KILN_OK;
}
