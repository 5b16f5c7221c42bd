/* ranks.h without MPI. */
#include "host/cluster/ranks.h"

#include <limits.h>
#include <unistd.h>

static struct ranks ranks;
static atomic_int tickets;

void ranks_open(char **argv) {
    char path[PATH_MAX + sizeof "-mpi"];
    ssize_t length =
        ranks_from_environment(&ranks) ? readlink("/proc/self/exe", path, PATH_MAX) : -1;
    if (length > 0) {
        memcpy(path + length, "-mpi", sizeof "-mpi");
        execv(path, argv);
    }
}

void ranks_close(void) {}

const struct ranks *ranks_get(void) {
    return &ranks;
}

kiln_code ranks_agree(kiln_code code, uint64_t digest) {
    (void)digest;
    return code;
}

int ranks_ticket(void) {
    return tickets++;
}

void ranks_serve(void) {}

kiln_code ranks_gather(kiln_code code) {
    return code;
}

void ranks_exchange(struct incumbent *incumbent, bool last, void *context) {
    (void)incumbent;
    (void)last;
    (void)context;
}
