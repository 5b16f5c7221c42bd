#include "host/cluster/ranks.h"
#include "kernels/backend.h"

#include <fcntl.h>
#include <unistd.h>

/* srun --pty starts a shell as task 0, and what is typed there has no peers. The tasks of an srun
 * that is typed there inherit its variables, but not its terminal. */
static bool is_in_interactive_step(void) {
    int terminal = getenv("SLURM_PTY_PORT") ? open("/dev/tty", O_RDONLY | O_CLOEXEC) : -1;
    if (terminal >= 0)
        close(terminal);
    return terminal >= 0 && count_in_environment("SLURM_TASK_PID", 0) != getpid();
}

/* An mpirun inside a Slurm job starts its helpers with srun, so its ranks have Slurm's variables
 * too, which count those helpers. */
bool ranks_from_environment(struct ranks *ranks) {
    enum { OPEN_MPI, PMI, SLURM, LAUNCHERS };
    static const struct {
        const char *rank, *count, *local, *locals;
    } launchers[LAUNCHERS] = {
        {"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_RANK",
         "OMPI_COMM_WORLD_LOCAL_SIZE"},
        {"PMI_RANK", "PMI_SIZE", "MPI_LOCALRANKID", "MPI_LOCALNRANKS"},
        {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS", "SLURM_LOCALID", "SLURM_STEP_TASKS_PER_NODE"}};
    int l = 0;
    while (l < SLURM && !getenv(launchers[l].count))
        l++;
    /* srun --mpi=pmi2 sets PMI's two, and Slurm's for the node. */
    int near = l == PMI && !getenv(launchers[PMI].locals) ? SLURM : l;
    *ranks = (struct ranks){count_in_environment(launchers[l].rank, 0),
                            count_in_environment(launchers[l].count, 1),
                            count_in_environment(launchers[near].local, 0),
                            MAX(count_in_environment(launchers[near].locals, 1), 1),
                            0,
                            false};
    if (getenv("KILN_ALONE") || ranks->rank >= ranks->count || ranks->count == 1 ||
        (near == SLURM && is_in_interactive_step())) {
        *ranks = (struct ranks){.count = 1, .locals = 1};
        return false;
    }
    return (l != SLURM || getenv("PMIX_RANK")) && !getenv(WITHOUT_MPI);
}

void ranks_share_node(kiln_options *options) {
    const struct ranks *ranks = ranks_get();
    int threads = options_threads(options), share = ranks->processors;
    if (ranks->locals == 1)
        return;
    options->engine.gpu_turn = 1 + ranks->local;
    if (options->threads || getenv("OMP_NUM_THREADS"))
        return;
    /* Without MPI, all that a rank can tell is whether it is bound at all. */
    cpu_set_t set;
    if (share == 0 && usable_processors(&set) >= sysconf(_SC_NPROCESSORS_ONLN))
        share = MAX(usable_processors(&set) / ranks->locals, 1);
    int granted = getenv("SLURM_CPUS_PER_TASK") ? 0 : count_in_environment("SLURM_CPUS_ON_NODE", 0);
    threads = granted > 0 ? MIN(threads, MAX(granted / ranks->locals, 1)) : threads;
    options->thread_share = share > 0 ? MIN(threads, share) : threads;
}
