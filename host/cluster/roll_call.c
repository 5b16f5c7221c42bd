#include "host/cluster/roll_call.h"

#include "host/cluster/ranks.h"

#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

/* A mark is good for one step of one job. */
static void name_mark(char *path, const char *folder, int rank) {
    const char *job = getenv("SLURM_JOB_ID");
    snprintf(path, PATH_MAX, "%s/.kiln/present-%ld.%d.%d-of-%d", folder,
             job ? strtol(job, NULL, 10) : 0, count_in_environment("SLURM_STEP_ID", 0), rank,
             ranks_get()->count);
}

/* Without its mark, a rank's share is done twice, which costs only time. */
void answer_roll_call(const char *folder) {
    char path[PATH_MAX];
    name_mark(path, folder, ranks_get()->rank);
    int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (file >= 0)
        close(file);
}

bool rank_is_present(const char *folder, int rank, double until) {
    char path[PATH_MAX];
    name_mark(path, folder, rank);
    while (access(path, F_OK) != 0 && clock_now() < until)
        nanosleep(&(struct timespec){0, 10000000}, NULL);
    return access(path, F_OK) == 0;
}

void end_roll_call(const char *folder) {
    char path[PATH_MAX];
    for (int rank = 0; rank < ranks_get()->count; rank++) {
        name_mark(path, folder, rank);
        unlink(path);
    }
}
