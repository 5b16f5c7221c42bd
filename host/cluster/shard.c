#include "host/cluster/shard.h"

#include "host/cluster/ranks.h"

enum { MOST_SHARDS = 1000000 };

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

static long array_variable(const char *name, long otherwise) {
    const char *value = getenv(name);
    return value ? strtol(value, NULL, 10) % (1L << 31) : otherwise;
}

static kiln_code shard_of_array(struct shard *shard) {
    long count = array_variable("SLURM_ARRAY_TASK_COUNT", 0),
         first = array_variable("SLURM_ARRAY_TASK_MIN", 0);
    long step = MAX(array_variable("SLURM_ARRAY_TASK_STEP", 1), 1);
    long last = array_variable("SLURM_ARRAY_TASK_MAX", first + (count - 1) * step);
    long offset = array_variable("SLURM_ARRAY_TASK_ID", 0) - first;
    if (count < 1 || count > MOST_SHARDS || last != first + (count - 1) * step || offset < 0 ||
        offset % step || offset / step > count)
        return BAD_INPUT("the job array's tasks are not evenly spaced: give each its --shard I/N");
    *shard = (struct shard){(int)(offset / step % count), (int)count};
    return KILN_OK;
}

kiln_code shard_choose(struct shard *shard, const char *text) {
    *shard = (struct shard){0, 1};
    if (text || getenv("SLURM_ARRAY_TASK_ID"))
        TRY(text ? parse_shard(shard, text) : shard_of_array(shard));
    const struct ranks *ranks = ranks_get();
    if (ranks->connected)
        return KILN_OK;
    if ((int64_t)shard->count * ranks->count > MOST_SHARDS)
        return BAD_INPUT("there are over %d shards, which is the limit", MOST_SHARDS);
    *shard = (struct shard){shard->index + shard->count * ranks->rank, shard->count * ranks->count};
    return KILN_OK;
}
