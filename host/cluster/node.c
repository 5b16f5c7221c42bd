#include "host/cluster/ranks.h"
#include "kernels/backend.h"

#include <unistd.h>

static int variable(const char *name, int otherwise) {
    const char *text = getenv(name);
    long value = text ? strtol(text, NULL, 10) : otherwise;
    return value >= 0 && value < 1 << 24 ? (int)value : otherwise;
}

bool ranks_from_environment(struct ranks *ranks) {
    static const char *const launchers[][4] = {
        {"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_RANK",
         "OMPI_COMM_WORLD_LOCAL_SIZE"},
        {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS", "SLURM_LOCALID", "SLURM_STEP_TASKS_PER_NODE"},
        {"PMI_RANK", "PMI_SIZE", "MPI_LOCALRANKID", "MPI_LOCALNRANKS"}};
    *ranks = (struct ranks){.count = 1, .locals = 1};
    for (int l = 0; l < COUNT_OF(launchers) && !getenv("KILN_ALONE"); l++) {
        const char *const *name = launchers[l];
        if (variable(name[1], 1) > MAX(variable(name[0], 0), 1)) {
            *ranks = (struct ranks){variable(name[0], 0), variable(name[1], 1),
                                    variable(name[2], 0), MAX(variable(name[3], 1), 1), false};
            return l == 0 || getenv("PMIX_RANK") || getenv("PMI_RANK");
        }
    }
    return false;
}

void ranks_share_node(kiln_options *options) {
    const struct ranks *ranks = ranks_get();
    char why[BACKEND_TEXT];
    int threads = options_threads(options);
    if (ranks->locals == 1)
        return;
    if (!options->threads && threads >= sysconf(_SC_NPROCESSORS_ONLN))
        options->thread_share = MAX(threads / ranks->locals, 1);
    int gpus = may_use_gpu(&options->engine) ? cuda_devices(why) : 0;
    if (gpus > 0)
        options->engine.gpu = (options->engine.gpu + ranks->local) % gpus;
}
