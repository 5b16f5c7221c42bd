/* Slurm tells a task its array's count, first and last number, and step, but not the list. So where
 * the numbers are not evenly spaced, the tasks take the shares as they come.
 *
 * The records are symbolic links, which appear with their content or not at all, even on a network
 * file system. COUNT-FIRST-LAST-STEP stands for an array, with a step of 0 if it has none; and that
 * name with .SHARE after it leads to the number of the task that has taken the share. */
#include "host/api/options.h"
#include "host/cluster/shard.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

struct array {
    int count, first, last, step;
};

static struct array this_array(int task) {
    struct array array = {count_in_environment("SLURM_ARRAY_TASK_COUNT", 0),
                          count_in_environment("SLURM_ARRAY_TASK_MIN", 0), 0,
                          MAX(count_in_environment("SLURM_ARRAY_TASK_STEP", 1), 1)};
    int64_t even_last = array.first + (int64_t)(array.count - 1) * array.step;
    array.last = count_in_environment("SLURM_ARRAY_TASK_MAX", (int)MIN(even_last, INT_MAX));
    array.step = array.last == even_last && (task - array.first) % array.step == 0 ? array.step : 0;
    return array;
}

static bool parse_array(const char *name, struct array *array) {
    int *field[] = {&array->count, &array->first, &array->last, &array->step};
    for (int f = 0; f < COUNT_OF(field); f++) {
        char *end;
        long value = strtol(name, &end, 10);
        if (end == name || value < 0 || value > INT_MAX ||
            *end != (f + 1 < COUNT_OF(field) ? '-' : '\0'))
            return false;
        *field[f] = (int)value;
        name = end + 1;
    }
    return array->count <= MOST_SHARDS;
}

/* The largest earlier array that this one could be a part of, or else this one. */
static struct array whole_array(DIR *records, struct array own, int task) {
    struct array whole = own, other;
    for (const struct dirent *entry; (entry = readdir(records));)
        if (parse_array(entry->d_name, &other) && other.count > whole.count &&
            other.first <= own.first && other.last >= own.last &&
            (other.step == 0 || ((task - other.first) % other.step == 0 &&
                                 (own.first - other.first) % other.step == 0 &&
                                 (own.last - other.first) % other.step == 0)))
            whole = other;
    return whole;
}

/* Returns the share, or -1. The shares are taken in their order, so a task meets its own, if it has
 * one, before any that is free. */
static int take_share(int records, const char *array, int count, int task) {
    char name[100], own[16];
    snprintf(own, sizeof own, "%d", task);
    for (int share = 0; share < count; share++) {
        char holder[sizeof own] = "";
        snprintf(name, sizeof name, "%s.%d", array, share);
        if (symlinkat(own, records, name) == 0 ||
            (readlinkat(records, name, holder, sizeof holder - 1) > 0 && strcmp(holder, own) == 0))
            return share;
    }
    return -1;
}

kiln_code shard_of_array(struct shard *shard, const char *folder) {
    int task = count_in_environment("SLURM_ARRAY_TASK_ID", 0);
    struct array array = this_array(task);
    char path[PATH_MAX], name[64];
    if (array.count < 1 || array.count > MOST_SHARDS || task < array.first || task > array.last)
        return BAD_INPUT(
            "Slurm's variables for the job array make no sense: give each task its --shard I/N");
    snprintf(path, sizeof path, "%s/.kiln/shares-1", folder);
    DIR *records = mkdir(path, 0777) == 0 || errno == EEXIST ? opendir(path) : NULL;
    if (!records)
        return SYSTEM_ERROR("%s: cannot open the folder: %s", path, strerror(errno));
    array = whole_array(records, array, task);
    snprintf(name, sizeof name, "%d-%d-%d-%d", array.count, array.first, array.last, array.step);
    /* An even array does without its record, until a task is submitted again. */
    bool is_recorded = symlinkat("array", dirfd(records), name) == 0 || errno == EEXIST;
    *shard = (struct shard){array.step    ? (task - array.first) / array.step
                            : is_recorded ? take_share(dirfd(records), name, array.count, task)
                                          : -1,
                            array.count};
    closedir(records);
    return shard->index >= 0 && shard->index < shard->count
               ? KILN_OK
               : BAD_INPUT("task %d can get none of the %d shares in %s: give each task its "
                           "--shard I/N, or remove that folder",
                           task, array.count, path);
}
