/* ranks.h with MPI. A failed MPI call ends all ranks, by MPI's own default. */
#include "host/cluster/ranks.h"

#include "kernels/backend.h"

#include <limits.h>
#include <mpi.h>
#include <unistd.h>

enum { ASK_TICKET, GIVE_TICKET, DONE };
#define EXCHANGE_SECONDS 0.02

static struct ranks ranks;
static atomic_int tickets;
static pthread_mutex_t one_caller = PTHREAD_MUTEX_INITIALIZER;
static int ranks_done, worst_code;

static void nap(void) {
    nanosleep(&(struct timespec){0, 200000}, NULL);
}

/* MPI_Wait alone would spin on a core that the engines need. */
static void await(MPI_Request *request) {
    for (int done = 0; MPI_Request_get_status(*request, &done, MPI_STATUS_IGNORE), !done;)
        nap();
    MPI_Wait(request, MPI_STATUS_IGNORE);
}

static void reduce_to_least(int64_t *values, int count) {
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, values, count, MPI_INT64_T, MPI_MIN, MPI_COMM_WORLD, &request);
    await(&request);
}

/* A processor that several ranks may run on counts as a part for each. */
static int share_of_processors(MPI_Comm node) {
    int users[CPU_SETSIZE];
    cpu_set_t set;
    double share = 0;
    usable_processors(&set);
    for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
        users[cpu] = CPU_ISSET(cpu, &set);
    MPI_Allreduce(MPI_IN_PLACE, users, CPU_SETSIZE, MPI_INT, MPI_SUM, node);
    for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
        share += CPU_ISSET(cpu, &set) ? 1.0 / users[cpu] : 0;
    return CPU_COUNT(&set) > 0 ? MAX((int)(share + 1e-6), 1) : 0;
}

/* Under another MPI's launcher, ours makes each rank a world of its own. */
static void go_on_without_mpi(char **argv, const char *why) {
    char path[PATH_MAX] = "";
    ssize_t length = readlink("/proc/self/exe", path, sizeof path - 1) - (ssize_t)strlen("-mpi");
    fprintf(stderr, "kiln: %s, so the ranks have no MPI between them\n", why);
    MPI_Finalize();
    if (length > 0 && setenv(WITHOUT_MPI, "1", 1) == 0) {
        path[length] = '\0';
        execv(path, argv);
    }
    fprintf(stderr, "kiln: %s cannot be started\n", path);
    exit(KILN_SYSTEM_ERROR);
}

void ranks_open(char **argv) {
    struct ranks launched;
    int level;
    char why[120];
    MPI_Comm node;
    ranks_from_environment(&launched);
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks.count);
    snprintf(why, sizeof why, "the launcher has started %d ranks, but kiln's MPI sees %d",
             launched.count, ranks.count);
    if (launched.count > 1 && launched.count != ranks.count)
        go_on_without_mpi(argv, why);
    if (level < MPI_THREAD_SERIALIZED)
        go_on_without_mpi(argv, "this MPI cannot be called from several threads");
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_rank(node, &ranks.local);
    MPI_Comm_size(node, &ranks.locals);
    ranks.processors = share_of_processors(node);
    MPI_Comm_free(&node);
    ranks.connected = true;
}

/* A rank that exits with an error makes the launcher end the rest, so they wait for each other. */
void ranks_close(void) {
    reduce_to_least(&(int64_t){0}, 1);
    MPI_Finalize();
}

const struct ranks *ranks_get(void) {
    return &ranks;
}

kiln_code ranks_agree(kiln_code code, uint64_t digest) {
    int64_t least[] = {-code, (int64_t)(digest >> 1), -(int64_t)(digest >> 1)};
    reduce_to_least(least, COUNT_OF(least));
    TRY(code);
    if (least[0] < 0) {
        error_set("another rank could not start");
        return (kiln_code)-least[0];
    }
    return least[1] == -least[2] ? KILN_OK
                                 : BAD_INPUT("the ranks were given different work; to let each run "
                                             "on its own, set KILN_ALONE=1");
}

int ranks_ticket(void) {
    if (ranks.rank == 0)
        return tickets++;
    int ticket = 0;
    MPI_Request request;
    pthread_mutex_lock(&one_caller);
    MPI_Send(&ticket, 1, MPI_INT, 0, ASK_TICKET, MPI_COMM_WORLD);
    MPI_Irecv(&ticket, 1, MPI_INT, 0, GIVE_TICKET, MPI_COMM_WORLD, &request);
    await(&request);
    pthread_mutex_unlock(&one_caller);
    return ticket;
}

void ranks_serve(void) {
    MPI_Status status;
    for (int waiting, value; ranks.rank == 0;) {
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &waiting, &status);
        if (!waiting)
            return;
        MPI_Recv(&value, 1, MPI_INT, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
        if (status.MPI_TAG == DONE) {
            ranks_done++;
            worst_code = MAX(worst_code, value);
        } else {
            value = tickets++;
            MPI_Send(&value, 1, MPI_INT, status.MPI_SOURCE, GIVE_TICKET, MPI_COMM_WORLD);
        }
    }
}

kiln_code ranks_gather(kiln_code code) {
    if (ranks.rank > 0)
        MPI_Send(&code, 1, MPI_INT, 0, DONE, MPI_COMM_WORLD);
    for (; ranks.rank == 0 && ranks_done < ranks.count - 1; nap())
        ranks_serve();
    return MAX(code, worst_code);
}

/* One round, which every rank makes with the others. Returns why any has stopped. */
static enum stop exchange_once(struct incumbent *incumbent, struct exchange *exchange) {
    struct contributor peer = {.name = "rank"};
    size_t bytes = incumbent ? incumbent->evaluator->schedule_bytes : 0;
    if (incumbent && !exchange->schedule)
        exchange->schedule = malloc(bytes + 1);
    bool sound = incumbent && exchange->schedule;
    int64_t best = sound ? incumbent->best : ENDLESS;
    /* One reduction finds all five, as the greatest of some values is minus the least of their
     * negatives. */
    enum { BEST, WORST, BOUND, STOP, SOUND };
    int64_t least[] = {best, -best, sound ? -incumbent->bound : ENDLESS,
                       sound ? -incumbent->stop : -STOP_FAILED, sound};
    reduce_to_least(least, COUNT_OF(least));
    if (!sound || !least[SOUND])
        return STOP_FAILED;
    if (least[BEST] < -least[WORST]) {
        int64_t owner = best == least[BEST] ? ranks.rank : ranks.count;
        reduce_to_least(&owner, 1);
        if (owner == ranks.rank)
            incumbent_copy(incumbent, exchange->schedule);
        MPI_Bcast(exchange->schedule, (int)bytes, MPI_BYTE, (int)owner, MPI_COMM_WORLD);
        incumbent_offer(incumbent, exchange->schedule, &peer);
    }
    if (exchange->takes_bound)
        incumbent_raise(incumbent, -least[BOUND], &peer);
    return (enum stop) - least[STOP];
}

/* Rounds go on until one in which some rank has stopped. One more follows the end of the engines.
 */
void ranks_exchange(struct incumbent *incumbent, bool last, void *context) {
    struct exchange *exchange = context;

    if (!exchange->stopped && (last || clock_now() >= exchange->next)) {
        enum stop stop = exchange_once(incumbent, exchange);
        exchange->stopped = stop != STOP_NONE;
        exchange->next = clock_now() + EXCHANGE_SECONDS;
        if (incumbent && exchange->stopped)
            incumbent_stop(incumbent, stop);
    }
    if (last && !exchange->finished) {
        exchange_once(incumbent, exchange);
        exchange->finished = true;
    }
}
