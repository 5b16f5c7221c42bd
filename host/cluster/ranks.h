/* The processes that mpirun or srun has started together. `kiln` itself has no MPI, whose libraries
 * take longer to load than most instances to solve: under a launcher it hands over to `kiln-mpi`.
 */
#ifndef KILN_HOST_CLUSTER_RANKS_H
#define KILN_HOST_CLUSTER_RANKS_H

#include "host/api/options.h"

struct ranks {
    int rank, count;
    int local, locals; /* the same on this node */
    int processors;    /* its fair share of those that it may run on, or 0 if that is not known */
    bool connected;    /* through MPI; if not, all that they know is their numbers */
};

/* In the environment, it keeps `kiln` from handing over. */
#define WITHOUT_MPI "KILN_WITHOUT_MPI"

/* Before anything else, with main's arguments. It may replace the process. */
void ranks_open(char **argv);
void ranks_close(void);
const struct ranks *ranks_get(void);

/* All call this together. It fails on every rank if any has failed, or if the digests differ. */
kiln_code ranks_agree(kiln_code code, uint64_t digest);

/* A batch: the next of rank 0's tickets, for any thread of any rank. Meanwhile rank 0 calls
 * ranks_serve again and again. Once its own threads are done, each rank calls ranks_gather, which
 * returns on rank 0 when all have, with the highest code. */
int ranks_ticket(void);
void ranks_serve(void);
kiln_code ranks_gather(kiln_code code);

/* One instance. The ranks exchange their best schedule and bound, and all stop when one does. */
struct exchange {
    void *schedule;   /* room for one, from malloc */
    bool takes_bound; /* false where the bound has to follow from a proof */
    bool stopped, finished;
    double next; /* on clock_now */
};

/* A visitor, with a struct exchange. A rank whose solve has failed calls it with no incumbent. */
void ranks_exchange(struct incumbent *incumbent, bool last, void *context);

/* What a launcher's variables say. True if it is one that MPI can start under. */
bool ranks_from_environment(struct ranks *ranks);
/* Gives each rank of a node its share of the cores, and its own GPU. */
void ranks_share_node(kiln_options *options);

#endif
